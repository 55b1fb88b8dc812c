//! The implicit pass of a step, on the one row of a 1-D grid.

use super::Job;
use super::slab::Slab;
use crate::grid::Axis;
use crate::scheme::{Reduction, solve_line};
use crate::simd::Real;

impl<T: Real> Slab<T> {
    /// Corrects the states that the sweep left, and inspects them.
    pub(super) fn solve_implicit(&mut self, job: &Job, reduction: &mut Reduction) {
        let Some(stage) = job.problem.scheme.implicit() else { return };
        self.fill_row_ghosts(job, 0);
        let indices = -1..=self.extent.columns as isize;
        let sites: Vec<_> = indices.map(|index| self.site(job, 0, index)).collect();
        let around = |column: usize| [0, 1, 2].map(|k| &sites[column + k]);
        let sweep = &job.sweeps[0];
        let rows =
            (0..self.extent.columns).map(|column| stage.row(around(column), sweep)).collect();
        let unknowns = solve_line(rows, job.boundaries.is_periodic(Axis::X));
        for (column, &unknowns) in unknowns.array_windows().enumerate() {
            let state = stage.corrected(around(column), unknowns, sweep);
            self.set_state(self.spot([column, 0]), 0, state);
            self.finish_cell(job, [column, 0], reduction);
        }
    }
}
