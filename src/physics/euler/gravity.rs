//! Gravity, balanced so that an atmosphere at rest stays at rest. Twin: `physics/euler/gravity.wgsl`.
//!
//! The limiter acts on the departure from the hydrostatic pressure gradient ρg (Käppeli and Mishra,
//! 2016). At rest the pressures on the faces of a cell then differ by its weight ρgh, which is
//! exactly the source. With P = p + p∞ and a = ρgh/P, an isothermal cell has the face values
//!
//! ```text
//! P (1 ± a/2 + a²/12) + O(a⁴),
//! ```
//!
//! so the sweep also raises each cell's pressure by P a²/12.

use super::flux::kinetic_energy;
use super::tuning::{BALANCED_WEIGHT_LIMIT, GRAVITY_COOLING_CAP};
use super::{Cell, Conserved, EulerScheme, Primitive, Scalars};
use crate::physics::eos::Law;
use crate::physics::{Diagnostics, Flags, Sweep};

/// The part of a cell's weight that is balanced. It fades out where a cell is more than a scale
/// height tall, since no slope could hold such gas up.
#[inline(always)]
pub(super) fn balanced_weight(weight: f64, pressure_scale: f64) -> f64 {
    weight * (BALANCED_WEIGHT_LIMIT - weight.abs() / pressure_scale).clamp(0.0, 1.0)
}

/// The slopes of a cell in hydrostatic balance at constant entropy.
#[inline(always)]
pub(super) fn hydrostatic_slope(cell: &Cell) -> Primitive {
    if cell.weight == 0.0 {
        return Primitive::ZERO;
    }
    Primitive::along(cell.weight / (cell.c * cell.c), 0.0, cell.weight)
}

/// The change from cell `a` to cell `b`, less what gravity accounts for.
#[inline(always)]
pub(super) fn departure(a: &Cell, b: &Cell, at: &Cell) -> Primitive {
    let weight = 0.5 * (a.weight + b.weight);
    if weight == 0.0 {
        return b.w - a.w;
    }
    b.w - a.w - Primitive::along(weight / (at.c * at.c), 0.0, weight)
}

impl EulerScheme {
    /// Gravity along the line. It is reversed in a wall's ghost cell, so nothing crosses the wall.
    pub(super) fn gravity_along(&self, flags: Flags, sweep: &Sweep) -> f64 {
        let along = self.euler.gravity[sweep.axis];
        if flags.has(Flags::MIRRORED) { -along } else { along }
    }

    /// Gives a cell its weight, and the mean of its hydrostatic face pressures.
    #[inline(always)]
    pub(super) fn weigh_cell(&self, cell: &mut Cell, sweep: &Sweep) {
        let gravity = self.gravity_along(cell.flags, sweep);
        if gravity != 0.0 {
            let scale = cell.pressure_scale();
            cell.weight = balanced_weight(cell.w.rho * (gravity * sweep.h), scale);
            cell.w.p += cell.weight * (cell.weight / scale) / 12.0;
            cell.c = cell.gas.sound_speed(cell.w.rho, cell.w.p);
        }
    }

    /// Adds the sources ρ g dt to the momentum and ρu g dt to the energy of a cell that had the
    /// density `old_density`. `mass_flux` is the mean of its two faces', times dt/h, so the work
    /// done is exactly the potential energy that the gas has lost.
    #[inline]
    pub fn add_gravity(
        &self,
        (flow, amounts): (Conserved, Scalars),
        [old_density, mass_flux]: [f64; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Conserved {
        let gravity = self.gravity_along(Flags::default(), sweep);
        if gravity == 0.0 || flow.mass <= 0.0 {
            return flow;
        }
        let mut next = flow;
        next.momentum += gravity * sweep.dt * 0.5 * (old_density + flow.mass);
        // In cold gas the small mismatch of that work and the kinetic energy could take all the heat.
        let mix = self.euler.carried.composition(flow.mass, amounts);
        let spare =
            flow.energy - kinetic_energy(flow) - self.euler.eos.least_energy(flow.mass, mix);
        let least_work =
            kinetic_energy(next) - kinetic_energy(flow) - GRAVITY_COOLING_CAP * spare.max(0.0);
        let work = gravity * sweep.h * mass_flux;
        if work < least_work {
            diagnostics.add_floor(0.0, least_work - work);
        }
        next.energy += work.max(least_work);
        next
    }
}
