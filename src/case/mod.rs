//! Text to a validated [`Case`].

mod average;
mod bodies;
mod boundaries;
mod domain;
mod files;
pub(crate) mod image_spec;
mod images;
mod initial;
mod limits;
mod load;
mod models;
mod output;
mod problem;
mod read;
mod reader;
mod schema;
mod shapes;
mod span;
#[cfg(test)]
mod tests;
mod text;
mod typical;
mod variables;
mod warnings;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use files::{built_in_case, built_in_cases};
pub(crate) use image_spec::{ColourMap, ImageSpec, Levels, Style};
use initial::Initial;
pub(crate) use models::combinations;
use reader::Place;
pub(crate) use schema::schema;

use crate::bodies::Body;
use crate::error::Result;
use crate::geometry::WallOrder;
use crate::grid::{Grid, Sides};
use crate::physics::{Accumulated, Fixed, Model, State};
use crate::scheme::{Boundary, Scheme, Splitting};

/// A validated problem: equations, grid, initial state, boundaries, bodies and wanted output.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) topic: String,
    pub(crate) model: Arc<dyn Model>,
    pub(crate) scheme: Arc<dyn Scheme>,
    pub(crate) cfl: f64,
    pub(crate) splitting: Splitting,
    pub(crate) walls: WallOrder,
    /// Whether it has second-order walls without asking for them.
    pub(crate) has_default_walls: bool,
    pub(crate) grid: Grid,
    pub(crate) boundaries: Sides<Boundary>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) gravity: [f64; 2],
    pub(crate) time: Time,
    pub(crate) output: Output,
    /// The case as run, with overrides and defaults filled in.
    pub(crate) resolved: serde_json::Value,
    initial: Arc<Initial>,
    /// The warnings that came up while it was read.
    remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Time {
    pub end: f64,
    pub dt: Option<f64>,
    pub max_steps: Option<u64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Output {
    /// The time of each frame, increasing from 0 to the end.
    pub times: Vec<f64>,
    pub formats: Vec<Format>,
    /// Of the fields in frames.
    pub precision: crate::backend::Precision,
    /// None means the default pictures.
    pub images: Vec<ImageSpec>,
    /// The wall-clock time between checkpoints.
    pub checkpoint_seconds: f64,
    pub probes: Vec<Probe>,
    /// The fields that each cell accumulates, because a picture shows them.
    pub accumulated: Accumulated,
}

/// A kind of file that is written for every frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Png,
    Vti,
    Npz,
    Csv,
}

#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub name: String,
    pub at: [f64; 2],
    place: Place,
}

impl Case {
    /// The name of its file without the ending, or of the built-in case.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The heading of its pictures and report.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// A point in the user's terms, as `x = 0.5, y = 1`.
    pub(crate) fn describe(&self, point: [f64; 2]) -> String {
        self.initial.domain.describe(point)
    }

    /// The conserved state of every cell in these rows at the start, row by row.
    pub(crate) fn initial_states(&self, rows: Range<usize>) -> Result<Vec<State>> {
        self.initial.states(rows)
    }

    /// The first state at a point of a cell, if it differs from the cell's mean and there is no
    /// jump in the cell.
    pub(crate) fn smooth_state_at(&self, point: [f64; 2], cell: [usize; 2]) -> Option<State> {
        self.initial.smooth_state_at(point, cell)
    }

    /// The same rows without the blasts, if there are any and the other layers make a state.
    pub(crate) fn states_without_blasts(&self, rows: Range<usize>) -> Option<Vec<State>> {
        self.initial.has_blast().then(|| self.initial.without_blasts().states(rows).ok())?
    }

    /// Whether cells carry fixed data. Axial symmetry needs none: the sweep knows the radius.
    pub(crate) fn has_fixed(&self) -> bool {
        self.initial.fixed.is_some()
    }

    /// The fixed data of a cell; [`Fixed::UNIT`] if there is none.
    pub(crate) fn fixed(&self, cell: [usize; 2]) -> Fixed {
        self.initial.fixed(cell)
    }
}
