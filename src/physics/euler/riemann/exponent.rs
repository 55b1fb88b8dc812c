//! Colella and Glaz's reconstruction of γₑ = 1 + p/(ρe).
//! Twin: `physics/euler/riemann/exponent.wgsl`.

use crate::physics::euler::{Cell, Fit, Profile};
use crate::physics::{Limiter, State};

/// γₑ − 1, or 0 where it has no meaning.
pub(super) fn energy_exponent(gas: Fit, w: State) -> f64 {
    let energy = gas.internal_energy(w[0], w[3]);
    if w[3] > 0.0 && energy > 0.0 { w[3] / energy } else { 0.0 }
}

/// The limited change of γₑ across a cell.
pub(in crate::physics::euler) fn exponent_slope(cells: [&Cell; 3], limiter: Limiter) -> f64 {
    let [before, here, after] = cells.map(|cell| energy_exponent(cell.gas, cell.w));
    if before.min(here).min(after) > 0.0 { limiter.slope(here - before, after - here) } else { 0.0 }
}

/// The cell's gas, moved to have the reconstructed γₑ on the upper (`sign` 1) or lower (−1) face.
pub(in crate::physics::euler) fn face_gas(cell: &Cell, shape: &Profile, sign: f64) -> Fit {
    let w = cell.w + 0.5 * sign * shape.slope;
    let on_face = energy_exponent(cell.gas, cell.w) + 0.5 * sign * shape.slope[5];
    if on_face > 0.0 && w[3] > 0.0 {
        cell.gas.through(w[0], w[3], w[3] / on_face)
    } else {
        cell.gas
    }
}
