//! The exact Riemann solver for two stiffened gases. Twin: `physics/euler/exact.wgsl`.
//!
//! Each formula is written once, for a side with a sign, so mirror images agree to the bit.

use super::tuning::{NEWTON_ITERATIONS, NEWTON_TOLERANCE, STAR_PRESSURE_FLOOR};
use super::{Primitive, Stiffened};
use crate::physics::eos::Mix;

/// The fluid on one side of a face.
#[derive(Clone, Copy, Debug)]
pub(super) struct SideState {
    /// −1 on the left and +1 on the right: the direction in which this side's wave runs.
    pub sign: f64,
    pub w: Primitive,
    pub gas: Stiffened,
    pub c: f64,
    /// The composition, for the solvers that call the equation of state.
    pub mix: Mix,
}

/// The shock or rarefaction that takes one side to the pressure of the star region.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wave {
    /// p* − p: positive for a shock.
    pub jump: f64,
    /// (p* + p∞) / (p + p∞).
    pub ratio: f64,
    /// The velocity gained in the wave's direction, and its derivative by p*.
    pub du: f64,
    pub du_dp: f64,
    /// A shock's mass flux, or a rarefaction's c* / c.
    pub strength: f64,
    /// The density behind the wave if a solver has its own, and otherwise 0.
    pub density: f64,
}

/// The pressure and velocity between the two waves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Star {
    pub p: f64,
    pub u: f64,
}

/// What a solver that returns a state finds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Solution {
    pub star: Star,
    pub waves: [Wave; 2],
    pub iterations: u32,
}

/// Where the face lies in the wave of its upwind side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Region {
    Outside,
    Fan,
    Star,
}

impl SideState {
    pub fn new(sign: f64, w: Primitive, gas: Stiffened) -> Self {
        Self { sign, w, gas, c: gas.sound_speed(w.rho, w.p), mix: Mix::PURE }
    }

    /// p + p∞, which is positive in any valid state.
    pub fn pressure_scale(&self) -> f64 {
        self.w.p + self.gas.p_inf
    }
}

/// The wave that takes a side to the pressure `p`. With P = p + p∞ and μ² = (γ − 1)/(γ + 1):
///
/// ```text
/// shock:  Δu = (p* − p)/m,  m² = ρ (γ + 1)(P* + μ² P)/2
/// fan:    Δu = 2c (θ − 1)/(γ − 1),  θ = (P*/P)^((γ − 1)/2γ)
/// ```
pub(super) fn wave_to(side: &SideState, p: f64) -> Wave {
    let (rho, gamma, scale) = (side.w.rho, side.gas.gamma, side.pressure_scale());
    let jump = p - side.w.p;
    let ratio = ((p + side.gas.p_inf) / scale).max(1e-30);
    if jump > 0.0 {
        let load = p + side.gas.p_inf + (gamma - 1.0) / (gamma + 1.0) * scale;
        let mass_flux = rho * (0.5 * (gamma + 1.0) * load / rho).sqrt();
        let du_dp = (1.0 - 0.5 * jump / load) / mass_flux;
        return Wave {
            jump,
            ratio,
            du: jump / mass_flux,
            du_dp,
            strength: mass_flux,
            density: 0.0,
        };
    }
    let theta = ratio.powf(0.5 * (gamma - 1.0) / gamma);
    let du = 2.0 * side.c * (theta - 1.0) / (gamma - 1.0);
    Wave { jump, ratio, du, du_dp: theta / ratio / (rho * side.c), strength: theta, density: 0.0 }
}

/// The density behind a wave.
pub(super) fn star_density(side: &SideState, wave: &Wave) -> f64 {
    let mu2 = (side.gas.gamma - 1.0) / (side.gas.gamma + 1.0);
    if wave.density > 0.0 {
        wave.density
    } else if wave.jump > 0.0 {
        side.w.rho * ((wave.ratio + mu2) / (1.0 + mu2 * wave.ratio))
    } else {
        side.w.rho * (wave.ratio / (wave.strength * wave.strength))
    }
}

/// The sound speed behind a wave.
pub(super) fn star_sound_speed(side: &SideState, wave: &Wave) -> f64 {
    if wave.jump > 0.0 {
        side.c * (wave.ratio * (side.w.rho / star_density(side, wave))).sqrt()
    } else {
        side.c * wave.strength
    }
}

/// A start for Newton's method: the acoustic pressure, or that of two rarefactions.
fn first_guess(left: &SideState, right: &SideState, p_inf: f64) -> f64 {
    let (za, zb) = (left.w.rho * left.c, right.w.rho * right.c);
    let (weight_a, weight_b) = (za / (za + zb), zb / (za + zb));
    let parting = right.w.u - left.w.u;
    let linear = (weight_b * left.w.p + weight_a * right.w.p)
        - za.min(zb) * weight_a.max(weight_b) * parting;
    let least = left.pressure_scale().min(right.pressure_scale());
    if linear + p_inf >= 0.9 * least {
        return linear;
    }
    if !left.gas.has_waves_of(right.gas) {
        return linear.max(0.1 * least - p_inf);
    }
    let gamma = left.gas.gamma;
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let room = (left.c + right.c - 0.5 * (gamma - 1.0) * parting).max(0.0);
    let weight = |side: &SideState| side.c * (least / side.pressure_scale()).powf(exponent);
    least * (room / (weight(left) + weight(right))).min(1.0).powf(1.0 / exponent) - p_inf
}

/// The velocities behind the two waves, each weighted by how little it depends on the pressure.
pub(super) fn star_velocity([left, right]: &[SideState; 2], [a, b]: &[Wave; 2]) -> f64 {
    let du_dp = a.du_dp + b.du_dp;
    a.du_dp / du_dp * (right.w.u + b.du) + b.du_dp / du_dp * (left.w.u - a.du)
}

/// Newton's method on the star pressure. Its floor also carries the solver through a vacuum.
/// It stops after a relative step below [`NEWTON_TOLERANCE`], which leaves about its square.
pub(super) fn solve_exact(left: &SideState, right: &SideState) -> Solution {
    let p_inf = left.gas.p_inf.min(right.gas.p_inf);
    let floor = STAR_PRESSURE_FLOOR * left.pressure_scale().min(right.pressure_scale()) - p_inf;
    let mut p = first_guess(left, right, p_inf).max(floor);
    let (mut iterations, mut done) = (0, false);
    loop {
        let (a, b) = (wave_to(left, p), wave_to(right, p));
        if done {
            let star = Star { p, u: star_velocity(&[*left, *right], &[a, b]) };
            return Solution { star, waves: [a, b], iterations };
        }
        let step = ((a.du + b.du) + (right.w.u - left.w.u)) / (a.du_dp + b.du_dp);
        let next = (p - step).max(0.1 * (p + p_inf) - p_inf).max(floor);
        iterations += 1;
        done = iterations == NEWTON_ITERATIONS
            || (next - p).abs() <= NEWTON_TOLERANCE * (next + p_inf);
        p = next;
    }
}

pub(super) fn region(side: &SideState, wave: &Wave) -> Region {
    let outward = side.sign * side.w.u;
    let shock = wave.jump > 0.0;
    if outward + if shock { wave.strength / side.w.rho } else { side.c } <= 0.0 {
        Region::Outside
    } else if !shock && outward + wave.du + side.c * wave.strength < 0.0 {
        Region::Fan
    } else {
        Region::Star
    }
}

/// The part of a rarefaction from its head to the sonic point, and the state there.
pub(super) fn sonic_point(side: &SideState, whole: &Wave) -> (Star, Wave) {
    let none = Wave { jump: 0.0, ratio: 1.0, du: 0.0, du_dp: 0.0, strength: 1.0, density: 0.0 };
    if whole.density > 0.0 {
        // Such a wave is no power law, so it is taken as linear from head to tail.
        let fraction =
            (side.sign * side.w.u + side.c) / (side.c * (1.0 - whole.strength) - whole.du);
        let between = |head: f64, tail: f64| head + fraction * (tail - head);
        let (ratio, strength) = (between(1.0, whole.ratio), between(1.0, whole.strength));
        let star = Star { p: side.w.p + fraction * whole.jump, u: -side.sign * side.c * strength };
        return (
            star,
            Wave { ratio, strength, density: between(side.w.rho, whole.density), ..none },
        );
    }
    let gamma = side.gas.gamma;
    let theta = ((2.0 - side.sign * (gamma - 1.0) * side.w.u / side.c) / (gamma + 1.0)).max(1e-6);
    let ratio = theta.powf(2.0 * gamma / (gamma - 1.0)).max(1e-30);
    let p = side.pressure_scale() * ratio - side.gas.p_inf;
    let wave = Wave { ratio, strength: theta, ..none };
    (Star { p, u: -side.sign * side.c * theta }, wave)
}

/// The primitive variables behind a wave.
pub(super) fn behind_wave(side: &SideState, wave: &Wave, star: Star) -> Primitive {
    Primitive { rho: star_density(side, wave), u: star.u, v: side.w.v, p: star.p }
}

/// The primitive variables that the Riemann problem leaves on the face.
pub(super) fn sample_solution(sides: &[SideState; 2], solution: &Solution) -> Primitive {
    let (star, upwind) = (solution.star, usize::from(solution.star.u < 0.0));
    let (side, wave) = (&sides[upwind], solution.waves[upwind]);
    match region(side, &wave) {
        Region::Outside => side.w,
        Region::Fan => {
            let (sonic, part) = sonic_point(side, &wave);
            behind_wave(side, &part, sonic)
        }
        Region::Star => behind_wave(side, &wave, star),
    }
}
