//! The flux of the nonlinear solver, on the strong faces.
//! Twin: `solve_strong` in `physics/euler/godunov.rs`.

use fearless_simd::prelude::*;

use super::arrays::{
    BATCH_AREA_CHANGE, BATCH_MIDDLE, BATCH_SLOPES, BATCH_STATES, Batch, FLOW, Fluxes, GRAVITY_DU,
    HALF_SLOPE, STRONG_WEIGHT, VOLUME_FLUX,
};
use super::listed::Listed;
use super::scratch::vectors;
use super::sides::SideArrays;
use super::variables::Conserved;
use super::{Kernel, hllc};
use crate::physics::euler::{EulerScheme, Method, Solver};
use crate::simd::{Lanes, Mask, Real};

/// The nonlinear solvers that run in vectors.
#[derive(Clone, Copy)]
pub(super) enum StrongSolver {
    Exact,
    Hllc,
}

impl StrongSolver {
    /// `None` if the scheme's strong faces are solved in scalar code.
    pub fn of(EulerScheme { euler, settings }: &EulerScheme) -> Option<Self> {
        match settings.solver {
            Solver::Exact if euler.eos.perfect().is_some() => Some(Self::Exact),
            Solver::Hllc => Some(Self::Hllc),
            _ => None,
        }
    }
}

impl<S: Simd> Kernel<'_, S> {
    /// Moves the weak solver's flux toward `flux` by the weight that it returns.
    #[inline(always)]
    fn blend_in<T: Real>(
        &self,
        sides: &[SideArrays<T>; 2],
        flux: Conserved<S, T>,
        index: usize,
        fluxes: &mut Fluxes<T>,
    ) -> Lanes<S, T> {
        let (weight, weak) =
            (self.strong_weight(sides, index), FLOW.load(self.simd, fluxes.from(0), index));
        FLOW.store(weak.toward(flux * weight.all(self.lambda), weight), fluxes, index);
        weight.store(&mut fluxes[STRONG_WEIGHT], index);
        weight
    }

    #[inline(always)]
    pub(super) fn hllc_fluxes<T: Real>(
        self,
        sides: [SideArrays<T>; 2],
        strong: &Listed,
        fluxes: &mut Fluxes<T>,
    ) {
        for (index, _) in strong.vectors() {
            let gases = self.arriving_gases(&sides, index);
            let (flux, contact) =
                hllc::solve_flux(self.riemann_states(&sides, &gases, index), gases);
            let weight = self.blend_in(&sides, flux, index, fluxes);
            let weak = fluxes.from(0).load(self.simd, VOLUME_FLUX, index);
            weak.toward(contact * self.lambda, weight).store(&mut fluxes[VOLUME_FLUX], index);
        }
    }

    /// Packs the strong faces side by side, and returns their number. Strong faces are few and
    /// far apart, and the exact solver takes as long for one lane as for all.
    #[inline(always)]
    fn gather<T: Real>(
        &self,
        sides: &[SideArrays<T>; 2],
        strong: &Listed,
        batch: &mut Batch<T>,
    ) -> usize {
        let (simd, mut count) = (self.simd, 0);
        for (index, lanes) in strong.vectors() {
            let mask = Mask::<S, T>::from_bitmask(simd, lanes);
            let states = self.riemann_states(sides, &self.arriving_gases(sides, index), index);
            for k in 0..2 {
                let half = HALF_SLOPE.load(simd, sides[k].reconstructions, index);
                BATCH_STATES[k].store(states[k].compress(mask), batch, count);
                BATCH_SLOPES[k].store((half + half).compress(mask), batch, count);
            }
            let change = self.sweep_areas(sides[0].cells, index).change()
                + self.sweep_areas(sides[1].cells, index).change();
            (change * 0.5).compress(mask).store(&mut batch[BATCH_AREA_CHANGE], count);
            count += lanes.count_ones() as usize;
        }
        count
    }

    /// The flux of the exact solver for a perfect gas. It is NaN where the scalar solver is needed.
    #[inline(always)]
    pub(super) fn exact_fluxes<T: Real>(
        self,
        sides: [SideArrays<T>; 2],
        (strong, batch): (&Listed, &mut Batch<T>),
        fluxes: &mut Fluxes<T>,
    ) {
        let (simd, evolves) = (self.simd, self.settings.method == Method::Grp);
        let count = self.gather(&sides, strong, batch);
        for index in vectors::<S, T>(count) {
            let view = batch.from(0);
            let states = [
                self.side_state(-1.0, BATCH_STATES[0].load(simd, view, index)),
                self.side_state(1.0, BATCH_STATES[1].load(simd, view, index)),
            ];
            let solution = self.solve_exact(&states, Lanes::<S, T>::leading(simd, count - index));
            let (mut middle, solved) = self.grp_nonlinear(
                [
                    (&states[0], BATCH_SLOPES[0].load(simd, view, index)),
                    (&states[1], BATCH_SLOPES[1].load(simd, view, index)),
                ],
                &solution,
                view.load(simd, BATCH_AREA_CHANGE, index),
                if evolves { 0.5 * self.lambda } else { 0.0 },
            );
            middle.rho = Lanes::choose(solved, middle.rho, middle.rho.all(f64::NAN));
            BATCH_MIDDLE.store(middle, batch, index);
        }

        let mut taken = 0;
        for (index, lanes) in strong.vectors() {
            let packed = BATCH_MIDDLE.load(simd, batch.from(0), taken);
            let mut middle = packed.expand(Mask::<S, T>::from_bitmask(simd, lanes));
            if evolves && self.gravity != 0.0 {
                let gained = sides[0].reconstructions.load(simd, GRAVITY_DU, index)
                    + sides[1].reconstructions.load(simd, GRAVITY_DU, index);
                middle.u = middle.u + gained * 0.5;
            }
            self.blend_in(&sides, self.perfect_flux(middle), index, fluxes);
            taken += lanes.count_ones() as usize;
        }
    }
}
