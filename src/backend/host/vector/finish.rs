//! Inspects the new states at the end of a step: their signal speeds, what cells accumulate, and
//! whether any is bad.

use fearless_simd::Simd;

use super::arrays::Cells;
use super::chunk::{Chunk, Sweeper};
use super::signals::COUNTED;
use crate::backend::host::slab::Spot;
use crate::grid::Axis;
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
        let (kernel, layout, ring) =
            (self.kernel, self.slab.extent.layout, self.ring(Axis::Y, chunk.first[1]));
        let mut touched = layout.flags && vectorized!(kernel, self.find_unmarked(chunk));
        if !kernel.perfect {
            // Undisturbed gas calls its law once.
            if !touched
                && layout.accumulated.is_empty()
                && self.slab.repeats(chunk.first, chunk.spot(1), chunk.count - 1)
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
        let (counted, mut row) =
            (touched.then(|| self.masks.from(0)), self.slab.row(chunk.first, 0));
        let (extent, cells) = ((chunk.count, ring), (!kernel.perfect).then(|| cells.from(0)));
        if let Some(cells) = cells {
            let tension = vectorized!(kernel, kernel.tension(cells, chunk.count, counted));
            self.output.reduction.tension = self.output.reduction.tension.max(tension as f32);
        }
        let speeds = match cells {
            Some(cells) => Some(vectorized!(kernel, kernel.real_speeds(cells, extent, counted))),
            None => vectorized!(kernel, kernel.speeds(&row, extent, counted)),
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
