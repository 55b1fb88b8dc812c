//! Inspects the new states at the end of a step: their signal speeds, what cells accumulate, and
//! whether any is bad.

use fearless_simd::Simd;

use super::arrays::Cells;
use super::chunk::{Chunk, Sweeper};
use super::signals::COUNTED;
use crate::backend::host::slab::Spot;
use crate::simd::Real;

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// The scalar scheme says what is wrong with a cell, if anything is.
    fn finish_one(&mut self, spot: Spot) {
        if let Some(cell) = self.slab.wet_cell(spot).filter(|_| self.slab.mark(spot) == 0) {
            self.slab.finish_cell(self.kernel.job, cell, &mut self.output.reduction);
        }
    }

    /// `cells` is room to work in.
    #[inline(never)]
    pub fn finish(&mut self, mut chunk: Chunk, cells: &mut Cells<T>) {
        let (kernel, layout) = (self.kernel, self.slab.extent.layout);
        let mut touched = layout.flags && vectorized!(kernel, self.find_unmarked(chunk));
        if !kernel.perfect {
            // Undisturbed gas calls its law once, unless its signals depend on a duct's areas.
            if !touched
                && !layout.fixed
                && layout.accumulated.is_empty()
                && self.slab.row(chunk.first, 0).repeats(0, 1, chunk.count - 1)
            {
                chunk.count = 1;
            }
            self.real_cells(chunk, 0, cells);
            for turn in 0..self.indices.len() {
                if !std::mem::replace(&mut touched, true) {
                    self.masks[COUNTED].fill(T::rounded(1.0));
                }
                self.masks[COUNTED][self.indices[turn]] = T::rounded(0.0);
                self.finish_one(chunk.spot(self.indices[turn]));
            }
        }
        if kernel.widening.is_some() {
            vectorized!(kernel, self.fill_areas(chunk, cells));
        }
        let (counted, mut row) =
            (touched.then(|| self.masks.from(0)), self.slab.row(chunk.first, 0));
        let (count, view) = (chunk.count, cells.from(0));
        let cells = (!kernel.perfect).then_some(view);
        if let Some(cells) = cells {
            let tension = vectorized!(kernel, kernel.tension(cells, chunk.count, counted));
            self.output.reduction.tension = self.output.reduction.tension.max(tension as f32);
        }
        let speeds = match cells {
            Some(cells) => Some(vectorized!(kernel, kernel.real_speeds(cells, count, counted))),
            None => vectorized!(kernel, kernel.speeds((&row, view), count, counted)),
        };
        let Some(speeds) = speeds else {
            return (0..chunk.count).for_each(|index| self.finish_one(chunk.spot(index)));
        };
        self.fastest = [0, 1].map(|axis| self.fastest[axis].max(speeds[axis]));
        if !layout.accumulated.is_empty() {
            vectorized!(kernel, kernel.accumulate(&mut row, cells, chunk.count, counted));
        }
    }
}
