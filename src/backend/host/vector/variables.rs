//! The variables of the Euler equations, with a vector of cells or the number of a scratch array
//! in each field. Twin: `physics/euler/variables.rs`.

use std::ops::{Add, Mul, Sub};

use fearless_simd::Simd;

use super::scratch::{Arrays, View};
use crate::simd::{Lanes, Mask, Real};

macro_rules! variables {
    ($($(#[$doc:meta])* $name:ident { $($field:ident),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(super) struct $name<L> {
            $(pub $field: L,)*
        }

        impl $name<usize> {
            #[inline(always)]
            pub fn load<S: Simd, T: Real, const N: usize>(self, simd: S, from: View<T, N>, index: usize) -> $name<Lanes<S, T>> {
                $name { $($field: from.load(simd, self.$field, index),)* }
            }

            #[inline(always)]
            pub fn store<S: Simd, T: Real, const N: usize>(self, values: $name<Lanes<S, T>>, to: &mut Arrays<T, N>, index: usize) {
                $(values.$field.store(&mut to[self.$field], index);)*
            }
        }

        impl<S: Simd, T: Real> $name<Lanes<S, T>> {
            #[inline(always)]
            pub fn choose(mask: Mask<S, T>, yes: Self, no: Self) -> Self {
                Self { $($field: Lanes::choose(mask, yes.$field, no.$field),)* }
            }
        }

        impl<L: Add<Output = L>> Add for $name<L> {
            type Output = Self;
            #[inline(always)]
            fn add(self, other: Self) -> Self {
                Self { $($field: self.$field + other.$field,)* }
            }
        }

        impl<L: Sub<Output = L>> Sub for $name<L> {
            type Output = Self;
            #[inline(always)]
            fn sub(self, other: Self) -> Self {
                Self { $($field: self.$field - other.$field,)* }
            }
        }

        impl<L: Copy + Mul<Output = L>> Mul<L> for $name<L> {
            type Output = Self;
            #[inline(always)]
            fn mul(self, factor: L) -> Self {
                Self { $($field: self.$field * factor,)* }
            }
        }
    )*};
}

variables! {
    /// Density, velocity along and across the sweep, and pressure.
    Primitives { rho, u, v, p }
    /// Mass, momentum along and across the sweep, and total energy.
    Flows { mass, momentum, transverse, energy }
    /// A local stiffened gas, with `heat` = 1/(γ − 1).
    Gases { gamma, p_inf, base, heat }
}

pub(super) type Primitive<S, T> = Primitives<Lanes<S, T>>;
pub(super) type Conserved<S, T> = Flows<Lanes<S, T>>;
pub(super) type Gas<S, T> = Gases<Lanes<S, T>>;

impl<S: Simd, T: Real> Primitive<S, T> {
    #[inline(always)]
    pub fn compress(self, mask: Mask<S, T>) -> Self {
        let Self { rho, u, v, p } = self;
        Self {
            rho: rho.compress(mask),
            u: u.compress(mask),
            v: v.compress(mask),
            p: p.compress(mask),
        }
    }

    #[inline(always)]
    pub fn expand(self, mask: Mask<S, T>) -> Self {
        let Self { rho, u, v, p } = self;
        Self { rho: rho.expand(mask), u: u.expand(mask), v: v.expand(mask), p: p.expand(mask) }
    }
}

impl<S: Simd, T: Real> Conserved<S, T> {
    /// See [`Lanes::toward`].
    #[inline(always)]
    pub fn toward(self, to: Self, weight: Lanes<S, T>) -> Self {
        Flows {
            mass: self.mass.toward(to.mass, weight),
            momentum: self.momentum.toward(to.momentum, weight),
            transverse: self.transverse.toward(to.transverse, weight),
            energy: self.energy.toward(to.energy, weight),
        }
    }
}

impl Flows<usize> {
    pub fn each(self) -> [usize; 4] {
        [self.mass, self.momentum, self.transverse, self.energy]
    }
}
