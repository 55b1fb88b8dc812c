//! The generalized Riemann problem: the state on a face and its rate of change, from two linear
//! reconstructions (Ben-Artzi, Li and Warnecke 2006). Twin: `physics/euler/grp.wgsl`.
//!
//! Slopes are changes per cell, `area_change` is h A′/A, and so rates are h ∂/∂t.

use super::exact::{
    Region, SideState, Solution, Star, Wave, behind_wave, region, sonic_point, star_density,
    star_sound_speed,
};
use super::{Primitive, Stiffened};

/// The primitive variables on the face just after the jump resolves, and their rates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Evolution {
    pub value: Primitive,
    pub rate: Primitive,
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
pub(super) fn smooth_rates(
    w: Primitive,
    c: f64,
    slope: Primitive,
    drift: f64,
    area_change: f64,
) -> Primitive {
    let rho = w.rho;
    let dilation = slope.u + area_change * w.u;
    Primitive {
        rho: -(drift * slope.rho + rho * dilation),
        u: -(drift * slope.u + slope.p / rho),
        v: -(drift * slope.v),
        p: -(drift * slope.p + rho * c * c * dilation),
    }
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

fn rarefaction_relation(
    side: &SideState,
    slope: Primitive,
    wave: &Wave,
    u: f64,
    area_change: f64,
) -> Relation {
    let (s, rho, c, gamma) = (side.sign, side.w.rho, side.c, side.gas.gamma);
    let (z, theta) = (wave.ratio, wave.strength);
    let entropy = slope.p - c * c * slope.rho;
    let w = (z / theta).sqrt();
    let mut d =
        w * (s * c * slope.u - slope.p / rho) + (z - w) * entropy / ((3.0 * gamma - 1.0) * rho);
    if area_change != 0.0 {
        let n = 0.5 * (gamma + 1.0) / (gamma - 1.0);
        let first = power_difference(theta, w, theta, n - 1.0);
        let second = power_difference(theta, w, theta * theta, n - 2.0);
        let through_fan = side.w.u * first - s * 2.0 * c / (gamma - 1.0) * (first - second);
        d += s * area_change * 0.5 * c * (w * side.w.u + theta * u - n * through_fan);
    }
    let b = -s * theta / z / (rho * c);
    Relation { a: 1.0, b, d, entropy: entropy * (z / theta) * (z / theta), entropy_gain: 0.0 }
}

fn shock_relation(
    side: &SideState,
    slope: Primitive,
    wave: &Wave,
    u: f64,
    area_change: f64,
) -> Relation {
    let (s, rho, gamma) = (side.sign, side.w.rho, side.gas.gamma);
    let (z, m) = (wave.ratio, wave.strength);
    let mu2 = (gamma - 1.0) / (gamma + 1.0);
    let k = 1.0 - wave.du_dp * m;
    let rho_star = star_density(side, wave);
    let modulus = gamma * z * side.pressure_scale();
    let ahead = smooth_rates(side.w, side.c, slope, -s * m / rho, area_change);
    let pushed = (1.0 + mu2 * k) * ahead.p + 0.5 * wave.jump * (ahead.rho / rho);
    let adiabatic = gamma * (1.0 - mu2 * mu2) / ((1.0 + mu2 / z) * (1.0 + mu2 * z));
    let lag = s * rho_star / m;
    Relation {
        a: 2.0 - k,
        b: -s * (m / rho_star / modulus + wave.du_dp),
        d: ahead.u - s * pushed / m + area_change * u / lag,
        entropy: lag * (adiabatic * z * ahead.p - modulus * (ahead.rho / rho)),
        entropy_gain: lag * (1.0 - adiabatic),
    }
}

fn relation(side: &SideState, slope: Primitive, wave: &Wave, u: f64, area_change: f64) -> Relation {
    if wave.jump > 0.0 {
        shock_relation(side, slope, wave, u, area_change)
    } else {
        rarefaction_relation(side, slope, wave, u, area_change)
    }
}

/// Du and Dp, from the relations of the two waves.
pub(super) fn contact_rates(l: &Relation, r: &Relation) -> [f64; 2] {
    let det = l.a * r.b - r.a * l.b;
    [l.d * (r.b / det) - r.d * (l.b / det), (l.a * r.d - r.a * l.d) / det]
}

/// Completes the rates of u and p with those of ρ and v, which the flow carries from one side.
fn with_advection(
    side: &SideState,
    slope: Primitive,
    wave: &Wave,
    star: Star,
    rates: [f64; 3],
) -> Evolution {
    let [u_rate, p_rate, entropy] = rates;
    let value = behind_wave(side, wave, star);
    let c = star_sound_speed(side, wave);
    let rho_rate = (p_rate + star.u * entropy) / (c * c);
    let v_rate = -star.u * (value.rho / side.w.rho) * slope.v;
    Evolution { value, rate: Primitive { rho: rho_rate, u: u_rate, v: v_rate, p: p_rate } }
}

/// The exact rates. `half` is half the step over h: ρ and v come from the side that the flow
/// comes from at that time, or else the mass flux would jump as u* passes zero.
#[inline(always)]
pub(super) fn grp_nonlinear(
    sides: [SideState; 2],
    &Solution { star, waves, .. }: &Solution,
    slopes: [Primitive; 2],
    area_change: f64,
    half: f64,
) -> Evolution {
    let upwind = usize::from(star.u < 0.0);
    let (side, slope, wave) = (&sides[upwind], slopes[upwind], &waves[upwind]);
    match region(side, wave) {
        Region::Outside => Evolution {
            value: side.w,
            rate: smooth_rates(side.w, side.c, slope, side.w.u, area_change),
        },
        Region::Fan => {
            let (sonic, part) = sonic_point(side, wave);
            let Relation { d, entropy, .. } = relation(side, slope, &part, sonic.u, area_change);
            let (rho, c, gamma) =
                (star_density(side, &part), side.c * part.strength, side.gas.gamma);
            let widening = area_change * c * sonic.u;
            let u_rate =
                ((3.0 * gamma - 1.0) * d - entropy / rho - 2.0 * gamma * side.sign * widening)
                    / (2.0 * (gamma + 1.0));
            let p_rate = rho * c * (side.sign * (u_rate - 2.0 * d) + widening);
            with_advection(side, slope, &part, sonic, [u_rate, p_rate, entropy])
        }
        Region::Star => {
            let both =
                [0, 1].map(|k| relation(&sides[k], slopes[k], &waves[k], star.u, area_change));
            let [du, dp] = contact_rates(&both[0], &both[1]);
            let (rho, c) = (star_density(side, wave), star_sound_speed(side, wave));
            let u_rate = du + star.u * (dp / rho / (c * c) + area_change * star.u);
            let p_rate = dp + rho * star.u * du;
            let k = usize::from(star.u + half * u_rate < 0.0);
            let along_wave = dp - sides[k].sign * waves[k].strength * du;
            let entropy = both[k].entropy + both[k].entropy_gain * along_wave;
            with_advection(&sides[k], slopes[k], &waves[k], star, [u_rate, p_rate, entropy])
        }
    }
}

/// The rates of the equations frozen at `value`, each slope taken from where its wave comes from.
pub(super) fn grp_acoustic(
    value: Primitive,
    gas: Stiffened,
    slopes: [Primitive; 2],
    area_change: f64,
) -> Evolution {
    let Primitive { rho, u, p, .. } = value;
    let c = gas.sound_speed(rho, p);
    let upwind = |speed: f64| slopes[usize::from(speed < 0.0)];
    let forward = (u + c) * (upwind(u + c).p + rho * c * upwind(u + c).u);
    let backward = (u - c) * (upwind(u - c).p - rho * c * upwind(u - c).u);
    let p_rate = -0.5 * (forward + backward) - area_change * rho * c * c * u;
    let u_rate = -0.5 * (forward - backward) / (rho * c);
    let rho_rate = (p_rate + u * (upwind(u).p - c * c * upwind(u).rho)) / (c * c);
    Evolution {
        value,
        rate: Primitive { rho: rho_rate, u: u_rate, v: -u * upwind(u).v, p: p_rate },
    }
}
