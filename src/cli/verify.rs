//! `machstem verify`

use std::path::PathBuf;

use super::arguments::EngineArguments;
use crate::backend::gpu::adapters;
use crate::case::{Case, built_in_cases, combinations};
use crate::error::{Error, Result};
use crate::simulation::{BackendChoice, Engine, Options, Precision};
use crate::verify::usual::{self, Doomed};
use crate::verify::{Difference, Outcome, on_every_tiling, reference, shrunk};

#[derive(Debug, clap::Args)]
#[command(mut_arg("backend", |backend| backend.help("The backend to verify; auto takes any adapter, or else cpu")))]
#[command(mut_arg("precision", |precision| precision.help("Verify only this width of numbers")))]
pub(super) struct Arguments {
    /// Case files or built-in cases [default: every model and stencil, a large grid, and two faults]
    cases: Vec<PathBuf>,
    /// Also take every built-in case and every valid combination of gas, solver and scheme
    #[arg(long)]
    all: bool,
    /// Run each case in every tiling that a card may be given, whatever the grid's size
    #[arg(long)]
    tilings: bool,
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
    /// Whether the runs of [`usual`] are made. They could not take the changes of `--set`.
    fn takes_usual(&self) -> bool {
        self.set.is_empty() && (self.all || self.cases.is_empty())
    }

    fn cases(&self) -> Result<Vec<Case>> {
        let (mut paths, cells) = (self.cases.clone(), self.cells.max(1));
        if self.all {
            paths.extend(built_in_cases().into_iter().map(|(name, _)| name.into()));
        } else if paths.is_empty() {
            paths.extend(usual::EULER.map(PathBuf::from));
        }
        let named = paths.iter().map(|path| shrunk(path, &self.set, cells));
        let mut cases = named.collect::<Result<Vec<_>>>()?;
        if self.all {
            for combination in combinations() {
                cases.push(combination.case()?.named(combination.name()));
            }
        }
        Ok(cases)
    }

    /// The backend to verify, in each precision that is wanted and that it has.
    fn engines(&self) -> Result<Vec<(Precision, Options)>> {
        let mut options = self.engine.options();
        if options.backend == BackendChoice::Auto {
            let none = adapters::adapters().is_empty() && options.adapter.is_none();
            options.backend = if none { BackendChoice::Cpu } else { BackendChoice::Gpu };
            if none {
                note!("no GPU adapter was found, so the cpu backend is verified");
            }
        }
        let lacks_f64 = options.backend == BackendChoice::Gpu
            && !adapters::has_f64(adapters::choose(options.adapter.as_deref(), 0)?);
        let precisions = match options.precision {
            Some(precision) => vec![precision],
            None if options.backend == BackendChoice::Reference => vec![Precision::F64],
            None if lacks_f64 => vec![Precision::F32],
            None => vec![Precision::F32, Precision::F64],
        };
        let with = |one| (one, Options { precision: Some(one), ..options.clone() });
        Ok(precisions.into_iter().map(with).collect())
    }
}

/// How a device shares out the sweeps of a case.
#[derive(Clone, Copy, PartialEq)]
enum Tilings {
    /// As in a run of this case on this adapter.
    Own,
    /// As on a card, with the longest runs that it may get for a large grid.
    Longest,
    All,
}

impl Tilings {
    fn runs(self, case: &Case, options: &Options) -> Vec<Options> {
        if options.backend != BackendChoice::Gpu || self == Self::Own {
            return vec![options.clone()];
        }
        let mut runs = on_every_tiling(case, options);
        match self {
            Self::All => runs.push(options.clone()),
            _ => runs.truncate(1),
        }
        runs
    }
}

/// Makes the runs, and prints a row for each case and precision.
struct Table {
    engines: Vec<(Precision, Options)>,
    /// Of the column of names.
    width: usize,
    failures: usize,
}

impl Table {
    fn print(&self, [case, cells, steps, precision, findings, result, on]: [&str; 7]) {
        let width = self.width;
        say!(
            "{case:width$}  {cells:>7}  {steps:>5}  {precision:9}  {findings:>35}  {result:6}  {on}"
        );
    }

    fn add(&mut self, case: &Case, engine: &Engine, steps: u64, findings: &str, passed: bool) {
        self.failures += usize::from(!passed);
        let software = if engine.software { ", software" } else { "" };
        self.print([
            case.name(),
            &case.grid.cell_count().to_string(),
            &steps.to_string(),
            engine.precision.name(),
            findings,
            if passed { "pass" } else { "FAIL" },
            &format!("{}{software}", engine.adapter),
        ]);
    }

    fn compare(&mut self, case: &Case, steps: u64, tilings: Tilings) -> Result<()> {
        let truth = Outcome::of(case, &reference(), steps)?;
        // Compiling takes most of the time, and a tiling is the same code in either precision.
        let count = if tilings == Tilings::Longest { 1 } else { self.engines.len() };
        for (precision, mut options) in self.engines.clone().into_iter().take(count) {
            if options.backend == BackendChoice::Gpu && case.scheme.host_only().is_some() {
                options.backend = BackendChoice::Cpu;
            }
            let (engine, mut worst) = (options.engine(case)?, Difference::default());
            for options in tilings.runs(case, &options) {
                worst = worst.max(match Outcome::of(case, &options, steps) {
                    Ok(own) => own.difference_from(&truth),
                    Err(Error::Run(reason)) => {
                        note!("{}: {reason}", case.name());
                        Difference::INFINITE
                    }
                    Err(error) => return Err(error),
                });
            }
            let limit = Difference::limit(case, precision);
            let findings = format!(
                "{:>10.1e}  {:>5.0e}  {:>9.1e}  {:>5.0e}",
                worst.mean, limit.mean, worst.largest, limit.largest
            );
            self.add(case, &engine, truth.steps, &findings, worst.is_within(limit));
        }
        Ok(())
    }

    fn expect_fault(&mut self, Doomed { case, reason, only_in }: &Doomed) -> Result<()> {
        for (precision, options) in self.engines.clone() {
            if only_in.is_some_and(|only| only != precision) {
                continue;
            }
            let (findings, passed) = match Outcome::of(case, &options, Doomed::STEPS) {
                Err(Error::Run(said)) if said.contains(reason) => ("stops, as it must", true),
                Err(Error::Run(said)) => {
                    note!("{}: {said}", case.name());
                    ("stops for the wrong reason", false)
                }
                Err(error) => return Err(error),
                Ok(_) => ("goes on, but must stop", false),
            };
            self.add(case, &options.engine(case)?, Doomed::STEPS, findings, passed);
        }
        Ok(())
    }
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let (cases, engines) = (arguments.cases()?, arguments.engines()?);
    let varied = if arguments.takes_usual() { usual::varied()? } else { Vec::new() };
    let widths = cases.iter().chain(&varied).map(|case| case.name().chars().count());
    let mut table = Table { engines, width: widths.fold(4, usize::max), failures: 0 };
    let findings = "difference  limit    largest  limit";
    table.print(["case", "cells", "steps", "precision", findings, "result", "on"]);
    for (cases, tilings) in [(&cases, Tilings::Own), (&varied, Tilings::Longest)] {
        let tilings = if arguments.tilings { Tilings::All } else { tilings };
        cases.iter().try_for_each(|case| table.compare(case, arguments.steps, tilings))?;
    }
    if arguments.takes_usual() {
        table.compare(&usual::large()?, usual::LARGE_STEPS, Tilings::Longest)?;
        usual::doomed()?.iter().try_for_each(|doomed| table.expect_fault(doomed))?;
    }
    match table.failures {
        0 => Ok(()),
        count => Err(Error::Run(format!(
            "{count} of the runs differ from the reference by more than round-off"
        ))),
    }
}
