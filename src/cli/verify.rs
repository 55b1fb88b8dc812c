//! `machstem verify`

use std::path::PathBuf;

use super::arguments::EngineArguments;
use crate::backend::gpu::adapters;
use crate::case::{Case, built_in_cases, combinations};
use crate::error::{Error, Result};
use crate::simulation::{BackendChoice, Options, Precision};
use crate::verify::{Outcome, reference, shrunk, tolerance};

/// Between them: both sweeps, strong shocks, a moving body, an axis and a timed inflow.
const USUAL: [&str; 5] = ["sod", "quadrants", "liftoff", "sedov-axial", "double-mach"];

#[derive(Debug, clap::Args)]
#[command(mut_arg("backend", |backend| backend.help("The backend to verify; auto takes any adapter, or else cpu")))]
#[command(mut_arg("precision", |precision| precision.help("Verify only this width of numbers")))]
pub(super) struct Arguments {
    /// Case files or built-in cases [default: a few that cover the main features]
    cases: Vec<PathBuf>,
    /// Also take every built-in case and every valid combination of gas, solver and scheme
    #[arg(long)]
    all: bool,
    /// Change a key of each case that is named
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Shrink larger grids to about this many cells
    #[arg(long, value_name = "N", default_value_t = 4000)]
    cells: usize,
    /// The steps to take
    #[arg(long, value_name = "N", default_value_t = 20)]
    steps: u64,
    #[command(flatten)]
    engine: EngineArguments,
}

impl Arguments {
    fn cases(&self) -> Result<Vec<Case>> {
        let mut paths = self.cases.clone();
        if self.all {
            paths.extend(built_in_cases().into_iter().map(|(name, _)| name.into()));
        } else if paths.is_empty() {
            paths.extend(USUAL.map(PathBuf::from));
        }
        let named = paths.iter().map(|path| shrunk(path, &self.set, self.cells.max(1)));
        let combined = if self.all { combinations() } else { Vec::new() };
        named
            .chain(
                combined
                    .iter()
                    .map(|combination| Ok(combination.case()?.named(combination.name()))),
            )
            .collect()
    }
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let (cases, mut options) = (arguments.cases()?, arguments.engine.options());
    if options.backend == BackendChoice::Auto {
        let none = adapters::adapters().is_empty() && options.adapter.is_none();
        options.backend = if none { BackendChoice::Cpu } else { BackendChoice::Gpu };
        if none {
            note!("no GPU adapter was found, so the cpu backend is verified");
        }
    }
    let on_gpu = options.backend == BackendChoice::Gpu;
    let precisions = match options.precision {
        Some(precision) => vec![precision],
        None if options.backend == BackendChoice::Reference => vec![Precision::F64],
        None if on_gpu && !adapters::has_f64(adapters::choose(options.adapter.as_deref(), 0)?) => {
            vec![Precision::F32]
        }
        None => vec![Precision::F32, Precision::F64],
    };

    let width = cases.iter().map(|case| case.name().chars().count()).max().unwrap_or(0).max(4);
    let mut failures = 0;
    say!(
        "{:width$}  {:>7}  {:>5}  precision  difference    limit  result  on",
        "case",
        "cells",
        "steps"
    );
    for case in &cases {
        let truth = Outcome::of(case, &reference(), arguments.steps)?;
        let backend = if on_gpu && case.scheme.host_only().is_some() {
            BackendChoice::Cpu
        } else {
            options.backend
        };
        for &precision in &precisions {
            let options = Options { backend, precision: Some(precision), ..options.clone() };
            let engine = options.engine(case)?;
            let difference = match Outcome::of(case, &options, arguments.steps) {
                Ok(own) => own.difference_from(&truth),
                Err(Error::Run(reason)) => {
                    note!("{}: {reason}", case.name());
                    f64::INFINITY
                }
                Err(error) => return Err(error),
            };
            let agrees = difference <= tolerance(precision);
            failures += usize::from(!agrees);
            say!(
                "{:width$}  {:>7}  {:>5}  {:9}  {difference:>10.1e}  {:>7.0e}  {:6}  {}{}",
                case.name(),
                case.grid.cell_count(),
                truth.steps,
                precision.name(),
                tolerance(precision),
                if agrees { "pass" } else { "FAIL" },
                engine.adapter,
                if engine.software { ", software" } else { "" },
            );
        }
    }
    if failures > 0 {
        return Err(Error::Run(format!(
            "{failures} of the runs differ from the reference by more than round-off"
        )));
    }
    Ok(())
}
