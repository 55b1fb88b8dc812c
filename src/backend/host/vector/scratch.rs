//! The short arrays that pass between the stages of the vector sweep.

use std::ops::{Index, IndexMut};

use fearless_simd::Simd;

use crate::simd::{Lanes, Real};

/// The cells that go through the stages together, few enough for the arrays to stay in the caches, and
/// enough to pay for the calls between stages.
pub(super) const CHUNK: usize = 256;

/// With room for the neighbours of a chunk and for a whole last vector.
const CAPACITY: usize = CHUNK + 48;

/// The first index of each vector of `count` cells.
#[inline(always)]
pub(super) fn vectors<S: Simd, T: Real>(count: usize) -> impl Iterator<Item = usize> {
    (0..count.div_ceil(Lanes::<S, T>::COUNT)).map(|vector| vector * Lanes::<S, T>::COUNT)
}

/// `N` variables at each index of a chunk.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Arrays<T, const N: usize>([[T; CAPACITY]; N]);

/// Arrays as seen from some cells further on. In x a cell's neighbours are the same arrays
/// shifted; in y they are the arrays of other rows.
#[derive(Clone, Copy)]
pub(super) struct View<'a, T, const N: usize>(&'a Arrays<T, N>, usize);

impl<T: Real, const N: usize> Arrays<T, N> {
    pub fn new() -> Self {
        Self([[T::rounded(0.0); CAPACITY]; N])
    }

    #[inline(always)]
    pub fn from(&self, shift: usize) -> View<'_, T, N> {
        View(self, shift)
    }
}

impl<T, const N: usize> Index<usize> for Arrays<T, N> {
    type Output = [T; CAPACITY];
    #[inline(always)]
    fn index(&self, variable: usize) -> &[T; CAPACITY] {
        &self.0[variable]
    }
}

impl<T, const N: usize> IndexMut<usize> for Arrays<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, variable: usize) -> &mut [T; CAPACITY] {
        &mut self.0[variable]
    }
}

impl<'a, T: Real, const N: usize> View<'a, T, N> {
    #[inline(always)]
    pub fn slice(self, variable: usize, indices: std::ops::Range<usize>) -> &'a [T] {
        &self.0[variable][self.1..][indices]
    }

    #[inline(always)]
    pub fn one(self, variable: usize, index: usize) -> T {
        self.0[variable][index + self.1]
    }

    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, variable: usize, index: usize) -> Lanes<S, T> {
        // The shift is at most 2. Told so, the compiler checks the bounds of all views at once.
        Lanes::load(simd, &self.0[variable][index..index + Lanes::<S, T>::COUNT + 3], self.1 % 4)
    }
}
