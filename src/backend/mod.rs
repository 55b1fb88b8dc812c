//! Holds the state of the grid and runs sweeps over it.
//!
//! A backend holds a range of rows as slabs, each with halo rows that are refreshed before a sweep
//! in y. Slabs are what threads share out, what keeps a GPU's buffers within its limits, and what
//! MPI ranks own.

mod bandwidth;
pub(crate) mod gpu;
pub(crate) mod host;
mod layout;
mod link;
mod precision;
mod problem;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use bandwidth::host_bandwidth;
pub(crate) use layout::Layout;
#[cfg(feature = "mpi")]
pub(crate) use link::Link;
pub(crate) use link::{Subdomain, split_rows};
pub use precision::Precision;
pub(crate) use problem::{Moment, Pass, PassKind, Problem, Step, Stepped};

use crate::error::Result;
use crate::geometry::StepCuts;
use crate::scheme::{Boundaries, Clock};

/// Steps whose lengths the backend chooses by itself.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub start: Moment,
    pub clock: Clock,
    pub most_steps: u64,
    pub boundaries: &'a Boundaries,
    /// The least signals: those of the ghost cells that never change, and those that are foreseen.
    pub ghost_signals: [f32; 4],
    /// The lists of fixed bodies, for the batch's first step and for its second.
    pub cuts: Option<[&'a Arc<StepCuts>; 2]>,
}

pub(crate) trait Backend: Send {
    /// Stores whole rows of records, as [`Layout`] orders them.
    fn write(&mut self, rows: Range<usize>, records: &[f64]) -> Result<()>;

    fn read(&mut self, rows: Range<usize>) -> Result<Vec<f64>>;

    fn step(&mut self, step: &Step) -> Result<Stepped>;

    /// Whether [`Backend::batch`] is worth calling.
    fn takes_batches(&self) -> bool {
        false
    }

    /// Takes steps without the host's help. Each comes with the ticks that remain after it, and
    /// the last carries the memory and the reduction over them all. None are taken if the first needs the host.
    fn batch(&mut self, _batch: &Batch) -> Result<Vec<(u64, Stepped)>> {
        Ok(Vec::new())
    }
}
