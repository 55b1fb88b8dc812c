//! The variables of the Euler equations, as a sweep sees them.
//! Twins: `physics/euler/variables.wgsl`, and `transverse_2d.wgsl` or `transverse_3d.wgsl`.

use std::ops::{Index, IndexMut};

use super::Euler;
use crate::physics::State;
use crate::physics::state::vector_arithmetic;

/// The two components of a velocity or momentum across the line. Those that the grid lacks are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Transverse(pub [f64; 2]);

/// Density, velocity along and across the line, and pressure; or their slopes or rates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Primitive {
    pub rho: f64,
    pub u: f64,
    pub v: Transverse,
    pub p: f64,
}

/// Mass, momentum along and across the line, and total energy, all per volume; or their fluxes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Conserved {
    pub mass: f64,
    pub momentum: f64,
    pub transverse: Transverse,
    pub energy: f64,
}

/// One number for each of the [`Carried`](super::Carried) scalars, and then zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Scalars(pub [f64; Scalars::LEN]);

vector_arithmetic!(Transverse);
vector_arithmetic!(Primitive);
vector_arithmetic!(Conserved);
vector_arithmetic!(Scalars);

impl Transverse {
    pub const ZERO: Self = Self([0.0; 2]);

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self([combine(self.0[0], other.0[0]), combine(self.0[1], other.0[1])])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1]
    }
}

impl Primitive {
    pub const ZERO: Self = Self::along(0.0, 0.0, 0.0);

    /// With no velocity across the line.
    pub const fn along(rho: f64, u: f64, p: f64) -> Self {
        Self { rho, u, v: Transverse::ZERO, p }
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            rho: combine(self.rho, other.rho),
            u: combine(self.u, other.u),
            v: self.v.zip(other.v, &combine),
            p: combine(self.p, other.p),
        }
    }

    /// u² + v² + w².
    #[inline(always)]
    pub fn speed_squared(self) -> f64 {
        self.u * self.u + self.v.dot(self.v)
    }
}

impl Conserved {
    pub const ZERO: Self =
        Self { mass: 0.0, momentum: 0.0, transverse: Transverse::ZERO, energy: 0.0 };

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            mass: combine(self.mass, other.mass),
            momentum: combine(self.momentum, other.momentum),
            transverse: self.transverse.zip(other.transverse, &combine),
            energy: combine(self.energy, other.energy),
        }
    }

    pub fn is_finite(self) -> bool {
        let [second, third] = self.transverse.0;
        [self.mass, self.momentum, second, third, self.energy].iter().all(|q| q.is_finite())
    }
}

impl Scalars {
    pub const LEN: usize = 4;
    pub const ZERO: Self = Self([0.0; Self::LEN]);

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let at = |k: usize| combine(self[k], other[k]);
        Self([at(0), at(1), at(2), at(3)])
    }
}

impl Index<usize> for Scalars {
    type Output = f64;
    #[inline(always)]
    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

impl IndexMut<usize> for Scalars {
    #[inline(always)]
    fn index_mut(&mut self, k: usize) -> &mut f64 {
        &mut self.0[k]
    }
}

/// The stored order is (ρ, ρu, ρv, E), then ρw in 3-D, then the scalars. A 2-D gas that carries
/// nothing thus stores four numbers, and a 3-D one five.
impl Euler {
    /// The index of the first scalar in a [`State`].
    pub fn scalars_at(&self) -> usize {
        if self.dimensions == 3 { 5 } else { 4 }
    }

    #[inline(always)]
    pub fn unpack(&self, state: State) -> (Conserved, Scalars) {
        let [mass, momentum, second, energy, a, b, c, d] = state.0;
        let (third, scalars) =
            if self.dimensions == 3 { (a, [b, c, d, 0.0]) } else { (0.0, [a, b, c, d]) };
        let transverse = Transverse([second, third]);
        (Conserved { mass, momentum, transverse, energy }, Scalars(scalars))
    }

    #[inline(always)]
    pub fn pack(&self, flow: Conserved, Scalars([a, b, c, d]): Scalars) -> State {
        let Conserved { mass, momentum, transverse: Transverse([second, third]), energy } = flow;
        let [a, b, c, d] = if self.dimensions == 3 { [third, a, b, c] } else { [a, b, c, d] };
        State([mass, momentum, second, energy, a, b, c, d])
    }

    /// A kept slope is stored in the order of the conserved variables, with p in the place of E.
    #[inline(always)]
    pub(super) fn unpack_slope(&self, slope: State) -> Primitive {
        let Conserved { mass, momentum, transverse, energy } = self.unpack(slope).0;
        Primitive { rho: mass, u: momentum, v: transverse, p: energy }
    }

    #[inline(always)]
    pub(super) fn pack_slope(&self, Primitive { rho, u, v, p }: Primitive) -> State {
        self.pack(Conserved { mass: rho, momentum: u, transverse: v, energy: p }, Scalars::ZERO)
    }
}
