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
    pub stride: usize,
    components: usize,
}

/// The stored numbers of the flow, as a sweep in the direction `along` sees them.
pub(super) fn flow_numbers(along: usize) -> Flows<usize> {
    Flows { mass: 0, momentum: 1 + along, transverse: 2 - along, energy: 3 }
}

impl<T: Real> Slab<T> {
    pub(super) fn row(&mut self, [column, row]: Spot, along: usize) -> Row<'_, T> {
        let (pitch, stride) = (self.extent.pitch, self.extent.stride());
        let components = self.extent.layout.components;
        let numbers = &mut self.arrays().0[row * stride + column..];
        Row { pitch, stride, components, numbers, starts: flow_numbers(along) * pitch }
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

    /// One number of the records of the first `count` cells.
    #[inline(always)]
    pub fn slice(&self, number: usize, count: usize) -> &[T] {
        &self.numbers[number * self.pitch..][..count]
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

    /// The flow of the whole vectors that hold the first `count` cells.
    #[inline(always)]
    pub fn flow<S: Simd>(&self, count: usize) -> Flows<&[T]> {
        let length = count.div_ceil(Lanes::<S, T>::COUNT) * Lanes::<S, T>::COUNT;
        Flows {
            mass: &self.numbers[self.starts.mass..][..length],
            momentum: &self.numbers[self.starts.momentum..][..length],
            transverse: &self.numbers[self.starts.transverse..][..length],
            energy: &self.numbers[self.starts.energy..][..length],
        }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, index: usize) -> Conserved<S, T> {
        self.flow::<S>(index + 1).load(simd, index)
    }

    /// Whether `count` states from `from` on have the bits of those `offset` numbers further on.
    #[inline(always)]
    pub fn repeats(&self, from: usize, offset: usize, count: usize) -> bool {
        let bytes = |start: usize| bytemuck::cast_slice::<T, u8>(&self.numbers[start..][..count]);
        let mut starts = (0..self.components).map(|number| from + number * self.pitch);
        self.numbers[from] == self.numbers[from + offset]
            && starts.all(|start| bytes(start) == bytes(start + offset))
    }
}

impl<T: Real> Flows<&[T]> {
    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, index: usize) -> Conserved<S, T> {
        Flows {
            mass: Lanes::load(simd, self.mass, index),
            momentum: Lanes::load(simd, self.momentum, index),
            transverse: Lanes::load(simd, self.transverse, index),
            energy: Lanes::load(simd, self.energy, index),
        }
    }
}
