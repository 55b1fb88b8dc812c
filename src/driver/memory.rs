//! Refuses a grid or a picture that this machine cannot hold, before any of it is allocated.

use indicatif::HumanBytes;

use crate::case::Case;
use crate::error::{Error, Result};
use crate::render::{self, Footprint};
use crate::simulation::{MEMORY_MARGIN, Options, available_bytes};

/// Each thread holds a whole picture, so more would cost more memory than they save time.
const MAX_DRAWING_THREADS: usize = 4;

/// The address space that glibc reserves for a thread's heap, which counts against `ulimit -v`.
const THREAD_HEAP: u64 = 64 << 20;

/// The threads that a run starts before it draws: for the set-up, the stepping and the writing.
const EARLIER_THREADS: u64 = 3;

pub(crate) fn require_memory(case: &Case, options: &Options) -> Result<()> {
    options.engine(case)?.require_memory(case)?;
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
    let scale =
        ((1.0 - MEMORY_MARGIN) * available.max(THREAD_HEAP / 2) as f64 / bytes as f64).sqrt();
    Err(format!(
        "a picture of {width} x {height} pixels needs {} of memory, and {} is available\n\
         help: in `output.images`, a `size` of about {} would fit",
        HumanBytes(bytes),
        HumanBytes(available),
        (width as f64 * scale / 100.0) as usize * 100
    ))
}
