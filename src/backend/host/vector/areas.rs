//! The areas of cells' faces in a duct, along a radius in 1-D, and in the rings of an axial grid.

use fearless_simd::Simd;

use super::Kernel;
use super::arrays::{CellView, Cells, LOWER_AREA, UPPER_AREA};
use super::chunk::{Chunk, Sweeper};
use crate::backend::Problem;
use crate::grid::Axis;
use crate::physics::{Fixed, Flags};
use crate::scheme::Rule;
use crate::simd::{Lanes, Real};

/// The areas of the two faces of cells, over the cells' mean areas.
#[derive(Clone, Copy)]
pub(super) struct Areas<S: Simd, T: Real> {
    pub lower: Lanes<S, T>,
    pub upper: Lanes<S, T>,
}

impl<S: Simd, T: Real> Areas<S, T> {
    /// h A′/A.
    #[inline(always)]
    pub fn change(self) -> Lanes<S, T> {
        self.upper - self.lower
    }

    #[inline(always)]
    pub fn mean(self) -> Lanes<S, T> {
        (self.lower + self.upper) * 0.5
    }
}

/// The direction along which the area changes, if there is one.
pub(super) fn widening_axis(problem: &Problem) -> Option<Axis> {
    if problem.layout.fixed { Some(Axis::X) } else { problem.is_radial(Axis::Y).then_some(Axis::Y) }
}

impl<S: Simd> Kernel<'_, S> {
    #[inline(always)]
    pub(super) fn load_areas<T: Real>(&self, cells: CellView<T>, index: usize) -> Areas<S, T> {
        let lower = cells.load(self.simd, LOWER_AREA, index);
        Areas { lower, upper: cells.load(self.simd, UPPER_AREA, index) }
    }

    /// The areas along the sweep, which are 1 if it has none.
    #[inline(always)]
    pub(super) fn sweep_areas<T: Real>(&self, cells: CellView<T>, index: usize) -> Areas<S, T> {
        let one = Lanes::splat(self.simd, 1.0);
        if self.areas { self.load_areas(cells, index) } else { Areas { lower: one, upper: one } }
    }

    /// The same for one cell, as the scalar scheme takes them.
    pub(super) fn one_fixed<T: Real>(&self, cells: CellView<T>, index: usize) -> Fixed {
        if !self.areas {
            return Fixed::UNIT;
        }
        let [lower, upper] = [LOWER_AREA, UPPER_AREA].map(|array| cells.one(array, index).into());
        Fixed { lower, upper, ..Fixed::UNIT }
    }
}

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// The face areas of a row of rings.
    fn ring(&self, row: usize) -> Fixed {
        let job = self.kernel.job;
        let index = (self.slab.rows.start + row) as isize - self.slab.extent.halo as isize;
        let outside = index < 0 || index as usize >= job.problem.grid.cells[1];
        let walled = outside && job.boundaries.faces[1][usize::from(index >= 0)][0].0 == Rule::Wall;
        job.problem.ring(index, if walled { Flags::MIRRORED } else { Flags::default() })
    }

    /// Gives the cells their areas along the [`widening_axis`].
    #[inline(always)]
    pub fn fill_areas(&mut self, chunk: Chunk, cells: &mut Cells<T>) {
        let (layout, count) = (self.slab.extent.layout, chunk.count);
        if layout.fixed {
            let row = self.slab.row(chunk.first, 0);
            for (number, array) in (layout.fixed_at()..).zip([LOWER_AREA, UPPER_AREA]) {
                cells[array][..count].copy_from_slice(row.slice(number, count));
            }
        } else {
            let ring = self.ring(chunk.first[1]);
            cells[LOWER_AREA][..count].fill(T::rounded(ring.lower));
            cells[UPPER_AREA][..count].fill(T::rounded(ring.upper));
        }
    }
}
