//! How the ghost cells behind one boundary face are made.

use crate::physics::{Atmosphere, Ghost, Outlet, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// They copy the cell at the edge.
    Outflow,
    /// They mirror the cells inside: a slip wall, or the axis.
    Wall,
    /// They copy the far end. Always on both ends of a direction, and over the whole of each.
    Periodic,
    /// They are computed from the cell at the edge and the face's data.
    Open(&'static OpenRule),
}

/// A type of open side. Each has a file beside this one, and a twin that defines `ghost_NAME`.
#[derive(Debug)]
pub(crate) struct OpenRule {
    pub name: &'static str,
    pub shader: &'static str,
    /// The ghost cell's state, as the sweep across the side sees it.
    pub ghost: fn(&Ghost, Option<&dyn Outlet>) -> State,
    /// If its faces have a memory, that after a step. The twin is `remember_NAME`.
    pub remember: Option<Remember>,
}

type Remember = fn(&Ghost, &dyn Atmosphere) -> [f64; 2];

impl PartialEq for OpenRule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for OpenRule {}

impl Rule {
    /// The cell of a line of `count` that the ghost cell `layer` deep at `end` is made from.
    #[inline]
    pub fn source(self, end: usize, layer: usize, count: usize) -> usize {
        let inward = match self {
            Self::Wall => layer.min(count - 1),
            Self::Periodic => count - 1 - layer % count,
            Self::Outflow | Self::Open(_) => 0,
        };
        if end == 0 { inward } else { count - 1 - inward }
    }
}
