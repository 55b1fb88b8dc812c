//! The exact Riemann solver for two stiffened gases. Twin: `physics/euler/exact.wgsl`.
//!
//! Each formula is written once, for a side with a sign, so mirror images agree to the bit.

use super::Fit;
use crate::physics::State;

/// The fluid on one side of a face.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    /// −1 on the left and +1 on the right: the direction in which this side's wave runs.
    pub sign: f64,
    /// Primitive variables.
    pub w: State,
    pub gas: Fit,
    pub c: f64,
}

/// The shock or rarefaction that takes one side to the pressure of the star region.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wave {
    /// p* − p: positive for a shock.
    pub jump: f64,
    /// (p* + p∞) / (p + p∞).
    pub ratio: f64,
    /// The velocity gained in the wave's direction, and its derivative by p*.
    pub kick: f64,
    pub compliance: f64,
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

/// What a solver that yields a state finds.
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

impl Side {
    pub fn new(sign: f64, w: State, gas: Fit) -> Self {
        Self { sign, w, gas, c: gas.sound_speed(w[0], w[3]) }
    }

    /// p + p∞, which is positive in any valid state.
    pub fn stiffness(&self) -> f64 {
        self.w[3] + self.gas.p_inf
    }
}

pub(super) fn wave_to(side: &Side, p: f64) -> Wave {
    let (rho, gamma, stiffness) = (side.w[0], side.gas.gamma, side.stiffness());
    let jump = p - side.w[3];
    let ratio = ((p + side.gas.p_inf) / stiffness).max(1e-30);
    if jump > 0.0 {
        let load = p + side.gas.p_inf + (gamma - 1.0) / (gamma + 1.0) * stiffness;
        let mass_flux = rho * (0.5 * (gamma + 1.0) * load / rho).sqrt();
        let compliance = (1.0 - 0.5 * jump / load) / mass_flux;
        return Wave {
            jump,
            ratio,
            kick: jump / mass_flux,
            compliance,
            strength: mass_flux,
            density: 0.0,
        };
    }
    let theta = ratio.powf(0.5 * (gamma - 1.0) / gamma);
    let kick = 2.0 * side.c * (theta - 1.0) / (gamma - 1.0);
    Wave {
        jump,
        ratio,
        kick,
        compliance: theta / ratio / (rho * side.c),
        strength: theta,
        density: 0.0,
    }
}

/// The density behind a wave.
pub(super) fn star_density(side: &Side, wave: &Wave) -> f64 {
    let mu2 = (side.gas.gamma - 1.0) / (side.gas.gamma + 1.0);
    if wave.density > 0.0 {
        wave.density
    } else if wave.jump > 0.0 {
        side.w[0] * ((wave.ratio + mu2) / (1.0 + mu2 * wave.ratio))
    } else {
        side.w[0] * (wave.ratio / (wave.strength * wave.strength))
    }
}

/// The sound speed behind a wave.
pub(super) fn star_sound_speed(side: &Side, wave: &Wave) -> f64 {
    if wave.jump > 0.0 {
        side.c * (wave.ratio * (side.w[0] / star_density(side, wave))).sqrt()
    } else {
        side.c * wave.strength
    }
}

/// A start for Newton's method: the acoustic pressure, or that of two rarefactions.
fn first_guess(left: &Side, right: &Side, p_inf: f64) -> f64 {
    let (za, zb) = (left.w[0] * left.c, right.w[0] * right.c);
    let (share_a, share_b) = (za / (za + zb), zb / (za + zb));
    let parting = right.w[1] - left.w[1];
    let linear =
        (share_b * left.w[3] + share_a * right.w[3]) - za.min(zb) * share_a.max(share_b) * parting;
    let least = left.stiffness().min(right.stiffness());
    if linear + p_inf >= 0.9 * least {
        return linear;
    }
    if !left.gas.has_waves_of(right.gas) {
        return linear.max(0.1 * least - p_inf);
    }
    let gamma = left.gas.gamma;
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let room = (left.c + right.c - 0.5 * (gamma - 1.0) * parting).max(0.0);
    let weight = |side: &Side| side.c * (least / side.stiffness()).powf(exponent);
    least * (room / (weight(left) + weight(right))).min(1.0).powf(1.0 / exponent) - p_inf
}

/// The velocities behind the two waves, each weighted by how little it depends on the pressure.
pub(super) fn star_velocity([left, right]: &[Side; 2], [a, b]: &[Wave; 2]) -> f64 {
    let compliance = a.compliance + b.compliance;
    a.compliance / compliance * (right.w[1] + b.kick)
        + b.compliance / compliance * (left.w[1] - a.kick)
}

/// Newton's method on the star pressure. Its floor also carries the solver through a vacuum.
pub(super) fn solve_exact(left: &Side, right: &Side) -> Solution {
    solve_within(left, right, 1e-8)
}

/// Stops after a relative step below `tolerance`, which leaves an error of about its square.
#[inline]
pub(super) fn solve_within(left: &Side, right: &Side, tolerance: f64) -> Solution {
    let p_inf = left.gas.p_inf.min(right.gas.p_inf);
    let floor = 1e-8 * left.stiffness().min(right.stiffness()) - p_inf;
    let mut p = first_guess(left, right, p_inf).max(floor);
    let (mut iterations, mut done) = (0, false);
    loop {
        let (a, b) = (wave_to(left, p), wave_to(right, p));
        if done {
            let star = Star { p, u: star_velocity(&[*left, *right], &[a, b]) };
            return Solution { star, waves: [a, b], iterations };
        }
        let step = ((a.kick + b.kick) + (right.w[1] - left.w[1])) / (a.compliance + b.compliance);
        let next = (p - step).max(0.1 * (p + p_inf) - p_inf).max(floor);
        iterations += 1;
        done = iterations == 40 || (next - p).abs() <= tolerance * (next + p_inf);
        p = next;
    }
}

pub(super) fn region(side: &Side, wave: &Wave) -> Region {
    let outward = side.sign * side.w[1];
    let shock = wave.jump > 0.0;
    if outward + if shock { wave.strength / side.w[0] } else { side.c } <= 0.0 {
        Region::Outside
    } else if !shock && outward + wave.kick + side.c * wave.strength < 0.0 {
        Region::Fan
    } else {
        Region::Star
    }
}

/// The part of a rarefaction from its head to the sonic point, and the state there.
pub(super) fn sonic_point(side: &Side, whole: &Wave) -> (Star, Wave) {
    let none =
        Wave { jump: 0.0, ratio: 1.0, kick: 0.0, compliance: 0.0, strength: 1.0, density: 0.0 };
    if whole.density > 0.0 {
        // Such a wave is no power law, so it is taken as linear from head to tail.
        let share =
            (side.sign * side.w[1] + side.c) / (side.c * (1.0 - whole.strength) - whole.kick);
        let between = |head: f64, tail: f64| head + share * (tail - head);
        let (ratio, strength) = (between(1.0, whole.ratio), between(1.0, whole.strength));
        let star = Star { p: side.w[3] + share * whole.jump, u: -side.sign * side.c * strength };
        return (
            star,
            Wave { ratio, strength, density: between(side.w[0], whole.density), ..none },
        );
    }
    let gamma = side.gas.gamma;
    let theta = ((2.0 - side.sign * (gamma - 1.0) * side.w[1] / side.c) / (gamma + 1.0)).max(1e-6);
    let ratio = theta.powf(2.0 * gamma / (gamma - 1.0)).max(1e-30);
    let p = side.stiffness() * ratio - side.gas.p_inf;
    let wave = Wave { ratio, strength: theta, ..none };
    (Star { p, u: -side.sign * side.c * theta }, wave)
}

/// The primitive variables behind a wave.
pub(super) fn behind_wave(side: &Side, wave: &Wave, star: Star) -> State {
    State::new([star_density(side, wave), star.u, side.w[2], star.p])
}

/// The primitive variables that the Riemann problem leaves on the face.
pub(super) fn sample_solution(sides: &[Side; 2], solution: &Solution) -> State {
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
