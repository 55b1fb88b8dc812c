//! Times a kernel that only copies.

use super::device::{Access, Device};
use super::recording::Recording;
use super::source::Source;
use crate::backend::Precision;
use crate::backend::bandwidth::{COPIED_BYTES, best_rate};
use crate::error::Result;

/// Bytes read plus bytes written per second.
pub(crate) fn device_bandwidth(adapter: &wgpu::Adapter) -> Result<f64> {
    let device = Device::open(adapter, Precision::F32)?;
    let layout = device.layout(&[Access::Read, Access::Write]);
    let kernel = device.kernel(&device.compile(&Source::alone("copy.wgsl")?)?, "copy", &layout)?;
    let buffer = || device.buffer("copy", COPIED_BYTES as u64);
    let bound = device.bind(&layout, &[&buffer()?, &buffer()?]);
    // A GPU needs many copies in one submission, or the submission is what is timed.
    let rounds = if device.software { 1 } else { 32 };
    best_rate(rounds, || {
        let mut recording = Recording::new(device.encoder());
        (0..rounds).for_each(|_| recording.dispatch(&kernel, &bound, COPIED_BYTES / 16));
        device.queue.submit([recording.finish()]);
        device.wait()
    })
}
