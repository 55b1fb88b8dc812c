//! Polygons to volumes, side areas and merged groups, in f64.

mod lists;
mod packed;

pub(crate) use lists::{Group, ListedCell, Panel, Piece, StepCuts, SweepCuts};

/// A solid: closed rings of physical points, in either winding, without a repeated last point.
/// A 1-D interval is a rectangle that reaches from y = -1 to y = 2.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    pub outer: Vec<[f64; 2]>,
    pub holes: Vec<Vec<[f64; 2]>>,
}
