//! A directed edge of a body, in cell units, with the solid on its left.

use super::plane::{Point, Segment};

/// At set-up, points this many cells from a grid line or from another outline are put on it, so
/// that the last digits of a user's coordinates do not decide which cells are cut.
pub(crate) const SNAP: f64 = 1e-6;

/// The point with each coordinate within [`SNAP`] of a grid line put on that line.
pub(super) fn snapped(point: Point) -> Point {
    point.map(|x| if (x - x.round()).abs() <= SNAP { x.round() } else { x })
}

/// A straight stretch of wall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// Indices in the polygons' points.
    pub ends: [u32; 2],
    /// The body that it came from, as an index in the case's list.
    pub body: u32,
}

impl Edge {
    pub fn on(&self, points: &[Point]) -> Segment {
        self.ends.map(|end| points[end as usize])
    }
}
