//! From a conserved state to primitive variables: the one place in a sweep where every cell calls
//! the equation of state. Twin: `physics/euler/cell.wgsl`.

use super::flux::kinetic_energy;
use super::tuning::{DENSITY_FLOOR, ENERGY_FLOOR, ROUNDING_MARGIN, TENSION_MARGIN};
use super::{Conserved, EulerScheme, FRACTION, Primitive, Scalars, Stiffened};
use crate::physics::eos::{Law, Limit, Mix, Thermo};
use crate::physics::{Diagnostics, Fixed, Flags, Site, Sweep};

/// Why a run may stop: an inflow, then each [`Limit`] at the index of its number.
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
    pub flow: Conserved,
    pub w: Primitive,
    /// The scalars as they are stored, and per mass.
    pub amounts: Scalars,
    pub scalars: Scalars,
    pub gas: Stiffened,
    pub c: f64,
    /// ρ g h: the hydrostatic change of pressure across the cell. See [`super::gravity`].
    pub weight: f64,
    pub kept_slope: Primitive,
    pub fixed: Fixed,
    pub flags: Flags,
}

impl Cell {
    /// The relative change of the duct's area across the cell, h A′/A.
    pub fn area_change(&self) -> f64 {
        self.fixed.upper - self.fixed.lower
    }

    /// p + p∞: the scale against which changes of pressure are judged.
    pub fn pressure_scale(&self) -> f64 {
        self.w.p + self.gas.p_inf
    }

    /// −p, if the pressure is negative beyond the rounding of states stored with this `epsilon`.
    pub fn tension(&self, epsilon: f64) -> f64 {
        let rounding = TENSION_MARGIN * epsilon * self.w.rho * self.c * self.c;
        if -self.w.p > rounding { -self.w.p } else { 0.0 }
    }
}

impl EulerScheme {
    /// The law at `energy`, or at `margin` above its least energy if that is more.
    #[inline]
    fn floored_thermo(
        &self,
        (rho, energy, mix): (f64, f64, Mix),
        [margin, epsilon]: [f64; 2],
        diagnostics: &mut Diagnostics,
    ) -> Thermo {
        let eos = &self.euler.eos;
        let mut thermo = eos.at_energy(rho, energy, mix);
        if thermo.limit().is_none() && thermo.modulus >= thermo.grueneisen * margin {
            return thermo;
        }
        // An emptied cell has no energy of its own to judge the rounding by.
        let cold = eos.least_energy(rho, mix);
        let least = cold + margin.max(ROUNDING_MARGIN * epsilon * cold.abs());
        if energy < least && matches!(thermo.limit(), None | Some(Limit::Cold)) {
            thermo = eos.at_energy(rho, least, mix);
        }
        if let Some(limit) = thermo.limit() {
            diagnostics.fault = 1 + limit as u8;
            // The run is about to stop; until then any finite state will do.
            return Thermo { p: 0.0, energy, modulus: margin, grueneisen: 1.0, beyond: None };
        }
        thermo
    }

    #[inline(always)]
    pub fn floored_cell(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        let (euler, scale) = (&self.euler, self.euler.unpack(sweep.scale).0);
        let (mut flow, mut amounts) = euler.unpack(site.state);
        if flow.mass < DENSITY_FLOOR * scale.mass {
            flow = Conserved { mass: DENSITY_FLOOR * scale.mass, ..Conserved::ZERO };
            amounts = euler.carried.fluxes(0.0, 1.0, amounts);
        }
        let (rho, kinetic) = (flow.mass, kinetic_energy(flow));
        let margin = (ENERGY_FLOOR * scale.energy).max(sweep.epsilon * kinetic);
        let given = flow.energy - kinetic;
        let scalars = euler.carried.per_mass(rho, amounts);
        if euler.eos.is_mixture() {
            amounts[FRACTION] = scalars[FRACTION];
        }
        let (energy, p, gas) = if let Some(gas) = euler.eos.as_stiffened() {
            let least = gas.p_inf * (1.0 + ROUNDING_MARGIN * sweep.epsilon) + margin;
            let energy = if given < least { least } else { given };
            (energy, (gas.gamma - 1.0) * energy - gas.gamma * gas.p_inf, gas)
        } else {
            let margin = margin.max(ROUNDING_MARGIN * sweep.epsilon * given.abs());
            let mix = euler.carried.mix(scalars);
            let thermo =
                self.floored_thermo((rho, given, mix), [margin, sweep.epsilon], diagnostics);
            (thermo.energy, thermo.p, Stiffened::tangent(rho, &thermo))
        };
        if energy > given {
            flow.energy = kinetic + energy;
            let stored = euler.unpack(site.state).0;
            diagnostics.add_floor(flow.mass - stored.mass, flow.energy - stored.energy);
        }
        let volume = 1.0 / rho;
        Cell {
            flow,
            w: Primitive { rho, u: volume * flow.momentum, v: volume * flow.transverse, p },
            amounts,
            scalars,
            gas,
            c: gas.sound_speed(rho, p),
            weight: 0.0,
            kept_slope: euler.unpack_slope(site.slope),
            fixed: site.fixed,
            flags: site.flags,
        }
    }

    /// The internal energy per volume below which states near the cell's are out of range: its
    /// value at no density, and its slope by density.
    #[inline]
    pub fn cold_line(&self, cell: &Cell) -> [f64; 2] {
        if self.euler.eos.is_condensed() {
            [cell.gas.p_inf, cell.gas.base]
        } else {
            [self.euler.eos.least_energy(cell.w.rho, Mix::PURE), 0.0]
        }
    }

    /// The internal energy per volume that the cell could lose.
    #[inline]
    pub fn spare_energy(&self, cell: &Cell) -> f64 {
        if self.euler.eos.is_condensed() {
            cell.pressure_scale() / (cell.gas.gamma - 1.0)
        } else {
            cell.gas.internal_energy(cell.w.rho, cell.w.p) - self.cold_line(cell)[0]
        }
    }
}
