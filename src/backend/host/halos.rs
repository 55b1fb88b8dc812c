//! The edges of the host's slabs: their halo rows, and what open sides remember.

use super::slab::Slab;
use super::{Host, Job};
use crate::backend::Step;
use crate::grid::Axis;
use crate::physics::Flags;
use crate::scheme::Rule;
use crate::simd::Real;

impl<T: Real> Slab<T> {
    /// Before a sweep in y, fills the halo rows that lie beyond a side of the domain.
    pub(super) fn fill_side_halos(&mut self, job: &Job) {
        if job.pass.axis != Axis::Y || job.boundaries.is_periodic(Axis::Y) {
            return;
        }
        let [columns, rows] = job.problem.grid.cells;
        let on_side = [self.rows.start == 0, self.rows.end == rows];
        for end in (0..2).filter(|&end| on_side[end]) {
            (0..columns).for_each(|face| self.fill_ghosts(job, Axis::Y, end, face));
        }
    }
}

impl<T: Real> Host<T> {
    /// Fills every halo row that is a copy of a row that this process holds.
    pub(super) fn fill_halos(&mut self, job: &Job) {
        let rows = self.problem.grid.cells[1];
        let (halo, periodic) = (job.boundaries.depth, job.boundaries.is_periodic(Axis::Y));
        for target in 0..self.slabs.len() {
            let own = self.slabs[target].rows.clone();
            for to in (0..halo).chain(own.len() + halo..own.len() + 2 * halo) {
                let row = (own.start + to) as isize - halo as isize;
                let row = if periodic { row.rem_euclid(rows as isize) } else { row } as usize;
                let Some(source) = self.slab_index(row) else { continue };
                let from = self.slabs[source].spot([0, row])[1];
                match self.slabs.get_disjoint_mut([target, source]) {
                    Ok([slab, other]) => slab.copy_row(to, Some(other), from),
                    Err(_) => self.slabs[target].copy_row(to, None, from),
                }
            }
        }
    }

    /// What the open faces remember after a step.
    pub(super) fn boundary_memory(&self, step: &Step) -> Vec<[f64; 2]> {
        let boundaries = step.boundaries;
        let remembered = |(index, &old): (usize, &[f64; 2])| {
            let face = &boundaries.open[index];
            let slab = &self.slabs[self.slab_index(face.cell[1])?];
            let Rule::Open(rule) = boundaries.conditions[face.condition].rule else { return None };
            let (spot, sweeps) = (slab.spot(face.cell), self.problem.sweeps(&step.start, step.dt));
            if slab.flags(spot).has(Flags::DRY) {
                return Some(old);
            }
            let ghost = boundaries.ghost(index, 0, slab.state(spot, 0), &sweeps);
            Some(rule.remember?(&ghost, self.problem.scheme.outlet()?.atmosphere()?))
        };
        boundaries
            .memory
            .iter()
            .enumerate()
            .map(|face| remembered(face).unwrap_or_default())
            .collect()
    }

    /// The lowest and the highest rows, for the neighbouring ranks.
    pub(super) fn border_rows(&self, depth: usize) -> [Vec<f64>; 2] {
        let rows = &self.subdomain.rows;
        [rows.start, rows.end - depth].map(|first| self.records(first..first + depth))
    }

    /// Stores the rows of the neighbouring ranks.
    pub(super) fn accept_border_rows(&mut self, job: &Job, received: [Vec<f64>; 2]) {
        let (depth, rows) = (job.boundaries.depth, self.subdomain.rows.clone());
        let on_side = [rows.start == 0, rows.end == self.problem.grid.cells[1]];
        for end in (0..2).filter(|&end| !on_side[end] || job.boundaries.is_periodic(Axis::Y)) {
            let outermost = end * (self.slabs.len() - 1);
            let slab = &mut self.slabs[outermost];
            let first = end * (slab.rows.len() + depth);
            for (row, records) in (first..).zip(received[end].chunks(received[end].len() / depth)) {
                slab.write_row(row, records);
            }
        }
    }
}
