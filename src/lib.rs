//! Shock flows with moving bodies, on any desktop GPU or on tuned CPU code.

mod choice;
mod digits;
mod error;
mod grid;
mod simd;
mod spelling;

mod expression;
mod geometry;
mod physics;

mod bodies;
mod scheme;

mod backend;
mod case;

mod exact;
pub mod riemann;
mod simulation;
mod threads;
mod verify;

mod output;
mod render;
mod report;

mod convergence;
mod driver;

#[doc(hidden)]
pub mod cli;

pub use case::Case;
pub use driver::{RunOptions, run};
pub use error::Error;
pub use output::{Gauge, Status, Summary, Totals};
pub use simulation::{BackendChoice, Options, Precision, Repairs, Simulation};
