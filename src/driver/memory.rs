//! Refuses a grid that this machine cannot hold, before any of it is allocated.

use indicatif::HumanBytes;
use sysinfo::System;

use crate::case::Case;
use crate::error::{Error, Result};
use crate::simulation::{Options, Simulation};

/// A suggested grid leaves this share of the memory to output and to other programs.
const MARGIN: f64 = 0.2;

pub(crate) fn require_memory(case: &Case, options: &Options) -> Result<()> {
    let engine = options.engine(case)?;
    let [host, device] = Simulation::memory(case, engine.backend, engine.precision);
    // A software adapter's memory is the host's.
    let needed = host.saturating_add(if engine.software { device } else { 0 });
    #[cfg(feature = "mpi")]
    let needed = crate::simulation::ranks::team()
        .map_or(needed, |team| (needed as f64 * team.local_share(case)) as u64);
    let Some(available) = available_bytes().filter(|&available| available < needed) else {
        return Ok(());
    };
    let cells = case.grid.counts();
    let share = (1.0 - MARGIN) * available as f64 / needed as f64;
    let scale = share.powf(1.0 / cells.len() as f64);
    let smaller: Vec<_> =
        cells.iter().map(|&count| ((count as f64 * scale) as u64).max(1)).collect();
    Err(Error::Input(format!(
        "the grid of {cells:?} cells needs {} of memory, and {} is available\n\
         help: grid.cells = {smaller:?} would fit",
        HumanBytes(needed),
        HumanBytes(available)
    )))
}

/// The least of what the machine, a container and `ulimit -v` allow; `None` if none is known.
fn available_bytes() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let machine = system.available_memory() + system.free_swap();
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let address_space = limits.lines().find_map(|line| line.strip_prefix("Max address space"));
    let process = address_space.and_then(|line| line.split_whitespace().next()?.parse().ok());
    [Some(machine), container, process].into_iter().flatten().filter(|&bytes| bytes > 0).min()
}
