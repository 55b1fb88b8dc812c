//! What gravity adds to the vector sweep. Twins: `gravity_along` and `add_gravity` of `physics/euler`.

use fearless_simd::Simd;

use super::arrays::{FLOW, FluxView, GRAVITY_DU, MIDDLE, Reconstructions, W};
use super::chunk::{Chunk, Sweeper};
use super::faces::SideArrays;
use super::row::flow_numbers;
use crate::backend::host::slab::{PAD, Spot};
use crate::scheme::Rule;
use crate::simd::Real;

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// Whether a spot is the image of a cell in a wall across the sweep.
    fn is_mirrored(&self, [column, row]: Spot) -> bool {
        let (job, along) = (self.kernel.job, self.kernel.sweep.axis);
        let cell = [
            column.wrapping_sub(PAD),
            (self.slab.rows.start + row).wrapping_sub(self.slab.extent.halo),
        ];
        let (index, count) = (cell[along], job.problem.grid.cells[along]);
        index >= count
            && job.boundaries.faces[along][usize::from(index == count)][cell[1 - along]].0
                == Rule::Wall
    }

    /// Adds gravity to the velocities at mid-step. It is reversed in a wall's ghost cell.
    #[inline(never)]
    pub fn accelerate(&self, chunk: Chunk, reconstructions: &mut Reconstructions<T>) {
        let (du, last) = (0.5 * self.kernel.sweep.dt * self.kernel.gravity, chunk.count - 1);
        reconstructions[GRAVITY_DU][..=last].fill(T::rounded(du));
        let (rows, row) =
            (self.slab.rows.len(), chunk.first[1].wrapping_sub(self.slab.extent.halo));
        // Ghosts are the two ends of a chunk, unless it lies in a halo row.
        for index in (0..=last).step_by(if row < rows { last.max(1) } else { 1 }) {
            if self.is_mirrored(chunk.spot(index)) {
                reconstructions[GRAVITY_DU][index] = T::rounded(-du);
            }
        }
        for index in 0..chunk.count {
            reconstructions[MIDDLE.u][index] =
                reconstructions[MIDDLE.u][index] + reconstructions[GRAVITY_DU][index];
        }
    }

    /// Adds gravity's impulse and work to the new states.
    #[inline(never)]
    pub fn add_gravity(
        &mut self,
        chunk: Chunk,
        side: &SideArrays<T>,
        [lower, upper]: [FluxView<T>; 2],
    ) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        for index in 0..chunk.count {
            let (spot, ring) = (chunk.spot(index), side.ring);
            let mass_flux = 0.5
                * (ring.lower * lower.one(FLOW.mass, index).into()
                    + ring.upper * upper.one(FLOW.mass, index).into());
            let state = kernel.scheme.euler.unpack(self.slab.state(spot, 0).rotated(along));
            let old_density = side.cells.one(W.rho, index).into();
            let next = kernel.scheme.add_gravity(state, old_density, mass_flux, kernel.sweep);
            self.slab.set(spot, flow_numbers(along).momentum, next.momentum);
            self.slab.set(spot, flow_numbers(along).energy, next.energy);
        }
    }
}
