//! What gravity adds to the vector sweep. Twin: `physics/euler/gravity.rs`.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{
    Cells, FLOW, FluxView, GAS, GRAVITY_DU, MIDDLE, RESERVE, Reconstructions, SLOWNESS, SOUND,
    VOLUME, W, WEIGHT,
};
use super::chunk::{Chunk, Sweeper};
use super::listed::list_lanes;
use super::row::{Row, flow_numbers};
use super::scratch::vectors;
use super::sides::SideArrays;
use crate::backend::host::slab::{PAD, Spot};
use crate::physics::euler::Method;
use crate::physics::euler::tuning::{BALANCED_WEIGHT_LIMIT, GRAVITY_COOLING_CAP};
use crate::physics::{Diagnostics, Flags};
use crate::scheme::Rule;
use crate::simd::{Lanes, Real};

impl<S: Simd> Kernel<'_, S> {
    #[inline(always)]
    fn weigh_cells<T: Real>(self, count: usize, cells: &mut Cells<T>) {
        let simd = self.simd;
        for index in vectors::<S, T>(count) {
            let view = cells.from(0);
            let (p, volume) = (view.load(simd, W.p, index), view.load(simd, VOLUME, index));
            let (gamma, p_inf) = match self.perfect {
                true => (p.all(self.gamma), p.all(0.0)),
                false => (view.load(simd, GAS.gamma, index), view.load(simd, GAS.p_inf, index)),
            };
            let (whole, scale) =
                (view.load(simd, W.rho, index) * (self.gravity * self.sweep.h), p + p_inf);
            let weight = whole * (-(whole.abs() / scale) + BALANCED_WEIGHT_LIMIT).clamp_to_unit();
            let raised = p + weight * (weight / scale) * (1.0 / 12.0);
            let sound = (gamma * (raised + p_inf) * volume).sqrt();
            weight.store(&mut cells[WEIGHT], index);
            raised.store(&mut cells[W.p], index);
            sound.store(&mut cells[SOUND], index);
            sound.recip().store(&mut cells[SLOWNESS], index);
        }
    }

    /// Adds the sources where they surely leave enough heat, and lists the other cells in `cold`.
    #[inline(always)]
    fn add_gravity<T: Real>(
        self,
        side: SideArrays<T>,
        [lower, upper]: [FluxView<T>; 2],
        (row, count): (&mut Row<T>, usize),
        cold: &mut Vec<usize>,
    ) {
        let (simd, numbers) = (self.simd, flow_numbers(self.sweep.axis));
        for index in vectors::<S, T>(count) {
            let (flow, areas) = (row.load(simd, index), self.sweep_areas(side.cells, index));
            let impulse = (side.cells.load(simd, W.rho, index) + flow.mass)
                * (0.5 * self.gravity * self.sweep.dt);
            let mass_flux = lower.load(simd, FLOW.mass, index) * areas.lower
                + upper.load(simd, FLOW.mass, index) * areas.upper;
            let (work, volume) =
                (mass_flux * (0.5 * self.gravity * self.sweep.h), flow.mass.recip());
            let cooling = impulse * (flow.momentum + impulse * 0.5) * volume - work;
            let spare = match self.perfect {
                true => {
                    flow.energy
                        - flow.momentum.mul_add(flow.momentum, flow.transverse * flow.transverse)
                            * volume
                            * 0.5
                }
                false => side.cells.load(simd, RESERVE, index),
            };
            let warm = cooling.below(spare * GRAVITY_COOLING_CAP) & volume.all(0.0).below(volume);
            row.store_number(
                numbers.momentum,
                index,
                Lanes::choose(warm, flow.momentum + impulse, flow.momentum),
            );
            row.store_number(
                numbers.energy,
                index,
                Lanes::choose(warm, flow.energy + work, flow.energy),
            );
            if warm.any_false() {
                list_lanes((!warm).to_bitmask(), index, count, cold);
            }
        }
    }
}

impl<S: Simd, T: Real> Sweeper<'_, S, T> {
    /// Whether a spot is the image of a cell in a wall across the sweep.
    fn is_mirrored(&self, [column, row]: Spot) -> bool {
        let (job, along) = (self.kernel.job, self.kernel.sweep.axis);
        let cell = [
            column.wrapping_sub(PAD),
            (self.slab.rows.start + row).wrapping_sub(self.slab.extent.halo),
        ];
        let (index, count) = (cell[along], job.problem.grid.cells[along]);
        let end = usize::from(index.cast_signed() >= 0);
        index >= count && job.boundaries.faces[along][end][cell[1 - along]].0 == Rule::Wall
    }

    /// The indices of such images in a chunk. Gravity is reversed in them.
    fn mirrored(&self, chunk: Chunk) -> impl Iterator<Item = usize> {
        // Ghosts are the two cells at each end of a chunk, unless it lies in a halo row.
        let in_halo = chunk.first[1].wrapping_sub(self.slab.extent.halo) >= self.slab.rows.len();
        let leading = if in_halo { chunk.count } else { chunk.count.min(2) };
        let ends = (0..leading).chain(leading.max(chunk.count.saturating_sub(2))..chunk.count);
        ends.filter(move |&index| self.is_mirrored(chunk.spot(index)))
    }

    /// Gives the cells their weights.
    #[inline(never)]
    pub fn weigh(&self, chunk: Chunk, cells: &mut Cells<T>) {
        vectorized!(self.kernel, self.kernel.weigh_cells(chunk.count, cells));
        for index in self.mirrored(chunk) {
            cells[WEIGHT][index] = T::rounded(-cells[WEIGHT][index].into());
        }
    }

    /// Adds gravity to the velocities at mid-step, unless the method is of first order.
    #[inline(never)]
    pub fn accelerate(&self, chunk: Chunk, reconstructions: &mut Reconstructions<T>) {
        let du = 0.5 * self.kernel.sweep.dt * self.kernel.gravity;
        reconstructions[GRAVITY_DU][..chunk.count].fill(T::rounded(du));
        for index in self.mirrored(chunk) {
            reconstructions[GRAVITY_DU][index] = T::rounded(-du);
        }
        if self.kernel.settings.method == Method::Godunov {
            return;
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
        let mut row = self.slab.row(chunk.first, along);
        self.indices.clear();
        vectorized!(
            kernel,
            kernel.add_gravity(*side, [lower, upper], (&mut row, chunk.count), &mut self.indices)
        );
        for &index in &self.indices {
            let (spot, areas, mut diagnostics) =
                (chunk.spot(index), kernel.one_fixed(side.cells, index), Diagnostics::default());
            let mass_flux = 0.5
                * (areas.lower * lower.one(FLOW.mass, index).into()
                    + areas.upper * upper.one(FLOW.mass, index).into());
            let state = kernel.scheme.euler.unpack(self.slab.state(spot, 0).rotated(along));
            let masses = [side.cells.one(W.rho, index).into(), mass_flux];
            let next = kernel.scheme.add_gravity(state, masses, kernel.sweep, &mut diagnostics);
            self.slab.set(spot, flow_numbers(along).momentum, next.momentum);
            self.slab.set(spot, flow_numbers(along).energy, next.energy);
            if diagnostics.floor
                && let Some(cell) = self.slab.wet_cell(spot)
                && !self.slab.flags(spot).has(Flags::CUT)
            {
                self.slab.report(kernel.job, diagnostics, cell, &mut self.output.reduction);
            }
        }
    }
}
