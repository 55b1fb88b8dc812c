//! Colella and Glaz's reconstruction of γₑ = 1 + p/(ρe).
//! Twin: `physics/euler/riemann/exponent.wgsl`.

use crate::physics::Limiter;
use crate::physics::euler::{Cell, Linear, Primitive, Stiffened};

/// γₑ − 1, or 0 where it has no meaning.
pub(super) fn energy_exponent(gas: Stiffened, w: Primitive) -> f64 {
    let energy = gas.internal_energy(w.rho, w.p);
    if w.p > 0.0 && energy > 0.0 { w.p / energy } else { 0.0 }
}

/// The limited change of γₑ across a cell.
pub(in crate::physics::euler) fn exponent_slope(cells: [&Cell; 3], limiter: Limiter) -> f64 {
    let [before, here, after] = cells.map(|cell| energy_exponent(cell.gas, cell.w));
    if before.min(here).min(after) > 0.0 { limiter.slope(here - before, after - here) } else { 0.0 }
}

/// The cell's gas, moved to have the reconstructed γₑ on the upper (`sign` 1) or lower (−1) face.
pub(in crate::physics::euler) fn face_gas(cell: &Cell, linear: &Linear, sign: f64) -> Stiffened {
    let w = cell.w + 0.5 * sign * linear.slope;
    let on_face = energy_exponent(cell.gas, cell.w) + 0.5 * sign * linear.exponent_slope;
    if on_face > 0.0 && w.p > 0.0 { cell.gas.through(w.rho, w.p, w.p / on_face) } else { cell.gas }
}
