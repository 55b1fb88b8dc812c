//! The Euler equations of a compressible fluid, in a duct of area A under gravity g:
//!
//! ```text
//! (A ρ)_t  + (A ρ u)_x       = 0
//! (A ρu)_t + (A ρ u²)_x + A p_x = A ρ g
//! (A E)_t  + (A u (E + p))_x = A ρ u g
//! ```
//!
//! The flow is held as [`Conserved`] or [`Primitive`] variables, and carries a list of
//! [`scalars`], among them those of a [`mixture`].

mod cell;
mod damping;
mod exact;
mod face;
mod flux;
mod godunov;
mod gravity;
mod grp;
mod lagrange_remap;
mod mixture;
mod model;
mod open_side;
mod positivity;
mod random_choice;
mod reconstruction;
mod riemann;
mod scalars;
mod scheme;
mod settings;
mod stencil;
mod stiffened;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod tuning;
mod variables;
mod walls;
mod wave_limited;
mod weak;

pub(crate) use super::eos::Eos;
pub(crate) use cell::Cell;
pub(crate) use face::Face;
pub(crate) use lagrange_remap::LagrangeRemap;
pub(crate) use model::Euler;
pub(crate) use random_choice::RandomChoice;
pub(crate) use reconstruction::Linear;
pub(crate) use riemann::Solver;
pub(crate) use scalars::{Carried, FRACTION, SECOND_MASS};
pub(crate) use scheme::EulerScheme;
pub(crate) use settings::{Method, Settings};
pub(crate) use stencil::StencilScheme;
pub(crate) use stiffened::Stiffened;
pub(crate) use variables::{Conserved, Primitive, Scalars, Transverse};
pub(crate) use wave_limited::WaveLimited;
