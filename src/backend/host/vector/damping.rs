//! The two damping terms that keep strong shocks planar. Twin: `physics/euler/damping.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{DAMPING, FLOW, Fluxes, GAS, STRONG_WEIGHT, WEIGHT};
use super::listed::Listed;
use super::scratch::vectors;
use super::sides::SideArrays;
use super::variables::{Conserved, Flows};
use crate::physics::euler::tuning::{
    ENTROPY_DAMPING_CAP, SHEAR_DAMPING_CAP, SHOCK_DAMPING_CAP, SHOCK_DAMPING_ONSET,
    SHOCK_DAMPING_RAMP,
};
use crate::simd::{Lanes, Real};

impl<S: Simd> Kernel<'_, S> {
    /// How much of a jump of entropy may be damped at faces with this jump of pressure.
    #[inline(always)]
    fn entropy_weight<T: Real>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        jump: Lanes<S, T>,
        index: usize,
    ) -> Lanes<S, T> {
        let mut weight = jump.all(1.0);
        if self.curved {
            weight = weight - self.interface_weight([left.cells, right.cells], index);
        }
        if self.gravity != 0.0 {
            let both = left.cells.load(self.simd, WEIGHT, index).abs()
                + right.cells.load(self.simd, WEIGHT, index).abs();
            weight = Lanes::choose(jump.abs().below(both), weight * jump.abs() / both, weight);
        }
        weight
    }

    /// `flux` with the damping against odd-even decoupling. `margin` is c − |u|, or 0 if that is less.
    #[inline(always)]
    fn odd_even_damped<T: Real, const PERFECT: bool, const PLAIN: bool>(
        &self,
        sides @ [left, right]: &[SideArrays<T>; 2],
        (flux, margin): (Conserved<S, T>, Lanes<S, T>),
        index: usize,
    ) -> Conserved<S, T> {
        let (simd, [a, b]) = (self.simd, self.load_sides(sides, index));
        let weight = (left.reconstructions.load(simd, DAMPING, index))
            .min(right.reconstructions.load(simd, DAMPING, index));
        let (rho, slowness) = (a.w.rho.min(b.w.rho), a.slowness.min(b.slowness));
        let (speed, jump) = (weight * margin, b.start - a.start);
        let most_shear =
            jump.p.abs() * (rho.all(SHEAR_DAMPING_CAP) / (a.w.rho * a.sound + b.w.rho * b.sound));
        let mut most_entropy = rho * (most_shear * slowness).min(rho.all(ENTROPY_DAMPING_CAP));
        if !PLAIN {
            most_entropy = most_entropy * self.entropy_weight(sides, jump.p, index);
        }
        let shear = speed * rho * jump.v.within(most_shear);
        let mass = speed * (-jump.p).mul_add(slowness * slowness, jump.rho).within(most_entropy);

        // Twice the mean velocity, and eight times the energy per mass.
        let (u, v, half) = (a.start.u + b.start.u, a.start.v + b.start.v, mass * -0.5);
        let mut energy = u.mul_add(u, v * v);
        if !PERFECT {
            let bases =
                left.cells.load(simd, GAS.base, index) + right.cells.load(simd, GAS.base, index);
            energy = bases.mul_add(bases.all(4.0), energy);
        }
        let work = (mass * 0.25).mul_add(energy, shear * v);
        Flows {
            mass: flux.mass - mass,
            momentum: half.mul_add(u, flux.momentum),
            transverse: half.mul_add(v, flux.transverse - shear),
            energy: work.mul_add(work.all(-0.5), flux.energy),
        }
    }

    #[inline(always)]
    pub(super) fn damp_odd_even<T: Real, const PERFECT: bool, const PLAIN: bool>(
        self,
        sides: [SideArrays<T>; 2],
        count: usize,
        fluxes: &mut Fluxes<T>,
    ) {
        for index in vectors::<S, T>(count) {
            let [a, b] = self.load_sides(&sides, index);
            let margin = a.sound.max(b.sound) - a.w.u.abs().max(b.w.u.abs());
            // Supersonic flow is not damped. The lanes past the chunk's end must decide nothing.
            let (zero, wanted) = (margin.all(0.0), Lanes::<S, T>::leading_bits(count - index));
            if zero.below(margin).to_bitmask() & wanted != 0 {
                let given = (FLOW.load(self.simd, fluxes.from(0), index), margin.max(zero));
                let damped = self.odd_even_damped::<T, PERFECT, PLAIN>(&sides, given, index);
                FLOW.store(damped, fluxes, index);
            }
        }
    }

    /// Moves the fluxes of the `strong` faces toward Rusanov's, to quiet the gas behind slow shocks.
    #[inline(always)]
    pub(super) fn damp_shocks<T: Real, const PERFECT: bool>(
        self,
        sides: [SideArrays<T>; 2],
        strong: &Listed,
        fluxes: &mut Fluxes<T>,
    ) {
        for (index, _) in strong.vectors() {
            let [a, b] = self.load_sides(&sides, index);
            let compression = (a.w.u - b.w.u) * a.slowness.max(b.slowness);
            let ramp = (compression - SHOCK_DAMPING_ONSET) * (1.0 / SHOCK_DAMPING_RAMP);
            if !ramp.all(0.0).below(ramp).any_true() {
                continue;
            }
            let weight = fluxes.from(0).load(self.simd, STRONG_WEIGHT, index)
                * ramp.max(ramp.all(0.0)).min(ramp.all(SHOCK_DAMPING_CAP));
            let (high, low) = (
                FLOW.load(self.simd, fluxes.from(0), index),
                self.rusanov::<T, PERFECT>(&sides, index),
            );
            FLOW.store(high.toward(low.flux, weight), fluxes, index);
            if !PERFECT && self.mixed {
                self.blend_mixture_fluxes(&sides, (&low, weight), index, fluxes);
            }
        }
    }
}
