//! Records the implicit pass of a step, whose kernels are in `scheme/tridiagonal.wgsl`.

use super::Gpu;
use crate::backend::Pass;

pub(super) const KERNELS: [&str; 4] = ["write_rows", "reduce_out", "reduce_back", "correct_cells"];

/// The reals of the table that each cell needs: two copies of its row.
pub(super) const REALS_PER_CELL: usize = 8;

/// The strongest coupling that a row may have fades by e in 1,000 cells, so to nothing over this.
const LONGEST_STRIDE: usize = 1 << 16;

impl Gpu {
    /// Follows the one sweep of a 1-D step. Like a sweep, it moves the state to the other buffer.
    pub(super) fn record_implicit_pass(&mut self, pass: Pass) {
        let (bound, columns) = ((pass, self.slabs.current), self.problem.grid.cells[0]);
        let reach = if self.periodic[0] { LONGEST_STRIDE } else { columns.min(LONGEST_STRIDE) };
        self.run_on("write_rows", 0, bound, columns);
        for _ in 0..reach.next_power_of_two().ilog2().div_ceil(2) {
            self.run_on("reduce_out", 0, bound, columns);
            self.run_on("reduce_back", 0, bound, columns);
        }
        self.run_on("correct_cells", 0, bound, columns);
        self.slabs.current ^= 1;
    }
}
