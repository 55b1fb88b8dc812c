//! Outlines as directed edges in cell units, with the solid on their left.

use std::f64::consts::PI;
use std::ops::Range;

use super::edge::{Edge, snapped};
use super::plane::{Point, cross, dot, minus};
use super::{Mesh, Outline, union};

/// The union of some outlines.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polygons {
    /// The outlines' own points, then those where they cross.
    pub points: Vec<Point>,
    /// The boundary of the union, in order along each outline.
    pub edges: Vec<Edge>,
    /// For each point that an edge ends at, where that edge starts.
    pub previous: Vec<u32>,
    /// For each outline, the points of its outer ring and then of its holes.
    rings: Vec<Vec<Range<usize>>>,
}

/// The centroid is in cells; the others are physical.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moments {
    pub area: f64,
    pub centroid: Point,
    pub polar: f64,
}

impl Polygons {
    /// Unites outlines, each given with the number of its body.
    pub fn new<'a>(mesh: &Mesh, outlines: impl IntoIterator<Item = (usize, &'a Outline)>) -> Self {
        let mut polygons = Self::default();
        let mut sources = Vec::new();
        for (body, outline) in outlines {
            let mut rings = vec![polygons.add_ring(mesh, &outline.outer, body, true)];
            rings.extend(
                outline.holes.iter().map(|hole| polygons.add_ring(mesh, hole, body, false)),
            );
            sources.resize(polygons.edges.len(), polygons.rings.len() as u32);
            polygons.rings.push(rings);
        }
        if polygons.rings.len() > 1 {
            polygons.edges = union::unite(&mut polygons.points, &polygons.edges, &sources);
        }
        polygons.previous = vec![0; polygons.points.len()];
        for &Edge { ends: [from, to], .. } in &polygons.edges {
            polygons.previous[to as usize] = from;
        }
        polygons
    }

    fn add_ring(&mut self, mesh: &Mesh, ring: &[Point], body: usize, solid: bool) -> Range<usize> {
        let mut points: Vec<Point> = ring.iter().map(|&at| snapped(mesh.in_cells(at))).collect();
        points.dedup();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        let fan = points
            .windows(2)
            .map(|ends| cross(minus(ends[0], points[0]), minus(ends[1], points[0])));
        let forward = (fan.sum::<f64>() > 0.0) == solid;
        let (first, count) = (self.points.len(), points.len());
        let index = |k: usize| (first + if forward { k } else { count - k } % count) as u32;
        let edges = (0..count).map(|k| Edge { ends: [index(k), index(k + 1)], body: body as u32 });
        self.edges.extend(edges.filter(|_| count > 2));
        self.points.extend(points);
        first..first + count
    }

    /// The area, centroid and polar moment about it, with the points moved to `points`.
    ///
    /// Each edge (a, b) adds a triangle with the origin, of area A = a × b / 2, first moment
    /// A (a + b) / 3 and polar moment A (a·a + a·b + b·b) / 6.
    pub fn moments(&self, mesh: &Mesh, points: &[Point]) -> Moments {
        let origin = points.first().copied().unwrap_or_default();
        let (mut area, mut first, mut second) = (0.0, [0.0; 2], 0.0);
        for edge in &self.edges {
            let [a, b] = edge.on(points).map(|at| mesh.physical_vector(minus(at, origin)));
            let triangle = 0.5 * cross(a, b);
            area += triangle;
            first = [0, 1].map(|k| first[k] + triangle * (a[k] + b[k]) / 3.0);
            second += triangle * (dot(a, a) + dot(a, b) + dot(b, b)) / 6.0;
        }
        let offset = first.map(|moment| moment / area);
        Moments {
            area,
            centroid: [0, 1].map(|k| origin[k] + offset[k] / mesh.spacing[k]),
            polar: second - area * dot(offset, offset),
        }
    }

    /// The volume made by turning the part above the axis about it: each edge adds a frustum,
    /// π Δx (r² + r s + s²) / 3 for the radii r and s of its ends.
    pub fn revolved_volume(&self, mesh: &Mesh) -> f64 {
        let cone = |edge: &Edge| {
            let [from, to] = edge.on(&self.points);
            let [a, b] = [from[1], to[1]].map(|y| mesh.radius(y));
            let [r, s] = [a.max(0.0), b.max(0.0)];
            let above = if a * b < 0.0 { (r - s) / (a - b) } else { 1.0 };
            (from[0] - to[0]) * above * (r * r + r * s + s * s) / 3.0
        };
        let [hx, hy] = mesh.spacing;
        PI * hx * hy * hy * self.edges.iter().map(cone).sum::<f64>()
    }

    /// The physical outlines, with the points moved to `points`.
    pub fn outlines(&self, mesh: &Mesh, points: &[Point]) -> Vec<Outline> {
        let ring = |indices: &Range<usize>| -> Vec<Point> {
            points[indices.clone()].iter().map(|&at| mesh.physical(at)).collect()
        };
        let outline = |rings: &Vec<Range<usize>>| Outline {
            outer: ring(&rings[0]),
            holes: rings[1..].iter().map(ring).collect(),
        };
        self.rings.iter().map(outline).collect()
    }
}
