//! The equations of state for a vector of states at a time.
//!
//! These serve only states well inside the range of a law. The scalar form handles the others.

use fearless_simd::Simd;

use crate::simd::{Lanes, Mask, Real};

/// The input of an equation of state.
#[derive(Clone, Copy)]
pub(crate) struct EosInput<S: Simd, T: Real> {
    pub rho: Lanes<S, T>,
    /// 1/ρ.
    pub volume: Lanes<S, T>,
    /// Internal, per volume.
    pub energy: Lanes<S, T>,
    /// The second material's mass fraction and volume fraction.
    pub mix: [Lanes<S, T>; 2],
}

/// The pressure, and the stiffened gas that is tangent to the law there.
#[derive(Clone, Copy)]
pub(crate) struct EosOutput<S: Simd, T: Real> {
    pub p: Lanes<S, T>,
    /// Not positive where the state is out of range.
    pub grueneisen: Lanes<S, T>,
    pub p_inf: Lanes<S, T>,
    pub base: Lanes<S, T>,
    /// The least energy, of a law that is not condensed.
    pub cold: Lanes<S, T>,
}

pub(crate) trait VectorLaw: Copy {
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T>;
}

impl<S: Simd, T: Real> EosInput<S, T> {
    /// The output with this pressure, ρc² and Γ, in the lanes that are `valid`.
    #[inline(always)]
    pub(super) fn tangent(
        &self,
        [p, modulus, grueneisen]: [Lanes<S, T>; 3],
        valid: Mask<S, T>,
    ) -> EosOutput<S, T> {
        let zero = p.all(0.0);
        EosOutput {
            p,
            grueneisen: Lanes::choose(valid, grueneisen, zero),
            p_inf: modulus / (grueneisen + 1.0) - p,
            base: (self.energy + p - modulus / grueneisen) * self.volume,
            cold: zero,
        }
    }
}
