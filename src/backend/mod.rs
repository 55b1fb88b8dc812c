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

use std::borrow::Cow;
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
use crate::physics::State;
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

/// A step that is sent off before the outcome of the one before it is known.
#[derive(Clone, Copy)]
pub(crate) struct Planned<'a> {
    pub step: Step<'a>,
    /// Unless it is the first, it is taken only if the fastest signal before it lies in this range.
    pub valid_signals: [f32; 2],
    /// As [`Batch::ghost_signals`].
    pub ghost_signals: [f32; 4],
}

/// A copy of some rows, which any thread may read while the backend goes on.
pub(crate) enum Snapshot {
    /// The records, and how many numbers a row has.
    Records(Vec<f64>, usize),
    /// Makes the records of some of the rows from what a device stores.
    Packed(Box<dyn Fn(Range<usize>) -> Vec<f64> + Send + Sync>),
}

impl Snapshot {
    /// The records of these rows, counted from its first.
    pub fn records(&self, rows: Range<usize>) -> Cow<'_, [f64]> {
        match self {
            Self::Records(all, width) => Cow::Borrowed(&all[rows.start * width..rows.end * width]),
            Self::Packed(unpack) => Cow::Owned(unpack(rows)),
        }
    }
}

pub(crate) trait Backend: Send {
    /// Stores whole rows of records, as [`Layout`] orders them.
    fn write(&mut self, rows: Range<usize>, records: &[f64]) -> Result<()>;

    fn read(&mut self, rows: Range<usize>) -> Result<Vec<f64>>;

    /// The records of these cells. It is quickest if they are sorted by row and then by column.
    fn read_cells(&mut self, cells: &[[usize; 2]], problem: &Problem) -> Result<Vec<f64>> {
        let (width, mut records) = (problem.layout.width(), Vec::new());
        for in_row in cells.chunk_by(|a, b| a[1] == b[1]) {
            let row = self.read(in_row[0][1]..in_row[0][1] + 1)?;
            records.extend(in_row.iter().flat_map(|cell| &row[cell[0] * width..][..width]));
        }
        Ok(records)
    }

    /// How many rows a snapshot should have, if each costs a wait and so they had best be large.
    fn snapshot_rows(&self) -> Option<usize> {
        None
    }

    fn snapshot(&mut self, rows: Range<usize>) -> Result<Snapshot> {
        let records = self.read(rows.clone())?;
        let width = records.len() / rows.len();
        Ok(Snapshot::Records(records, width))
    }

    /// The sum of the states of all cells that are not dry, in the volumes of the cut-cell lists
    /// and with each cell taken as whole; `None` if the host may as well read them and add them up.
    fn sum(&mut self) -> Result<Option<State>> {
        Ok(None)
    }

    fn step(&mut self, step: &Step) -> Result<Stepped>;

    /// How many steps the next batch should have; zero if the backend takes them only one by one.
    fn batch_steps(&self) -> usize {
        0
    }

    /// Takes steps without the host's help. Each comes with the ticks that remain after it, and
    /// the last carries the memory and the reduction over them all. None are taken if the first needs the host.
    fn batch(&mut self, _batch: &Batch) -> Result<Vec<(u64, Stepped)>> {
        Ok(Vec::new())
    }

    /// Starts a step and does not wait for it. False if it must wait for the next batch.
    fn enqueue(&mut self, _planned: &Planned) -> Result<bool> {
        Ok(false)
    }

    /// Waits for the enqueued steps, and returns those that were taken, as [`Self::batch`] does.
    fn collect(&mut self, _boundaries: &Boundaries) -> Result<Vec<Stepped>> {
        Ok(Vec::new())
    }
}
