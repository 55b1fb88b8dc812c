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
mod variables;
mod warnings;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use files::{built_in_case, built_in_cases};
pub(crate) use image_spec::{ColourMap, ImageSpec, Levels, Style};
use initial::Initial;
pub(crate) use models::combinations;
use reader::{Node, Place, Read, Session};
pub(crate) use schema::schema;

use crate::bodies::Body;
use crate::error::{Error, Result};
use crate::grid::{Grid, Sides};
use crate::physics::{Fixed, Model, State};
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
    /// None means the default pictures.
    pub images: Vec<ImageSpec>,
    /// The wall-clock time between checkpoints.
    pub checkpoint_seconds: f64,
    pub probes: Vec<Probe>,
    /// Whether each cell's peak pressure and impulse are tracked, because a picture shows them.
    pub peaks: bool,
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
    /// Reads a case file, or the built-in case of this name.
    ///
    /// ```
    /// let case = machstem::Case::open("sod")?;
    /// assert_eq!(case.name(), "sod");
    /// # Ok::<(), machstem::Error>(())
    /// ```
    pub fn open(path_or_name: impl AsRef<Path>) -> Result<Self> {
        Self::load(path_or_name, &[])
    }

    /// As [`Case::open`], with changes such as `grid.cells=[800,160]`, as `--set` takes them.
    pub fn load(path_or_name: impl AsRef<Path>, overrides: &[String]) -> Result<Self> {
        let path = path_or_name.as_ref();
        let shown = path.display().to_string();
        // A folder may have the name of a built-in case, as the results of one do.
        if !path.exists() || path.is_dir() {
            let file = format!("{shown}.json");
            if built_in_case(&shown).is_err() && Path::new(&file).is_file() {
                let message = format!("there is no case `{shown}`\nhelp: did you mean `{file}`?");
                return Err(Error::Input(message));
            }
            return Self::built_in(&shown, overrides);
        }
        let refuse = |cause| Error::Input(format!("cannot read {shown}: {cause}"));
        let bytes = text::read(path).map_err(|error| refuse(error.to_string()))?;
        let text = text::decode(&bytes).ok_or_else(|| refuse("it is not a text file".into()))?;
        Self::from_text(text, &shown, path.parent().map(Path::to_owned), overrides)
    }

    /// The built-in case of this name, whatever files there are.
    pub(crate) fn built_in(name: &str, overrides: &[String]) -> Result<Self> {
        let missing = |what| Error::Input(format!("there is no case file or {what}"));
        let (name, text) = built_in_case(name).map_err(missing)?;
        Self::from_text(text.into(), &format!("{name}.json"), None, overrides)
    }

    /// Reads a case from its text. Paths in it are relative to the working folder.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').to_owned();
        Self::from_text(text, "case", Some(PathBuf::new()), &[])
    }

    pub(crate) fn from_text(
        text: String,
        file: &str,
        folder: Option<PathBuf>,
        overrides: &[String],
    ) -> Result<Self> {
        let session = Session::new(folder);
        let name = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        // The name is that of the results folder, which dots alone would put elsewhere.
        let name = if name.trim_matches('.').is_empty() { "case" } else { &name };
        let case = Node::parse(&Place::start(file, text, &session)).and_then(|mut root| {
            let outcomes: Vec<_> = overrides.iter().map(|argument| root.set(argument)).collect();
            read::SECTIONS.iter().for_each(|section| root.provide_section(section));
            let case = read::read(&root, name);
            outcomes.into_iter().collect::<Read<()>>().and(case)
        });
        session.conclude(case)
    }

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

    /// Whether cells carry fixed data. Axial symmetry needs none: the sweep knows the radius.
    pub(crate) fn has_fixed(&self) -> bool {
        self.initial.fixed.is_some()
    }

    /// The fixed data of a cell; [`Fixed::UNIT`] if there is none.
    pub(crate) fn fixed(&self, cell: [usize; 2]) -> Fixed {
        self.initial.fixed(cell)
    }
}
