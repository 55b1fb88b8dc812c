//! Sun's scheme: a Lagrangian step with the acoustic solver, then an upwind remap, written as one
//! flux. Twin: `physics/euler/lagrange_remap.wgsl`.

use std::array::from_fn;

use super::flux::kinetic_energy;
use super::profile::is_hemmed_in;
use super::stencil::Stencil;
use super::{Cell, EulerScheme};
use crate::physics::{Shaders, State, Sweep, Window};

/// Whether each of the two steps is of second order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LagrangeRemap {
    pub sharp_lagrange: bool,
    pub sharp_remap: bool,
}

/// The acoustic velocity and pressure of the face between `a` and `b`, from each one's edge.
fn acoustic_face(a: &Cell, [ua, pa]: [f64; 2], b: &Cell, [ub, pb]: [f64; 2]) -> [f64; 2] {
    let (za, zb) = (a.w[0] * a.c, b.w[0] * b.c);
    let (share_a, share_b) = (za / (za + zb), zb / (za + zb));
    [
        (share_a * ua + share_b * ub) + (pa - pb) / (za + zb),
        (share_b * pa + share_a * pb) + za.min(zb) * share_a.max(share_b) * (ua - ub),
    ]
}

/// The density, velocities and internal energy per volume of a cell whose faces have moved.
fn moved_cell(
    base: &EulerScheme,
    cells: [&Cell; 3],
    [[ul, pl], [ur, pr]]: [[f64; 2]; 2],
    sweep: &Sweep,
) -> State {
    let here = cells[1];
    let (mut state, lower, upper) = (here.state, here.fixed.lower, here.fixed.upper);
    if !is_hemmed_in(cells) {
        state[1] -= sweep.lambda * 0.5 * (lower + upper) * (pr - pl);
        state[3] -= sweep.lambda * (upper * pr * ur - lower * pl * ul);
        state = state / (1.0 + sweep.lambda * (upper * ur - lower * ul)).max(0.01);
    }
    let u = state[1] / state[0] + 0.5 * sweep.dt * base.pull(here.flags, sweep);
    State::new([state[0], u, state[2] / state[0], state[3] - kinetic_energy(state)])
}

fn remapped_flux(x: State, [u, p]: [f64; 2]) -> State {
    let mass = x[0] * u;
    let energy = x[3] + 0.5 * x[0] * (x[1] * x[1] + x[2] * x[2]);
    State::new([mass, mass * x[1] + p, mass * x[2], u * (energy + p)])
}

impl LagrangeRemap {
    /// The velocity and pressure at mid-step on the lower and upper edge of the middle cell.
    fn cell_edges(&self, base: &EulerScheme, cells: [&Cell; 3], sweep: &Sweep) -> [[f64; 2]; 2] {
        let [before, here, after] = cells;
        let sloped = self.sharp_lagrange && !is_hemmed_in(cells);
        let [du, dp] = [1, 3].map(|k| {
            let (behind, ahead) = (here.w[k] - before.w[k], after.w[k] - here.w[k]);
            if sloped { base.settings.limiter.slope(behind, ahead) } else { 0.0 }
        });
        let (later, rho) = (here.w + base.source_advance(here, sweep), here.w[0]);
        let u = later[1] - 0.5 * sweep.lambda * dp / rho;
        let p = later[3] - 0.5 * sweep.lambda * rho * here.c * here.c * du;
        [-0.5, 0.5].map(|reach| [u + reach * du, p + reach * dp])
    }
}

impl Stencil for LagrangeRemap {
    /// The flux through the lower and upper face, should this cell be upwind of it.
    type Reading = [State; 2];
    const REACH: usize = 3;

    fn read(&self, base: &EulerScheme, window: Window<Cell>, sweep: &Sweep) -> Self::Reading {
        let cells: [&Cell; 7] = from_fn(|k| window.at(k as isize - 3));
        let around = |k: usize| [cells[k - 1], cells[k], cells[k + 1]];
        let edges: [_; 5] = from_fn(|k| self.cell_edges(base, around(k + 1), sweep));
        let faces: [_; 4] =
            from_fn(|k| acoustic_face(cells[k + 1], edges[k][1], cells[k + 2], edges[k + 1][0]));
        let [before, here, after] =
            from_fn(|k| moved_cell(base, around(k + 2), [faces[k], faces[k + 1]], sweep));
        let mut slope = State::ZERO;
        if self.sharp_remap && !is_hemmed_in(around(3)) {
            slope = State::from_fn(|k| {
                base.settings.limiter.slope(here[k] - before[k], after[k] - here[k])
            });
        }
        [(-1.0, faces[1]), (1.0, faces[2])].map(|(sign, face)| {
            remapped_flux(here + 0.5 * (sign - sweep.lambda * face[0]) * slope, face)
        })
    }

    fn flux(
        &self,
        _: &EulerScheme,
        _: [&Cell; 2],
        [a, b]: [&Self::Reading; 2],
        _: &Sweep,
    ) -> State {
        // Both cells found the same face velocity, which has the sign of their mass fluxes.
        if a[1][0] + b[0][0] >= 0.0 { a[1] } else { b[0] }
    }

    fn add_to(&self, _: &EulerScheme, shaders: &mut Shaders) {
        shaders.files.push("physics/euler/lagrange_remap.wgsl");
        shaders
            .switches
            .extend([("SHARP_LAGRANGE", self.sharp_lagrange), ("SHARP_REMAP", self.sharp_remap)]);
    }
}
