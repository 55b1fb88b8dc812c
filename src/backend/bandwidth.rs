//! Measures how fast memory can be copied: the ceiling for a sweep, which reads and writes it all.

use std::time::Instant;

use rayon::prelude::*;

use crate::error::Result;

/// More than any cache holds.
pub(super) const COPIED_BYTES: usize = 120 << 20;

/// Bytes read plus bytes written per second, at the best of a few calls of `copy`, each of which
/// copies [`COPIED_BYTES`] `rounds` times.
pub(super) fn best_rate(rounds: usize, mut copy: impl FnMut() -> Result<()>) -> Result<f64> {
    let mut seconds = f64::INFINITY;
    for _ in 0..4 {
        let began = Instant::now();
        copy()?;
        seconds = seconds.min(began.elapsed().as_secs_f64());
    }
    Ok((2 * COPIED_BYTES * rounds) as f64 / seconds)
}

pub(crate) fn host_bandwidth(threads: usize) -> Result<f64> {
    let (original, mut duplicate) = (vec![1u8; COPIED_BYTES], vec![0u8; COPIED_BYTES]);
    let part = COPIED_BYTES.div_ceil(threads);
    best_rate(1, || {
        duplicate
            .par_chunks_mut(part)
            .zip(original.par_chunks(part))
            .for_each(|(to, from)| to.copy_from_slice(from));
        std::hint::black_box(&duplicate);
        Ok(())
    })
}
