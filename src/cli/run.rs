//! `machstem run`: a case to a folder of results.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::arguments::{CaseArguments, EngineArguments};
use super::progress::Progress;
use crate::case::Case;
use crate::choice::name_of;
use crate::digits::significant;
use crate::driver::{Event, RunOptions, run_watched};
use crate::error::{Error, Result};
use crate::output::{Summary, names};
use crate::render::moment;
use crate::simulation::Engine;

const MOST_GAUGES: usize = 12;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// The folder of results [default: out/CASE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    engine: EngineArguments,
    /// Go on from the folder's checkpoint
    #[arg(long)]
    resume: bool,
    /// Replace an unfinished run
    #[arg(long)]
    force: bool,
    /// Print only warnings and errors
    #[arg(long, short)]
    quiet: bool,
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let case = arguments.case.load()?;
    let out = arguments.out.unwrap_or_else(|| Path::new("out").join(&case.name));
    let options = RunOptions {
        engine: arguments.engine.options(),
        resume: arguments.resume,
        force: arguments.force,
        ..RunOptions::new(out)
    };
    #[cfg(feature = "mpi")]
    let options = match crate::simulation::ranks::team() {
        Some(team) => {
            let engine = crate::simulation::Options { across_ranks: true, ..options.engine };
            RunOptions { engine, stop: Arc::clone(&team.stop), ..options }
        }
        None => options,
    };
    catch_signals(&options.stop)
        .map_err(|error| Error::Run(format!("cannot listen for Ctrl-C: {error}")))?;

    let mut progress = (!arguments.quiet).then(|| Progress::new(&case));
    let summary = run_watched(&case, &options, &mut |event| match (event, &mut progress) {
        (Event::Notice(text), _) => note!("{text}"),
        (Event::Started(engine), Some(_)) => introduce(&case, engine),
        (Event::Advanced { time, steps }, Some(progress)) => progress.show(time, steps),
        (Event::Drawing, Some(progress)) => progress.clear(),
        (_, None) => {}
    })?;
    if !arguments.quiet {
        say!(
            "Reached {} in {} steps and {} s of stepping: {} million cell updates a second.",
            moment(&case, summary.time),
            summary.steps,
            significant(summary.solver_seconds, 3),
            significant(summary.cell_updates_per_second / 1e6, 3)
        );
        print_gauges(&case, &summary);
        say!("Results: {}", options.out.join(names::REPORT).display());
    }
    Ok(())
}

/// A hang-up is left alone, so that `nohup` keeps its meaning.
pub(super) fn catch_signals(stop: &Arc<AtomicBool>) -> std::io::Result<()> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(stop))?;
    }
    // Caught, a limit on file size fails the write, as a full disk does, and kills nothing.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    Ok(())
}

fn introduce(case: &Case, engine: &Engine) {
    let cells: Vec<_> = case.grid.counts().iter().map(usize::to_string).collect();
    note!("{}: {} cells", case.title.replace(char::is_control, " "), cells.join(" x "));
    let kind = if engine.software { ", a software adapter" } else { "" };
    let reason = engine.reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
    let (backend, precision) = (name_of(&engine.backend), name_of(&engine.precision));
    note!("Backend {backend} in {precision} on {}{kind}{reason}", engine.adapter);
}

/// What the probes read, if they are pressure gauges and few enough to take in at a glance.
fn print_gauges(case: &Case, summary: &Summary) {
    if case.model.gas().is_none() || case.output.probes.len() > MOST_GAUGES {
        return;
    }
    for probe in &case.output.probes {
        let Some(gauge) = summary.probes.get(&probe.name) else { continue };
        let reading = gauge.arrival_time.map_or("no front came".into(), |arrival| {
            let [arrival, peak, impulse] =
                [arrival, gauge.peak_overpressure, gauge.impulse].map(|x| significant(x, 4));
            format!("arrival {arrival}, peak overpressure {peak}, impulse {impulse}")
        });
        say!("Probe {:?}: {reading}", probe.name);
    }
}
