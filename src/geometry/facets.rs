//! Edges cut at the grid lines, once per step.
//!
//! A vertex moves along one axis in the first sweep and along the other in the second. Edges are
//! cut in the *middle* position between the two, so each part stays in one line of cells
//! throughout either sweep.

use super::plane::{Point, Segment, below, between, floor, minus, normal};
use super::{Edge, Mesh, SNAP};
use crate::grid::Axis;

/// A point of a wall during one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trajectory {
    pub start: Point,
    pub end: Point,
    /// In physical units. It is kept apart since in a short step `end - start` is all round-off.
    pub velocity: Point,
}

impl Trajectory {
    pub fn stationary(at: Point) -> Self {
        Self { start: at, end: at, velocity: [0.0; 2] }
    }

    /// Where it is between the sweeps.
    pub fn middle(&self, first: Axis) -> Point {
        match first {
            Axis::X => [self.end[0], self.start[1]],
            Axis::Y => [self.start[0], self.end[1]],
        }
    }
}

/// The part of an edge that lies in one cell in the middle position: the geometry of a panel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facet {
    pub ends: [Trajectory; 2],
    /// That cell; on a grid line, the one on the gas side. Beyond a side it is -1 or the count.
    pub cell: [i32; 2],
    /// Physical, into the gas.
    pub normal: Point,
    pub body: u32,
}

impl Facet {
    /// The body of a facet that stands for a side of the domain.
    pub const NO_BODY: u32 = u32::MAX;

    /// Its ends in the middle position.
    pub(super) fn middle(&self, first: Axis) -> Segment {
        [self.ends[0].middle(first), self.ends[1].middle(first)]
    }

    /// Its extent across an axis, in cells; positive if the gas lies toward higher coordinates.
    pub fn span(&self, axis: Axis, first: Axis) -> f64 {
        let [a, b] = self.middle(first);
        match axis {
            Axis::X => b[1] - a[1],
            Axis::Y => a[0] - b[0],
        }
    }

    /// Its midpoint in the middle position.
    pub fn centre(&self, first: Axis) -> Point {
        between(self.middle(first), 0.5)
    }

    pub fn velocity(&self) -> Point {
        between([self.ends[0].velocity, self.ends[1].velocity], 0.5)
    }
}

/// The grid lines of one direction that an edge has yet to cross, in order.
struct GridLines {
    next: f64,
    step: f64,
    remaining: f64,
}

impl GridLines {
    fn strictly_between(from: f64, to: f64, extent: f64) -> Self {
        let low = (f64::from(floor(from.min(to))) + 1.0).max(0.0);
        let high = f64::from(below(from.max(to))).min(extent);
        let (next, step) = if to > from { (low, 1.0) } else { (high, -1.0) };
        Self { next, step, remaining: high - low + 1.0 }
    }

    fn peek(&self) -> Option<f64> {
        (self.remaining > 0.0).then_some(self.next)
    }

    fn take(&mut self) -> f64 {
        self.remaining -= 1.0;
        self.next += self.step;
        self.next - self.step
    }
}

/// Collects the facets of one step.
pub(crate) struct Clipper<'a> {
    mesh: &'a Mesh,
    first: Axis,
    pub facets: Vec<Facet>,
}

impl<'a> Clipper<'a> {
    pub fn new(mesh: &'a Mesh, first: Axis) -> Self {
        Self { mesh, first, facets: Vec::new() }
    }

    /// Adds the facets of some edges, given the trajectory of each point.
    pub fn add(&mut self, edges: &[Edge], trajectory: impl Fn(usize) -> Trajectory, fixed: bool) {
        self.facets.reserve(edges.len());
        // An edge that passes this near a corner of a cell goes through it. That changes the
        // volumes a little, which only a wall that never moves can afford.
        let corner = if fixed { SNAP } else { 1e-12 };
        for edge in edges {
            self.add_edge(edge.ends.map(|end| trajectory(end as usize)), edge.body, corner);
        }
    }

    fn add_edge(&mut self, ends: [Trajectory; 2], body: u32, corner: f64) {
        let [from, to] = ends.map(|end| end.middle(self.first));
        if from == to {
            return;
        }
        let normal = normal([from, to].map(|at| self.mesh.physical_vector(at)));
        let mut lines =
            [0, 1].map(|k| GridLines::strictly_between(from[k], to[k], self.mesh.extent(k)));
        let mut last = ends[0];
        loop {
            let fractions = [0, 1].map(|k| {
                lines[k].peek().map_or(f64::INFINITY, |line| (line - from[k]) / (to[k] - from[k]))
            });
            let (k, other) = if fractions[0] <= fractions[1] { (0, 1) } else { (1, 0) };
            if fractions[k].is_infinite() {
                return self.push([last, ends[1]], normal, body);
            }
            let mut at = between([from, to], fractions[k]);
            at[k] = lines[k].take();
            // Round-off must not carry the point back, or over a line that is still to come.
            let (behind, ahead) = (last.middle(self.first)[other], lines[other].peek());
            let limit = ahead.unwrap_or(to[other]);
            at[other] = at[other].clamp(behind.min(limit), behind.max(limit));
            if ahead.is_some_and(|line| (line - at[other]).abs() <= corner) {
                at[other] = lines[other].take();
            }
            let next = self.trajectory_through(at, ends, fractions[k]);
            self.push([last, next], normal, body);
            last = next;
        }
    }

    /// The trajectory of the point a fraction `t` along an edge, whose middle position is `at`.
    fn trajectory_through(&self, at: Point, ends: [Trajectory; 2], t: f64) -> Trajectory {
        let [a, b] = ends;
        let moved = between([minus(a.end, a.start), minus(b.end, b.start)], t);
        let (first, second) = (self.first as usize, self.first.across() as usize);
        let (mut start, mut end) = (at, at);
        start[first] -= moved[first];
        end[second] += moved[second];
        Trajectory { start, end, velocity: between([a.velocity, b.velocity], t) }
    }

    fn push(&mut self, ends: [Trajectory; 2], normal: Point, body: u32) {
        let [a, b] = ends.map(|end| end.middle(self.first));
        let cell = [0, 1].map(|k| {
            let gas_below = a[k] == b[k] && normal[k] < 0.0;
            let cell = if gas_below { below(a[k]) } else { floor(a[k].min(b[k])) };
            cell.clamp(-1, self.mesh.grid.cells[k] as i32)
        });
        if a != b {
            self.facets.push(Facet { ends, cell, normal, body });
        }
    }
}
