//! What the flow carries beside its four conserved variables: a tracer, or the mass and volume of
//! a mixture's second material. Twins: `mixture.rs` and `face.rs` of `physics/euler`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::faces::Side;
use super::lanes::Lanes;
use super::laws::mixture_isochore;
use super::scratch::{
    CARRIED_SLOPES, CellView, Cells, FRACTION, FRACTION_FLUX, FluxView, Fluxes, GAMMA, HALF_SLOPE,
    LOWER_ARRIVAL, MASS_SHARE, P, Profiles, RHO, Row, SECOND_FLUX, SECOND_MASS, SWEPT, U,
    UPPER_ARRIVAL, View,
};
use super::stages::half_slope;
use crate::backend::host::slab::Real;
use crate::physics::eos::Mixture;

const ARRIVALS: [(usize, f64); 2] = [(UPPER_ARRIVAL, 1.0), (LOWER_ARRIVAL, -1.0)];

impl<S: Simd> Kernel<'_, S> {
    /// The tracer's part of stage 1. A cell that the floor has refilled holds none.
    #[inline(always)]
    pub(super) fn tracer_cells<T: Real>(self, row: &Row<T>, count: usize, cells: &mut Cells<T>) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let (given, rho) =
                (row.load(self.simd, place)[0], cells.from(0).load(self.simd, RHO, place));
            let mass =
                Lanes::choose(given.below(rho), rho.all(0.0), row.load_extra(self.simd, 0, place));
            mass.store(&mut cells[SECOND_MASS], place);
            (mass / rho).store(&mut cells[MASS_SHARE], place);
        }
    }

    /// The tracer's part of stage 2: its values on the two faces at mid-step.
    #[inline(always)]
    pub(super) fn tracer_profiles<T: Real>(
        self,
        [before, here, after]: [CellView<T>; 3],
        count: usize,
        openness: Option<View<T, 2>>,
        profiles: &mut Profiles<T>,
    ) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let tracer = here.load(self.simd, MASS_SHARE, place);
            let mut slope = half_slope(
                tracer - before.load(self.simd, MASS_SHARE, place),
                after.load(self.simd, MASS_SHARE, place) - tracer,
            );
            if let Some(openness) = openness {
                slope = slope * openness.load(self.simd, 0, place);
            }
            let drift = here.load(self.simd, U, place) * -self.lambda;
            for (arrival, sign) in ARRIVALS {
                (drift + sign).mul_add(slope, tracer).store(&mut profiles[arrival], place);
            }
        }
    }

    /// Half the slopes of the density, of the second material's mass and of its share of the volume.
    /// `dp` is half that of the pressure.
    #[inline(always)]
    pub(super) fn mixture_slopes<T: Real>(
        &self,
        [before, here, after]: [CellView<T>; 3],
        [compressibility, dp]: [Lanes<S, T>; 2],
        place: usize,
    ) -> [Lanes<S, T>; 3] {
        let variables = [RHO, P, MASS_SHARE, FRACTION];
        let lower = before.load_each(self.simd, variables, place);
        let own = here.load_each(self.simd, variables, place);
        let upper = after.load_each(self.simd, variables, place);
        let second = [lower[2], own[2], upper[2]];
        let first = [-second[0] + 1.0, -second[1] + 1.0, -second[2] + 1.0];
        let mut slopes = [dp; 2];
        for (slope, shares) in slopes.iter_mut().zip([first, second]) {
            let (squeezed, mass) = (shares[1] * compressibility, shares[1] * own[0]);
            let behind = (mass - shares[0] * lower[0]) - squeezed * (own[1] - lower[1]);
            let ahead = (shares[2] * upper[0] - mass) - squeezed * (upper[1] - own[1]);
            *slope = squeezed.mul_add(dp, half_slope(behind, ahead));
        }
        [slopes[0] + slopes[1], slopes[1], half_slope(own[3] - lower[3], upper[3] - own[3])]
    }

    /// A mixture's part of stage 2: the composition that the flow brings to each face by mid-step,
    /// and its fit. γ is zero where that is out of range.
    #[inline(always)]
    pub(super) fn arrivals<T: Real>(
        self,
        law: Mixture,
        cells: CellView<T>,
        count: usize,
        profiles: &mut Profiles<T>,
    ) {
        let (simd, curved) = (self.simd, self.scheme.euler.eos.curved_parts());
        for (arrival, sign) in ARRIVALS {
            for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
                let [rho, p, share, fraction] =
                    cells.load_each(simd, [RHO, P, MASS_SHARE, FRACTION], place);
                let slopes = [HALF_SLOPE, HALF_SLOPE + 3, CARRIED_SLOPES, CARRIED_SLOPES + 1];
                let [drho, dp, dmass, dfraction] = profiles.from(0).load_each(simd, slopes, place);
                let (reach, zero) =
                    (cells.load(simd, U, place) * -self.lambda + sign, rho.all(0.0));
                let density = rho + reach * drho;
                let sloped = zero.below(density);
                let mix = [
                    Lanes::choose(sloped, ((rho * share + reach * dmass) / density).share(), share),
                    Lanes::choose(sloped, (fraction + reach * dfraction).share(), fraction),
                ];
                let mut gas = cells.load_four(simd, GAMMA, place);
                let mut changed = zero.below((mix[1] - fraction).abs());
                if curved[0] {
                    changed |= sloped & mix[1].below(zero.all(1.0));
                }
                if curved[1] {
                    changed |= sloped & zero.below(mix[1]);
                }
                if changed.any_true() {
                    let isochore = mixture_isochore(&law, density, mix);
                    let [p_inf, base] = isochore.fit(density.recip());
                    let in_range = zero.below(p + dp * sign + p_inf);
                    let gamma = Lanes::choose(in_range, isochore.grueneisen + 1.0, zero);
                    for (own, fitted) in gas.iter_mut().zip([gamma, p_inf, base, isochore.heat]) {
                        *own = Lanes::choose(changed, fitted, *own);
                    }
                }
                mix[0].store(&mut profiles[arrival], place);
                mix[1].store(&mut profiles[arrival + 1], place);
                profiles.store_four(arrival + 2, place, gas);
            }
        }
    }

    /// `flux` times what arrives from upwind: 0 for a share of the mass, 1 for that of the volume.
    #[inline(always)]
    pub(super) fn carried_flux<T: Real>(
        &self,
        [left, right]: &[Side<T>; 2],
        (flux, share): (Lanes<S, T>, usize),
        place: usize,
    ) -> Lanes<S, T> {
        flux * Lanes::choose(
            flux.below(flux.all(0.0)),
            right.profiles.load(self.simd, LOWER_ARRIVAL + share, place),
            left.profiles.load(self.simd, UPPER_ARRIVAL + share, place),
        )
    }

    /// The tracer's part of stage 3, once the mass fluxes are final.
    #[inline(always)]
    pub(super) fn tracer_fluxes<T: Real>(
        self,
        sides: [Side<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
    ) {
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let mass = fluxes.from(0).load(self.simd, 0, place);
            self.carried_flux(&sides, (mass, 0), place).store(&mut fluxes[SECOND_FLUX], place);
        }
    }

    /// Stage 4 for what is carried.
    #[inline(always)]
    pub(super) fn update_carried<T: Real>(
        self,
        side: Side<T>,
        [lower, upper]: [FluxView<T>; 2],
        count: usize,
        row: &mut Row<T>,
    ) {
        let (simd, ring) = (self.simd, side.ring);
        for place in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let lost = upper.load(simd, SECOND_FLUX, place) * ring.upper
                - lower.load(simd, SECOND_FLUX, place) * ring.lower;
            row.store_extra(0, place, side.cells.load(simd, SECOND_MASS, place) - lost);
            if self.mixed {
                // A share of the volume is carried along, but not compressed.
                let fraction = side.cells.load(simd, FRACTION, place);
                let entering = lower.load(simd, FRACTION_FLUX, place)
                    - fraction * lower.load(simd, SWEPT, place);
                let leaving = upper.load(simd, FRACTION_FLUX, place)
                    - fraction * upper.load(simd, SWEPT, place);
                row.store_extra(
                    1,
                    place,
                    fraction - (leaving * ring.upper - entering * ring.lower),
                );
            }
        }
    }
}
