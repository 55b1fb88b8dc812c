//! Formulas for the star state that several solvers share, and its completion to two waves.
//! Twin: `physics/euler/riemann/star.wgsl`.

use crate::physics::euler::Fit;
use crate::physics::euler::exact::{Side, Solution, Star, Wave, wave_to};

/// The pressure at which the first of the two gases has expanded to nothing.
pub(super) fn vacuum_pressure([left, right]: &[Side; 2]) -> f64 {
    -left.gas.p_inf.min(right.gas.p_inf)
}

/// The speed at which the two sides approach each other.
pub(super) fn closing_speed([left, right]: &[Side; 2]) -> f64 {
    left.w[1] - right.w[1]
}

pub(super) fn opens_vacuum(sides: &[Side; 2]) -> bool {
    let [left, right] = sides.map(|side| 2.0 * side.c / (side.gas.gamma - 1.0));
    left + right + closing_speed(sides) <= 0.0
}

/// The star state between two waves with the mass fluxes `za` and `zb`.
pub(super) fn linear_star(sides: &[Side; 2], [za, zb]: [f64; 2]) -> Star {
    let [l, r] = sides.map(|side| side.w);
    let (share_a, share_b) = (za / (za + zb), zb / (za + zb));
    Star {
        p: (share_b * l[3] + share_a * r[3])
            + za.min(zb) * share_a.max(share_b) * closing_speed(sides),
        u: (share_a * l[1] + share_b * r[1]) + (l[3] - r[3]) / (za + zb),
    }
}

pub(super) fn acoustic_star(sides: &[Side; 2]) -> Star {
    linear_star(sides, sides.map(|side| side.w[0] * side.c))
}

/// `p` as the start of an iteration: one that only round-off keeps from the vacuum's, or one below
/// that, is moved above it.
pub(super) fn raised(sides: &[Side; 2], p: f64) -> f64 {
    let (vacuum, least) = (vacuum_pressure(sides), sides[0].stiffness().min(sides[1].stiffness()));
    if p > vacuum + 1e-12 * least { p } else { vacuum + 0.01 * least }
}

pub(super) fn acoustic_start(sides: &[Side; 2]) -> f64 {
    raised(sides, acoustic_star(sides).p)
}

/// Exact if both waves are rarefactions. The sides must be of one gas.
pub(super) fn two_rarefaction_pressure(sides: &[Side; 2]) -> f64 {
    let [left, right] = sides;
    let gamma = left.gas.gamma;
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let (low, high) = if left.w[3] < right.w[3] { (left, right) } else { (right, left) };
    let room = left.c + right.c + 0.5 * (gamma - 1.0) * closing_speed(sides);
    let weight = low.c + high.c * (low.stiffness() / high.stiffness()).powf(exponent);
    // The cap keeps the power within the range of f32 when γ is near 1.
    let growth = ((room / weight).max(1e-30).ln() / exponent).min(50.0);
    low.stiffness() * growth.exp() - left.gas.p_inf
}

/// Pike's formula, exact for one shock or a symmetric pair. The sides must be of one gas.
pub(super) fn two_shock_pressure(sides: &[Side; 2]) -> f64 {
    let [left, right] = sides;
    let gamma = left.gas.gamma;
    let [sa, sb] = sides.map(|side| (0.5 * (gamma + 1.0) * side.w[0]).sqrt());
    let mean = (sb * left.stiffness() + sa * right.stiffness()) / (sa + sb);
    let b = 0.5 * closing_speed(sides) * (sa * sb / (sa + sb));
    let n = mean + (gamma - 1.0) / (gamma + 1.0) * left.stiffness().min(right.stiffness());
    let sum = b.abs() + (n + b * b).sqrt();
    mean + 2.0 * b * if b >= 0.0 { sum } else { n / sum } - left.gas.p_inf
}

pub(super) fn tets_pressure(sides: &[Side; 2]) -> f64 {
    // The two differ where the sides move as one, so round-off must not choose between them.
    let closes = closing_speed(sides) > 1e-6 * (sides[0].c + sides[1].c);
    if closes { two_shock_pressure(sides) } else { two_rarefaction_pressure(sides) }
}

/// `side` as a perfect gas with the exponent ρc²/p, unless its pressure is too low for that.
pub(super) fn with_frozen_exponent(side: &Side) -> Side {
    let p = side.w[3];
    let modulus = side.gas.gamma * side.stiffness();
    if side.stiffness() > 4.0 * p || modulus < 1.01 * p {
        return *side;
    }
    let energy = side.gas.internal_energy(side.w[0], p);
    Side { gas: Fit::perfect(modulus / p).through(side.w[0], p, energy), ..*side }
}

/// The waves that take the sides to a star state, whether or not it is the exact one.
pub(super) fn completed(sides: &[Side; 2], star: Star, iterations: u32) -> Option<Solution> {
    let wave =
        |side: Side| Wave { kick: side.sign * (star.u - side.w[1]), ..wave_to(&side, star.p) };
    (star.p > vacuum_pressure(sides)).then(|| Solution { star, waves: sides.map(wave), iterations })
}

/// As [`completed`], with the mean of the velocities behind the two waves.
pub(super) fn at_pressure(sides: &[Side; 2], p: f64, iterations: u32) -> Option<Solution> {
    let [left, right] = sides.map(|side| side.w[1] + side.sign * wave_to(&side, p).kick);
    completed(sides, Star { p, u: 0.5 * (left + right) }, iterations)
}
