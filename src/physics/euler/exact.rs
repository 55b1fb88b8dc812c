//! The exact Riemann solver for two stiffened gases. Twin: `physics/euler/exact.wgsl`.
//!
//! Each formula is written once, for a side with a sign, so mirror images agree to the bit.

use super::eos::Fit;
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
}

/// The pressure and velocity between the two waves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Star {
    pub p: f64,
    pub u: f64,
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
        return Wave { jump, ratio, kick: jump / mass_flux, compliance, strength: mass_flux };
    }
    let theta = ratio.powf(0.5 * (gamma - 1.0) / gamma);
    let kick = 2.0 * side.c * (theta - 1.0) / (gamma - 1.0);
    Wave { jump, ratio, kick, compliance: theta / ratio / (rho * side.c), strength: theta }
}

/// The density behind a wave.
pub(super) fn star_density(side: &Side, wave: &Wave) -> f64 {
    let mu2 = (side.gas.gamma - 1.0) / (side.gas.gamma + 1.0);
    if wave.jump > 0.0 {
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
    if left.gas != right.gas {
        return linear.max(0.1 * least - p_inf);
    }
    let gamma = left.gas.gamma;
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let room = (left.c + right.c - 0.5 * (gamma - 1.0) * parting).max(0.0);
    let weight = |side: &Side| side.c * (least / side.stiffness()).powf(exponent);
    least * (room / (weight(left) + weight(right))).min(1.0).powf(1.0 / exponent) - p_inf
}

/// Newton's method on the star pressure. Its floor also carries the solver through a vacuum.
pub(super) fn solve_exact(left: &Side, right: &Side) -> (Star, [Wave; 2]) {
    let p_inf = left.gas.p_inf.min(right.gas.p_inf);
    let floor = 1e-8 * left.stiffness().min(right.stiffness()) - p_inf;
    let mut p = first_guess(left, right, p_inf).max(floor);
    let mut rounds_left = 40;
    loop {
        let (a, b) = (wave_to(left, p), wave_to(right, p));
        let compliance = a.compliance + b.compliance;
        if rounds_left == 0 {
            let u = a.compliance / compliance * (right.w[1] + b.kick)
                + b.compliance / compliance * (left.w[1] - a.kick);
            return (Star { p, u }, [a, b]);
        }
        let step = ((a.kick + b.kick) + (right.w[1] - left.w[1])) / compliance;
        let next = (p - step).max(0.1 * (p + p_inf) - p_inf).max(floor);
        rounds_left = if (next - p).abs() <= 1e-8 * (next + p_inf) { 0 } else { rounds_left - 1 };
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
pub(super) fn sonic_point(side: &Side) -> (Star, Wave) {
    let gamma = side.gas.gamma;
    let theta = ((2.0 - side.sign * (gamma - 1.0) * side.w[1] / side.c) / (gamma + 1.0)).max(1e-6);
    let ratio = theta.powf(2.0 * gamma / (gamma - 1.0)).max(1e-30);
    let p = side.stiffness() * ratio - side.gas.p_inf;
    let wave = Wave { jump: 0.0, ratio, kick: 0.0, compliance: 0.0, strength: theta };
    (Star { p, u: -side.sign * side.c * theta }, wave)
}

/// The primitive variables behind a wave.
pub(super) fn behind_wave(side: &Side, wave: &Wave, star: Star) -> State {
    State::new([star_density(side, wave), star.u, side.w[2], star.p])
}

/// The primitive variables that the Riemann problem leaves on the face.
pub(super) fn sample_exact(left: &Side, right: &Side) -> State {
    let (star, [a, b]) = solve_exact(left, right);
    let (side, wave) = if star.u >= 0.0 { (left, a) } else { (right, b) };
    match region(side, &wave) {
        Region::Outside => side.w,
        Region::Fan => {
            let (sonic, part) = sonic_point(side);
            behind_wave(side, &part, sonic)
        }
        Region::Star => behind_wave(side, &wave, star),
    }
}
