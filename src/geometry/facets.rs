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
pub(crate) struct Track {
    pub start: Point,
    pub end: Point,
    /// Physical. It is not taken from the two positions, which in a short step differ by noise.
    pub velocity: Point,
}

impl Track {
    pub fn still(at: Point) -> Self {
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
    pub ends: [Track; 2],
    /// That cell; on a grid line, the one on the gas side. Beyond a side it is -1 or the count.
    pub cell: [i32; 2],
    /// Physical, into the gas.
    pub normal: Point,
    pub body: u32,
}

impl Facet {
    /// Its ends in the middle position.
    fn middle(&self, first: Axis) -> Segment {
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
struct Lines {
    next: f64,
    step: f64,
    left: f64,
}

impl Lines {
    fn strictly_between(from: f64, to: f64, extent: f64) -> Self {
        let low = (f64::from(floor(from.min(to))) + 1.0).max(0.0);
        let high = f64::from(below(from.max(to))).min(extent);
        let (next, step) = if to > from { (low, 1.0) } else { (high, -1.0) };
        Self { next, step, left: high - low + 1.0 }
    }

    fn peek(&self) -> Option<f64> {
        (self.left > 0.0).then_some(self.next)
    }

    fn take(&mut self) -> f64 {
        self.left -= 1.0;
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

    /// Adds the facets of a shape's edges, given the track of each of its points.
    pub fn add(&mut self, edges: &[Edge], track: impl Fn(usize) -> Track, fixed: bool) {
        self.facets.reserve(edges.len());
        // An edge that passes this near a corner of a cell goes through it. That changes the
        // volumes a little, which only a wall that never moves can afford.
        let corner = if fixed { SNAP } else { 1e-12 };
        for edge in edges {
            self.add_edge(edge.ends.map(|end| track(end as usize)), edge.body, corner);
        }
    }

    fn add_edge(&mut self, ends: [Track; 2], body: u32, corner: f64) {
        let [from, to] = ends.map(|end| end.middle(self.first));
        if from == to {
            return;
        }
        let normal = normal([from, to].map(|at| self.mesh.stretched(at)));
        let mut lines =
            [0, 1].map(|k| Lines::strictly_between(from[k], to[k], self.mesh.extent(k)));
        let mut last = ends[0];
        loop {
            let shares = [0, 1].map(|k| {
                lines[k].peek().map_or(f64::INFINITY, |line| (line - from[k]) / (to[k] - from[k]))
            });
            let (k, other) = if shares[0] <= shares[1] { (0, 1) } else { (1, 0) };
            if shares[k].is_infinite() {
                return self.push([last, ends[1]], normal, body);
            }
            let mut at = between([from, to], shares[k]);
            at[k] = lines[k].take();
            // Round-off must not carry the point back, or over a line that is still to come.
            let (behind, ahead) = (last.middle(self.first)[other], lines[other].peek());
            let limit = ahead.unwrap_or(to[other]);
            at[other] = at[other].clamp(behind.min(limit), behind.max(limit));
            if ahead.is_some_and(|line| (line - at[other]).abs() <= corner) {
                at[other] = lines[other].take();
            }
            let next = self.track_through(at, ends, shares[k]);
            self.push([last, next], normal, body);
            last = next;
        }
    }

    /// The track of the point a share `t` along an edge, whose middle position is `at`.
    fn track_through(&self, at: Point, ends: [Track; 2], t: f64) -> Track {
        let [a, b] = ends;
        let moved = between([minus(a.end, a.start), minus(b.end, b.start)], t);
        let (first, second) = (self.first as usize, self.first.across() as usize);
        let (mut start, mut end) = (at, at);
        start[first] -= moved[first];
        end[second] += moved[second];
        Track { start, end, velocity: between([a.velocity, b.velocity], t) }
    }

    fn push(&mut self, ends: [Track; 2], normal: Point, body: u32) {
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
