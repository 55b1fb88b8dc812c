//! The implicit stage of a step, on the one row of a 1-D grid.

use super::Job;
use super::slab::{Real, Slab};
use crate::grid::Axis;
use crate::physics::Implicit;
use crate::scheme::{Survey, solve_line};

impl<T: Real> Slab<T> {
    /// Corrects the states that the sweep left, and inspects them.
    pub(super) fn solve_implicit(&mut self, job: &Job, stage: &dyn Implicit, survey: &mut Survey) {
        self.fill_row_ghosts(job, 0);
        let places = -1..=self.shape.columns as isize;
        let sites: Vec<_> = places.map(|place| self.site(job, 0, place)).collect();
        let around = |column: usize| [0, 1, 2].map(|k| &sites[column + k]);
        let sweep = &job.sweeps[0];
        let rows = (0..self.shape.columns).map(|column| stage.row(around(column), sweep)).collect();
        let unknowns = solve_line(rows, job.edges.is_periodic(Axis::X));
        for (column, &unknowns) in unknowns.array_windows().enumerate() {
            let state = stage.corrected(around(column), unknowns, sweep);
            self.set_state(self.spot([column, 0]), 0, state);
            self.finish_cell(job, [column, 0], survey);
        }
    }
}
