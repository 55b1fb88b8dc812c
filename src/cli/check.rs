//! `machstem check`: everything about a case that can be known without running it.

use std::path::Path;

use indicatif::{HumanBytes, HumanCount};

use super::arguments::{CaseArguments, EngineArguments};
use crate::case::Case;
use crate::digits::significant;
use crate::driver::{Outlook, require_memory};
use crate::error::{Error, Result};
use crate::simulation::{BackendChoice, Precision, Simulation};

/// Of a larger grid only evenly spread rows are tried, so that a check takes seconds at most.
const MOST_CELLS: usize = 1 << 22;

/// Of more bodies than this, the first are described.
const MOST_BODIES: usize = 8;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    #[command(flatten)]
    engine: EngineArguments,
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let (case, mut options) = (arguments.case.load()?, arguments.engine.options());
    case.placed_bodies()?;
    let outlook = Outlook::new(&case, MOST_CELLS)?;
    // With nothing chosen, the case may be meant for another machine's GPU.
    let may_take_gpu = matches!(options.backend, BackendChoice::Auto | BackendChoice::Gpu);
    let single = options.precision.map_or(may_take_gpu, |chosen| chosen == Precision::F32);
    let mut warnings = case.warnings();
    warnings.extend(outlook.warnings(Path::new("out"), single));
    // Only a GPU that was asked for is worth the time that looking for one takes.
    if options.backend == BackendChoice::Auto {
        options.backend = BackendChoice::Cpu;
    }
    if let Err(error @ Error::Input(_)) = options.engine(&case) {
        return Err(error);
    }
    if let Err(error) = require_memory(&case, &options) {
        warnings.push(format!("warning: on this machine, {error}"));
    }
    describe(&case, &outlook);
    warnings.iter().for_each(|warning| note!("{warning}"));
    match warnings.len() {
        0 => say!("The case is valid."),
        1 => say!("The case is valid, with 1 warning."),
        count => say!("The case is valid, with {count} warnings."),
    }
    Ok(())
}

fn describe(case: &Case, outlook: &Outlook) {
    let (grid, run) = (&case.grid, &case.resolved);
    let word = |value: &serde_json::Value| value.as_str().unwrap_or_default().to_owned();
    let by =
        |each: &dyn Fn(usize) -> String| Vec::from_iter((0..grid.dimensions).map(each)).join(" x ");
    let memory =
        |backend, precision| HumanBytes(Simulation::memory(case, backend, precision).iter().sum());
    let model = run["model"].get("type").unwrap_or(&run["model"]);
    say!("{}", case.title.replace(char::is_control, " "));
    say!("  model    {}, of {}", word(model), case.model.variables().join(", "));
    say!("  scheme   {}, at Courant number {}", word(&run["scheme"]["method"]), case.cfl);
    say!(
        "  grid     {} cells of size {}, {}",
        by(&|k| grid.cells[k].to_string()),
        by(&|k| significant(grid.spacing()[k], 4)),
        word(&run["grid"]["symmetry"])
    );
    if !case.bodies.is_empty() {
        say!("  bodies   {}", case.bodies.len());
    }
    // A drawing in other units, or upside down, shows here before any time is spent on it.
    for body in case.bodies.iter().take(MOST_BODIES) {
        let span = |k: usize| {
            let along = body.outlines.iter().flat_map(|part| &part.outer).map(|point| point[k]);
            let ends = [along.clone().fold(f64::MAX, f64::min), along.fold(f64::MIN, f64::max)];
            // The rounding of a drawing's coordinates is not worth showing.
            let grain = 1e-3 * grid.spacing()[k];
            let [low, high] = ends.map(|end| significant((end / grain).round() * grain, 4));
            format!("{} from {low} to {high}", ["x", "y"][k])
        };
        say!(
            "           {:?}: {}",
            body.name,
            Vec::from_iter((0..grid.dimensions).map(span)).join(", ")
        );
    }
    say!(
        "  memory   {} on cpu in f64, {} on gpu in f32",
        memory(BackendChoice::Cpu, Precision::F64),
        memory(BackendChoice::Gpu, Precision::F32)
    );
    say!(
        "  steps    about {}, judged by the first: {} on one core",
        HumanCount(outlook.forecast.steps as u64),
        outlook.duration()
    );
    say!(
        "  results  {} frames, about {}",
        case.output.times.len(),
        HumanBytes(outlook.bytes() as u64)
    );
    if grid.dimensions == 2 && grid.cell_count() > MOST_CELLS {
        say!("The initial state was tried on a sample of the rows.");
    }
}
