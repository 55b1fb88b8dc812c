//! Whether an outline bounds a solid: no ring is empty, and none meets itself or another.

use std::cmp::Ordering;

use crate::case::reader::{Message, shown};
use crate::geometry::plane::{Point, Segment, cross, crossing, dot, length, minus, winding};
use crate::geometry::{Bounds, BoxTree, Outline};

/// The outer ring and then the holes.
pub(in crate::case) fn rings(outline: &Outline) -> impl Iterator<Item = &Vec<Point>> {
    std::iter::once(&outline.outer).chain(&outline.holes)
}

/// Positive for a ring that runs counter-clockwise.
pub(super) fn signed_area(ring: &[Point]) -> f64 {
    let fan = ring.windows(2).map(|ends| cross(minus(ends[0], ring[0]), minus(ends[1], ring[0])));
    0.5 * fan.sum::<f64>()
}

pub(super) fn perimeter(ring: &[Point]) -> f64 {
    (0..ring.len()).map(|k| length(minus(ring[k], ring[(k + 1) % ring.len()]))).sum()
}

/// Whether all the points lie on one straight line.
pub(super) fn is_flat(points: &[Point]) -> bool {
    let Some(&other) = points.iter().find(|&&at| at != points[0]) else { return true };
    points.iter().all(|&at| side([points[0], other], at) == Some(Ordering::Equal))
}

/// A point as messages give it.
pub(super) fn written(point: Point) -> String {
    // The round-off of a computed crossing is not worth showing.
    let [x, y] = point.map(|c| if c.abs() < 1e-12 * length(point) { 0.0 } else { c });
    format!("({}, {})", shown(x), shown(y))
}

/// What is wrong with an outline. Ring 0 is the outer one, and edges count from 1.
#[derive(Debug, PartialEq)]
pub(super) enum Defect {
    Empty { ring: usize },
    Meets { at: Point, rings: [usize; 2], edges: [usize; 2] },
    Astray { ring: usize, at: Point },
}

impl Defect {
    /// `placed` takes a point from the shape's own coordinates to the domain's.
    pub fn explain(&self, body: &str, placed: impl Fn(Point) -> Point) -> Message {
        let ring = |k: usize| if k == 0 { "the outline".into() } else { format!("hole {k}") };
        let point = |at: Point| match placed(at) {
            moved if moved == at => written(at),
            moved => format!("{}, which is {} in the domain", written(at), written(moved)),
        };
        match *self {
            Self::Empty { ring: k } => (
                format!("{} of body \"{body}\" is empty", ring(k)),
                "it needs at least three points that are not on one line",
            ),
            Self::Meets { at, rings: [a, b], edges: [i, j] } if a == b => (
                format!(
                    "{} of body \"{body}\" crosses itself at {}, where edges {i} and {j} meet",
                    ring(a),
                    point(at)
                ),
                "list the vertices in order around the body; either direction works",
            ),
            Self::Meets { at, rings: [a, b], .. } => (
                format!("{} of body \"{body}\" crosses {} at {}", ring(b), ring(a), point(at)),
                "a hole may touch neither the outline nor another hole",
            ),
            Self::Astray { ring: k, at } => (
                format!("{} of body \"{body}\", at {}, is not in the solid", ring(k), point(at)),
                "a hole lies inside the outline and outside the other holes",
            ),
        }
        .into()
    }
}

/// Removes each point that repeats the one before it but for rounding, the closing one included.
pub(super) fn drop_repeats(ring: &mut Vec<Point>, epsilon: f64) {
    let Bounds { lower, upper } = Bounds::around(ring.iter().copied());
    let rounding = 4.0 * epsilon * (length(lower) + length(upper));
    let is_same = |a: Point, b: Point| length(minus(a, b)) <= rounding;
    ring.dedup_by(|a, b| is_same(*a, *b));
    while ring.len() > 1 && is_same(ring[0], ring[ring.len() - 1]) {
        ring.pop();
    }
}

/// On which side of a segment's line a point lies, exactly.
fn side([a, b]: Segment, point: Point) -> Option<Ordering> {
    let [a, b, point] = [a, b, point].map(|[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, point).partial_cmp(&0.0)
}

/// A point that two segments have in common, other than an end that they are `joined` by.
fn meeting(first: Segment, second: Segment, joined: bool) -> Option<Point> {
    let lies_on = |(segment @ [a, b], point): &(Segment, Point)| {
        !(joined && segment.contains(point))
            && side(*segment, *point) == Some(Ordering::Equal)
            && dot(minus(*point, *a), minus(*point, *b)) <= 0.0
    };
    let ends = [(first, second[0]), (first, second[1]), (second, first[0]), (second, first[1])];
    if let Some((_, point)) = ends.into_iter().find(lies_on) {
        return Some(point);
    }
    let straddles = |segment, [a, b]: Segment| side(segment, a) != side(segment, b);
    let crosses = !joined && straddles(first, second) && straddles(second, first);
    crosses.then(|| crossing(first, second, 0.0).unwrap_or(second[0]))
}

/// The edges of some rings, arranged so that those near a place are found quickly.
pub(super) struct Edges<'a> {
    rings: Vec<&'a Vec<Point>>,
    /// Each edge's ring, and its place in that.
    edges: Vec<(usize, usize)>,
    tree: BoxTree,
}

impl<'a> Edges<'a> {
    pub fn new(rings: Vec<&'a Vec<Point>>) -> Self {
        let of_ring =
            |(ring, points): (usize, &&Vec<Point>)| (0..points.len()).map(move |k| (ring, k));
        let edges: Vec<_> = rings.iter().enumerate().flat_map(of_ring).collect();
        let tree =
            BoxTree::new(edges.iter().map(|&edge| (Bounds::around(segment(&rings, edge)), None)));
        Self { rings, edges, tree }
    }

    /// The other rings that wind round a ring's first point, in order.
    pub fn enclosing(&self, ring: usize) -> Vec<usize> {
        let point = self.rings[ring][0];
        let mut windings = std::collections::BTreeMap::new();
        self.tree.meeting(Bounds::around([point, [f64::INFINITY, point[1]]]), |k| {
            let edge = self.edges[k];
            *windings.entry(edge.0).or_insert(0) += winding(segment(&self.rings, edge), point);
        });
        let around = windings.into_iter().filter(|&(other, turns)| other != ring && turns != 0);
        around.map(|(other, _)| other).collect()
    }

    /// Gives `is_enough` each point where two edges meet, with their rings and their indices in
    /// those, until it returns true.
    pub fn meetings(&self, mut is_enough: impl FnMut(Point, [usize; 2], [usize; 2]) -> bool) {
        self.tree.pairs_until(|a, b| {
            let [(ring, i), (other, j)] = [self.edges[a], self.edges[b]];
            let joined = ring == other && (j == i + 1 || j - i + 1 == self.rings[ring].len());
            let [first, second] = [a, b].map(|k| segment(&self.rings, self.edges[k]));
            meeting(first, second, joined).is_some_and(|at| is_enough(at, [ring, other], [i, j]))
        });
    }

    fn first_meeting(&self) -> Option<Defect> {
        let mut found = None;
        self.meetings(|at, rings, edges| {
            found = Some(Defect::Meets { at, rings, edges: edges.map(|edge| edge + 1) });
            true
        });
        found
    }
}

fn segment(rings: &[&Vec<Point>], (ring, k): (usize, usize)) -> Segment {
    [rings[ring][k], rings[ring][(k + 1) % rings[ring].len()]]
}

/// Checks an outline whose repeated points have been dropped.
pub(super) fn check(outline: &Outline) -> Result<(), Defect> {
    if let Some(ring) = rings(outline).position(|ring| is_flat(ring)) {
        return Err(Defect::Empty { ring });
    }
    let edges = Edges::new(rings(outline).collect());
    edges.first_meeting().map_or(Ok(()), Err)?;
    match (1..edges.rings.len()).find(|&hole| edges.enclosing(hole) != [0]) {
        Some(ring) => Err(Defect::Astray { ring, at: edges.rings[ring][0] }),
        None => Ok(()),
    }
}
