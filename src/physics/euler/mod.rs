//! The Euler equations of a compressible fluid, in a duct of area A under gravity g:
//!
//! ```text
//! (A ρ)_t  + (A ρ u)_x       = 0
//! (A ρu)_t + (A ρ u²)_x + A p_x = A ρ g
//! (A E)_t  + (A u (E + p))_x = A ρ u g
//! ```
//!
//! The state is (ρ, ρu, ρv, E, ρ·tracer), with E the total energy per volume. Primitive variables
//! are held in the same order: (ρ, u, v, p, tracer). A [`mixture`] has two more in place of the tracer.

mod cell;
mod damping;
mod exact;
mod face;
mod fit;
mod flux;
mod godunov;
mod grp;
mod lagrange_remap;
mod mixture;
mod model;
mod positivity;
mod profile;
mod random_choice;
mod riemann;
mod scheme;
mod settings;
mod stencil;
#[cfg(test)]
mod tests;
mod walls;
mod wave_limited;
mod weak;

pub(crate) use super::eos::Eos;
pub(crate) use cell::Cell;
pub(crate) use face::Face;
pub(crate) use fit::Fit;
pub(crate) use grp::perfect_midstep;
pub(crate) use lagrange_remap::LagrangeRemap;
pub(crate) use model::Euler;
pub(crate) use profile::Profile;
pub(crate) use random_choice::RandomChoice;
pub(crate) use riemann::Solver;
pub(crate) use scheme::EulerScheme;
pub(crate) use settings::{Method, Settings};
pub(crate) use stencil::StencilScheme;
pub(crate) use wave_limited::WaveLimited;
