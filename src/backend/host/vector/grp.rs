//! The generalized Riemann problem of a perfect gas, outside sonic rarefactions.
//! Twin: `physics/euler/grp.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::exact::{SideState, Solution, Wave};
use super::variables::{Primitive, Primitives};
use crate::simd::{Lanes, Mask, Real};

/// A side, and the changes across its cell.
type Sloped<'a, S, T> = (&'a SideState<S, T>, Primitive<S, T>);

/// What a wave demands of the rates Du and Dp that follow the contact, a Du + b Dp = d, and the gas
/// behind it.
#[derive(Clone, Copy)]
struct Relation<S: Simd, T: Real> {
    a: Lanes<S, T>,
    b: Lanes<S, T>,
    d: Lanes<S, T>,
    rho: Lanes<S, T>,
    /// The square of the sound speed.
    c2: Lanes<S, T>,
    /// The entropy slope is `entropy + entropy_gain (Dp − mass_flux Du)`, with the wave's sign in
    /// the mass flux.
    entropy: Lanes<S, T>,
    entropy_gain: Lanes<S, T>,
    mass_flux: Lanes<S, T>,
}

impl<S: Simd, T: Real> Relation<S, T> {
    #[inline(always)]
    fn choose(mask: Mask<S, T>, yes: Self, no: Self) -> Self {
        Self {
            a: Lanes::choose(mask, yes.a, no.a),
            b: Lanes::choose(mask, yes.b, no.b),
            d: Lanes::choose(mask, yes.d, no.d),
            rho: Lanes::choose(mask, yes.rho, no.rho),
            c2: Lanes::choose(mask, yes.c2, no.c2),
            entropy: Lanes::choose(mask, yes.entropy, no.entropy),
            entropy_gain: Lanes::choose(mask, yes.entropy_gain, no.entropy_gain),
            mass_flux: Lanes::choose(mask, yes.mass_flux, no.mass_flux),
        }
    }
}

/// (θ^`gap` − 1) / `gap`, which has a finite limit at 0.
#[inline(always)]
fn power_difference<S: Simd, T: Real>(log_theta: Lanes<S, T>, gap: f64) -> Lanes<S, T> {
    if gap == 0.0 { log_theta } else { (log_theta * gap).exp_m1() * (1.0 / gap) }
}

/// Where the faces lie ahead of a side's wave, and where before the tail of a rarefaction.
#[inline(always)]
fn regions<S: Simd, T: Real>(side: &SideState<S, T>, wave: &Wave<S, T>) -> [Mask<S, T>; 2] {
    let (outward, zero) = (side.w.u * side.sign, side.c.all(0.0));
    let front = Lanes::choose(wave.shock, wave.mass_flux * side.volume, side.c);
    let tail = side.c.mul_add(wave.theta, outward + wave.du);
    let reached = zero.below(outward + front);
    [!reached, reached & !wave.shock & tail.below(zero)]
}

impl<S: Simd> Kernel<'_, S> {
    /// The rates of a smooth flow, as an observer sees them whom it passes at the speed `drift`.
    #[inline(always)]
    fn smooth_rates<T: Real>(
        &self,
        (side, slope): Sloped<S, T>,
        drift: Lanes<S, T>,
        area_change: Lanes<S, T>,
    ) -> Primitive<S, T> {
        let (w, dilation) = (side.w, area_change.mul_add(side.w.u, slope.u));
        Primitives {
            rho: -drift.mul_add(slope.rho, w.rho * dilation),
            u: -drift.mul_add(slope.u, slope.p * side.volume),
            v: -(drift * slope.v),
            p: -drift.mul_add(slope.p, w.p * self.gamma * dilation),
        }
    }

    #[inline(always)]
    fn rarefaction_relation<T: Real>(
        &self,
        (side, slope): Sloped<S, T>,
        wave: &Wave<S, T>,
        [u, area_change]: [Lanes<S, T>; 2],
    ) -> Relation<S, T> {
        let (s, c, gamma, theta) = (side.sign, side.c, self.gamma, wave.theta);
        let (entropy, thinning) = (slope.p - c * c * slope.rho, wave.ratio / theta);
        let w = thinning.sqrt();
        let mut d = w * (c * s * slope.u - slope.p * side.volume)
            + (wave.ratio - w) * (entropy * side.volume * (1.0 / (3.0 * gamma - 1.0)));
        if self.areas {
            let n = 0.5 * (gamma + 1.0) / (gamma - 1.0);
            let first = theta * power_difference(wave.log_theta, n - 1.0);
            let second = theta * theta * power_difference(wave.log_theta, n - 2.0);
            let through_fan = side.w.u * first - c * (2.0 * s / (gamma - 1.0)) * (first - second);
            d = d + area_change * (0.5 * s) * c * (w * side.w.u + theta * u - through_fan * n);
        }
        Relation {
            a: u.all(1.0),
            b: wave.du_dp * -s,
            d,
            rho: side.w.rho * (thinning / theta),
            c2: (c * theta) * (c * theta),
            entropy: entropy * thinning * thinning,
            entropy_gain: u.all(0.0),
            mass_flux: u.all(0.0),
        }
    }

    #[inline(always)]
    fn shock_relation<T: Real>(
        &self,
        (side, slope): Sloped<S, T>,
        wave: &Wave<S, T>,
        [u, area_change]: [Lanes<S, T>; 2],
    ) -> Relation<S, T> {
        let (gamma, z, m) = (self.gamma, wave.ratio, wave.mass_flux * side.sign);
        let mu2 = (gamma - 1.0) / (gamma + 1.0);
        let k = -(wave.du_dp * wave.mass_flux) + 1.0;
        let (above, below) = (z + mu2, z * mu2 + 1.0);
        let (rho, modulus) = (side.w.rho * (above / below), z * side.w.p * gamma);
        let ahead = self.smooth_rates((side, slope), -m * side.volume, area_change);
        let swelling = ahead.rho * side.volume;
        let pushed = (k * mu2 + 1.0) * ahead.p + wave.jump * 0.5 * swelling;
        let adiabatic = z / above * (gamma * (1.0 - mu2 * mu2)) / below;
        let (lag, speed) = (rho / m, m / rho);
        Relation {
            a: -k + 2.0,
            b: -(speed / modulus + wave.du_dp * side.sign),
            d: ahead.u - pushed / m + area_change * u * speed,
            rho,
            c2: modulus / rho,
            entropy: lag * (adiabatic * z * ahead.p - modulus * swelling),
            entropy_gain: lag * (-adiabatic + 1.0),
            mass_flux: m,
        }
    }

    #[inline(always)]
    fn relation<T: Real>(
        &self,
        side: Sloped<S, T>,
        wave: &Wave<S, T>,
        flow: [Lanes<S, T>; 2],
    ) -> Relation<S, T> {
        let shock = self.shock_relation(side, wave, flow);
        Relation::choose(wave.shock, shock, self.rarefaction_relation(side, wave, flow))
    }

    /// The primitive variables on the faces after the time `half` h, and where they hold.
    #[inline(always)]
    pub(super) fn grp_nonlinear<T: Real>(
        &self,
        [left, right]: [Sloped<S, T>; 2],
        &Solution { p, u, ref waves, solved }: &Solution<S, T>,
        area_change: Lanes<S, T>,
        half: f64,
    ) -> (Primitive<S, T>, Mask<S, T>) {
        let (zero, half) = (u.all(0.0), u.all(half));
        let l = self.relation(left, &waves[0], [u, area_change]);
        let r = self.relation(right, &waves[1], [u, area_change]);
        let det = l.a * r.b - r.a * l.b;
        let (du, dp) = (l.d * (r.b / det) - r.d * (l.b / det), (l.a * r.d - r.a * l.d) / det);

        let leftward = u.below(zero);
        let Relation { rho, c2, .. } = Relation::choose(leftward, r, l);
        let u_rate = du + u * (dp / (rho * c2) + area_change * u);
        let p_rate = dp + rho * u * du;
        // ρ and v come from the side that the flow comes from at mid-step.
        let later = half.mul_add(u_rate, u).below(zero);
        let (from, w) =
            (Relation::choose(later, r, l), Primitives::choose(later, right.0.w, left.0.w));
        let entropy = from.entropy + from.entropy_gain * (dp - from.mass_flux * du);
        let rate = Primitives {
            rho: (p_rate + u * entropy) / from.c2,
            u: u_rate,
            v: -u * (from.rho / w.rho) * Lanes::choose(later, right.1.v, left.1.v),
            p: p_rate,
        };
        let star = Primitives { rho: from.rho, u, v: w.v, p } + rate * half;

        let undisturbed = Primitives::choose(
            leftward,
            right.0.w + self.smooth_rates(right, right.0.w.u, area_change) * half,
            left.0.w + self.smooth_rates(left, left.0.w.u, area_change) * half,
        );
        let (a, b) = (regions(left.0, &waves[0]), regions(right.0, &waves[1]));
        let outside = (leftward & b[0]) | (!leftward & a[0]);
        let in_fan = (leftward & b[1]) | (!leftward & a[1]);
        (Primitives::choose(outside, undisturbed, star), solved & !in_fan)
    }
}
