//! Takes a chunk through the stages within cells, and hands to the scalar scheme what vectors cannot
//! do: cells near the end of a law's range, and those that bodies touch.

use fearless_simd::Simd;

use super::Kernel;
use super::arrays::{CellView, Cells, FluxView, Reconstructions, SCALAR_FLUXES, VOLUME_FLUX};
use super::listed::Listed;
use super::real::{one_flow, one_scalars, store_cell};
use super::scratch::Arrays;
use super::sides::SideArrays;
use crate::backend::host::SweepOutput;
use crate::backend::host::slab::{Slab, Spot};
use crate::physics::eos::{Eos, with_law};
use crate::physics::euler::Face;
use crate::physics::{Diagnostics, Fixed, Flags, Stages};
use crate::simd::Real;

/// Some consecutive cells of one row of a slab.
#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub first: Spot,
    pub count: usize,
}

/// A sweep over one slab.
pub(super) struct Sweeper<'a, S, T> {
    pub kernel: &'a Kernel<'a, S>,
    pub slab: &'a mut Slab<T>,
    pub output: &'a mut SweepOutput,
    /// Factors of 0 or 1 for the cells of a chunk near a body.
    pub masks: Arrays<T, 2>,
    pub listed: Listed,
    pub indices: Vec<usize>,
    pub fastest: [f64; 2],
}

impl Chunk {
    pub fn spot(self, index: usize) -> Spot {
        [self.first[0] + index, self.first[1]]
    }
}

impl<'a, S: Simd, T: Real> Sweeper<'a, S, T> {
    pub fn new(
        kernel: &'a Kernel<'a, S>,
        slab: &'a mut Slab<T>,
        output: &'a mut SweepOutput,
    ) -> Self {
        Self {
            kernel,
            slab,
            output,
            masks: Arrays::new(),
            listed: Listed::NONE,
            indices: Vec::new(),
            fastest: [0.0; 2],
        }
    }

    /// The spot `steps` further along the sweep.
    pub fn along(&self, mut spot: Spot, steps: isize) -> Spot {
        spot[self.kernel.sweep.axis] = spot[self.kernel.sweep.axis].wrapping_add_signed(steps);
        spot
    }

    /// Stage 1 for a real gas, with the momentum in direction `along` first. Leaves in `indices`
    /// those that it could not do.
    #[inline(never)]
    pub fn real_cells(&mut self, chunk: Chunk, along: usize, cells: &mut Cells<T>) {
        let (kernel, count, row) = (self.kernel, chunk.count, self.slab.row(chunk.first, along));
        vectorized!(kernel, kernel.before_law(&row, count, cells));
        with_law!(kernel.scheme.euler.eos, law => vectorized!(kernel, kernel.apply_law(law, count, cells)));
        self.indices.clear();
        vectorized!(kernel, kernel.after_law(count, cells, &mut self.indices));
    }

    /// Floors and faults are reported at the indices in `updated`.
    #[inline(never)]
    pub fn cells(&mut self, chunk: Chunk, updated: std::ops::Range<usize>, cells: &mut Cells<T>) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        if kernel.perfect {
            let row = self.slab.row(chunk.first, along);
            self.indices.clear();
            vectorized!(kernel, kernel.cells(&row, chunk.count, cells, &mut self.indices));
        } else {
            self.real_cells(chunk, along, cells);
        }
        for &index in &self.indices {
            let (spot, mut diagnostics) = (chunk.spot(index), Diagnostics::default());
            let (axis, state) = (kernel.job.pass.axis, self.slab.state(spot, 0));
            let site = kernel.job.problem.site(axis, 0, state, Fixed::UNIT, Flags::default());
            let cell = kernel.scheme.floored_cell(&site, kernel.sweep, &mut diagnostics);
            if kernel.perfect {
                // The vector has applied the floor, which only rounding can hide from the scalar.
                diagnostics.floor = true;
            } else {
                store_cell(kernel.scheme, &cell, cells, index);
            }
            if let Some(cell) = self.slab.wet_cell(spot).filter(|_| updated.contains(&index)) {
                self.slab.report(kernel.job, diagnostics, cell, &mut self.output.reduction);
            }
        }
        if kernel.areas {
            vectorized!(kernel, self.fill_areas(chunk, cells));
        }
        if kernel.gravity != 0.0 {
            self.weigh(chunk, cells);
        }
        for k in kernel.scheme.euler.carried.passive() {
            let row = self.slab.row(chunk.first, along);
            vectorized!(kernel, kernel.passive_cells(k, &row, chunk.count, cells));
        }
    }

    #[inline(never)]
    pub fn reconstruct(
        &mut self,
        chunk: Chunk,
        cells: [CellView<T>; 3],
        reconstructions: &mut Reconstructions<T>,
    ) {
        let kernel = self.kernel;
        let touched = self.slab.extent.layout.flags && vectorized!(kernel, self.fill_masks(chunk));
        let masks = touched.then(|| self.masks.from(0));
        specialized!(kernel, reconstruct(cells, chunk.count, masks, reconstructions));
        for k in kernel.scheme.euler.carried.passive() {
            vectorized!(
                kernel,
                kernel.passive_arrivals((k, chunk.count), cells, masks, reconstructions)
            );
        }
        if let Eos::Mixture(law) = kernel.scheme.euler.eos {
            vectorized!(
                kernel,
                kernel.mixture_arrivals(law, cells[1], chunk.count, reconstructions)
            );
        }
        if kernel.gravity != 0.0 {
            self.accelerate(chunk, reconstructions);
        }
    }

    #[inline(never)]
    pub fn update(&mut self, chunk: Chunk, side: &SideArrays<T>, fluxes: [FluxView<T>; 2]) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        let mut row = self.slab.row(chunk.first, along);
        vectorized!(
            kernel,
            kernel.update((side.cells, side.reconstructions), fluxes, chunk.count, &mut row)
        );
        for k in 0..kernel.scalars {
            vectorized!(kernel, kernel.update_scalar((k, chunk.count), *side, fluxes, &mut row));
        }
        if kernel.gravity != 0.0 {
            self.add_gravity(chunk, side, fluxes);
        }
        let indices = self.slab.marked_indices(chunk);
        if indices.is_empty() {
            return;
        }
        vectorized!(kernel, self.slab.restore_marked(chunk, side.cells, along));
        for index in indices {
            let mark = self.slab.mark(chunk.spot(index));
            if Flags(mark as u8).has(Flags::CUT) {
                let cell = self.scalar_cell(side, index);
                let excess = fluxes.map(|fluxes| {
                    let face = Face {
                        flux: one_flow(fluxes, index),
                        scalar_fluxes: one_scalars(fluxes, (SCALAR_FLUXES, kernel.scalars), index),
                        volume_flux: fluxes.one(VOLUME_FLUX, index).into(),
                        ..Face::default()
                    };
                    kernel.scheme.excess(&cell, &face, kernel.sweep)
                });
                self.output.excess.push((mark >> 8, excess));
            }
        }
    }
}
