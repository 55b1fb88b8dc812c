//! The flux limiter that keeps density and pressure positive in one pass, after Hu, Adams and Shu
//! (2013). Twin: `physics/euler/positivity.wgsl`.
//!
//! A cell's new state is a mean of two half states, each of which depends on one face alone. With
//! the first-order flux both are positive, and internal energy is concave, so a face need only
//! move far enough toward that flux. All fluxes here are multiplied by dt/h.

use super::face::Pair;
use super::flux::kinetic_energy;
use super::{Cell, EulerScheme, Profile};
use crate::physics::{Notes, State};

/// Rusanov's flux.
pub(super) fn safe_flux([(a, pa), (b, pb)]: Pair) -> State {
    0.5 * ((pa.own_flux + pb.own_flux) - pa.courant.max(pb.courant) * (b.state - a.state))
}

/// The force of a duct's wall on the gas of a cell, per unit of spread.
pub(super) fn duct_push(cell: &Cell, shape: &Profile, lambda: f64) -> State {
    State::new([0.0, lambda * (cell.w[3] + shape.advance[3])])
}

/// The half state of the cell that has `flux` on its upper (`sign` 1) or lower (−1) face, over
/// the cell's density.
fn half_state((cell, shape): (&Cell, &Profile), sign: f64, flux: State, lambda: f64) -> State {
    let mut half = cell.state;
    let mut weight = sign;
    if cell.spread() != 0.0 {
        half += cell.spread() * (duct_push(cell, shape, lambda) - 0.5 * shape.own_flux);
        weight *= 0.5 * (cell.fixed.lower + cell.fixed.upper);
    }
    (1.0 / cell.w[0]) * (half + weight * (shape.own_flux - 2.0 * flux))
}

fn keeps_enough(half: State, bound: f64) -> bool {
    half[0] >= 0.01 && 2.0 * half[0] * (half[3] - bound) >= half[1] * half[1] + half[2] * half[2]
}

/// How far from `safe` toward `half` the bounds hold.
fn admissible_share(safe: State, mut half: State, bound: f64) -> f64 {
    let spare = |state: State| state[3] - kinetic_energy(state) - bound;
    if !(safe[0] > 0.01 && spare(safe) > 0.0 && half.0.iter().all(|q| q.is_finite())) {
        return 0.0;
    }
    let mut share = 1.0;
    if half[0] < 0.01 {
        share = (safe[0] - 0.01) / (safe[0] - half[0]);
        half = safe + share * (half - safe);
        half[0] = 0.01;
    }
    if spare(half) < 0.0 {
        share *= spare(safe) / (spare(safe) - spare(half));
    }
    share
}

impl EulerScheme {
    /// The cold line that a half state of `cell` must stay above. In a mixture it may hold some
    /// of the `other` cell's material, so the lower of the two lines counts.
    #[inline]
    fn guard_line(&self, cell: &Cell, other: &Cell) -> [f64; 2] {
        let own = self.cold_line(cell);
        if !self.euler.eos.is_mixture() {
            return own;
        }
        let (next, rho) = (self.cold_line(other), cell.w[0]);
        if next[0] + next[1] * rho < own[0] + own[1] * rho { next } else { own }
    }

    /// `flux`, moved toward [`safe_flux`] as far as the two cells need, and the share kept of it.
    #[inline]
    pub(super) fn guarded_flux(
        &self,
        pair: Pair,
        flux: State,
        lambda: f64,
        notes: &mut Notes,
    ) -> (State, f64) {
        let [(a, _), (b, _)] = pair;
        let lines = [self.guard_line(a, b), self.guard_line(b, a)];
        // Over the cell's density: a half state must keep a hundredth of what the cell can lose.
        let bound =
            |k: usize| (lines[k][0] + 0.01 * self.spare_energy(pair[k].0)) * (1.0 / pair[k].0.w[0]);
        let half = |k: usize, flux| {
            let mut half = half_state(pair[k], [1.0, -1.0][k], flux, lambda);
            half[3] -= lines[k][1] * half[0];
            half
        };
        if keeps_enough(half(0, flux), bound(0)) && keeps_enough(half(1, flux), bound(1)) {
            return (flux, 1.0);
        }
        notes.fallback = true;
        let safe = safe_flux(pair);
        let [left, right] =
            [0, 1].map(|k| admissible_share(half(k, safe), half(k, flux), bound(k)));
        let share = left.min(right);
        (if share > 0.0 { safe + share * (flux - safe) } else { safe }, share)
    }
}
