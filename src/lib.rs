//! Shock flows with moving bodies, on any desktop GPU or on tuned CPU code.

mod error;
mod expression;
mod grid;
mod spelling;

mod bodies;
mod geometry;
mod physics;
mod scheme;

mod backend;
mod case;

mod simulation;
mod verify;

mod choice;
mod convergence;
mod driver;
mod exact;
mod output;
mod render;
pub mod riemann;

#[doc(hidden)]
pub mod cli;

pub use case::Case;
pub use driver::{RunOptions, run};
pub use error::Error;
pub use output::{Gauge, Status, Summary, Totals};
pub use simulation::{BackendChoice, Options, Precision, Repairs, Simulation};
