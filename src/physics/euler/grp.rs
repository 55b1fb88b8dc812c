//! The generalized Riemann problem: the state on a face and its rate of change, from two linear
//! profiles (Ben-Artzi, Li and Warnecke 2006). Twin: `physics/euler/grp.wgsl`.
//!
//! Slopes are changes per cell, `spread` is h A′/A, and so rates are h ∂/∂t.

use super::Fit;
use super::exact::{
    Region, Side, Solution, Star, Wave, behind_wave, region, solve_within, sonic_point,
    star_density, star_sound_speed,
};
use crate::physics::State;

/// The primitive variables on the face just after the jump resolves, and their rates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Evolution {
    pub value: State,
    pub rate: State,
}

/// What one wave demands of the rates Du and Dp that follow the contact: a Du + b Dp = d.
pub(super) struct Relation {
    pub a: f64,
    pub b: f64,
    pub d: f64,
    /// The entropy slope p′ − c² ρ′ behind the wave is `entropy + entropy_gain (Dp − s m Du)`.
    pub entropy: f64,
    pub entropy_gain: f64,
}

/// The rates of a smooth flow, as an observer sees them whom it passes at the speed `drift`.
pub(super) fn smooth_rates(w: State, c: f64, slope: State, drift: f64, spread: f64) -> State {
    let rho = w[0];
    let dilation = slope[1] + spread * w[1];
    State::new([
        -(drift * slope[0] + rho * dilation),
        -(drift * slope[1] + slope[3] / rho),
        -(drift * slope[2]),
        -(drift * slope[3] + rho * c * c * dilation),
    ])
}

/// (θⁿ − θⁱ) / (n − i), which has a finite limit where n meets i.
fn power_difference(theta: f64, theta_n: f64, theta_i: f64, gap: f64) -> f64 {
    let log = theta.ln();
    let y = gap * log;
    if y.abs() >= 0.1 {
        return (theta_n - theta_i) / gap;
    }
    theta_i * log * (2..=9).rev().fold(1.0, |sum, k| 1.0 + y * sum / f64::from(k))
}

fn rarefaction_relation(side: &Side, slope: State, wave: &Wave, u: f64, spread: f64) -> Relation {
    let (s, rho, c, gamma) = (side.sign, side.w[0], side.c, side.gas.gamma);
    let (z, theta) = (wave.ratio, wave.strength);
    let entropy = slope[3] - c * c * slope[0];
    let w = (z / theta).sqrt();
    let mut d =
        w * (s * c * slope[1] - slope[3] / rho) + (z - w) * entropy / ((3.0 * gamma - 1.0) * rho);
    if spread != 0.0 {
        let n = 0.5 * (gamma + 1.0) / (gamma - 1.0);
        let first = power_difference(theta, w, theta, n - 1.0);
        let second = power_difference(theta, w, theta * theta, n - 2.0);
        let through_fan = side.w[1] * first - s * 2.0 * c / (gamma - 1.0) * (first - second);
        d += s * spread * 0.5 * c * (w * side.w[1] + theta * u - n * through_fan);
    }
    let b = -s * theta / z / (rho * c);
    Relation { a: 1.0, b, d, entropy: entropy * (z / theta) * (z / theta), entropy_gain: 0.0 }
}

fn shock_relation(side: &Side, slope: State, wave: &Wave, u: f64, spread: f64) -> Relation {
    let (s, rho, gamma) = (side.sign, side.w[0], side.gas.gamma);
    let (z, m) = (wave.ratio, wave.strength);
    let mu2 = (gamma - 1.0) / (gamma + 1.0);
    let k = 1.0 - wave.compliance * m;
    let rho_star = star_density(side, wave);
    let modulus = gamma * z * side.stiffness();
    let ahead = smooth_rates(side.w, side.c, slope, -s * m / rho, spread);
    let pushed = (1.0 + mu2 * k) * ahead[3] + 0.5 * wave.jump * (ahead[0] / rho);
    let adiabatic = gamma * (1.0 - mu2 * mu2) / ((1.0 + mu2 / z) * (1.0 + mu2 * z));
    let lag = s * rho_star / m;
    Relation {
        a: 2.0 - k,
        b: -s * (m / rho_star / modulus + wave.compliance),
        d: ahead[1] - s * pushed / m + spread * u / lag,
        entropy: lag * (adiabatic * z * ahead[3] - modulus * (ahead[0] / rho)),
        entropy_gain: lag * (1.0 - adiabatic),
    }
}

fn relation(side: &Side, slope: State, wave: &Wave, u: f64, spread: f64) -> Relation {
    if wave.jump > 0.0 {
        shock_relation(side, slope, wave, u, spread)
    } else {
        rarefaction_relation(side, slope, wave, u, spread)
    }
}

/// Du and Dp, from the relations of the two waves.
pub(super) fn contact_rates(l: &Relation, r: &Relation) -> [f64; 2] {
    let det = l.a * r.b - r.a * l.b;
    [l.d * (r.b / det) - r.d * (l.b / det), (l.a * r.d - r.a * l.d) / det]
}

/// Completes the rates of u and p with those of ρ and v, which the flow carries from one side.
fn with_advection(
    side: &Side,
    slope: State,
    wave: &Wave,
    star: Star,
    rates: [f64; 3],
) -> Evolution {
    let [u_rate, p_rate, entropy] = rates;
    let value = behind_wave(side, wave, star);
    let c = star_sound_speed(side, wave);
    let rho_rate = (p_rate + star.u * entropy) / (c * c);
    let v_rate = -star.u * (value[0] / side.w[0]) * slope[2];
    Evolution { value, rate: State::new([rho_rate, u_rate, v_rate, p_rate]) }
}

/// The exact rates. `half` is half the step over h: ρ and v come from the side that the flow
/// comes from at that time, or else the mass flux would jump as u* passes zero.
pub(super) fn grp_nonlinear(
    sides: [Side; 2],
    &Solution { star, waves, .. }: &Solution,
    slopes: [State; 2],
    spread: f64,
    half: f64,
) -> Evolution {
    let upwind = usize::from(star.u < 0.0);
    let (side, slope, wave) = (&sides[upwind], slopes[upwind], &waves[upwind]);
    match region(side, wave) {
        Region::Outside => Evolution {
            value: side.w,
            rate: smooth_rates(side.w, side.c, slope, side.w[1], spread),
        },
        Region::Fan => {
            let (sonic, part) = sonic_point(side, wave);
            let Relation { d, entropy, .. } = relation(side, slope, &part, sonic.u, spread);
            let (rho, c, gamma) =
                (star_density(side, &part), side.c * part.strength, side.gas.gamma);
            let widening = spread * c * sonic.u;
            let u_rate =
                ((3.0 * gamma - 1.0) * d - entropy / rho - 2.0 * gamma * side.sign * widening)
                    / (2.0 * (gamma + 1.0));
            let p_rate = rho * c * (side.sign * (u_rate - 2.0 * d) + widening);
            with_advection(side, slope, &part, sonic, [u_rate, p_rate, entropy])
        }
        Region::Star => {
            let both = [0, 1].map(|k| relation(&sides[k], slopes[k], &waves[k], star.u, spread));
            let [du, dp] = contact_rates(&both[0], &both[1]);
            let (rho, c) = (star_density(side, wave), star_sound_speed(side, wave));
            let u_rate = du + star.u * (dp / rho / (c * c) + spread * star.u);
            let p_rate = dp + rho * star.u * du;
            let k = usize::from(star.u + half * u_rate < 0.0);
            let along_wave = dp - sides[k].sign * waves[k].strength * du;
            let entropy = both[k].entropy + both[k].entropy_gain * along_wave;
            with_advection(&sides[k], slopes[k], &waves[k], star, [u_rate, p_rate, entropy])
        }
    }
}

/// The primitive variables at mid-step on a face of a perfect gas: all that the vector kernels,
/// which do the rest of the flux themselves, need of a strong face.
pub(crate) fn perfect_midstep(
    (gamma, tolerance): (f64, f64),
    values: [State; 2],
    slopes: [State; 2],
    spread: f64,
    half: f64,
) -> State {
    let sides = [
        Side::new(-1.0, values[0], Fit::perfect(gamma)),
        Side::new(1.0, values[1], Fit::perfect(gamma)),
    ];
    let face =
        grp_nonlinear(sides, &solve_within(&sides[0], &sides[1], tolerance), slopes, spread, half);
    face.value + half * face.rate
}

/// The rates of the equations frozen at `value`, each slope taken from where its wave comes from.
pub(super) fn grp_acoustic(value: State, gas: Fit, slopes: [State; 2], spread: f64) -> Evolution {
    let [rho, u, _, p, ..] = value.0;
    let c = gas.sound_speed(rho, p);
    let upwind = |speed: f64| slopes[usize::from(speed < 0.0)];
    let forward = (u + c) * (upwind(u + c)[3] + rho * c * upwind(u + c)[1]);
    let backward = (u - c) * (upwind(u - c)[3] - rho * c * upwind(u - c)[1]);
    let p_rate = -0.5 * (forward + backward) - spread * rho * c * c * u;
    let u_rate = -0.5 * (forward - backward) / (rho * c);
    let rho_rate = (p_rate + u * (upwind(u)[3] - c * c * upwind(u)[0])) / (c * c);
    Evolution { value, rate: State::new([rho_rate, u_rate, -u * upwind(u)[2], p_rate]) }
}
