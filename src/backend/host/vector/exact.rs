//! The exact Riemann solver for a perfect gas. Twin: `physics/euler/exact.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::hllc::linear_star;
use super::variables::Primitive;
use crate::physics::euler::tuning::{NEWTON_ITERATIONS, NEWTON_TOLERANCE, NEWTON_TOLERANCE_F32};
use crate::simd::{Lanes, Mask, Real};

/// Expansions to less than this fraction of the lower pressure are left to the scalar solver,
/// which has a better first guess for them and can handle a vacuum.
const DEEPEST_EXPANSION: f64 = 0.25;

/// The gas on one side of the faces.
#[derive(Clone, Copy)]
pub(super) struct SideState<S: Simd, T: Real> {
    /// −1 on the left and +1 on the right: the direction in which this side's wave runs.
    pub sign: f64,
    pub w: Primitive<S, T>,
    /// 1/ρ.
    pub volume: Lanes<S, T>,
    pub c: Lanes<S, T>,
}

/// The shocks or rarefactions that take one side to the pressure of the star region.
#[derive(Clone, Copy)]
pub(super) struct Wave<S: Simd, T: Real> {
    pub shock: Mask<S, T>,
    /// p* − p, and p*/p.
    pub jump: Lanes<S, T>,
    pub ratio: Lanes<S, T>,
    /// The velocity gained in the wave's direction, and its derivative by p*.
    pub du: Lanes<S, T>,
    pub du_dp: Lanes<S, T>,
    /// Of a shock.
    pub mass_flux: Lanes<S, T>,
    /// c*/c of a rarefaction, and its logarithm.
    pub theta: Lanes<S, T>,
    pub log_theta: Lanes<S, T>,
}

pub(super) struct Solution<S: Simd, T: Real> {
    pub p: Lanes<S, T>,
    pub u: Lanes<S, T>,
    pub waves: [Wave<S, T>; 2],
    pub solved: Mask<S, T>,
}

impl<S: Simd> Kernel<'_, S> {
    #[inline(always)]
    pub(super) fn side_state<T: Real>(&self, sign: f64, w: Primitive<S, T>) -> SideState<S, T> {
        let volume = w.rho.recip();
        SideState { sign, w, volume, c: (w.p * volume * self.gamma).sqrt() }
    }

    #[inline(always)]
    fn wave_to<T: Real>(&self, side: &SideState<S, T>, p: Lanes<S, T>) -> Wave<S, T> {
        let (gamma, rho) = (self.gamma, side.w.rho);
        let (jump, ratio) = (p - side.w.p, p / side.w.p);
        let shock = p.all(0.0).below(jump);
        let load = side.w.p.mul_add(p.all((gamma - 1.0) / (gamma + 1.0)), p);
        let mass_flux = rho * (load * (side.volume * (0.5 * (gamma + 1.0)))).sqrt();
        let log_theta = ratio.max(p.all(1e-30)).ln() * (0.5 * (gamma - 1.0) / gamma);
        let cooling = log_theta.exp_m1();
        let theta = cooling + 1.0;
        Wave {
            shock,
            jump,
            ratio,
            du: Lanes::choose(shock, jump / mass_flux, cooling * (side.c * (2.0 / (gamma - 1.0)))),
            du_dp: Lanes::choose(shock, jump / load * -0.5 + 1.0, theta)
                * Lanes::choose(shock, mass_flux, ratio * (rho * side.c)).recip(),
            mass_flux,
            theta,
            log_theta,
        }
    }

    /// Newton's method on the star pressure in the lanes `wanted`. It starts from the acoustic
    /// pressure, which is never too high, and so rises steadily to the root.
    #[inline(always)]
    pub(super) fn solve_exact<T: Real>(
        &self,
        [left, right]: &[SideState<S, T>; 2],
        wanted: Mask<S, T>,
    ) -> Solution<S, T> {
        let tolerance = if size_of::<T>() == 4 { NEWTON_TOLERANCE_F32 } else { NEWTON_TOLERANCE };
        let (l, r) = (left.w, right.w);
        let [mut p, _] = linear_star([l, r], [l.rho * left.c, r.rho * right.c]);
        let solved = wanted & (l.p.min(r.p) * DEEPEST_EXPANSION).below(p);
        let (mut moving, mut iterations) = (solved, 0);
        loop {
            let (a, b) = (self.wave_to(left, p), self.wave_to(right, p));
            let du_dp = a.du_dp + b.du_dp;
            if !moving.any_true() || iterations == NEWTON_ITERATIONS {
                let u = a.du_dp / du_dp * (r.u + b.du) + b.du_dp / du_dp * (l.u - a.du);
                return Solution { p, u, waves: [a, b], solved: solved & !moving };
            }
            let step = ((a.du + b.du) + (r.u - l.u)) / du_dp;
            // A lane that has converged keeps its pressure, so that it does not depend on the others.
            p = Lanes::choose(moving, p - step, p);
            moving &= (p * tolerance).below(step.abs());
            iterations += 1;
        }
    }
}
