//! Finds the cells of a chunk that bodies touch, and keeps the vector stages off them.

use fearless_simd::Simd;

use super::chunk::{Chunk, Sweeper};
use super::scratch::{CHUNK, CellView, FRACTION, SECOND_MASS};
use crate::backend::host::slab::{PAD, Real, Slab, Spot};
use crate::physics::Flags;

impl<T: Real> Slab<T> {
    /// The marks of a chunk, if any is set.
    #[inline(always)]
    fn marks_of(&self, chunk: Chunk) -> Option<&[u32]> {
        let marks = self
            .marks
            .get(chunk.first[1] * self.shape.pitch + chunk.first[0]..)?
            .get(..chunk.count)?;
        let mut any = 0;
        for mark in &marks[self.marked_places(chunk)] {
            any |= mark;
        }
        (any != 0).then_some(marks)
    }

    /// Undoes the update of the dry and listed cells of a chunk.
    #[inline(always)]
    pub(super) fn restore_marked(&mut self, chunk: Chunk, cells: CellView<T>, along: usize) {
        let (shape, places) = (self.shape, self.marked_places(chunk));
        let ([column, row], (numbers, marks)) = (chunk.first, self.arrays());
        let marks = &marks[row * shape.pitch + column..][places.clone()];
        let variables = [0, 1 + along, 2 - along, 3, SECOND_MASS, FRACTION];
        for (number, &variable) in variables[..shape.layout.components].iter().enumerate() {
            let stored = &mut numbers[row * shape.stride() + number * shape.pitch + column..]
                [places.clone()];
            for ((new, &old), &mark) in
                stored.iter_mut().zip(cells.slice(variable, places.clone())).zip(marks)
            {
                *new = if mark == 0 { *new } else { old };
            }
        }
    }

    /// The places of a chunk that may have a mark.
    #[inline(always)]
    pub(super) fn marked_places(&self, chunk: Chunk) -> std::ops::Range<usize> {
        let marked = &self.marked[chunk.first[1]];
        let place = |column: usize| column.saturating_sub(chunk.first[0]).min(chunk.count);
        place(marked.start)..place(marked.end)
    }

    /// The cell at a spot, if it is one of the slab's own and not dry.
    pub(super) fn wet_cell(&self, spot: Spot) -> Option<[usize; 2]> {
        let cell =
            [spot[0].checked_sub(PAD)?, self.rows.start + spot[1].checked_sub(self.shape.halo)?];
        (cell[0] < self.shape.columns
            && cell[1] < self.rows.end
            && !self.flags(spot).has(Flags::DRY))
        .then_some(cell)
    }
}

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// Fills the masks with whether each cell may have a slope and whether it may be damped, or
    /// returns false if all may.
    #[inline(always)]
    pub fn find_openness(&mut self, chunk: Chunk) -> bool {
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
            let [dry, listed, closed] =
                [Flags::DRY, Flags::LISTED, Flags::CLOSED].map(|flag| u32::from(flag.0));
            let three = marks[0].iter().zip(marks[1]).zip(marks[2]);
            for (place, ((before, here), after)) in (0..chunk.count.min(CHUNK + 2)).zip(three) {
                self.masks[0][place] = factor((before | here | after) & dry | here & closed);
                self.masks[1][place] = factor((before | here | after) & (dry | listed));
            }
        }
        touched
    }

    /// Fills the first mask with whether no body touches each cell, or returns false if none does.
    #[inline(always)]
    pub fn find_unmarked(&mut self, chunk: Chunk) -> bool {
        let Some(marks) = self.slab.marks_of(chunk) else { return false };
        for (factor, &mark) in self.masks[0].iter_mut().zip(marks) {
            *factor = T::rounded(if mark == 0 { 1.0 } else { 0.0 });
        }
        true
    }
}
