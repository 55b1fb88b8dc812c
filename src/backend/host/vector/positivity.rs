//! Rusanov's flux, and the test of whether the positivity limiter has work to do.
//! Twin: `physics/euler/positivity.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{COLD, COLD_SLOPE, FLOW, Fluxes, GAS, MIDDLE, RESERVE, SOUND, UPPER_AREA, W};
use super::listed::Listed;
use super::sides::{SideArrays, physical_flux, total_enthalpy};
use super::variables::{Conserved, Primitives};
use crate::physics::euler::tuning::{COURANT_CAP, POSITIVITY_BOUND};
use crate::simd::{Lanes, Mask, Real};

/// Rusanov's flux of the flow times dt/h, and what that of a scalar is made of.
pub(super) struct Rusanov<S: Simd, T: Real> {
    pub flux: Conserved<S, T>,
    /// u dt/h of the two cells, and the larger Courant number.
    drifts: [Lanes<S, T>; 2],
    courant: Lanes<S, T>,
}

impl<S: Simd, T: Real> Rusanov<S, T> {
    /// The flux of something of which the two cells have these amounts per volume.
    #[inline(always)]
    pub fn carrying(&self, [a, b]: [Lanes<S, T>; 2]) -> Lanes<S, T> {
        ((self.drifts[0] * a + self.drifts[1] * b) - self.courant * (b - a)) * 0.5
    }
}

impl<S: Simd> Kernel<'_, S> {
    /// `factor` times dt/h, capped so that the first-order scheme stays positive at this `speed`.
    #[inline(always)]
    fn capped_lambda<T: Real>(&self, speed: Lanes<S, T>, factor: f64) -> Lanes<S, T> {
        let lambda = speed.all(factor * self.lambda);
        let capped = speed.all(COURANT_CAP / self.lambda).below(speed);
        if capped.any_true() {
            Lanes::choose(capped, speed.all(factor * COURANT_CAP) / speed, lambda)
        } else {
            lambda
        }
    }

    /// A side's own flux, its u and its |u| + c, all times its capped dt/h.
    #[inline(always)]
    fn own_flux<T: Real, const PERFECT: bool>(
        &self,
        side: &SideArrays<T>,
        index: usize,
    ) -> (Conserved<S, T>, Lanes<S, T>, Lanes<S, T>) {
        let w = W.load(self.simd, side.cells, index);
        let speed = w.u.abs() + side.cells.load(self.simd, SOUND, index);
        let flux = match PERFECT {
            true => self.perfect_flux(w),
            false => physical_flux(w, total_enthalpy(GAS.load(self.simd, side.cells, index), w)),
        };
        let lambda = self.capped_lambda(speed, 1.0);
        (flux * lambda, w.u * lambda, speed * lambda)
    }

    #[inline(always)]
    pub(super) fn rusanov<T: Real, const PERFECT: bool>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        index: usize,
    ) -> Rusanov<S, T> {
        let a = self.own_flux::<T, PERFECT>(left, index);
        let b = self.own_flux::<T, PERFECT>(right, index);
        let jump =
            FLOW.load(self.simd, right.cells, index) - FLOW.load(self.simd, left.cells, index);
        let courant = a.2.max(b.2);
        let flux = ((a.0 + b.0) - jump * courant) * courant.all(0.5);
        Rusanov { flux, drifts: [a.1, b.1], courant }
    }

    /// For a real gas: the energy that a half state of `side` must keep, and its slope by density.
    #[inline(always)]
    fn bounding_line<T: Real>(
        &self,
        side: &SideArrays<T>,
        other: &SideArrays<T>,
        index: usize,
    ) -> [Lanes<S, T>; 2] {
        let (simd, own) = (self.simd, side.cells);
        let (mut cold, mut slope) =
            (own.load(simd, COLD, index), own.load(simd, COLD_SLOPE, index));
        if self.mixed {
            let (rho, next) = (own.load(simd, W.rho, index), other.cells);
            let line = [next.load(simd, COLD, index), next.load(simd, COLD_SLOPE, index)];
            let lower = line[1].mul_add(rho, line[0]).below(slope.mul_add(rho, cold));
            (cold, slope) =
                (Lanes::choose(lower, line[0], cold), Lanes::choose(lower, line[1], slope));
        }
        [cold + own.load(simd, RESERVE, index), slope]
    }

    /// Where the half state of the cells that have `flux` on their upper (`sign` 1) or lower (−1)
    /// face is surely admissible. Overflow and underflow count as failure.
    #[inline(always)]
    fn is_admissible<T: Real, const PERFECT: bool, const PLAIN: bool>(
        &self,
        [side, other]: [&SideArrays<T>; 2],
        (flux, sign): (Conserved<S, T>, f64),
        index: usize,
    ) -> Mask<S, T> {
        // Everything here is halved, which spares doubling the flux.
        let (simd, flow) = (self.simd, FLOW.load(self.simd, side.cells, index));
        let Primitives { rho, u, p, .. } = W.load(simd, side.cells, index);
        let speed = u.abs() + side.cells.load(simd, SOUND, index);
        let (mut lambda, mut taken) = (self.capped_lambda(speed, 0.5 * sign), flux * u.all(-sign));
        if !PLAIN && self.areas {
            let areas = self.load_areas(side.cells, index);
            let middle = side.reconstructions.load(simd, MIDDLE.p, index);
            lambda = lambda * (areas.mean() - areas.change() * (0.5 * sign));
            taken = taken * areas.mean();
            taken.momentum = middle.mul_add(areas.change() * (0.5 * self.lambda), taken.momentum);
        }
        let stretch = lambda.mul_add(u, u.all(0.5));
        let mass = stretch.mul_add(rho, taken.mass);
        let along = stretch.mul_add(flow.momentum, lambda.mul_add(p, taken.momentum));
        let across = stretch.mul_add(flow.transverse, taken.transverse);
        let gained = if PERFECT {
            let kept = u.all(-0.5 * POSITIVITY_BOUND / (self.gamma - 1.0));
            lambda.mul_add(u, kept).mul_add(p, taken.energy)
        } else {
            let [kept, slope] = self.bounding_line(side, other, index);
            (lambda * u).mul_add(p, taken.energy) - slope.mul_add(mass, kept * 0.5)
        };
        let energy = stretch.mul_add(flow.energy, gained);
        (rho * (0.5 * POSITIVITY_BOUND)).below(mass)
            & along.mul_add(along, across * across).below((mass + mass) * energy)
    }

    /// Lists the faces on which the positivity limiter may have to act, and those without area.
    #[inline(always)]
    pub(super) fn list_doubtful<T: Real, const PERFECT: bool, const PLAIN: bool>(
        self,
        [left, right]: [SideArrays<T>; 2],
        count: usize,
        fluxes: &Fluxes<T>,
        listed: &mut Listed,
    ) {
        listed.collect::<S, T>(
            count,
            #[inline(always)]
            |index| {
                let flux = FLOW.load(self.simd, fluxes.from(0), index);
                let mut safe =
                    self.is_admissible::<T, PERFECT, PLAIN>([&left, &right], (flux, 1.0), index)
                        & self.is_admissible::<T, PERFECT, PLAIN>(
                            [&right, &left],
                            (flux, -1.0),
                            index,
                        );
                if !PLAIN && self.areas {
                    safe &= flux.mass.all(0.0).below(left.cells.load(self.simd, UPPER_AREA, index));
                }
                !safe.to_bitmask()
            },
        );
    }
}
