//! The gas beyond an open side. Twin: `physics/euler/open_side.wgsl`.

use super::exact::{Region, SideState, Star, behind_wave, region, sonic_point, wave_to};
use super::flux::kinetic_energy;
use super::gravity::balanced_weight;
use super::{Cell, EulerScheme, Primitive};
use crate::physics::{Atmosphere, Flags, Fluid, Ghost, Outlet, State, Sweep, Walls};

/// Gas that has flowed at constant entropy out of a reservoir at the pressure `p`, up to the
/// velocity `u` or to the speed of sound. The reservoir has the temperature of `stored`. With
/// P = p + p∞,
///
/// ```text
/// s = 1 − (γ − 1) u²/(2 c₀²),    ρ = ρ₀ s^(1/(γ − 1)),    P = P₀ s^(γ/(γ − 1)).
/// ```
fn from_reservoir(stored: &Cell, p: f64, u: f64) -> Primitive {
    let (gamma, scale) = (stored.gas.gamma, p + stored.gas.p_inf);
    let sonic = stored.c * (2.0 / (gamma + 1.0)).sqrt();
    let u = u.max(-sonic).min(sonic);
    let cooling = 1.0 - 0.5 * (gamma - 1.0) * (u / stored.c) * (u / stored.c);
    let expansion = cooling.powf(1.0 / (gamma - 1.0));
    let rho = stored.w.rho * (scale / stored.pressure_scale());
    Primitive::along(rho * expansion, u, p + scale * (expansion * cooling - 1.0))
}

impl EulerScheme {
    /// The state `w`, of the composition of `cell`. If that is outside the range of the gas law,
    /// the cell's density is tried, and then its whole state.
    fn state_near(&self, w: Primitive, cell: &Cell) -> State {
        let (euler, mix) = (&self.euler, self.euler.carried.mix(cell.scalars));
        let found = [w, Primitive { rho: cell.w.rho, ..w }]
            .into_iter()
            .find_map(|w| Some(euler.state_of(w, cell.scalars, euler.eos.local_gas(w, mix)?)));
        found.unwrap_or_else(|| euler.pack(cell.flow, cell.amounts))
    }
}

impl Outlet for EulerScheme {
    /// One wave runs inward and takes the edge cell to the pressure `p`. If the flow sweeps that
    /// wave out, the exit is supersonic. If the gas behind it flows in, it comes from a reservoir.
    fn outlet_ghost(&self, ghost: &Ghost, p: f64) -> State {
        let Ghost { outward, sweep, .. } = *ghost;
        let inside = self.group_cell(self.hydrostatic(ghost.inside, 0.5 * outward, sweep), sweep);
        let side = SideState::new(-outward, inside.w, inside.gas);
        let wave = wave_to(&side, p);
        let star = Star { p, u: inside.w.u - outward * wave.du };
        let on_face = match region(&side, &wave) {
            Region::Outside => self.euler.pack(inside.flow, inside.amounts),
            Region::Fan => {
                let (sonic, part) = sonic_point(&side, &wave);
                self.state_near(behind_wave(&side, &part, sonic), &inside)
            }
            Region::Star if outward * star.u >= 0.0 => {
                self.state_near(behind_wave(&side, &wave, star), &inside)
            }
            Region::Star => {
                // The edge cell's own velocity, since that behind the wave would overfeed a nozzle.
                let inflow = outward * (outward * inside.w.u).min(0.0);
                let stored = self.group_cell(ghost.given, sweep);
                self.state_near(from_reservoir(&stored, p, inflow), &stored)
            }
        };
        self.hydrostatic(on_face, outward * ghost.distance, sweep)
    }

    fn atmosphere(&self) -> Option<&dyn Atmosphere> {
        Some(self)
    }
}

impl Atmosphere for EulerScheme {
    /// At constant P/ρ, which is an isothermal atmosphere if the gas is perfect.
    fn hydrostatic(&self, state: State, cells: f64, sweep: &Sweep) -> State {
        let gravity = self.gravity_along(Flags::default(), sweep);
        if gravity == 0.0 {
            return state;
        }
        let cell = self.group_cell(state, sweep);
        let scale = cell.pressure_scale();
        let weight = balanced_weight(cell.w.rho * (gravity * sweep.h), scale);
        let growth = (cells * weight / scale).exp_m1();
        let (rho, p) = (cell.w.rho + growth * cell.w.rho, cell.w.p + growth * scale);
        self.state_near(Primitive { rho, p, ..cell.w }, &cell)
    }

    fn with_added_velocity(&self, state: State, du: f64) -> State {
        let (flow, amounts) = self.euler.unpack(state);
        let mut moved = flow;
        moved.momentum += flow.mass * du;
        moved.energy += kinetic_energy(moved) - kinetic_energy(flow);
        self.euler.pack(moved, amounts)
    }

    fn fluid(&self, state: State, sweep: &Sweep) -> Fluid {
        Walls::fluid(self, state, sweep)
    }
}
