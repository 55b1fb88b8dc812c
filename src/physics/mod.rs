//! Pointwise mathematics. Nothing here knows of grids, devices or files.

mod limiter;
mod model;
mod stages;
mod state;

pub(crate) use limiter::{Limiter, minmod};
pub(crate) use model::{Gas, Model, RiemannSolution, Unphysical};
pub(crate) use stages::{Flags, Fluid, Notes, Shaders, Site, Stages, Sweep, Update, Walls, Window};
pub(crate) use state::{Fixed, State};
