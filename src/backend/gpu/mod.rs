//! The backend that keeps the state on a device and runs WGSL kernels on it.

pub(crate) mod adapters;
mod device;
mod source;
#[cfg(test)]
pub(crate) mod testing;
