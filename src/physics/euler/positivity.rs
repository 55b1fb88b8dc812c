//! The flux limiter that keeps density and pressure positive in one pass, after Hu, Adams and Shu
//! (2013). Twin: `physics/euler/positivity.wgsl`.
//!
//! With λ = dt/h and f the cell's own flux, its new state is the mean of two half states,
//!
//! ```text
//! U + λ (f − 2 F₊)   and   U − λ (f − 2 F₋),
//! ```
//!
//! each of which depends on one face alone. With Rusanov's flux both are positive, and internal
//! energy is concave, so a face need only move far enough toward that flux. All fluxes here are
//! multiplied by λ.

use super::face::Pair;
use super::flux::kinetic_energy;
use super::tuning::POSITIVITY_BOUND;
use super::{Cell, Conserved, EulerScheme, Linear};
use crate::physics::Diagnostics;

pub(super) fn rusanov_flux([(a, la), (b, lb)]: Pair) -> Conserved {
    0.5 * ((la.own_flux + lb.own_flux) - la.courant.max(lb.courant) * (b.flow - a.flow))
}

/// The source p A′ of a duct at mid-step, times dt, per unit of [`Cell::area_change`].
pub(super) fn wall_pressure_source(cell: &Cell, linear: &Linear, lambda: f64) -> Conserved {
    Conserved { momentum: lambda * (cell.w.p + linear.advance.p), ..Conserved::ZERO }
}

/// The half state of the cell that has `flux` on its upper (`sign` 1) or lower (−1) face, over
/// the cell's density.
fn half_state(
    (cell, linear): (&Cell, &Linear),
    sign: f64,
    flux: Conserved,
    lambda: f64,
) -> Conserved {
    let mut half = cell.flow;
    let mut weight = sign;
    if cell.area_change() != 0.0 {
        let source = wall_pressure_source(cell, linear, lambda);
        half += cell.area_change() * (source - 0.5 * linear.own_flux);
        weight *= 0.5 * (cell.fixed.lower + cell.fixed.upper);
    }
    (1.0 / cell.w.rho) * (half + weight * (linear.own_flux - 2.0 * flux))
}

/// Whether a half state keeps enough density, and an internal energy of at least `bound`.
fn is_admissible(half: Conserved, bound: f64) -> bool {
    let Conserved { mass, momentum, transverse, energy } = half;
    mass >= POSITIVITY_BOUND
        && 2.0 * mass * (energy - bound) >= momentum * momentum + transverse.dot(transverse)
}

/// How far from `safe` toward `half` the bounds hold.
fn admissible_weight(safe: Conserved, mut half: Conserved, bound: f64) -> f64 {
    let spare = |flow: Conserved| flow.energy - kinetic_energy(flow) - bound;
    if !(safe.mass > POSITIVITY_BOUND && spare(safe) > 0.0 && half.is_finite()) {
        return 0.0;
    }
    let mut weight = 1.0;
    if half.mass < POSITIVITY_BOUND {
        weight = (safe.mass - POSITIVITY_BOUND) / (safe.mass - half.mass);
        half = safe + weight * (half - safe);
        half.mass = POSITIVITY_BOUND;
    }
    if spare(half) < 0.0 {
        weight *= spare(safe) / (spare(safe) - spare(half));
    }
    weight
}

impl EulerScheme {
    /// The cold line that a half state of `cell` must stay above. In a mixture it may hold some
    /// of the `other` cell's material, so the lower of the two lines counts.
    #[inline]
    fn bounding_line(&self, cell: &Cell, other: &Cell) -> [f64; 2] {
        let own = self.cold_line(cell);
        if !self.euler.eos.is_mixture() {
            return own;
        }
        let (next, rho) = (self.cold_line(other), cell.w.rho);
        if next[0] + next[1] * rho < own[0] + own[1] * rho { next } else { own }
    }

    /// `flux`, moved toward Rusanov's as far as the two cells need, and the weight that it keeps.
    #[inline]
    pub(super) fn positive_flux(
        &self,
        pair: Pair,
        flux: Conserved,
        lambda: f64,
        diagnostics: &mut Diagnostics,
    ) -> (Conserved, f64) {
        let [(a, _), (b, _)] = pair;
        let lines = [self.bounding_line(a, b), self.bounding_line(b, a)];
        let bound = |k: usize| {
            let cell = pair[k].0;
            (lines[k][0] + POSITIVITY_BOUND * self.spare_energy(cell)) * (1.0 / cell.w.rho)
        };
        let half = |k: usize, flux| {
            let mut half = half_state(pair[k], [1.0, -1.0][k], flux, lambda);
            half.energy -= lines[k][1] * half.mass;
            half
        };
        if is_admissible(half(0, flux), bound(0)) && is_admissible(half(1, flux), bound(1)) {
            return (flux, 1.0);
        }
        diagnostics.fallback = true;
        let safe = rusanov_flux(pair);
        let [left, right] =
            [0, 1].map(|k| admissible_weight(half(k, safe), half(k, flux), bound(k)));
        let weight = left.min(right);
        (if weight > 0.0 { safe + weight * (flux - safe) } else { safe }, weight)
    }
}
