//! Sums the states on the device. The kernel is in `backend/totals.wgsl`.

use super::Gpu;
use crate::error::Result;
use crate::physics::State;

/// The rows that one invocation sums.
pub(super) const SUMMED_ROWS: usize = 256;

impl Gpu {
    /// See [`Backend::sum`](crate::backend::Backend::sum).
    pub(super) fn sum_slabs(&mut self) -> Result<State> {
        let (layout, pass) = (self.problem.layout, self.problem.passes(0)[0]);
        let (first, state) = (self.program.samples.end, 4 * layout.units());
        let mut parts = Vec::new();
        for slab in 0..self.slabs.list.len() {
            let bands = self.slabs.list[slab].rows.len().div_ceil(SUMMED_ROWS);
            let invocations = bands * self.problem.grid.cells[0];
            let end = first + 2 * invocations * state;
            self.bindings.reserve(&self.device, &mut self.commands, end)?;
            self.run_on("sum_columns", slab, (pass, self.slabs.current), invocations);
            let bytes =
                self.commands.read(&[(&self.bindings.table, self.device.span(first..end))])?;
            let numbers = self.device.decode(&bytes);
            parts.push(State::compensated_sum(numbers.chunks(state).map(|sum| layout.state(sum))));
        }
        Ok(State::compensated_sum(parts))
    }
}
