//! Finds the cells of a chunk that bodies touch, and keeps the vector stages off them.

use fearless_simd::Simd;

use super::arrays::{AMOUNTS, CellView, FLOW};
use super::chunk::{Chunk, Sweeper};
use super::row::flow_numbers;
use super::scratch::CHUNK;
use super::signals::COUNTED;
use super::stages::{DAMPED, SLOPED};
use crate::backend::host::slab::{PAD, Slab, Spot};
use crate::physics::Flags;
use crate::simd::Real;

impl<T: Real> Slab<T> {
    /// The marks of a chunk, if any is set.
    #[inline(always)]
    fn marks_of(&self, chunk: Chunk) -> Option<&[u32]> {
        let marks = self
            .marks
            .get(chunk.first[1] * self.extent.pitch + chunk.first[0]..)?
            .get(..chunk.count)?;
        let mut any = 0;
        for mark in &marks[self.marked_indices(chunk)] {
            any |= mark;
        }
        (any != 0).then_some(marks)
    }

    /// Undoes the update of the dry and cut cells of a chunk.
    #[inline(always)]
    pub(super) fn restore_marked(&mut self, chunk: Chunk, cells: CellView<T>, along: usize) {
        let (extent, indices) = (self.extent, self.marked_indices(chunk));
        let ([column, row], (numbers, marks)) = (chunk.first, self.arrays());
        let marks = &marks[row * extent.pitch + column..][indices.clone()];
        let flow = flow_numbers(along).each().into_iter().zip(FLOW.each());
        let scalars = (FLOW.each().len()..extent.layout.components).zip(AMOUNTS..);
        for (number, variable) in flow.chain(scalars) {
            let stored = &mut numbers[row * extent.stride() + number * extent.pitch + column..]
                [indices.clone()];
            for ((new, &old), &mark) in
                stored.iter_mut().zip(cells.slice(variable, indices.clone())).zip(marks)
            {
                *new = if mark == 0 { *new } else { old };
            }
        }
    }

    /// The indices of a chunk that may have a mark.
    #[inline(always)]
    pub(super) fn marked_indices(&self, chunk: Chunk) -> std::ops::Range<usize> {
        let marked = &self.marked[chunk.first[1]];
        let index = |column: usize| column.saturating_sub(chunk.first[0]).min(chunk.count);
        index(marked.start)..index(marked.end)
    }

    /// The cell at a spot, if it is one of the slab's own and not dry.
    pub(super) fn wet_cell(&self, spot: Spot) -> Option<[usize; 2]> {
        let cell =
            [spot[0].checked_sub(PAD)?, self.rows.start + spot[1].checked_sub(self.extent.halo)?];
        (cell[0] < self.extent.columns
            && cell[1] < self.rows.end
            && !self.flags(spot).has(Flags::DRY))
        .then_some(cell)
    }
}

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// Fills the masks with whether each cell may have a slope and whether it may be damped, or
    /// returns false if all may.
    #[inline(always)]
    pub fn fill_masks(&mut self, chunk: Chunk) -> bool {
        let lines = [self.along(chunk.first, -1), chunk.first, self.along(chunk.first, 1)];
        let mut marks = [&[0; CHUNK + 2][..]; 3];
        let mut touched = false;
        for (marks, first) in marks.iter_mut().zip(lines) {
            if let Some(found) = self.slab.marks_of(Chunk { first, ..chunk }) {
                (*marks, touched) = (found, true);
            }
        }
        if touched {
            let factor = |blocked: u32| T::rounded(if blocked == 0 { 1.0 } else { 0.0 });
            let [dry, cut, closed] =
                [Flags::DRY, Flags::CUT, Flags::CLOSED].map(|flag| u32::from(flag.0));
            let three = marks[0].iter().zip(marks[1]).zip(marks[2]);
            for (index, ((before, here), after)) in (0..chunk.count.min(CHUNK + 2)).zip(three) {
                self.masks[SLOPED][index] = factor((before | here | after) & dry | here & closed);
                self.masks[DAMPED][index] = factor((before | here | after) & (dry | cut));
            }
        }
        touched
    }

    /// Fills the mask `COUNTED` with whether no body touches each cell, or returns false if none does.
    #[inline(always)]
    pub fn find_unmarked(&mut self, chunk: Chunk) -> bool {
        let Some(marks) = self.slab.marks_of(chunk) else { return false };
        for (factor, &mark) in self.masks[COUNTED].iter_mut().zip(marks) {
            *factor = T::rounded(if mark == 0 { 1.0 } else { 0.0 });
        }
        true
    }
}
