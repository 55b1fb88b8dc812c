//! Times a kernel that only copies.

use super::commands::{Commands, WORKGROUP};
use super::device::{Access, Device};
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
    let mut commands = Commands::new(&device, device.buffer("receipt", 0)?)?;
    best_rate(rounds, || {
        (0..rounds).for_each(|_| commands.dispatch(&kernel, &bound, COPIED_BYTES / 16 / WORKGROUP));
        commands.read(&[]).map(drop)
    })
}
