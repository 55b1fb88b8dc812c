//! Takes a chunk through each stage, and hands to the scalar scheme what vectors cannot do: cells
//! near the end of a law's range, the positivity limiter, and the cells that bodies touch.

use fearless_simd::Simd;

use super::Kernel;
use super::arrays::{
    CellView, Cells, DAMPING, FluxView, Fluxes, GRAVITY_DU, HALF_MIXTURE_SLOPES, HALF_SLOPE,
    Reconstructions, SCALAR_FLUXES, VOLUME_FLUX, WEIGHT,
};
use super::faces::{SideArrays, Unfinished, one_primitive};
use super::real::{one_flow, one_scalars, store_cell, store_flow, stored_cell};
use super::scratch::{Arrays, CHUNK};
use crate::backend::host::SweepOutput;
use crate::backend::host::slab::{Slab, Spot};
use crate::grid::Axis;
use crate::physics::eos::{Eos, with_law};
use crate::physics::euler::{Cell, Face, Linear, Stiffened};
use crate::physics::{Diagnostics, Fixed, Flags, Stages};
use crate::scheme::Rule;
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
    unfinished: Unfinished,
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
        let unfinished = Unfinished { vectors: [(0, 0); CHUNK / 2 + 2], count: 0 };
        Self {
            kernel,
            slab,
            output,
            masks: Arrays::new(),
            unfinished,
            indices: Vec::new(),
            fastest: [0.0; 2],
        }
    }

    /// The spot `steps` further along the sweep.
    pub fn along(&self, mut spot: Spot, steps: isize) -> Spot {
        spot[self.kernel.sweep.axis] = spot[self.kernel.sweep.axis].wrapping_add_signed(steps);
        spot
    }

    /// The face areas of a row of the slab along `axis`.
    pub fn ring(&self, axis: Axis, row: usize) -> Fixed {
        let job = self.kernel.job;
        if !job.problem.is_radial(axis) {
            return Fixed::UNIT;
        }
        let index = (self.slab.rows.start + row) as isize - self.slab.extent.halo as isize;
        let outside = index < 0 || index as usize >= job.problem.grid.cells[1];
        let walled = outside && job.boundaries.faces[1][usize::from(index >= 0)][0].0 == Rule::Wall;
        job.problem.ring(index, if walled { Flags::MIRRORED } else { Flags::default() })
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
        let (kernel, ring) = (self.kernel, self.ring(self.kernel.job.pass.axis, chunk.first[1]));
        let touched = self.slab.extent.layout.flags && vectorized!(kernel, self.fill_masks(chunk));
        let masks = touched.then(|| self.masks.from(0));
        let extent = (chunk.count, ring);
        specialized!(kernel, reconstruct(cells, extent, masks, reconstructions));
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

    fn scalar_cell(&self, side: &SideArrays<T>, index: usize) -> Cell {
        let (kernel, mut cell) =
            (self.kernel, stored_cell(side.cells, self.kernel.scalars, index, side.ring));
        if kernel.perfect {
            cell.gas = Stiffened::perfect(kernel.gamma);
        }
        if kernel.gravity != 0.0 {
            cell.weight = side.cells.one(WEIGHT, index).into();
            if side.reconstructions.one(GRAVITY_DU, index).into() * kernel.gravity < 0.0 {
                cell.flags = Flags::MIRRORED;
            }
        }
        cell
    }

    /// The faces above the cells of `chunk`.
    #[inline(never)]
    pub fn faces(&mut self, chunk: Chunk, sides: &[SideArrays<T>; 2], fluxes: &mut Fluxes<T>) {
        let kernel = self.kernel;
        if sides[0].ring.upper == 0.0 {
            return (0..=VOLUME_FLUX).for_each(|variable| fluxes[variable].fill(T::rounded(0.0)));
        }
        specialized!(kernel, weak_faces(*sides, chunk.count, fluxes, &mut self.unfinished));
        if kernel.perfect && self.unfinished.count > 0 {
            vectorized!(kernel, kernel.strong_faces(sides, fluxes, &mut self.unfinished));
        }
        if self.unfinished.count > 0 {
            self.scalar_faces(chunk, sides, fluxes);
        }
        for k in kernel.scheme.euler.carried.passive() {
            vectorized!(kernel, kernel.passive_fluxes((k, chunk.count), *sides, fluxes));
        }
    }

    /// The faces that the vectors have left unfinished.
    #[inline(never)]
    fn scalar_faces(&mut self, chunk: Chunk, sides: &[SideArrays<T>; 2], fluxes: &mut Fluxes<T>) {
        let kernel = self.kernel;
        self.indices.clear();
        for &(first, lanes) in &self.unfinished.vectors[..self.unfinished.count] {
            super::list_lanes(lanes.into(), first as usize, chunk.count, &mut self.indices);
        }
        for &index in &self.indices {
            let (below, above) = (chunk.spot(index), self.along(chunk.spot(index), 1));
            if (self.slab.flags(below) | self.slab.flags(above)).has(Flags::DRY) {
                continue;
            }
            let [a, b] = sides.each_ref().map(|side| -> (Cell, Linear) {
                let (cell, undamped) = (
                    self.scalar_cell(side, index),
                    side.reconstructions.one(DAMPING, index).into() == 0.0,
                );
                let mixture = (HALF_MIXTURE_SLOPES, if kernel.mixed { 2 } else { 0 });
                let slopes = (
                    2.0 * one_primitive(HALF_SLOPE, side.reconstructions, index),
                    2.0 * one_scalars(side.reconstructions, mixture, index),
                );
                (cell, kernel.scheme.with_slope(&cell, slopes, undamped, kernel.sweep))
            });
            let mut diagnostics = Diagnostics::default();
            let face =
                kernel.scheme.face((&a.0, &a.1), (&b.0, &b.1), kernel.sweep, &mut diagnostics);
            store_flow(face.flux, fluxes, index);
            for k in 0..kernel.scalars {
                fluxes[SCALAR_FLUXES + k][index] = T::rounded(face.scalar_fluxes[k]);
            }
            fluxes[VOLUME_FLUX][index] = T::rounded(face.volume_flux);

            // In x a chunk's first face is the last one of the chunk before it.
            let axis = kernel.job.pass.axis;
            let own = self.slab.wet_cell(below).filter(|_| index > 0 || axis == Axis::Y);
            let on_side = |cell: &[usize; 2]| {
                cell[axis as usize] == 0 && !kernel.job.boundaries.is_periodic(axis)
            };
            if let Some(cell) = own.or(self.slab.wet_cell(above).filter(on_side)) {
                self.slab.report(kernel.job, diagnostics, cell, &mut self.output.reduction);
            }
        }
    }

    #[inline(never)]
    pub fn update(&mut self, chunk: Chunk, side: &SideArrays<T>, fluxes: [FluxView<T>; 2]) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        let mut row = self.slab.row(chunk.first, along);
        vectorized!(
            kernel,
            kernel.update(
                (side.cells, side.reconstructions),
                fluxes,
                (chunk.count, side.ring),
                &mut row
            )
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
