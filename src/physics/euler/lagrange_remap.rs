//! Sun's scheme: a Lagrangian step with the acoustic solver, then an upwind remap, written as one
//! flux. Twin: `physics/euler/lagrange_remap.wgsl`.

use std::array::from_fn;

use super::flux::kinetic_energy;
use super::gravity::departure;
use super::reconstruction::is_next_to_wall;
use super::stencil::Stencil;
use super::tuning::POSITIVITY_BOUND;
use super::{Cell, Conserved, EulerScheme, Primitive};
use crate::physics::{Shaders, Sweep, Window};

/// Whether each of the two steps is of second order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LagrangeRemap {
    pub sharp_lagrange: bool,
    pub sharp_remap: bool,
}

/// The acoustic velocity and pressure of the face between `a` and `b`, from each one's face value.
fn acoustic_face(a: &Cell, [ua, pa]: [f64; 2], b: &Cell, [ub, pb]: [f64; 2]) -> [f64; 2] {
    let (za, zb) = (a.w.rho * a.c, b.w.rho * b.c);
    let (weight_a, weight_b) = (za / (za + zb), zb / (za + zb));
    [
        (weight_a * ua + weight_b * ub) + (pa - pb) / (za + zb),
        (weight_b * pa + weight_a * pb) + za.min(zb) * weight_a.max(weight_b) * (ua - ub),
    ]
}

/// A cell after the Lagrangian step, in which its faces have moved. It is returned with its
/// internal energy per volume in place of the pressure, since that is what the remap limits.
fn moved_cell(
    base: &EulerScheme,
    cells: [&Cell; 3],
    [[ul, pl], [ur, pr]]: [[f64; 2]; 2],
    sweep: &Sweep,
) -> Primitive {
    let here = cells[1];
    let (mut flow, lower, upper) = (here.flow, here.fixed.lower, here.fixed.upper);
    if !is_next_to_wall(cells) {
        flow.momentum -= sweep.lambda * 0.5 * (lower + upper) * (pr - pl);
        flow.energy -= sweep.lambda * (upper * pr * ur - lower * pl * ul);
        flow = flow / (1.0 + sweep.lambda * (upper * ur - lower * ul)).max(POSITIVITY_BOUND);
    }
    let u = flow.momentum / flow.mass + 0.5 * sweep.dt * base.gravity_along(here.flags, sweep);
    let (v, p) = (flow.transverse / flow.mass, flow.energy - kinetic_energy(flow));
    Primitive { rho: flow.mass, u, v, p }
}

/// The flux of a [`moved_cell`] through a face with this velocity and pressure.
fn remapped_flux(moved: Primitive, [u, p]: [f64; 2]) -> Conserved {
    let mass = moved.rho * u;
    let energy = u * (moved.p + 0.5 * moved.rho * moved.speed_squared() + p);
    Conserved { mass, momentum: mass * moved.u + p, transverse: mass * moved.v, energy }
}

impl LagrangeRemap {
    /// The velocity and pressure at mid-step on the lower and upper face of the middle cell.
    fn face_values(&self, base: &EulerScheme, cells: [&Cell; 3], sweep: &Sweep) -> [[f64; 2]; 2] {
        let [before, here, after] = cells;
        let sloped = self.sharp_lagrange && !is_next_to_wall(cells);
        let (behind, ahead) = (departure(before, here, here), departure(here, after, here));
        let [du, dp] = [(behind.u, ahead.u), (behind.p, ahead.p)].map(|(behind, ahead)| {
            if sloped { base.settings.limiter.slope(behind, ahead) } else { 0.0 }
        });
        let dp = if is_next_to_wall(cells) { dp } else { dp + here.weight };
        let (later, rho) = (here.w + base.half_step(here, Primitive::ZERO, sweep), here.w.rho);
        let u = later.u - 0.5 * sweep.lambda * dp / rho;
        let p = later.p - 0.5 * sweep.lambda * rho * here.c * here.c * du;
        [-0.5, 0.5].map(|offset| [u + offset * du, p + offset * dp])
    }
}

impl Stencil for LagrangeRemap {
    /// The flux through the lower and upper face, should this cell be upwind of it.
    type Contribution = [Conserved; 2];
    const REACH: usize = 3;

    fn contribution(
        &self,
        base: &EulerScheme,
        window: Window<Cell>,
        sweep: &Sweep,
    ) -> Self::Contribution {
        let cells: [&Cell; 7] = from_fn(|k| window.at(k as isize - 3));
        let around = |k: usize| [cells[k - 1], cells[k], cells[k + 1]];
        let edges: [_; 5] = from_fn(|k| self.face_values(base, around(k + 1), sweep));
        let faces: [_; 4] =
            from_fn(|k| acoustic_face(cells[k + 1], edges[k][1], cells[k + 2], edges[k + 1][0]));
        let [before, here, after] =
            from_fn(|k| moved_cell(base, around(k + 2), [faces[k], faces[k + 1]], sweep));
        let mut slope = Primitive::ZERO;
        if self.sharp_remap && !is_next_to_wall(around(3)) {
            slope = (here - before).zip(after - here, |a, b| base.settings.limiter.slope(a, b));
        }
        [(-1.0, faces[1]), (1.0, faces[2])].map(|(sign, face)| {
            remapped_flux(here + 0.5 * (sign - sweep.lambda * face[0]) * slope, face)
        })
    }

    fn flux(
        &self,
        _: &EulerScheme,
        _: [&Cell; 2],
        [a, b]: [&Self::Contribution; 2],
        _: &Sweep,
    ) -> Conserved {
        // Both cells found the same face velocity, which has the sign of their mass fluxes.
        if a[1].mass + b[0].mass >= 0.0 { a[1] } else { b[0] }
    }

    fn add_to(&self, _: &EulerScheme, shaders: &mut Shaders) {
        shaders.files.push("physics/euler/lagrange_remap.wgsl");
        shaders
            .switches
            .extend([("SHARP_LAGRANGE", self.sharp_lagrange), ("SHARP_REMAP", self.sharp_remap)]);
    }
}
