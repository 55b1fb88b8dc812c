//! From a conserved state to primitive variables: the one place in a sweep where every cell meets
//! the equation of state. Twin: `physics/euler/cell.wgsl`.

use super::flux::kinetic_energy;
use super::{EulerScheme, Fit};
use crate::physics::eos::{Law, Limit, Mix, Thermo};
use crate::physics::{Fixed, Flags, Notes, Site, State, Sweep};

/// Why a run may stop: an inflow, then each [`Limit`] at the place of its number.
pub(super) const FAULTS: [&str; 5] = [
    "the inflow has a density or pressure outside the range of the equation of state",
    Limit::Cold.reason(),
    Limit::Packed.reason(),
    Limit::Unstable.reason(),
    Limit::Anomalous.reason(),
];

/// A cell after the floors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub state: State,
    /// Primitive variables.
    pub w: State,
    pub gas: Fit,
    pub c: f64,
    pub kept_slope: State,
    pub fixed: Fixed,
    pub flags: Flags,
}

impl Cell {
    /// h A′/A.
    pub fn spread(&self) -> f64 {
        self.fixed.upper - self.fixed.lower
    }

    /// p + p∞: the scale against which changes of pressure are judged.
    pub fn pressure_scale(&self) -> f64 {
        self.w[3] + self.gas.p_inf
    }
}

/// The composition of a conserved state of a mixture.
pub(super) fn composition(state: State) -> Mix {
    Mix { mass: (state[4] / state[0]).clamp(0.0, 1.0), volume: state[5].clamp(0.0, 1.0) }
}

impl EulerScheme {
    /// The law at `energy`, or at `margin` above its least energy if that is more.
    #[inline]
    fn floored_thermo(
        &self,
        (rho, energy, mix): (f64, f64, Mix),
        margin: f64,
        notes: &mut Notes,
    ) -> Thermo {
        let eos = &self.euler.eos;
        let mut thermo = eos.at_energy(rho, energy, mix);
        if thermo.limit().is_none() && thermo.stiffness >= thermo.grueneisen * margin {
            return thermo;
        }
        let least = eos.least_energy(rho, mix) + margin;
        if energy < least && matches!(thermo.limit(), None | Some(Limit::Cold)) {
            thermo = eos.at_energy(rho, least, mix);
        }
        if let Some(limit) = thermo.limit() {
            notes.fault = 1 + limit as u8;
            // The run is about to stop; until then any finite state will do.
            return Thermo { p: 0.0, energy, stiffness: margin, grueneisen: 1.0, beyond: None };
        }
        thermo
    }

    #[inline(always)]
    pub(super) fn floored_cell(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> Cell {
        let (least_density, least_energy) = (1e-15 * sweep.scale[0], 1e-22 * sweep.scale[3]);
        let mut state = site.state;
        if state[0] < least_density {
            state = State::new([least_density, 0.0, 0.0, 0.0, 0.0, state[5]]);
        }
        let (rho, kinetic) = (state[0], kinetic_energy(state));
        let margin = least_energy.max(sweep.epsilon * kinetic);
        let given = state[3] - kinetic;
        let mut w = (1.0 / rho) * state;
        if self.euler.eos.is_mixture() {
            Mix { mass: w[4], volume: w[5] } = composition(state);
            state[5] = w[5];
        }
        let (energy, p, gas) = if let Some(gas) = self.euler.eos.constant_fit() {
            let least = gas.p_inf * (1.0 + 32.0 * sweep.epsilon) + margin;
            let energy = if given < least { least } else { given };
            (energy, (gas.gamma - 1.0) * energy - gas.gamma * gas.p_inf, gas)
        } else {
            let margin = margin.max(32.0 * sweep.epsilon * given.abs());
            let mix = Mix { mass: w[4], volume: w[5] };
            let thermo = self.floored_thermo((rho, given, mix), margin, notes);
            (thermo.energy, thermo.p, Fit::touching(rho, &thermo))
        };
        if energy > given {
            state[3] = kinetic + energy;
            notes.floor = true;
        }
        (w[0], w[3]) = (rho, p);
        let c = gas.sound_speed(rho, p);
        Cell { state, w, gas, c, kept_slope: site.slope, fixed: site.fixed, flags: site.flags }
    }

    /// The internal energy per volume below which states near the cell's are out of range: its
    /// value at no density, and its slope by density.
    #[inline]
    pub fn cold_line(&self, cell: &Cell) -> [f64; 2] {
        if self.euler.eos.is_condensed() {
            [cell.gas.p_inf, cell.gas.base]
        } else {
            [self.euler.eos.least_energy(cell.w[0], Mix::PURE), 0.0]
        }
    }

    /// The internal energy per volume that the cell could lose.
    #[inline]
    pub fn spare_energy(&self, cell: &Cell) -> f64 {
        if self.euler.eos.is_condensed() {
            cell.pressure_scale() / (cell.gas.gamma - 1.0)
        } else {
            cell.gas.internal_energy(cell.w[0], cell.w[3]) - self.cold_line(cell)[0]
        }
    }
}
