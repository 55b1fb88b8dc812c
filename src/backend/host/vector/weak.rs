//! The linear solver for weak faces. Twin: `physics/euler/weak.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{FLOW, Fluxes, GAS, VOLUME_FLUX};
use super::listed::Listed;
use super::sides::{SideArrays, physical_flux, total_enthalpy};
use super::variables::{Gas, Primitive, Primitives};
use crate::simd::{Lanes, Real};

pub(super) struct WeakSolution<S: Simd, T: Real> {
    pub value: Primitive<S, T>,
    /// The larger |p* − p|.
    pub jump: Lanes<S, T>,
    /// The jump from which a face is not wholly weak.
    pub onset: Lanes<S, T>,
}

impl<S: Simd> Kernel<'_, S> {
    #[inline(always)]
    pub(super) fn solve_weak<T: Real, const PERFECT: bool>(
        &self,
        sides @ [left, right]: &[SideArrays<T>; 2],
        index: usize,
    ) -> WeakSolution<S, T> {
        let (simd, [a, b]) = (self.simd, self.load_sides(sides, index));
        let gases = match PERFECT {
            true => None,
            false => Some([GAS.load(simd, left.cells, index), GAS.load(simd, right.cells, index)]),
        };
        let (l, r, za, zb) = (a.middle, b.middle, a.w.rho * a.sound, b.w.rho * b.sound);
        let admittance = (za + zb).recip();
        let (weight_a, weight_b) = (za * admittance, zb * admittance);
        let (du, dp) = (r.u - l.u, r.p - l.p);
        let (jump_l, jump_r) = (weight_a * (-zb).mul_add(du, dp), -weight_b * za.mul_add(du, dp));
        let u =
            (weight_b - weight_a).mul_add(du, l.u + r.u).mul_add(du.all(0.5), -(dp * admittance));
        let p = ((l.p + r.p) + (jump_l + jump_r)) * 0.5;

        let leftward = u.below(u.all(0.0));
        let upwind = Primitives::choose(leftward, r, l);
        let slowness = Lanes::choose(leftward, b.slowness, a.slowness);
        let rho =
            (Lanes::choose(leftward, jump_r, jump_l) * slowness).mul_add(slowness, upwind.rho);
        let steepening = match gases {
            None => u.all(0.25 * (self.gamma + 1.0)),
            Some([left, right]) => (Lanes::choose(leftward, right.gamma, left.gamma) + 1.0) * 0.25,
        };
        let mach = (u - upwind.u).mul_add(steepening, upwind.u) * slowness;
        let subsonic = Lanes::choose(leftward, -mach, mach).below(u.all(1.0));
        let value = Primitives::choose(subsonic, Primitives { rho, u, v: upwind.v, p }, upwind);
        let scale = match gases {
            None => l.p.min(r.p),
            Some([left, right]) => (l.p + left.p_inf).min(r.p + right.p_inf),
        };
        let onset = scale * (0.5 * self.settings.threshold);
        WeakSolution { value, jump: jump_l.abs().max(jump_r.abs()), onset }
    }

    /// The weight of the nonlinear solver in the flux.
    #[inline(always)]
    pub(super) fn strong_weight<T: Real>(
        &self,
        sides: &[SideArrays<T>; 2],
        index: usize,
    ) -> Lanes<S, T> {
        let WeakSolution { jump, onset, .. } = match self.perfect {
            _ if self.settings.threshold == 0.0 => return Lanes::splat(self.simd, 1.0),
            true => self.solve_weak::<T, true>(sides, index),
            false => self.solve_weak::<T, false>(sides, index),
        };
        let ramp = Lanes::choose(jump.below(onset + onset), jump / onset - 1.0, jump.all(1.0));
        Lanes::choose(jump.below(onset), jump.all(0.0), ramp)
    }

    /// The fluxes as if all faces were weak. Lists in `strong` those that are not.
    #[inline(always)]
    pub(super) fn weak_fluxes<T: Real, const PERFECT: bool>(
        self,
        sides: [SideArrays<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
        strong: &mut Listed,
    ) {
        strong.collect::<S, T>(
            count,
            #[inline(always)]
            |index| {
                let WeakSolution { value, jump, onset } =
                    self.solve_weak::<T, PERFECT>(&sides, index);
                let flux = if PERFECT {
                    self.perfect_flux(value)
                } else {
                    let [left, right] = self.arriving_gases(&sides, index);
                    let gas = Gas::choose(value.u.below(jump.all(0.0)), right, left);
                    (value.u * self.lambda).store(&mut fluxes[VOLUME_FLUX], index);
                    physical_flux(value, total_enthalpy(gas, value))
                };
                FLOW.store(flux * jump.all(self.lambda), fluxes, index);
                !jump.below(onset).to_bitmask()
            },
        );
    }
}
