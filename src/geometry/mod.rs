//! Polygons to volumes, side areas and merged groups, in f64.
//!
//! Lengths here are in cells from the domain's lower corner, so grid lines are whole numbers.
//! [`Polygons`] are clipped into [`Facet`]s once per step, and [`cut`] turns those into the lists
//! that backends read. Work and memory follow the length of the outlines, never the grid's area.

mod cells;
mod coverage;
mod edge;
mod facets;
mod joints;
mod lists;
mod merge;
mod mesh;
mod moments;
mod packed;
pub(crate) mod plane;
mod polygons;
mod sheets;
mod stencils;
mod step;
mod swept;
#[cfg(test)]
mod tests;
mod tree;
mod union;

pub(crate) use cells::CutError;
pub(crate) use coverage::Coverage;
pub(crate) use edge::{Edge, SNAP};
pub(crate) use facets::{Clipper, Facet, Trajectory};
pub(crate) use lists::{
    CellOffsets, CutCell, Group, Joint, Panel, Piece, Pocket, Sample, Stair, Stencil, Stencils,
    StepCuts, SweepCuts,
};
pub(crate) use mesh::{CutMethod, Mesh, SideKind, WallOrder};
pub(crate) use polygons::Polygons;
pub(crate) use sheets::{PARALLEL, Seals, sheet_edges};
pub(crate) use step::cut;
pub(crate) use tree::{Bounds, BoxTree};

/// A solid: closed rings of physical points, in either winding, without a repeated last point.
/// A 1-D interval is a rectangle that reaches from y = -1 to y = 2. A sheet is a ring that
/// runs along its line and back.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    pub outer: Vec<[f64; 2]>,
    pub holes: Vec<Vec<[f64; 2]>>,
}

impl Outline {
    /// The sheet along a line of two points or more.
    pub fn of_sheet(line: &[[f64; 2]]) -> Self {
        let back = line[1..line.len() - 1].iter().rev();
        Self { outer: line.iter().chain(back).copied().collect(), holes: Vec::new() }
    }
}

/// The line of a ring that is a sheet's.
pub(crate) fn sheet_line(ring: &[[f64; 2]]) -> Option<&[[f64; 2]]> {
    let rest = ring.get(1..)?;
    (ring.len().is_multiple_of(2) && rest.iter().eq(rest.iter().rev()))
        .then(|| &ring[..=ring.len() / 2])
}

/// The ends of a 1-D body, from its outline.
pub(crate) fn extent(ring: &[[f64; 2]]) -> [f64; 2] {
    ring.iter().fold([f64::MAX, f64::MIN], |[low, high], &[x, _]| [low.min(x), high.max(x)])
}
