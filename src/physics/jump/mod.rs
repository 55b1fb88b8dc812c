//! Barotropic flow over a jump, as the nozzle and Ripa models share it: the wave curves, the exact
//! Riemann solver, and the Godunov and van Leer schemes built on it.
//!
//! Both models have the pressure p = K r^γ. In a duct r is the density, K a constant and the level
//! is the area. Over a bottom r is the depth, γ = 2, K = gθ/2 and the level is the bottom's height.
//! The level is constant in each cell, so the geometry acts only at faces.

mod cells;
mod godunov;
mod junction;
mod outlet;
mod slopes;
mod solution;
#[cfg(test)]
mod tests;
mod waves;

pub(crate) use cells::{Cell, DRY_FAULT, FAULTS, Fluxes};
pub(crate) use godunov::Godunov;
pub(crate) use slopes::{Reconstruction, Reconstructor, Slopes};
pub(crate) use solution::Solution;
pub(crate) use waves::{Medium, Stream};
