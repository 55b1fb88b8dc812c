//! `machstem bench`

use std::num::NonZeroUsize;
use std::time::Instant;

use super::arguments::EngineArguments;
use crate::backend::gpu::{adapters, device_bandwidth};
use crate::backend::host_bandwidth;
use crate::case::Case;
use crate::error::Result;
use crate::simulation::{BackendChoice, Options, Precision, Simulation};

/// How long each row is timed for, after steps that warm it up.
const SECONDS: f64 = 1.0;

#[derive(Debug, clap::Args)]
#[command(mut_arg("backend", |backend| backend.help("Time only this backend; auto times cpu and gpu")))]
#[command(mut_arg("precision", |precision| precision.help("Time only this width of numbers")))]
pub(super) struct Arguments {
    /// The cells along each side of the grid
    #[arg(long, value_name = "N", default_value = "1024")]
    cells: NonZeroUsize,
    #[command(flatten)]
    engine: EngineArguments,
}

/// The backends and precisions that the arguments leave open and this machine has.
fn candidates(given: &Options) -> Vec<Options> {
    let adapter = adapters::choose(given.adapter.as_deref(), 0).ok();
    let backends = match given.backend {
        BackendChoice::Auto if adapter.is_some() || given.adapter.is_some() => {
            vec![BackendChoice::Cpu, BackendChoice::Gpu]
        }
        BackendChoice::Auto => vec![BackendChoice::Cpu],
        chosen => vec![chosen],
    };
    let offered =
        |&(backend, precision): &(BackendChoice, Precision)| match (given.precision, backend) {
            (Some(wanted), _) => wanted == precision,
            (None, BackendChoice::Reference) => precision == Precision::F64,
            (None, BackendChoice::Gpu) => {
                precision == Precision::F32 || adapter.is_some_and(adapters::has_f64)
            }
            (None, _) => true,
        };
    let pairs = backends
        .into_iter()
        .flat_map(|backend| [(backend, Precision::F32), (backend, Precision::F64)]);
    pairs
        .filter(offered)
        .map(|(backend, precision)| Options {
            backend,
            precision: Some(precision),
            ..given.clone()
        })
        .collect()
}

fn row(case: &Case, options: &Options) -> Result<String> {
    let mut simulation = Simulation::new(case, options)?;
    simulation.advance_by(2)?;
    let (began, before) = (Instant::now(), simulation.steps());
    while began.elapsed().as_secs_f64() < SECONDS && simulation.time() < case.time.end {
        simulation.advance(case.time.end, u64::MAX, &mut Vec::new())?;
    }
    let updates = (simulation.steps() - before) as f64 * case.grid.cell_count() as f64;
    let (rate, engine) = (updates / began.elapsed().as_secs_f64(), simulation.engine().clone());
    drop(simulation);

    let bandwidth = match engine.backend {
        BackendChoice::Gpu => device_bandwidth(adapters::choose(options.adapter.as_deref(), 0)?)?,
        BackendChoice::Reference => host_bandwidth(1)?,
        _ => host_bandwidth(options.thread_count())?,
    };
    // Two sweeps, each of which reads and writes four numbers.
    let moved = rate * (16 * engine.precision.bytes()) as f64;
    Ok(format!(
        "| {} | {}{} | {} | {:.1} | {:.1} | {:.0} % |",
        format!("{:?}", engine.backend).to_lowercase(),
        engine.adapter,
        if engine.software { ", software" } else { "" },
        engine.precision.name(),
        rate / 1e6,
        bandwidth / 1e9,
        100.0 * moved / bandwidth
    ))
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let cells = arguments.cells;
    let case = Case::load("rippled-quadrants", &[format!("grid.cells=[{cells},{cells}]")])?;
    say!("machstem {}, rippled-quadrants on {cells} x {cells} cells\n", env!("CARGO_PKG_VERSION"));
    say!("| Backend | Runs on | Precision | Million cell updates/s | Copy, GB/s | Share of copy |");
    say!("|---|---|---|--:|--:|--:|");
    for options in candidates(&arguments.engine.options()) {
        crate::driver::require_memory(&case, &options)?;
        say!("{}", row(&case, &options)?);
    }
    Ok(())
}
