//! Loads and stores vectors of a slab's cells.

use fearless_simd::Simd;

use super::variables::{Conserved, Flows};
use crate::backend::host::slab::{Slab, Spot};
use crate::simd::{Lanes, Real};

/// One row of a slab from some column on.
pub(super) struct Row<'a, T> {
    pub numbers: &'a mut [T],
    /// Where each variable's array begins.
    pub starts: Flows<usize>,
    /// The numbers from one variable to the next, and from this row to the next.
    pitch: usize,
    stride: usize,
}

/// The stored numbers of the flow, as a sweep in the direction `along` sees them.
pub(super) fn flow_numbers(along: usize) -> Flows<usize> {
    Flows { mass: 0, momentum: 1 + along, transverse: 2 - along, energy: 3 }
}

impl<T: Real> Slab<T> {
    pub(super) fn row(&mut self, [column, row]: Spot, along: usize) -> Row<'_, T> {
        let (pitch, stride) = (self.extent.pitch, self.extent.stride());
        let numbers = &mut self.arrays().0[row * stride + column..];
        Row { pitch, stride, numbers, starts: flow_numbers(along) * pitch }
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch(sse2: Sse2, address: *const i8) {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address);
    }
);

impl<T: Real> Row<'_, T> {
    /// Asks for the next row's cells at `index`. A chunk is too short for the processor to see the
    /// pattern by itself.
    #[inline(always)]
    pub fn anticipate<S: Simd>(&self, simd: S, index: usize) {
        #[cfg(target_arch = "x86_64")]
        if let Some(sse2) = simd.level().as_sse2() {
            for start in self.starts.each() {
                prefetch(
                    sse2,
                    self.numbers.as_ptr().wrapping_add(self.stride + start + index).cast(),
                );
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = (simd, index, self.stride);
    }

    /// One number of the cells' records.
    #[inline(always)]
    pub fn load_number<S: Simd>(&self, simd: S, number: usize, index: usize) -> Lanes<S, T> {
        Lanes::load(simd, self.numbers, number * self.pitch + index)
    }

    #[inline(always)]
    pub fn store_number<S: Simd>(&mut self, number: usize, index: usize, values: Lanes<S, T>) {
        values.store(self.numbers, number * self.pitch + index);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, index: usize) -> Conserved<S, T> {
        Flows {
            mass: Lanes::load(simd, self.numbers, self.starts.mass + index),
            momentum: Lanes::load(simd, self.numbers, self.starts.momentum + index),
            transverse: Lanes::load(simd, self.numbers, self.starts.transverse + index),
            energy: Lanes::load(simd, self.numbers, self.starts.energy + index),
        }
    }
}
