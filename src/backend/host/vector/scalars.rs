//! The scalars that the flow carries. Twins: `scalars.rs` and `mixture.rs` of `physics/euler`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{
    AMOUNTS, CellView, Cells, FLOW, FluxView, Fluxes, GAS, HALF_MIXTURE_SLOPES, HALF_SLOPE,
    LOWER_GAS, LOWER_SCALARS, Reconstructions, SCALAR_FLUXES, SCALARS, SLOWNESS, UPPER_GAS,
    UPPER_SCALARS, VOLUME_FLUX, W,
};
use super::limiter::half_slope;
use super::positivity::Rusanov;
use super::row::Row;
use super::scratch::{View, vectors};
use super::sides::SideArrays;
use super::stages::SLOPED;
use super::variables::Gases;
use crate::physics::eos::{Mixture, mixture_isochore};
use crate::physics::euler::tuning::{
    FLATTENING_ONSET, FLATTENING_RAMP, FLATTENING_SCALE, INTERFACE_JUMP,
};
use crate::physics::euler::{FRACTION, SECOND_MASS};
use crate::simd::{Lanes, Real};

/// The arrays of what arrives at the upper and at the lower face, and each face's direction.
const ARRIVALS: [(usize, Gases<usize>, f64); 2] =
    [(UPPER_SCALARS, UPPER_GAS, 1.0), (LOWER_SCALARS, LOWER_GAS, -1.0)];

impl<S: Simd> Kernel<'_, S> {
    /// Stage 1 for the passive scalar `k`. A cell that the floor has refilled holds none.
    #[inline(always)]
    pub(super) fn passive_cells<T: Real>(
        self,
        k: usize,
        row: &Row<T>,
        count: usize,
        cells: &mut Cells<T>,
    ) {
        for index in vectors::<S, T>(count) {
            let (given, rho) =
                (row.load(self.simd, index).mass, cells.from(0).load(self.simd, W.rho, index));
            let stored = row.load_number(self.simd, self.scalars_at + k, index);
            let amount = Lanes::choose(given.below(rho), rho.all(0.0), stored);
            amount.store(&mut cells[AMOUNTS + k], index);
            (amount / rho).store(&mut cells[SCALARS + k], index);
        }
    }

    /// Stage 2 for the passive scalar `k`: its values on the two faces at mid-step.
    #[inline(always)]
    pub(super) fn passive_arrivals<T: Real>(
        self,
        (k, count): (usize, usize),
        [before, here, after]: [CellView<T>; 3],
        masks: Option<View<T, 2>>,
        reconstructions: &mut Reconstructions<T>,
    ) {
        let (simd, array) = (self.simd, SCALARS + k);
        for index in vectors::<S, T>(count) {
            let own = here.load(simd, array, index);
            let mut slope = half_slope(
                self.settings.limiter,
                own - before.load(simd, array, index),
                after.load(simd, array, index) - own,
            );
            if let Some(masks) = masks {
                slope = slope * masks.load(simd, SLOPED, index);
            }
            let shift = here.load(simd, W.u, index) * -self.lambda;
            for (arrival, _, sign) in ARRIVALS {
                (shift + sign).mul_add(slope, own).store(&mut reconstructions[arrival + k], index);
            }
        }
    }

    #[inline(always)]
    pub(super) fn interface_weight<T: Real>(
        &self,
        [a, b]: [CellView<T>; 2],
        index: usize,
    ) -> Lanes<S, T> {
        let (simd, fraction) = (self.simd, SCALARS + FRACTION);
        let jump = b.load(simd, fraction, index) - a.load(simd, fraction, index);
        (jump.abs() * (1.0 / INTERFACE_JUMP)).clamp_to_unit()
    }

    /// The fraction of their slopes that cells with this p + p∞ give up at an interface.
    #[inline(always)]
    pub(super) fn flattening<T: Real>(
        &self,
        [before, after]: [CellView<T>; 2],
        pressure_scale: Lanes<S, T>,
        index: usize,
    ) -> Lanes<S, T> {
        let (below, above) =
            (before.load(self.simd, W.p, index), after.load(self.simd, W.p, index));
        let scale = above.abs().max(below.abs()) + pressure_scale * FLATTENING_SCALE;
        let wave = ((above - below).abs() / scale - FLATTENING_ONSET) * (1.0 / FLATTENING_RAMP);
        self.interface_weight([before, after], index) * wave.clamp_to_unit()
    }

    /// Half the slopes of ρ, ρY and α. `dp` is half that of the pressure.
    #[inline(always)]
    pub(super) fn mixture_slopes<T: Real>(
        &self,
        [before, here, after]: [CellView<T>; 3],
        dp: Lanes<S, T>,
        index: usize,
    ) -> [Lanes<S, T>; 3] {
        let (simd, mass, volume) = (self.simd, SCALARS + SECOND_MASS, SCALARS + FRACTION);
        let (lower, own, upper) =
            (W.load(simd, before, index), W.load(simd, here, index), W.load(simd, after, index));
        let second = [
            before.load(simd, mass, index),
            here.load(simd, mass, index),
            after.load(simd, mass, index),
        ];
        let first = [-second[0] + 1.0, -second[1] + 1.0, -second[2] + 1.0];
        let slowness = here.load(simd, SLOWNESS, index);
        let compressibility =
            if self.settings.characteristic { slowness * slowness } else { dp.all(0.0) };
        let mut slopes = [dp; 2];
        for (slope, [below, y, above]) in slopes.iter_mut().zip([first, second]) {
            let (acoustic, mass) = (y * compressibility, y * own.rho);
            let behind = (mass - below * lower.rho) - acoustic * (own.p - lower.p);
            let ahead = (above * upper.rho - mass) - acoustic * (upper.p - own.p);
            *slope = acoustic.mul_add(dp, half_slope(self.settings.limiter, behind, ahead));
        }
        let alpha = here.load(simd, volume, index);
        let dalpha = half_slope(
            self.settings.limiter,
            alpha - before.load(simd, volume, index),
            after.load(simd, volume, index) - alpha,
        );
        [slopes[0] + slopes[1], slopes[1], dalpha]
    }

    /// A mixture's part of stage 2: the composition that the flow brings to each face by mid-step,
    /// and its gas. γ is zero where that is out of range.
    #[inline(always)]
    pub(super) fn mixture_arrivals<T: Real>(
        self,
        law: Mixture,
        cells: CellView<T>,
        count: usize,
        reconstructions: &mut Reconstructions<T>,
    ) {
        let (simd, curved) = (self.simd, self.scheme.euler.eos.curved_parts());
        for (arrival, arriving_gas, sign) in ARRIVALS {
            for index in vectors::<S, T>(count) {
                let (w, slopes) = (W.load(simd, cells, index), reconstructions.from(0));
                let (y, alpha) = (
                    cells.load(simd, SCALARS + SECOND_MASS, index),
                    cells.load(simd, SCALARS + FRACTION, index),
                );
                let half = HALF_SLOPE.load(simd, slopes, index);
                let dmass = slopes.load(simd, HALF_MIXTURE_SLOPES + SECOND_MASS, index);
                let dalpha = slopes.load(simd, HALF_MIXTURE_SLOPES + FRACTION, index);
                let (offset, zero) = (w.u * -self.lambda + sign, y.all(0.0));
                let rho = w.rho + offset * half.rho;
                let sloped = zero.below(rho);
                let mass =
                    Lanes::choose(sloped, ((w.rho * y + offset * dmass) / rho).clamp_to_unit(), y);
                let volume =
                    Lanes::choose(sloped, (alpha + offset * dalpha).clamp_to_unit(), alpha);
                let mut gas = GAS.load(simd, cells, index);
                let mut changed = zero.below((volume - alpha).abs());
                if curved[0] {
                    changed |= sloped & volume.below(zero.all(1.0));
                }
                if curved[1] {
                    changed |= sloped & zero.below(volume);
                }
                if changed.any_true() {
                    let isochore = mixture_isochore(&law, rho, [mass, volume]);
                    let [p_inf, base] = isochore.stiffened(rho.recip());
                    let in_range = zero.below(w.p + half.p * sign + p_inf);
                    let gamma = Lanes::choose(in_range, isochore.grueneisen + 1.0, zero);
                    gas = Gases::choose(
                        changed,
                        Gases { gamma, p_inf, base, heat: isochore.heat },
                        gas,
                    );
                }
                mass.store(&mut reconstructions[arrival + SECOND_MASS], index);
                volume.store(&mut reconstructions[arrival + FRACTION], index);
                arriving_gas.store(gas, reconstructions, index);
            }
        }
    }

    /// `flux` times the scalar `k` that arrives from upwind.
    #[inline(always)]
    fn scalar_flux<T: Real>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        (flux, k): (Lanes<S, T>, usize),
        index: usize,
    ) -> Lanes<S, T> {
        flux * Lanes::choose(
            flux.below(flux.all(0.0)),
            right.reconstructions.load(self.simd, LOWER_SCALARS + k, index),
            left.reconstructions.load(self.simd, UPPER_SCALARS + k, index),
        )
    }

    /// The fluxes of a mixture's scalars, from those of mass and volume. Faces at which a gas
    /// arrives out of range are left to the scalar scheme.
    #[inline(always)]
    pub(super) fn mixture_fluxes<T: Real>(
        self,
        sides: [SideArrays<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
    ) {
        for index in vectors::<S, T>(count) {
            for (carrier, k) in [(FLOW.mass, SECOND_MASS), (VOLUME_FLUX, FRACTION)] {
                let flux = fluxes.from(0).load(self.simd, carrier, index);
                self.scalar_flux(&sides, (flux, k), index)
                    .store(&mut fluxes[SCALAR_FLUXES + k], index);
            }
            let ([left, right], mass) = (
                self.arriving_gases(&sides, index),
                fluxes.from(0).load(self.simd, FLOW.mass, index),
            );
            let in_range = mass.all(0.0).below(left.gamma.min(right.gamma));
            Lanes::choose(in_range, mass, mass.all(f64::NAN)).store(&mut fluxes[FLOW.mass], index);
        }
    }

    /// Moves those fluxes and that of volume toward Rusanov's, as the flow's flux has been moved.
    #[inline(always)]
    pub(super) fn blend_mixture_fluxes<T: Real>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        (low, weight): (&Rusanov<S, T>, Lanes<S, T>),
        index: usize,
        fluxes: &mut Fluxes<T>,
    ) {
        let (simd, a, b) = (self.simd, left.cells, right.cells);
        let (mass, fraction) = (SCALARS + SECOND_MASS, SCALARS + FRACTION);
        let masses = [
            a.load(simd, W.rho, index) * a.load(simd, mass, index),
            b.load(simd, W.rho, index) * b.load(simd, mass, index),
        ];
        let fractions = [a.load(simd, fraction, index), b.load(simd, fraction, index)];
        for (array, amounts) in [
            (SCALAR_FLUXES + SECOND_MASS, masses),
            (SCALAR_FLUXES + FRACTION, fractions),
            (VOLUME_FLUX, [weight.all(1.0); 2]),
        ] {
            let high = fluxes.from(0).load(simd, array, index);
            high.toward(low.carrying(amounts), weight).store(&mut fluxes[array], index);
        }
    }

    /// Stage 3 for the passive scalar `k`, once the mass fluxes are final.
    #[inline(always)]
    pub(super) fn passive_fluxes<T: Real>(
        self,
        (k, count): (usize, usize),
        sides: [SideArrays<T>; 2],
        fluxes: &mut Fluxes<T>,
    ) {
        for index in vectors::<S, T>(count) {
            let mass = fluxes.from(0).load(self.simd, FLOW.mass, index);
            self.scalar_flux(&sides, (mass, k), index).store(&mut fluxes[SCALAR_FLUXES + k], index);
        }
    }

    /// Stage 4 for the scalar `k`.
    #[inline(always)]
    pub(super) fn update_scalar<T: Real>(
        self,
        (k, count): (usize, usize),
        side: SideArrays<T>,
        [lower, upper]: [FluxView<T>; 2],
        row: &mut Row<T>,
    ) {
        let (simd, array) = (self.simd, SCALAR_FLUXES + k);
        for index in vectors::<S, T>(count) {
            let amount = side.cells.load(simd, AMOUNTS + k, index);
            let (mut entering, mut leaving) =
                (lower.load(simd, array, index), upper.load(simd, array, index));
            if self.mixed && k == FRACTION {
                // The volume fraction is advected but not compressed.
                entering = entering - amount * lower.load(simd, VOLUME_FLUX, index);
                leaving = leaving - amount * upper.load(simd, VOLUME_FLUX, index);
            }
            let areas = self.sweep_areas(side.cells, index);
            row.store_number(
                self.scalars_at + k,
                index,
                amount - (leaving * areas.upper - entering * areas.lower),
            );
        }
    }
}
