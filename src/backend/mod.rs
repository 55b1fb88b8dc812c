//! Holds the state of the grid and runs sweeps over it.

pub(crate) mod gpu;
