//! Stage 3: the fluxes through a chunk of faces. Twins: `godunov.rs` and `face.rs` of `physics/euler`.
//!
//! Each step is a loop of its own. In one long loop the processor could not overlap the chains of
//! dependent operations of successive vectors. A step that cannot do a face leaves NaN as its mass
//! flux. The last step lists these faces for the scalar scheme, with those that may need the
//! positivity limiter.

use fearless_simd::Simd;

use super::arrays::{
    Batch, DAMPING, FLOW, Fluxes, GRAVITY_DU, HALF_MIXTURE_SLOPES, HALF_SLOPE, SCALAR_FLUXES,
    UPPER_AREA, VOLUME_FLUX, WEIGHT,
};
use super::chunk::{Chunk, Sweeper};
use super::real::{one_primitive, one_scalars, store_flow, stored_cell};
use super::sides::SideArrays;
use super::strong::StrongSolver;
use crate::grid::Axis;
use crate::physics::euler::{Cell, Linear, Stiffened};
use crate::physics::{Diagnostics, Flags, Stages};
use crate::simd::Real;

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// The faces above the cells of `chunk`.
    #[inline(never)]
    pub fn faces(
        &mut self,
        chunk: Chunk,
        sides: [SideArrays<T>; 2],
        (fluxes, batch): (&mut Fluxes<T>, &mut Batch<T>),
    ) {
        let (kernel, count, listed) = (self.kernel, chunk.count, &mut self.listed);
        if kernel.job.problem.is_radial(kernel.job.pass.axis)
            && sides[0].cells.one(UPPER_AREA, 0).into() == 0.0
        {
            return (0..=VOLUME_FLUX).for_each(|variable| fluxes[variable].fill(T::rounded(0.0)));
        }
        if kernel.settings.threshold == 0.0 {
            listed.fill::<S, T>(count);
        } else {
            by_gas!(kernel, weak_fluxes(sides, count, fluxes, listed));
        }
        match kernel.strong_solver {
            _ if listed.is_empty() => {}
            Some(StrongSolver::Exact) => {
                vectorized!(kernel, kernel.exact_fluxes(sides, (listed, batch), fluxes));
            }
            Some(StrongSolver::Hllc) => {
                vectorized!(kernel, kernel.hllc_fluxes(sides, listed, fluxes));
            }
            None => {
                listed.indices().for_each(|index| fluxes[FLOW.mass][index] = T::rounded(f64::NAN))
            }
        }
        if kernel.settings.damping {
            specialized!(kernel, damp_odd_even(sides, count, fluxes));
        }
        if kernel.mixed {
            vectorized!(kernel, kernel.mixture_fluxes(sides, count, fluxes));
        }
        if kernel.settings.damping && kernel.strong_solver.is_some() && !listed.is_empty() {
            by_gas!(kernel, damp_shocks(sides, listed, fluxes));
        }
        specialized!(kernel, list_doubtful(sides, count, fluxes, listed));
        if !listed.is_empty() {
            self.scalar_faces(chunk, &sides, fluxes);
        }
        for k in kernel.scheme.euler.carried.passive() {
            vectorized!(kernel, kernel.passive_fluxes((k, count), sides, fluxes));
        }
    }

    pub fn scalar_cell(&self, side: &SideArrays<T>, index: usize) -> Cell {
        let (kernel, fixed) = (self.kernel, self.kernel.one_fixed(side.cells, index));
        let mut cell = stored_cell(side.cells, kernel.scalars, index, fixed);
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

    /// Does the listed faces from the start, with the scalar scheme.
    #[inline(never)]
    fn scalar_faces(&mut self, chunk: Chunk, sides: &[SideArrays<T>; 2], fluxes: &mut Fluxes<T>) {
        let kernel = self.kernel;
        for index in self.listed.indices() {
            let (below, above) = (chunk.spot(index), self.along(chunk.spot(index), 1));
            if (self.slab.flags(below) | self.slab.flags(above)).has(Flags::DRY) {
                (0..=VOLUME_FLUX).for_each(|variable| fluxes[variable][index] = T::rounded(0.0));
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
}
