//! The optional last stage of a step on a 1-D grid: one tridiagonal system along the line.
//! Twin: `physics/implicit.wgsl`.

use super::{Site, State, Sweep};

/// One cell's equation: x + `lower` (x − x₋) + `upper` (x − x₊) = `right`.
/// The two couplings lie between 0 and 10⁶.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub lower: f64,
    pub upper: f64,
    pub right: f64,
}

/// Runs after the sweep, on a cell and its two neighbours as the sweep left them; it can hand over
/// more than the state in [`Site::slope`]. Beyond a side that is not periodic, the unknown is that
/// of the cell at the edge.
pub(crate) trait Implicit: Send + Sync {
    fn row(&self, sites: [&Site; 3], sweep: &Sweep) -> Row;

    /// The middle cell's final state, given the solution in the three cells.
    fn corrected(&self, sites: [&Site; 3], unknowns: [f64; 3], sweep: &Sweep) -> State;
}
