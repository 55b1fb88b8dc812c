//! `summary.json`: the facts of a run.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::folder::Folder;
use super::gauges::Gauge;
use super::names::SUMMARY;
use crate::error::{Error, Result};
use crate::simulation::Repairs;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It reached its end time or its `max_steps`.
    Finished,
    /// It was asked to stop, and can be resumed.
    Interrupted,
    /// The flow, the device or the disk stopped it.
    Failed,
}

/// The integrals of the conserved quantities over the domain, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Totals {
    /// At the start.
    pub initial: BTreeMap<String, f64>,
    /// At the end; after a failure, those of the last good step. They are NaN, or `null` in the
    /// file, if the step that failed overwrote that state.
    #[serde(rename = "final")]
    pub last: BTreeMap<String, f64>,
}

/// The facts of a run, as `summary.json` holds them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The version of this file's layout.
    pub format: u32,
    /// The version of machstem.
    pub version: &'static str,
    /// The case's title.
    pub title: String,
    /// How the run ended.
    pub status: Status,
    /// Why it failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// `gpu`, `cpu` or `reference`.
    pub backend: String,
    /// The device or processor that did the stepping.
    pub adapter: String,
    /// Whether the adapter is a GPU imitated in software.
    pub software_adapter: bool,
    /// `f32` or `f64`.
    pub precision: String,
    /// The number of cells in each direction.
    pub cells: Vec<usize>,
    /// The number of steps taken.
    pub steps: u64,
    /// The time reached.
    pub time: f64,
    /// The number of frames.
    pub frames: usize,
    /// The time spent stepping, with the device's work finished and without output.
    pub solver_seconds: f64,
    /// The time that the run took, with its set-up, output and pictures.
    pub wall_seconds: f64,
    /// Cells times steps over `solver_seconds`.
    pub cell_updates_per_second: f64,
    /// The conserved totals.
    pub totals: Totals,
    /// The energy that the gas has given to moving walls, if there are bodies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub work_on_bodies: Option<f64>,
    /// How often the solver had to depart from its scheme.
    pub repairs: Repairs,
    /// All that the run warned of, each as it was printed.
    pub warnings: Vec<String>,
    /// What each probe saw, by name.
    pub probes: BTreeMap<String, Gauge>,
}

/// What a later command needs of a stored summary.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct StoredSummary {
    pub status: Status,
    pub precision: String,
}

impl Summary {
    pub(crate) const FORMAT: u32 = 1;

    /// The summary in a results folder, if it has one.
    pub(crate) fn read(folder: &Path) -> Option<StoredSummary> {
        serde_json::from_slice(&std::fs::read(folder.join(SUMMARY)).ok()?).ok()
    }

    pub(crate) fn conclude(&mut self, outcome: &Result<()>) {
        (self.status, self.error) = match outcome {
            Ok(()) => (Status::Finished, None),
            Err(Error::Interrupted(_)) => (Status::Interrupted, None),
            Err(error) => (Status::Failed, Some(error.to_string())),
        };
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result<()> {
        write_json(folder, SUMMARY, self)
    }
}

pub(crate) fn write_json(folder: &Folder, name: &str, value: &impl Serialize) -> Result<()> {
    folder.write(name, |file| {
        serde_json::to_writer_pretty(&mut *file, value)?;
        writeln!(file)
    })
}
