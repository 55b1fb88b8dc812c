//! The Euler equations of a compressible fluid, in a duct of area A under gravity g:
//!
//! ```text
//! (A ρ)_t  + (A ρ u)_x       = 0
//! (A ρu)_t + (A ρ u²)_x + A p_x = A ρ g
//! (A E)_t  + (A u (E + p))_x = A ρ u g
//! ```
//!
//! The state is (ρ, ρu, ρv, E, ρ·tracer), with E the total energy per volume. Primitive variables
//! are held in the same order: (ρ, u, v, p, tracer).

mod damping;
mod eos;
mod exact;
mod flux;
mod grp;
mod model;
mod positivity;
mod profile;
mod scheme;
mod settings;
#[cfg(test)]
mod tests;
mod walls;
mod weak;

pub(crate) use eos::Eos;
pub(crate) use model::Euler;
pub(crate) use scheme::EulerScheme;
pub(crate) use settings::{Method, Settings};
