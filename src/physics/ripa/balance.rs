//! The force that is left over between two cells. Twin: `physics/ripa/balance.wgsl`.
//!
//! Arguments are primitive variables, (h, u, v, θ).

use crate::physics::State;
use crate::physics::jump::Medium;

/// (b − a) / (ln b − ln a), by a series where that would cancel.
pub(super) fn logarithmic_mean(a: f64, b: f64) -> f64 {
    let spread = (b - a) / (a + b);
    let y = spread * spread;
    if y < 1e-4 {
        return 0.5 * (a + b) / (1.0 + y * (1.0 / 3.0 + y * (0.2 + y / 7.0)));
    }
    (b - a).abs() / (a.max(b) / a.min(b)).ln()
}

/// The pressure of `b` less that of `a`, made of differences so that it does not cancel.
pub(super) fn pressure_rise(medium: Medium, a: State, b: State) -> f64 {
    let deeper = (a[3] + b[3]) * (a[0] + b[0]) * (b[0] - a[0]);
    let warmer = (a[0] * a[0] + b[0] * b[0]) * (b[3] - a[3]);
    0.5 * medium.kappa * (deeper + warmer)
}

/// The pressure rise from `a` to `b` plus the bottom's push where it climbs by `rise`.
///
/// With the logarithmic mean of θ, this is zero in all three families of rest states: lakes,
/// isobaric states and states of constant depth (Desveaux, Zenk, Berthon and Klingenberg 2016).
///
/// It is also zero if data of precision `epsilon`, with bottoms at `levels`, cannot tell it from
/// zero: otherwise their rounding would slowly stir a lake.
pub(super) fn imbalance(
    medium: Medium,
    [a, b]: [State; 2],
    rise: f64,
    levels: [f64; 2],
    epsilon: f64,
) -> f64 {
    let weight = medium.kappa * logarithmic_mean(a[3], b[3]) * (a[0] + b[0]);
    let force = pressure_rise(medium, a, b) + weight * rise;
    let height = if rise == 0.0 { 0.0 } else { levels[0].abs().max(levels[1].abs()) };
    let load = |side: State| medium.kappa * side[3] * side[0] * (side[0] + height);
    if force.abs() <= epsilon * (load(a) + load(b)) { 0.0 } else { force }
}
