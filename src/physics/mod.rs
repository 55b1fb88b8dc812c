//! Pointwise mathematics. Nothing here knows of grids, devices or files.

mod accumulated;
pub(crate) mod blood;
pub(crate) mod eos;
pub(crate) mod euler;
mod field;
mod implicit;
pub(crate) mod jump;
mod limiter;
mod model;
pub(crate) mod nozzle;
mod open_side;
mod parting;
mod pattern;
pub(crate) mod ripa;
mod roots;
pub(crate) mod scalar;
pub(crate) mod slopes;
mod stages;
mod state;
pub(crate) mod steady;
mod tangent;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod two_layer;
mod units;

pub(crate) use accumulated::Accumulated;
pub(crate) use field::{Derived, Dimension, Field};
pub(crate) use implicit::{Implicit, Row};
pub(crate) use limiter::{Limiter, minmod};
pub(crate) use model::{Gas, Kept, Model, RiemannSolution, Unphysical};
pub(crate) use open_side::{Atmosphere, Ghost, Outlet};
pub use pattern::Wave;
pub(crate) use pattern::{Pattern, Trial};
pub(crate) use roots::find_root;
pub(crate) use stages::{
    Diagnostics, Flags, Fluid, Shaders, Site, Stages, StepLimit, Sweep, Update, Walls, Window,
};
pub(crate) use state::{Fixed, State};
pub(crate) use tangent::{Change, Tangent};
pub(crate) use units::mass_unit;
