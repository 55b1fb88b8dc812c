//! A whole run: from a case to a folder of results.

mod ledger;
mod memory;
mod outlook;
mod repairs;
mod stepping;
mod warnings;
mod writer;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use self::ledger::{Ledger, Restart};
pub(crate) use self::memory::{drawing_threads, require_memory};
pub(crate) use self::outlook::Outlook;
use self::stepping::Stepping;
pub(crate) use self::warnings::Event;
use self::warnings::Watcher;
use self::writer::Writer;
use crate::case::Case;
use crate::choice::name_of;
use crate::error::{Error, Result};
use crate::output::{self, Contents, Folder, Logs, Status, Summary, gauges, names};
use crate::render::{Pictures, moment, rounding_noise};
use crate::report;
use crate::simulation::{BackendChoice, Options, Precision, Simulation};

/// Where and how [`run`] runs a case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The folder of results.
    pub out: PathBuf,
    /// What does the stepping.
    pub engine: Options,
    /// Go on from the folder's checkpoint, if it has one.
    pub resume: bool,
    /// Replace an unfinished run, or files that have the names of results.
    pub force: bool,
    /// Set from another thread, this makes the run write a checkpoint and return
    /// [`Error::Interrupted`]. The run clears it; setting it again skips the pictures.
    pub stop: Arc<AtomicBool>,
}

impl RunOptions {
    /// A new run into the folder `out`, on the best backend of this machine.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        let (engine, stop) = Default::default();
        Self { out: out.into(), engine, resume: false, force: false, stop }
    }
}

/// Runs a case and writes its frames, tables, pictures and report into a folder.
///
/// ```
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let folder = tempfile::tempdir()?;
/// let case = machstem::Case::load("sod", &["grid.cells=[100]".to_owned()])?;
/// let summary = machstem::run(&case, &machstem::RunOptions::new(folder.path()))?;
///
/// // No wave has reached the ends of the tube.
/// let totals = summary.totals;
/// assert!((totals.last["mass"] / totals.initial["mass"] - 1.0).abs() < 1e-6);
/// assert!(folder.path().join("index.html").exists());
/// # Ok(())
/// # }
/// ```
///
/// # Errors
///
/// A run that fails or is interrupted keeps what it wrote, and says so in `summary.json`.
pub fn run(case: &Case, options: &RunOptions) -> Result<Summary> {
    run_watched(case, options, &mut |_| {})
}

pub(crate) fn run_watched(
    case: &Case,
    options: &RunOptions,
    watch: &mut dyn FnMut(Event),
) -> Result<Summary> {
    let (untimed, mut watcher) = (Instant::now(), Watcher::new(watch));
    let checkpoint = options.resume.then(|| options.out.join(names::CHECKPOINT));
    let earlier = checkpoint.and_then(|path| Restart::as_begun(&path, case));
    for key in earlier.iter().flat_map(|earlier| &earlier.1) {
        watcher.tell(Event::Notice(format!("the run keeps the `{key}` that it began with")));
    }
    let case = earlier.as_ref().map_or(case, |earlier| &earlier.0);
    require_memory(case, &options.engine)?;
    let (engine, outlook) = (options.engine.engine(case)?, Outlook::new(case, 1 << 14)?);
    let single = engine.precision == Precision::F32;
    let mut costs = outlook.warnings(&options.out, single);
    if single && engine.backend == BackendChoice::Cpu {
        costs.extend(outlook.underflow_warning());
    }
    case.warnings().into_iter().chain(costs).for_each(|warning| watcher.warn(warning));
    let folder = claim_folder(options)?;
    let (simulation, ledger) = start(case, options, &folder, &mut watcher)?;
    watcher.tell(Event::Started(simulation.engine()));
    output::write_json(&folder, names::CASE, &case.resolved)?;

    let noise = rounding_noise(simulation.engine().precision);
    let pictures = Pictures::new(case, &folder, folder.path(), noise)?;
    let logs = Logs::open(&folder, case, &simulation.field_names(), ledger.log_lengths)?;
    let mut stepping = Stepping { case, simulation, ledger, logs, watcher, untimed };
    let stepped = std::thread::scope(|scope| {
        let frames = (stepping.ledger.frames.clone(), stepping.simulation.field_names());
        let writer = Writer::spawn(scope, case, &folder, &pictures, frames);
        let stepped = stepping.run(&writer, &options.stop);
        // These rows come after the last checkpoint, so a resumed run writes them anew.
        let flushed = stepping.logs.flush_bodies(&mut stepping.ledger.loads);
        // A writer that failed is the reason why the stepping stopped.
        writer.finish().and(stepped).and(flushed)
    });
    stepping.watcher.tell(Event::Drawing);
    if !matches!(stepped, Ok(()) | Err(Error::Interrupted(_))) {
        stepping.settle_totals();
    }
    for warning in repairs::warnings(&summarise(&stepping), stepping.simulation.tension()) {
        stepping.watcher.warn(warning);
    }
    let mut summary = summarise(&stepping);
    let times = stepping.ledger.frames;
    // The pictures have the memory of the cells.
    drop(stepping.simulation);

    let drawn = output::write_lists(&folder, case, &times).and_then(|()| {
        let probes = folder.join(names::PROBES);
        summary.probes = gauges::read(&probes, case, noise).map_err(Error::writing(&probes))?;
        let threads = drawing_threads(case, options.engine.threads).map_err(Error::Run)?;
        pictures.finish(&Vec::from_iter(0..times.len()), threads, &options.stop)
    });
    options.stop.store(false, Ordering::Relaxed);
    let (albums, drawn) = match drawn {
        Ok(albums) => (albums, Ok(())),
        Err(error) => (Vec::new(), Err(error)),
    };
    summary.wall_seconds += stepping.untimed.elapsed().as_secs_f64();
    let outcome = stepped.and(drawn);
    summary.conclude(&outcome);
    let outcome = outcome.and(report::write(&folder, case, &summary, &times, &albums));
    summary.conclude(&outcome);
    // The summary comes last, since it is what marks the run as finished.
    outcome.and(summary.write(&folder))?;
    folder.remove_where(names::is_raster)?;
    Ok(summary)
}

/// Locks the results folder, unless running there would destroy something of value.
fn claim_folder(options: &RunOptions) -> Result<Folder> {
    let out = options.out.display();
    let contents = Folder::contents(&options.out);
    let has_checkpoint = options.resume && options.out.join(names::CHECKPOINT).exists();
    if let Contents::Foreign(name) = &contents
        && !options.force
        && !has_checkpoint
    {
        return Err(Error::Input(format!(
            "the folder {out} holds a file {name} that no run wrote, and this run would replace it\n\
             help: choose another folder with --out, or replace the file with --force"
        )));
    }
    let folder = Folder::open(&options.out)?;
    if contents == Contents::Unfinished && !options.resume && !options.force {
        return Err(Error::Input(format!(
            "the folder {out} holds an unfinished run\n\
             help: go on with --resume, or replace it with --force"
        )));
    }
    Ok(folder)
}

/// Builds the simulation. Nothing in the folder is removed until that has succeeded.
fn start(
    case: &Case,
    options: &RunOptions,
    folder: &Folder,
    watcher: &mut Watcher,
) -> Result<(Simulation, Ledger)> {
    let checkpoint = folder.join(names::CHECKPOINT);
    if options.resume && checkpoint.exists() {
        let (simulation, ledger) = Restart::resume(&checkpoint, case, &options.engine)?;
        let (step, time) = (simulation.steps(), simulation.time());
        watcher.inherit(&ledger.warnings);
        watcher
            .tell(Event::Notice(format!("resuming from step {step}, at {}", moment(case, time))));
        for (name, length) in names::LOGS.into_iter().zip(ledger.log_lengths) {
            if folder.join(name).metadata().map_or(0, |file| file.len()) < length {
                watcher.warn(format!("warning: earlier rows of {name} are missing"));
            }
        }
        folder.rewind(ledger.frames.len())?;
        return Ok((simulation, ledger));
    }
    if options.resume {
        let out = options.out.display();
        watcher.tell(Event::Notice(format!("there is no checkpoint in {out}: starting afresh")));
    }
    let simulation = Simulation::new(case, &options.engine)?;
    folder.clear()?;
    Ok((simulation, Ledger::default()))
}

fn summarise(Stepping { case, simulation, ledger, watcher, .. }: &Stepping) -> Summary {
    let engine = simulation.engine();
    let updates = case.grid.cell_count() as f64 * simulation.steps() as f64;
    let seconds = ledger.solver_seconds;
    let named = |totals: &[f64]| {
        let names = case.model.totals().into_iter().map(|(name, _)| name.to_owned());
        names.zip(totals.iter().copied()).collect()
    };
    Summary {
        format: Summary::FORMAT,
        version: env!("CARGO_PKG_VERSION"),
        title: case.title.clone(),
        status: Status::Finished,
        error: None,
        backend: name_of(&engine.backend),
        adapter: engine.adapter.clone(),
        software_adapter: engine.software,
        precision: name_of(&engine.precision),
        cells: case.grid.counts().to_vec(),
        steps: simulation.steps(),
        time: simulation.time(),
        frames: ledger.frames.len(),
        solver_seconds: seconds,
        wall_seconds: ledger.wall_seconds,
        cell_updates_per_second: if seconds > 0.0 { updates / seconds } else { 0.0 },
        totals: output::Totals {
            initial: named(&ledger.initial_totals),
            last: named(&ledger.latest_totals),
        },
        work_on_bodies: simulation.work_on_bodies(),
        repairs: simulation.repairs(),
        warnings: watcher.warnings(),
        probes: Default::default(),
    }
}
