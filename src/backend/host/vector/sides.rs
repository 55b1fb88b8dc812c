//! The two sides of a vector of faces, and the physical flux.
//! Twin: `physics/euler/flux.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{
    CellView, GAS, HALF_SLOPE, LOWER_GAS, MIDDLE, ReconstructionView, SLOWNESS, SOUND, UPPER_GAS, W,
};
use super::variables::{Conserved, Flows, Gas, Gases, Primitive, Primitives};
use crate::physics::euler::Method;
use crate::simd::{Lanes, Real};

/// The cells on one side of a chunk of faces.
#[derive(Clone, Copy)]
pub(super) struct SideArrays<'a, T> {
    pub cells: CellView<'a, T>,
    pub reconstructions: ReconstructionView<'a, T>,
}

/// What is loaded of a side. Its face values are at the start of the step and at its middle.
#[derive(Clone, Copy)]
pub(super) struct Loaded<S: Simd, T: Real> {
    pub w: Primitive<S, T>,
    pub sound: Lanes<S, T>,
    pub slowness: Lanes<S, T>,
    pub start: Primitive<S, T>,
    pub middle: Primitive<S, T>,
}

/// E + p of a real gas.
#[inline(always)]
pub(super) fn total_enthalpy<S: Simd, T: Real>(
    gas: Gas<S, T>,
    Primitives { rho, u, v, p }: Primitive<S, T>,
) -> Lanes<S, T> {
    let per_mass = u.mul_add(u, v * v).mul_add(u.all(0.5), gas.base);
    rho.mul_add(per_mass, (p + gas.p_inf) * (gas.gamma * gas.heat))
}

/// The flux of the state `w`, whose E + p is `enthalpy`.
#[inline(always)]
pub(super) fn physical_flux<S: Simd, T: Real>(
    Primitives { rho, u, v, p }: Primitive<S, T>,
    enthalpy: Lanes<S, T>,
) -> Conserved<S, T> {
    let mass = rho * u;
    Flows { mass, momentum: mass.mul_add(u, p), transverse: mass * v, energy: u * enthalpy }
}

impl<S: Simd> Kernel<'_, S> {
    /// `sign` is 1 for the cells below the faces and −1 for those above.
    #[inline(always)]
    fn load_side<T: Real>(&self, side: &SideArrays<T>, sign: f64, index: usize) -> Loaded<S, T> {
        let w = W.load(self.simd, side.cells, index);
        let half_slope = HALF_SLOPE.load(self.simd, side.reconstructions, index);
        let middle = MIDDLE.load(self.simd, side.reconstructions, index);
        Loaded {
            w,
            sound: side.cells.load(self.simd, SOUND, index),
            slowness: side.cells.load(self.simd, SLOWNESS, index),
            start: if sign > 0.0 { w + half_slope } else { w - half_slope },
            middle: if sign > 0.0 { middle + half_slope } else { middle - half_slope },
        }
    }

    #[inline(always)]
    pub(super) fn load_sides<T: Real>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        index: usize,
    ) -> [Loaded<S, T>; 2] {
        [self.load_side(left, 1.0, index), self.load_side(right, -1.0, index)]
    }

    #[inline(always)]
    pub(super) fn perfect_flux<T: Real>(&self, w: Primitive<S, T>) -> Conserved<S, T> {
        let Primitives { rho, u, v, p } = w;
        let thermal = p * (self.gamma / (self.gamma - 1.0));
        physical_flux(w, (rho * 0.5).mul_add(u.mul_add(u, v * v), thermal))
    }

    /// The gases that the flow brings to the faces. γ is zero where one is out of range.
    #[inline(always)]
    pub(super) fn arriving_gases<T: Real>(
        &self,
        [left, right]: &[SideArrays<T>; 2],
        index: usize,
    ) -> [Gas<S, T>; 2] {
        let simd = self.simd;
        if self.mixed {
            let upper = UPPER_GAS.load(simd, left.reconstructions, index);
            [upper, LOWER_GAS.load(simd, right.reconstructions, index)]
        } else if self.perfect {
            let gamma = Lanes::splat(simd, self.gamma);
            let (zero, heat) = (gamma.all(0.0), gamma.all(1.0 / (self.gamma - 1.0)));
            [Gases { gamma, p_inf: zero, base: zero, heat }; 2]
        } else {
            [GAS.load(simd, left.cells, index), GAS.load(simd, right.cells, index)]
        }
    }

    /// The two states of the Riemann problem. MUSCL-Hancock's are those at mid-step, if both are valid.
    #[inline(always)]
    pub(super) fn riemann_states<T: Real>(
        &self,
        sides: &[SideArrays<T>; 2],
        gases: &[Gas<S, T>; 2],
        index: usize,
    ) -> [Primitive<S, T>; 2] {
        let [a, b] = self.load_sides(sides, index);
        if self.settings.method != Method::MusclHancock {
            return [a.start, b.start];
        }
        let (l, r, zero) = (a.middle, b.middle, a.sound.all(0.0));
        let valid = zero.below(l.rho.min(r.rho))
            & zero.below((l.p + gases[0].p_inf).min(r.p + gases[1].p_inf));
        [Primitives::choose(valid, l, a.start), Primitives::choose(valid, r, b.start)]
    }
}
