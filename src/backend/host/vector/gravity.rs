//! What gravity adds to the vector sweep. Twins: `pull` and `fall` of `physics/euler`.

use fearless_simd::Simd;

use super::chunk::{Chunk, Sweeper};
use super::faces::Side;
use super::scratch::{FluxView, KICK, MIDDLE, Profiles, RHO};
use crate::backend::host::slab::{PAD, Real, Spot};
use crate::scheme::Rule;

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// Whether a spot is the image of a cell in a wall across the sweep.
    fn is_mirrored(&self, [column, row]: Spot) -> bool {
        let (job, along) = (self.kernel.job, self.kernel.sweep.axis);
        let cell = [
            column.wrapping_sub(PAD),
            (self.slab.rows.start + row).wrapping_sub(self.slab.shape.halo),
        ];
        let (place, count) = (cell[along], job.problem.grid.cells[along]);
        place >= count
            && job.edges.faces[along][usize::from(place == count)][cell[1 - along]].0 == Rule::Wall
    }

    /// Speeds up the values at mid-step. A wall's ghost is pulled the other way.
    #[inline(never)]
    pub fn kick(&self, chunk: Chunk, profiles: &mut Profiles<T>) {
        let (kick, last) = (0.5 * self.kernel.sweep.dt * self.kernel.pull, chunk.count - 1);
        profiles[KICK][..=last].fill(T::rounded(kick));
        let (rows, row) = (self.slab.rows.len(), chunk.first[1].wrapping_sub(self.slab.shape.halo));
        // Ghosts are the two ends of a chunk, unless it lies in a halo row.
        for place in (0..=last).step_by(if row < rows { last.max(1) } else { 1 }) {
            if self.is_mirrored(chunk.spot(place)) {
                profiles[KICK][place] = T::rounded(-kick);
            }
        }
        for place in 0..chunk.count {
            profiles[MIDDLE + 1][place] = profiles[MIDDLE + 1][place] + profiles[KICK][place];
        }
    }

    /// Adds gravity's impulse and work to the new states.
    #[inline(never)]
    pub fn fall(&mut self, chunk: Chunk, side: &Side<T>, [lower, upper]: [FluxView<T>; 2]) {
        let (kernel, along) = (self.kernel, self.kernel.sweep.axis);
        for place in 0..chunk.count {
            let (spot, ring) = (chunk.spot(place), side.ring);
            let mass_flux = 0.5
                * (ring.lower * lower.one(0, place).into()
                    + ring.upper * upper.one(0, place).into());
            let state = self.slab.state(spot, 0);
            let turned = if along == 0 { state } else { state.swapped() };
            let fallen = kernel.scheme.fall(
                turned,
                side.cells.one(RHO, place).into(),
                mass_flux,
                kernel.sweep,
            );
            self.slab.set(spot, 1 + along, fallen[1]);
            self.slab.set(spot, 3, fallen[3]);
        }
    }
}
