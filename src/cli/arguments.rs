//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::case::Case;
use crate::error::Result;
use crate::simulation::{BackendChoice, Options, Precision};

/// Which case, and what to change in it.
#[derive(Debug, clap::Args)]
pub(super) struct CaseArguments {
    /// A case file, or the name of a built-in case
    pub case: PathBuf,
    /// Change a key of the case, as in grid.cells=[800,160] or scheme.method=godunov
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
}

impl CaseArguments {
    pub fn load(&self) -> Result<Case> {
        Case::load(&self.case, &self.set)
    }
}

/// What does the stepping.
#[derive(Debug, clap::Args)]
pub(super) struct EngineArguments {
    /// What does the stepping; auto takes a hardware GPU for a large grid, or else cpu
    #[arg(long, value_enum, default_value = "auto", ignore_case = true)]
    pub backend: BackendChoice,
    /// The width of numbers [default: f32 on gpu, otherwise f64]
    #[arg(long, value_enum, ignore_case = true)]
    pub precision: Option<Precision>,
    /// Part of the name of a GPU, as `machstem devices` lists them
    #[arg(long, value_name = "NAME")]
    pub adapter: Option<String>,
    /// How many CPU threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl EngineArguments {
    pub fn options(&self) -> Options {
        Options {
            backend: self.backend,
            precision: self.precision,
            adapter: self.adapter.clone(),
            threads: self.threads.map(NonZeroUsize::get),
            ..Options::default()
        }
    }
}
