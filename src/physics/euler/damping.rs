//! Two small damping terms that keep strong shocks planar. Twin: `physics/euler/damping.wgsl`.

use super::Cell;
use crate::physics::State;

/// What to take from the flux between the face values `l` and `r` against odd-even decoupling.
///
/// Jumps of shear and entropy are damped only as far as a jump of pressure comes with them. Rows
/// that slip past each other inside a shock have one; contacts and shear layers do not.
pub(super) fn odd_even_damping(a: &Cell, l: State, b: &Cell, r: State) -> State {
    let (c, rho) = (a.c.max(b.c), a.w[0].min(b.w[0]));
    let speed = 0.5 * (c - a.w[1].abs().max(b.w[1].abs())).max(0.0);
    let (jump, mean) = (r - l, 0.5 * (l + r));
    let most_shear = 4.0 * jump[3].abs() / (a.w[0] * a.c + b.w[0] * b.c);
    let most_entropy = rho * (most_shear / c).min(0.05);
    let shear = speed * rho * jump[2].max(-most_shear).min(most_shear);
    let mass = speed * (jump[0] - jump[3] / (c * c)).max(-most_entropy).min(most_entropy);
    let (u, v) = (mean[1], mean[2]);
    let energy = 0.5 * mass * (u * u + v * v + (a.gas.base + b.gas.base));
    State::new([mass, mass * u, mass * v + shear, energy + shear * v])
}

/// The share of the first-order flux that quiets the gas behind a slow shock.
pub(super) fn shock_damping(a: &Cell, b: &Cell) -> f64 {
    (((a.w[1] - b.w[1]) / a.c.min(b.c) - 0.25) / 3.0).clamp(0.0, 0.25)
}
