//! The stages within cells, a vector at a time.
//! Twins: `cell.rs`, `reconstruction.rs` and `scheme.rs` of `physics/euler`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{
    CellView, Cells, DAMPING, FLOW, FluxView, GAS, HALF_MIXTURE_SLOPES, HALF_SLOPE, MIDDLE,
    ReconstructionView, Reconstructions, SLOWNESS, SOUND, VOLUME, W, WEIGHT,
};
use super::limiter::half_slope;
use super::listed::list_lanes;
use super::row::Row;
use super::scratch::{View, vectors};
use super::variables::{Conserved, Flows, Primitive, Primitives};
use crate::physics::euler::tuning::SLOPE_CAP;
use crate::physics::euler::{FRACTION, Method, SECOND_MASS, Settings};
use crate::simd::{Lanes, Mask, Real};

/// The masks of a chunk near a body: whether each cell may have a slope, and be damped.
pub(super) const SLOPED: usize = 0;
pub(super) const DAMPED: usize = 1;

/// Cells of a perfect gas after the floors.
pub(super) struct Floored<S: Simd, T: Real> {
    flow: Conserved<S, T>,
    pub w: Primitive<S, T>,
    pub volume: Lanes<S, T>,
    raised: Mask<S, T>,
}

impl<S: Simd> Kernel<'_, S> {
    #[inline(always)]
    pub(super) fn floored<T: Real>(&self, mut flow: Conserved<S, T>) -> Floored<S, T> {
        let (zero, mass) = (flow.mass.all(0.0), flow.mass.all(self.least_density));
        let emptied = flow.mass.below(mass);
        if emptied.any_true() {
            let refilled = Flows { mass, momentum: zero, transverse: zero, energy: zero };
            flow = Flows::choose(emptied, refilled, flow);
        }
        let volume = flow.mass.recip();
        let (u, v) = (flow.momentum * volume, flow.transverse * volume);
        let kinetic = flow.momentum.mul_add(u, flow.transverse * v) * 0.5;
        let least = (kinetic * self.epsilon).max(zero.all(self.least_energy));
        let mut internal = flow.energy - kinetic;
        let raised = internal.below(least);
        if raised.any_true() {
            internal = Lanes::choose(raised, least, internal);
            flow.energy = Lanes::choose(raised, kinetic + least, flow.energy);
        }
        let w = Primitives { rho: flow.mass, u, v, p: internal * (self.gamma - 1.0) };
        Floored { flow, w, volume, raised }
    }

    /// Stage 1 for a perfect gas. Adds the indices where a floor acted to `floors`.
    #[inline(always)]
    pub(super) fn cells<T: Real>(
        self,
        row: &Row<T>,
        count: usize,
        cells: &mut Cells<T>,
        floors: &mut Vec<usize>,
    ) {
        let given = row.flow::<S>(count);
        for index in vectors::<S, T>(count) {
            let Floored { flow, w, volume, raised } = self.floored(given.load(self.simd, index));
            row.anticipate(self.simd, index);
            let sound = (w.p * (volume * self.gamma)).sqrt();
            FLOW.store(flow, cells, index);
            W.store(w, cells, index);
            sound.store(&mut cells[SOUND], index);
            sound.recip().store(&mut cells[SLOWNESS], index);
            volume.store(&mut cells[VOLUME], index);
            if raised.any_true() {
                list_lanes(raised.to_bitmask(), index, count, floors);
            }
        }
    }

    /// Half the limited slopes of the primitive variables.
    #[inline(always)]
    fn half_slopes<T: Real, const PLAIN: bool>(
        &self,
        [before, here, after]: [CellView<T>; 3],
        index: usize,
    ) -> Primitive<S, T> {
        let (simd, w) = (self.simd, W.load(self.simd, here, index));
        let (mut behind, mut ahead) =
            (w - W.load(simd, before, index), W.load(simd, after, index) - w);
        let slowness = here.load(simd, SLOWNESS, index);
        let (impedance, compressibility) =
            (w.rho * here.load(simd, SOUND, index), slowness * slowness);
        let (heavy, mut hydrostatic) = (!PLAIN && self.gravity != 0.0, slowness.all(0.0));
        if heavy {
            let own = here.load(simd, WEIGHT, index);
            for (change, other) in [(&mut behind, before), (&mut ahead, after)] {
                let weight = (own + other.load(simd, WEIGHT, index)) * 0.5;
                (change.rho, change.p) = (change.rho - weight * compressibility, change.p - weight);
            }
            hydrostatic = own * 0.5;
        }

        let Settings { limiter, characteristic, .. } =
            if PLAIN { Settings::default() } else { self.settings };
        let v = half_slope(limiter, behind.v, ahead.v);
        if !characteristic {
            return Primitives {
                rho: hydrostatic
                    .mul_add(compressibility, half_slope(limiter, behind.rho, ahead.rho)),
                u: half_slope(limiter, behind.u, ahead.u),
                v,
                p: half_slope(limiter, behind.p, ahead.p) + hydrostatic,
            };
        }
        let forward = half_slope(
            limiter,
            impedance.mul_add(behind.u, behind.p),
            impedance.mul_add(ahead.u, ahead.p),
        );
        let backward = half_slope(
            limiter,
            (-impedance).mul_add(behind.u, behind.p),
            (-impedance).mul_add(ahead.u, ahead.p),
        );
        let entropy = half_slope(
            limiter,
            (-compressibility).mul_add(behind.p, behind.rho),
            (-compressibility).mul_add(ahead.p, ahead.rho),
        );
        let p = (forward + backward) * 0.5;
        let p = if heavy { p + hydrostatic } else { p };
        let u = (forward - backward) * (here.load(simd, VOLUME, index) * slowness * 0.5);
        Primitives { rho: p.mul_add(compressibility, entropy), u, v, p }
    }

    /// Stage 2. A chunk near a body has `masks`.
    #[inline(always)]
    pub(super) fn reconstruct<T: Real, const PERFECT: bool, const PLAIN: bool>(
        self,
        cells @ [before, here, after]: [CellView<T>; 3],
        count: usize,
        masks: Option<View<T, 2>>,
        reconstructions: &mut Reconstructions<T>,
    ) {
        let (simd, first_order) = (self.simd, !PLAIN && self.settings.method == Method::Godunov);
        for index in vectors::<S, T>(count) {
            let Primitives { rho, u, v, p } = W.load(simd, here, index);
            let (zero, volume) = (rho.all(0.0), here.load(simd, VOLUME, index));
            let mut half = self.half_slopes::<T, PLAIN>(cells, index);
            let dp = half.p;

            let (mixed, mut dmass, mut dfraction) = (!PERFECT && self.mixed, dp, dp);
            if mixed {
                [half.rho, dmass, dfraction] = self.mixture_slopes(cells, dp, index);
            }

            let scale = if PERFECT { p } else { p + here.load(simd, GAS.p_inf, index) };
            let cap = 0.5 * SLOPE_CAP;
            let steep = (rho * cap).below(half.rho.abs()) | (scale * cap).below(dp.abs());
            if steep.any_true() {
                let kept = rho.all(cap) / (half.rho.abs() * volume).max(dp.abs() / scale);
                let kept = Lanes::choose(steep, kept, rho.all(1.0));
                half = Primitives { v: half.v, ..half * kept };
                (dmass, dfraction) = (kept * dmass, kept * dfraction);
            }
            if mixed && self.curved {
                let kept = -self.flattening([before, after], scale, index) + 1.0;
                half = Primitives { v: half.v, ..half * kept };
                (dmass, dfraction) = (kept * dmass, kept * dfraction);
            }
            if first_order {
                // Only the hydrostatic slope of the pressure is left, and whole.
                (half, dmass, dfraction) =
                    (Primitives { rho: zero, u: zero, v: zero, p: dp }, zero, zero);
            }
            let mut damping = rho.all(0.5 * self.lambda);
            if let Some(masks) = masks {
                let sloped = masks.load(simd, SLOPED, index);
                (half, dmass, dfraction) = (half * sloped, sloped * dmass, sloped * dfraction);
                damping = damping * masks.load(simd, DAMPED, index);
            }
            if mixed {
                dmass.store(&mut reconstructions[HALF_MIXTURE_SLOPES + SECOND_MASS], index);
                dfraction.store(&mut reconstructions[HALF_MIXTURE_SLOPES + FRACTION], index);
            }

            let mut dilation = half.u;
            if !PLAIN && self.areas {
                dilation = u.mul_add(self.load_areas(here, index).change() * 0.5, dilation);
            }
            let back = rho.all(if first_order { 0.0 } else { -self.lambda });
            let sound = here.load(simd, SOUND, index);
            let modulus = if PERFECT { p * self.gamma } else { rho * sound * sound };
            let middle = Primitives {
                rho: back.mul_add(u.mul_add(half.rho, rho * dilation), rho),
                u: back.mul_add(u.mul_add(half.u, half.p * volume), u),
                v: back.mul_add(u * half.v, v),
                p: back.mul_add(u.mul_add(half.p, modulus * dilation), p),
            };
            HALF_SLOPE.store(half, reconstructions, index);
            MIDDLE.store(middle, reconstructions, index);
            damping.store(&mut reconstructions[DAMPING], index);
        }
    }

    /// Stage 4. Whole vectors are written, so up to a vector's worth of padding is overwritten.
    #[inline(always)]
    pub(super) fn update<T: Real>(
        self,
        (cells, reconstructions): (CellView<T>, ReconstructionView<T>),
        [lower, upper]: [FluxView<T>; 2],
        count: usize,
        row: &mut Row<T>,
    ) {
        let (simd, starts) = (self.simd, row.starts.each());
        for (variable, start) in FLOW.each().into_iter().zip(starts) {
            let target = &mut row.numbers[start..];
            for index in vectors::<S, T>(count) {
                let (mut entering, mut leaving) =
                    (lower.load(simd, variable, index), upper.load(simd, variable, index));
                if self.areas {
                    let areas = self.load_areas(cells, index);
                    let source = reconstructions.load(simd, MIDDLE.p, index)
                        * if variable == FLOW.momentum { self.lambda } else { 0.0 };
                    (entering, leaving) =
                        ((entering - source) * areas.lower, (leaving - source) * areas.upper);
                }
                (cells.load(simd, variable, index) - (leaving - entering)).store(target, index);
            }
        }
    }
}
