//! Formulas for the star state that several solvers share, and its completion to two waves.
//! Twin: `physics/euler/riemann/star.wgsl`.

use crate::physics::euler::Stiffened;
use crate::physics::euler::exact::{SideState, Solution, Star, Wave, wave_to};

/// The pressure at which the first of the two gases has expanded to nothing.
pub(super) fn vacuum_pressure([left, right]: &[SideState; 2]) -> f64 {
    -left.gas.p_inf.min(right.gas.p_inf)
}

/// The speed at which the two sides approach each other.
pub(super) fn closing_speed([left, right]: &[SideState; 2]) -> f64 {
    left.w.u - right.w.u
}

pub(super) fn opens_vacuum(sides: &[SideState; 2]) -> bool {
    let [left, right] = sides.map(|side| 2.0 * side.c / (side.gas.gamma - 1.0));
    left + right + closing_speed(sides) <= 0.0
}

/// The star state between two waves with the mass fluxes `za` and `zb`.
pub(super) fn linear_star(sides: &[SideState; 2], [za, zb]: [f64; 2]) -> Star {
    let [l, r] = sides.map(|side| side.w);
    let (weight_a, weight_b) = (za / (za + zb), zb / (za + zb));
    Star {
        p: (weight_b * l.p + weight_a * r.p)
            + za.min(zb) * weight_a.max(weight_b) * closing_speed(sides),
        u: (weight_a * l.u + weight_b * r.u) + (l.p - r.p) / (za + zb),
    }
}

pub(super) fn acoustic_star(sides: &[SideState; 2]) -> Star {
    linear_star(sides, sides.map(|side| side.w.rho * side.c))
}

/// `p` as the start of an iteration: one that only round-off keeps from the vacuum's, or one below
/// that, is moved above it.
pub(super) fn raised(sides: &[SideState; 2], p: f64) -> f64 {
    let (vacuum, least) =
        (vacuum_pressure(sides), sides[0].pressure_scale().min(sides[1].pressure_scale()));
    if p > vacuum + 1e-12 * least { p } else { vacuum + 0.01 * least }
}

pub(super) fn acoustic_start(sides: &[SideState; 2]) -> f64 {
    raised(sides, acoustic_star(sides).p)
}

/// Exact if both waves are rarefactions. The sides must be of one gas.
pub(super) fn two_rarefaction_pressure(sides: &[SideState; 2]) -> f64 {
    let [left, right] = sides;
    let gamma = left.gas.gamma;
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let (low, high) = if left.w.p < right.w.p { (left, right) } else { (right, left) };
    let room = left.c + right.c + 0.5 * (gamma - 1.0) * closing_speed(sides);
    let weight = low.c + high.c * (low.pressure_scale() / high.pressure_scale()).powf(exponent);
    // The cap keeps the power within the range of f32 when γ is near 1.
    let growth = ((room / weight).max(1e-30).ln() / exponent).min(50.0);
    low.pressure_scale() * growth.exp() - left.gas.p_inf
}

/// Pike's formula, exact for one shock or a symmetric pair. The sides must be of one gas.
pub(super) fn two_shock_pressure(sides: &[SideState; 2]) -> f64 {
    let [left, right] = sides;
    let gamma = left.gas.gamma;
    let [sa, sb] = sides.map(|side| (0.5 * (gamma + 1.0) * side.w.rho).sqrt());
    let mean = (sb * left.pressure_scale() + sa * right.pressure_scale()) / (sa + sb);
    let b = 0.5 * closing_speed(sides) * (sa * sb / (sa + sb));
    let n =
        mean + (gamma - 1.0) / (gamma + 1.0) * left.pressure_scale().min(right.pressure_scale());
    let sum = b.abs() + (n + b * b).sqrt();
    mean + 2.0 * b * if b >= 0.0 { sum } else { n / sum } - left.gas.p_inf
}

pub(super) fn tets_pressure(sides: &[SideState; 2]) -> f64 {
    // The two differ where the sides move as one, so round-off must not choose between them.
    let closes = closing_speed(sides) > 1e-6 * (sides[0].c + sides[1].c);
    if closes { two_shock_pressure(sides) } else { two_rarefaction_pressure(sides) }
}

/// `side` as a perfect gas with the exponent ρc²/p, unless its pressure is too low for that.
pub(super) fn with_frozen_exponent(side: &SideState) -> SideState {
    let p = side.w.p;
    let modulus = side.gas.gamma * side.pressure_scale();
    if side.pressure_scale() > 4.0 * p || modulus < 1.01 * p {
        return *side;
    }
    let energy = side.gas.internal_energy(side.w.rho, p);
    SideState { gas: Stiffened::perfect(modulus / p).through(side.w.rho, p, energy), ..*side }
}

/// The waves that take the sides to a star state, whether or not it is the exact one.
pub(super) fn with_waves(sides: &[SideState; 2], star: Star, iterations: u32) -> Option<Solution> {
    let wave =
        |side: SideState| Wave { du: side.sign * (star.u - side.w.u), ..wave_to(&side, star.p) };
    (star.p > vacuum_pressure(sides)).then(|| Solution { star, waves: sides.map(wave), iterations })
}

/// As [`with_waves`], with the mean of the velocities behind the two waves.
pub(super) fn at_pressure(sides: &[SideState; 2], p: f64, iterations: u32) -> Option<Solution> {
    let [left, right] = sides.map(|side| side.w.u + side.sign * wave_to(&side, p).du);
    with_waves(sides, Star { p, u: 0.5 * (left + right) }, iterations)
}

/// Whether the contact lies between the fronts of the two waves. An estimate that is too low for a
/// strong shock leaves the shock behind the contact, and at a wall that would let gas through.
pub(super) fn is_ordered(sides: &[SideState; 2], solution: &Solution) -> bool {
    sides.iter().zip(&solution.waves).all(|(side, wave)| {
        let front = if wave.jump > 0.0 { wave.strength / side.w.rho } else { side.c };
        side.sign * (solution.star.u - side.w.u) < front
    })
}
