//! The flux limiter that keeps density and pressure positive in one pass, after Hu, Adams and Shu
//! (2013). Twin: `physics/euler/positivity.wgsl`.
//!
//! A cell's new state is a mean of two half states, each of which depends on one face alone. With
//! the first-order flux both are positive, and internal energy is concave, so a face need only
//! move far enough toward that flux. All fluxes here are multiplied by dt/h.

use super::flux::kinetic_energy;
use super::profile::{Cell, Profile};
use crate::physics::{Notes, State};

/// Rusanov's flux.
pub(super) fn safe_flux((a, pa): (&Cell, &Profile), (b, pb): (&Cell, &Profile)) -> State {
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

/// The internal energy, over the cell's density, at which a half state has kept only a hundredth
/// of what the cell can lose.
fn energy_bound(cell: &Cell) -> f64 {
    let spare = cell.pressure_scale() / (cell.gas.gamma - 1.0);
    (cell.gas.p_inf + 0.01 * spare) / cell.w[0]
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

/// `flux`, moved toward [`safe_flux`] as far as the two cells need.
pub(super) fn guarded_flux(
    left: (&Cell, &Profile),
    right: (&Cell, &Profile),
    flux: State,
    lambda: f64,
    notes: &mut Notes,
) -> State {
    let halves =
        |flux| [half_state(left, 1.0, flux, lambda), half_state(right, -1.0, flux, lambda)];
    let (half, bound) = (halves(flux), [energy_bound(left.0), energy_bound(right.0)]);
    if keeps_enough(half[0], bound[0]) && keeps_enough(half[1], bound[1]) {
        return flux;
    }
    notes.fallback = true;
    let safe = safe_flux(left, right);
    let from = halves(safe);
    let share = admissible_share(from[0], half[0], bound[0])
        .min(admissible_share(from[1], half[1], bound[1]));
    if share > 0.0 { safe + share * (flux - safe) } else { safe }
}
