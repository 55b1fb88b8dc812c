//! Text to a validated [`Case`].

use std::ops::Range;
use std::sync::Arc;

use crate::bodies::Body;
use crate::error::Result;
use crate::grid::{Grid, Sides};
use crate::physics::{Fixed, Model, State};
pub(crate) use crate::scheme::Splitting;
use crate::scheme::{Boundary, Scheme};

/// A validated problem: equations, grid, initial state, boundaries, bodies and wanted output.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) model: Arc<dyn Model>,
    pub(crate) scheme: Arc<dyn Scheme>,
    pub(crate) cfl: f64,
    pub(crate) splitting: Splitting,
    pub(crate) grid: Grid,
    pub(crate) boundaries: Sides<Boundary>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) gravity: [f64; 2],
    pub(crate) time: Time,
    pub(crate) output: Output,
    /// The case as run, with overrides and defaults filled in.
    pub(crate) resolved: serde_json::Value,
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
    pub formats: Vec<crate::output::Format>,
    /// None means the default pictures.
    pub images: Vec<crate::render::ImageSpec>,
    /// The wall-clock time between checkpoints.
    pub checkpoint_seconds: f64,
    pub probes: Vec<Probe>,
    /// Whether each cell's peak pressure and impulse are tracked, because a picture shows them.
    pub peaks: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub name: String,
    pub at: [f64; 2],
}

impl Case {
    /// The conserved state of every cell in these rows at the start, row by row.
    pub(crate) fn initial_states(&self, _rows: Range<usize>) -> Result<Vec<State>> {
        Ok(Vec::new())
    }

    /// Whether cells carry fixed data. Axial symmetry needs none: the sweep knows the radius.
    pub(crate) fn has_fixed(&self) -> bool {
        false
    }

    /// The fixed data of a cell; [`Fixed::UNIT`] if there is none.
    pub(crate) fn fixed(&self, _cell: [usize; 2]) -> Fixed {
        Fixed::UNIT
    }
}
