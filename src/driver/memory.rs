//! Refuses a grid or a picture that this machine cannot hold, before any of it is allocated.

use indicatif::HumanBytes;
use sysinfo::System;

use crate::case::Case;
use crate::error::{Error, Result};
use crate::render::{self, Footprint};
use crate::simulation::{Options, Simulation};

/// A suggested grid leaves this share of the memory to output and to other programs.
const MARGIN: f64 = 0.2;

/// Each thread holds a whole picture, so more would cost more memory than they save time.
const MAX_DRAWING_THREADS: usize = 4;

/// The address space that glibc reserves for a thread's heap, which counts against `ulimit -v`.
const THREAD_HEAP: u64 = 64 << 20;

/// The threads that a run starts before it draws: for the set-up, the stepping and the writing.
const EARLIER_THREADS: u64 = 3;

pub(crate) fn require_memory(case: &Case, options: &Options) -> Result<()> {
    require_grid(case, options)?;
    require_pictures(case, 1, EARLIER_THREADS).map_err(Error::Input)
}

/// How many pictures to draw at once, or why not even one fits.
pub(crate) fn drawing_threads(case: &Case, asked: Option<usize>) -> Result<usize, String> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = asked.unwrap_or(cores).min(MAX_DRAWING_THREADS);
    match (2..=wanted).rev().find(|&count| require_pictures(case, count as u64, 0).is_ok()) {
        Some(count) => Ok(count),
        None => require_pictures(case, 1, 0).map(|()| 1),
    }
}

/// Whether `count` threads can each draw the largest picture, after `others` have started.
fn require_pictures(case: &Case, count: u64, others: u64) -> Result<(), String> {
    // A smaller picture fits into its thread's heap.
    let largest = render::largest_picture(case).filter(|picture| picture.bytes > THREAD_HEAP);
    let Some(Footprint { size: [width, height], bytes }) = largest else { return Ok(()) };
    let available = available_bytes((count + others) * THREAD_HEAP);
    let Some(available) = available.filter(|&available| available < count * bytes) else {
        return Ok(());
    };
    let scale = ((1.0 - MARGIN) * available.max(THREAD_HEAP / 2) as f64 / bytes as f64).sqrt();
    Err(format!(
        "a picture of {width} x {height} pixels needs {} of memory, and {} is available\n\
         help: in `output.images`, a `size` of about {} would fit",
        HumanBytes(bytes),
        HumanBytes(available),
        (width as f64 * scale / 100.0) as usize * 100
    ))
}

fn require_grid(case: &Case, options: &Options) -> Result<()> {
    let engine = options.engine(case)?;
    let [host, device] = Simulation::memory(case, engine.backend, engine.precision);
    // A software adapter's memory is the host's.
    let needed = host.saturating_add(if engine.software { device } else { 0 });
    #[cfg(feature = "mpi")]
    let needed = crate::simulation::ranks::team()
        .map_or(needed, |team| (needed as f64 * team.local_share(case)) as u64);
    let Some(available) = available_bytes(0).filter(|&available| available < needed) else {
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
/// `reserved` is address space that will be taken without being used.
fn available_bytes(reserved: u64) -> Option<u64> {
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
