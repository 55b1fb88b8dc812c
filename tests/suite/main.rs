//! Tests through the public API and the real binary, in one executable to keep linking short.

mod support;

mod atmospheres;
mod balanced;
mod bodies;
mod command_line;
mod engines;
mod faulty_device;
mod forces;
mod fuzzing;
mod gases;
mod hard_flows;
mod input;
mod manual;
mod model_sides;
mod models;
mod moving_bodies;
mod nothing_lost;
mod open_sides;
mod other_compilers;
#[cfg(feature = "mpi")]
mod ranks;
mod repairs;
mod report;
mod results;
mod sheets;
mod structure;
mod tilted_shocks;
mod timed_sides;
mod wall_order;
mod warnings;
