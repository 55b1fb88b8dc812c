//! What the ghost cells of an open side need of a model. Twin: `scheme/contract.wgsl`.

use super::{Fluid, State, Sweep};

/// What one ghost cell is made from. States are as the sweep across the side sees them.
#[derive(Clone, Copy)]
pub(crate) struct Ghost<'a> {
    /// The cell at the edge.
    pub inside: State,
    /// The condition's state and numbers; zero if it has none.
    pub given: State,
    pub numbers: [f64; 4],
    /// What the face keeps from step to step; zero at the start.
    pub memory: [f64; 2],
    /// −1 on the lower side and 1 on the upper.
    pub outward: f64,
    /// From the face to the centre of the ghost cell, in cell widths.
    pub distance: f64,
    pub sweep: &'a Sweep,
}

/// A model that has a pressure.
pub(crate) trait Outlet: Send + Sync {
    /// The ghost cell behind a face at the pressure `p`. [`Ghost::given`] is the fluid that enters
    /// if the flow turns back.
    fn outlet_ghost(&self, ghost: &Ghost, p: f64) -> State;

    fn atmosphere(&self) -> Option<&dyn Atmosphere> {
        None
    }
}

/// A model of a compressible fluid that goes on beyond the grid.
pub(crate) trait Atmosphere: Send + Sync {
    /// The state `cells` cell widths further along the line, in hydrostatic balance with `state`.
    fn hydrostatic(&self, state: State, cells: f64, sweep: &Sweep) -> State;

    /// `state` with `du` added to its velocity along the line.
    fn with_added_velocity(&self, state: State, du: f64) -> State;

    /// As [`Walls::fluid`](super::Walls::fluid).
    fn fluid(&self, state: State, sweep: &Sweep) -> Fluid;
}
