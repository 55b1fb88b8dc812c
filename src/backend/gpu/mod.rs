//! The backend that keeps the state on a device and runs WGSL kernels on it.

pub(crate) mod adapters;
mod device;
mod source;
#[cfg(test)]
pub(crate) mod testing;

use super::{Backend, Problem, Share};
use crate::error::{Error, Result};

pub(crate) fn open(
    _: &wgpu::Adapter,
    _: &Problem,
    _: &crate::scheme::Edges,
    _: Share,
) -> Result<Box<dyn Backend>> {
    Err(Error::Device("the gpu backend has no sweep yet".into()))
}

pub(crate) fn memory(problem: &Problem) -> u64 {
    (problem.grid.cell_count() * 2 * problem.layout.width() * problem.precision.bytes()) as u64
}
