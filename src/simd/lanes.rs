//! A vector of the machine's width, with the arithmetic that the kernels are written in.
//!
//! Everything here must be inlined, or it would be compiled without the instruction set.

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;

use super::Real;

pub(crate) struct Lanes<S: Simd, T: Real>(T::Vector<S>, S);

pub(crate) type Mask<S, T> = <<T as Real>::Vector<S> as SimdBase<S>>::Mask;

impl<S: Simd, T: Real> Clone for Lanes<S, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Simd, T: Real> Copy for Lanes<S, T> {}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, T: Real> $operator for Lanes<S, T> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($operator::$method(self.0, other.0), self.1)
            }
        }

        impl<S: Simd, T: Real> $operator<f64> for Lanes<S, T> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                $operator::$method(self, self.all(other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, T: Real> Neg for Lanes<S, T> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, self.1)
    }
}

impl<S: Simd, T: Real> Lanes<S, T> {
    pub const COUNT: usize = <T::Vector<S>>::LEN;
    const FRACTION_BITS: u32 = if size_of::<T>() == 4 { 23 } else { 52 };
    /// Adding this to a small whole number leaves it, biased as exponents are, in the lowest bits.
    const WHOLE_BITS: f64 =
        ((1u64 << Self::FRACTION_BITS) + if size_of::<T>() == 4 { 127 } else { 1023 }) as f64;

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(<T::Vector<S>>::splat(simd, T::rounded(value)), simd)
    }

    /// `value` in every lane of a vector like this one.
    #[inline(always)]
    pub fn all(self, value: f64) -> Self {
        Self::splat(self.1, value)
    }

    #[inline(always)]
    pub fn load(simd: S, numbers: &[T], at: usize) -> Self {
        Self(<T::Vector<S>>::from_slice(simd, &numbers[at..][..Self::COUNT]), simd)
    }

    #[inline(always)]
    pub fn store(self, numbers: &mut [T], at: usize) {
        self.0.store_slice(&mut numbers[at..][..Self::COUNT]);
    }

    /// The first `count` lanes, as bits.
    #[inline(always)]
    pub fn leading_bits(count: usize) -> u64 {
        (1 << count.min(Self::COUNT)) - 1
    }

    /// The first `count` lanes.
    #[inline(always)]
    pub fn leading(simd: S, count: usize) -> Mask<S, T> {
        Mask::<S, T>::from_bitmask(simd, Self::leading_bits(count))
    }

    /// The lanes of `mask`, moved to the front.
    #[inline(always)]
    pub fn compress(self, mask: Mask<S, T>) -> Self {
        Self(self.0.compress(mask), self.1)
    }

    /// The first lanes, moved to those of `mask`.
    #[inline(always)]
    pub fn expand(self, mask: Mask<S, T>) -> Self {
        Self(self.0.expand(mask), self.1)
    }

    #[inline(always)]
    pub fn choose(mask: Mask<S, T>, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0), yes.1)
    }

    /// `self * factor + term`, in one instruction where there is one.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.mul_add(factor.0, term.0), self.1)
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1)
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1)
    }

    /// Moved toward `to` by a `weight` from 0 to 1. At either end the other may be NaN.
    #[inline(always)]
    pub fn toward(self, to: Self, weight: Self) -> Self {
        let partly = Self::choose(self.all(0.0).below(weight), self + (to - self) * weight, self);
        Self::choose(weight.below(self.all(1.0)), partly, to)
    }

    /// Held between `-bound` and `bound`.
    #[inline(always)]
    pub fn within(self, bound: Self) -> Self {
        self.max(-bound).min(bound)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0.abs(), self.1)
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0.sqrt(), self.1)
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        self.all(1.0) / self
    }

    /// Held between 0 and 1.
    #[inline(always)]
    pub fn clamp_to_unit(self) -> Self {
        self.max(self.all(0.0)).min(self.all(1.0))
    }

    #[inline(always)]
    pub fn nearest_whole(self) -> Self {
        Self(self.0.round_ties_even(), self.1)
    }

    /// 2 to the power of whole numbers, by writing them into the bits of the exponent.
    #[inline(always)]
    pub fn power_of_two(self) -> Self {
        let bits = (self + Self::WHOLE_BITS).0.to_bits() << Self::FRACTION_BITS;
        Self(<T::Vector<S>>::from_bits(bits), self.1)
    }

    /// log₂ of positive, normal numbers, rounded down.
    #[inline(always)]
    pub fn binary_exponent(self) -> Self {
        let shifted = self.0.to_bits() >> Self::FRACTION_BITS;
        let bits = shifted | self.all((1u64 << Self::FRACTION_BITS) as f64).0.to_bits();
        Self(<T::Vector<S>>::from_bits(bits), self.1) - Self::WHOLE_BITS
    }

    /// False where either is NaN.
    #[inline(always)]
    pub fn below(self, other: Self) -> Mask<S, T> {
        self.0.simd_lt(other.0)
    }

    #[inline(always)]
    pub fn largest(self) -> f64 {
        self.0.reduce_max().into()
    }
}
