//! The optional last stage of a step on a 1-D grid: one tridiagonal system along the line.
//!
//! In WGSL a scheme that has this stage defines
//!
//! ```text
//! fn implicit_row(before: Site, here: Site, after: Site) -> real4   // the fields of `Row`
//! fn corrected(before: Site, here: Site, after: Site, unknowns: vec3<real>) -> State
//! ```

use super::{Site, State, Sweep};

/// One cell's equation: `lower` x₋ + `diagonal` x + `upper` x₊ = `right`.
/// It must be diagonally dominant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub lower: f64,
    pub diagonal: f64,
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
