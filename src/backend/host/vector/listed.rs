//! A list of some of the faces of a chunk, by vector and lane.

use fearless_simd::Simd;

use super::scratch::{CHUNK, vectors};
use crate::simd::{Lanes, Real};

pub(super) struct Listed {
    /// The first index of each vector, and its listed lanes as bits.
    vectors: [(u32, u32); CHUNK / 2 + 2],
    count: usize,
}

impl Listed {
    pub const NONE: Self = Self { vectors: [(0, 0); CHUNK / 2 + 2], count: 0 };

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub fn vectors(&self) -> impl Iterator<Item = (usize, u64)> {
        self.vectors[..self.count].iter().map(|&(index, lanes)| (index as usize, lanes.into()))
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.vectors().flat_map(|(first, lanes)| lane_indices(lanes, first))
    }

    /// Becomes the list of those of `count` faces whose bits `lanes` sets, given a vector's index.
    #[inline(always)]
    pub fn collect<S: Simd, T: Real>(&mut self, count: usize, mut lanes: impl FnMut(usize) -> u64) {
        let mut found = 0;
        for index in vectors::<S, T>(count) {
            let lanes = lanes(index) & Lanes::<S, T>::leading_bits(count - index);
            // Written whether or not it is kept, so that the loop has no branch.
            self.vectors[found] = (index as u32, lanes as u32);
            found += usize::from(lanes != 0);
        }
        self.count = found;
    }

    /// Becomes the list of all of `count` faces.
    pub fn fill<S: Simd, T: Real>(&mut self, count: usize) {
        self.collect::<S, T>(count, |_| u64::MAX);
    }
}

/// The indices of the lanes in `bits`, of a vector at `first`.
fn lane_indices(mut bits: u64, first: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(first + lane)
    })
}

/// Adds to `indices` those of the lanes in `bits`, of a vector at `first`, that lie before `end`.
#[cold]
pub(super) fn list_lanes(bits: u64, first: usize, end: usize, indices: &mut Vec<usize>) {
    indices.extend(lane_indices(bits, first).filter(|&index| index < end));
}
