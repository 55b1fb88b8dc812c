//! The memory that a grid needs, and whether this machine has it.

use indicatif::HumanBytes;
use sysinfo::System;

use super::{BackendChoice, Engine, Precision, Simulation};
use crate::backend::{gpu, host};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::State;

/// A suggested size leaves this fraction of the memory to output and to other programs.
pub(crate) const MEMORY_MARGIN: f64 = 0.2;

impl Simulation {
    /// Bytes that a run would take on the host and on the device.
    pub(crate) fn memory(case: &Case, backend: BackendChoice, precision: Precision) -> [u64; 2] {
        let problem = case.problem(precision);
        // Rows pass through the host whole, in f64, which counts on very long grids.
        let passing =
            case.grid.cells[0] as u64 * (size_of::<State>() + 16 * problem.layout.width()) as u64;
        match backend {
            BackendChoice::Gpu => [passing, gpu::memory(&problem)],
            _ => [passing.saturating_add(host::memory(&problem)), 0],
        }
    }
}

impl Engine {
    /// Refuses a grid that the host's memory cannot hold. A card's own shows when it is allocated.
    pub fn require_memory(&self, case: &Case) -> Result<()> {
        let [host, device] = Simulation::memory(case, self.backend, self.precision);
        let needed = host.saturating_add(if self.shares_memory { device } else { 0 });
        #[cfg(feature = "mpi")]
        let needed = super::ranks::team()
            .map_or(needed, |team| (needed as f64 * team.local_share(case)) as u64);
        let Some(available) = available_bytes(0).filter(|&available| available < needed) else {
            return Ok(());
        };
        let cells = case.grid.counts();
        let share = (1.0 - MEMORY_MARGIN) * available as f64 / needed as f64;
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
}

/// The least of what the machine, a container and `ulimit -v` allow; `None` if none is known.
/// `reserved` is address space that will be taken without being used.
pub(crate) fn available_bytes(reserved: u64) -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let machine = system.available_memory() + system.free_swap();
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    let process = number_after("Max address space", "/proc/self/limits").map(|limit| {
        let in_use = 1024 * number_after("VmSize:", "/proc/self/status").unwrap_or(0);
        limit.saturating_sub(in_use + reserved).max(1)
    });
    [Some(machine), container, process].into_iter().flatten().filter(|&bytes| bytes > 0).min()
}

fn number_after(label: &str, file: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
