//! The gas against a moving wall. Twin: `physics/euler/walls.wgsl`.

use super::tuning::{DENSITY_FLOOR, ENERGY_FLOOR, GRADIENT_MARGIN, INTERFACE_JUMP};
use super::{Cell, Conserved, EulerScheme, FRACTION, Primitive, Scalars, Stiffened};
use crate::physics::{
    Change, Diagnostics, Fixed, Flags, Fluid, Site, State, Sweep, Tangent, Walls,
};

impl EulerScheme {
    /// A group's state as a cell. The sweep has the same one, and counts its floors.
    pub(super) fn group_cell(&self, state: State, sweep: &Sweep) -> Cell {
        self.diagnosed_cell(state, sweep, &mut Diagnostics::default())
    }

    fn diagnosed_cell(&self, state: State, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        let site = Site {
            state,
            slope: State::ZERO,
            fixed: Fixed::UNIT,
            flags: Flags::default(),
            position: 0.0,
        };
        self.floored_cell(&site, sweep, diagnostics)
    }

    #[inline(always)]
    fn fluid_in(&self, cell: &Cell) -> Fluid {
        let Primitive { rho, u, v, p } = cell.w;
        Fluid { rho, velocity: [u, v.0[0]], p, c: cell.c, spare_energy: self.spare_energy(cell) }
    }
}

impl Walls for EulerScheme {
    fn fluid(&self, state: State, sweep: &Sweep) -> Fluid {
        self.fluid_in(&self.group_cell(state, sweep))
    }

    fn wall_pressure(&self, state: State, fluid: &Fluid, closing: f64) -> [f64; 2] {
        let (eos, (flow, amounts)) = (&self.euler.eos, self.euler.unpack(state));
        let mix = self.euler.carried.composition(flow.mass, amounts);
        let w = Primitive::along(fluid.rho, 0.0, fluid.p);
        let gas =
            eos.as_stiffened().or_else(|| eos.local_gas(w, mix)).unwrap_or(Stiffened::perfect(2.0));
        // One shock, of speed S relative to the gas, brings it to the wall's speed: Δp = ρ S Δu.
        if closing >= 0.0 {
            let k = 0.25 * (gas.gamma + 1.0) * closing;
            let shock_speed = k + (k * k + fluid.c * fluid.c).sqrt();
            return [fluid.p + fluid.rho * closing * shock_speed, fluid.c + 2.0 * k];
        }
        // Beyond the escape speed a vacuum opens.
        let theta = (1.0 + 0.5 * (gas.gamma - 1.0) * closing / fluid.c).max(0.0);
        let ratio = theta.powf(2.0 * gas.gamma / (gas.gamma - 1.0));
        [fluid.p + (fluid.p + gas.p_inf) * (ratio - 1.0), fluid.c]
    }

    fn source(&self, momentum: f64, work: f64) -> State {
        self.euler.pack(Conserved { momentum, energy: work, ..Conserved::ZERO }, Scalars::ZERO)
    }

    fn floored(&self, state: State, sweep: &Sweep) -> State {
        let cell = self.group_cell(state, sweep);
        self.euler.pack(cell.flow, cell.amounts)
    }

    fn add_sources(&self, old: State, state: State, compression: f64, sweep: &Sweep) -> State {
        let ((old, old_amounts), (flow, mut amounts)) =
            (self.euler.unpack(old), self.euler.unpack(state));
        if self.euler.eos.is_mixture() {
            amounts[FRACTION] -= compression * old_amounts[FRACTION];
        }
        let mass_flux = 0.5 * sweep.lambda * (old.momentum + flow.momentum);
        let unreported = &mut Diagnostics::default();
        let flow = self.add_gravity((flow, amounts), [old.mass, mass_flux], sweep, unreported);
        self.euler.pack(flow, amounts)
    }

    /// With P = p + p∞ ∝ V^−γ, the mean of P is P₀ (1 − r^(1−γ)) / ((γ − 1) (r − 1)).
    fn expanded(&self, state: State, ratio: f64, sweep: &Sweep) -> Option<(State, f64)> {
        let cell = self.group_cell(state, sweep);
        let (gamma, x) = (cell.gas.gamma, ratio - 1.0);
        let change = if x.abs() < 0.01 {
            -0.5 * gamma * x * (1.0 - (gamma + 1.0) * x / 3.0 * (1.0 - 0.25 * (gamma + 2.0) * x))
        } else {
            (1.0 - ratio.powf(1.0 - gamma)) / ((gamma - 1.0) * x) - 1.0
        };
        let pressure = cell.w.p + cell.pressure_scale() * change;
        let (flow, mut amounts) =
            self.euler.unpack((state + self.source(0.0, -pressure * x)) / ratio);
        if self.euler.eos.is_mixture() {
            amounts[FRACTION] = cell.amounts[FRACTION];
        }
        let (next, mut diagnostics) = (self.euler.pack(flow, amounts), Diagnostics::default());
        self.diagnosed_cell(next, sweep, &mut diagnostics);
        (diagnostics.fault == 0).then_some((next, pressure))
    }

    fn tangent_at(&self, state: State, sweep: &Sweep) -> Option<Tangent> {
        let (euler, mut diagnostics) = (&self.euler, Diagnostics::default());
        let cell = self.diagnosed_cell(state, sweep, &mut diagnostics);
        let (gas, scale) = (self.fluid_in(&cell), euler.unpack(sweep.scale).0);
        let least_energy =
            (ENERGY_FLOOR * scale.energy).max(sweep.epsilon * cell.flow.energy.abs());
        if diagnostics.any()
            || gas.rho < GRADIENT_MARGIN * DENSITY_FLOOR * scale.mass
            || gas.spare_energy < GRADIENT_MARGIN * least_energy
        {
            return None;
        }
        let (w, volume) = (cell.w, 1.0 / gas.rho);
        let energy = 0.5 * w.speed_squared() + cell.gas.base;
        let flow = Conserved { mass: 1.0, momentum: w.u, transverse: w.v, energy };
        // A change of velocity takes its kinetic energy from the heat.
        let slowness = 1.0 / gas.c.min((2.0 * volume * gas.spare_energy).sqrt());
        Some(Tangent {
            state: euler.pack(cell.flow, cell.amounts),
            gas,
            per_mass: euler.pack(flow, euler.carried.fluxes(volume, 0.0, cell.amounts)),
            grueneisen: cell.gas.gamma - 1.0,
            scales: Change {
                rho: volume,
                u: slowness,
                v: slowness,
                p: 1.0 / cell.pressure_scale(),
            },
            gravity: [euler.gravity[sweep.axis], euler.gravity[1 - sweep.axis]],
            stiffened: euler.eos.as_stiffened().is_some(),
            mixed: euler.eos.is_mixture(),
        })
    }

    fn admits(&self, state: State, sweep: &Sweep) -> bool {
        let mut diagnostics = Diagnostics::default();
        self.diagnosed_cell(state, sweep, &mut diagnostics);
        !diagnostics.any()
    }

    fn interface_between(&self, a: State, b: State) -> f64 {
        let [a, b] = [a, b].map(|state| {
            let (flow, amounts) = self.euler.unpack(state);
            self.euler.carried.composition(flow.mass, amounts)
        });
        ((a.volume - b.volume).abs().max((a.mass - b.mass).abs()) / INTERFACE_JUMP).min(1.0)
    }
}
