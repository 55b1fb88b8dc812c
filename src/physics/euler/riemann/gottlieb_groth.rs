//! Newton's method on the star velocity (Gottlieb and Groth, 1988).
//! Twin: `physics/euler/riemann/gottlieb_groth.wgsl`.

use super::star::{acoustic_star, vacuum_pressure, with_waves};
use crate::physics::euler::exact::{SideState, Solution, Star};

/// The pressure behind the wave that brings a side to the velocity `u`, and the size of its slope.
fn pressure_behind(side: &SideState, u: f64) -> [f64; 2] {
    let (gamma, impedance) = (side.gas.gamma, side.w.rho * side.c);
    let du = side.sign * (u - side.w.u);
    if du >= 0.0 {
        let half = 0.25 * (gamma + 1.0) * du / side.c;
        let mach = half + (1.0 + half * half).sqrt();
        let slope = 2.0 * impedance * mach / (1.0 + 1.0 / (mach * mach));
        return [side.w.p + impedance * du * mach, slope];
    }
    let theta = (1.0 + 0.5 * (gamma - 1.0) * du / side.c).max(1e-4);
    let ratio = theta.powf(2.0 * gamma / (gamma - 1.0)).max(1e-30);
    [side.pressure_scale() * ratio - side.gas.p_inf, impedance * ratio / theta]
}

/// The velocity between two rarefactions, or the acoustic one if the sides differ in p∞.
pub(super) fn first_velocity(sides: &[SideState; 2]) -> f64 {
    let [left, right] = sides;
    if left.gas.p_inf != right.gas.p_inf {
        return acoustic_star(sides).u;
    }
    let (low, high) = if left.w.p < right.w.p { (left, right) } else { (right, left) };
    let exponent = 0.5 * (high.gas.gamma - 1.0) / high.gas.gamma;
    let spent = (low.pressure_scale() / high.pressure_scale()).powf(exponent);
    let [escape_low, escape_high] = [low, high].map(|side| 2.0 * side.c / (side.gas.gamma - 1.0));
    let weight = escape_high * spent;
    let released = high.w.u + high.sign * (weight - escape_high);
    (weight * low.w.u + escape_low * released) / (weight + escape_low)
}

/// The count is of evaluations, which is one more than the updates.
pub(super) fn solve_riemann(sides: &[SideState; 2], tolerance: f64) -> Option<Solution> {
    let mut u = first_velocity(sides);
    for count in 1..=24 {
        let [[pa, sa], [pb, sb]] = sides.map(|side| pressure_behind(&side, u));
        let p = pa * (sb / (sa + sb)) + pb * (sa / (sa + sb));
        u += (pa - pb) / (sa + sb);
        if (pa - pb).abs() <= tolerance * (p - vacuum_pressure(sides)) {
            return with_waves(sides, Star { p, u }, count);
        }
    }
    None
}
