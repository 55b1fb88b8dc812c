//! Sorts rings into solids and their holes.

use std::collections::{BTreeSet, HashSet};

use crate::case::shapes::simple::{Edges, signed_area};
use crate::geometry::plane::Point;
use crate::geometry::{Bounds, Outline};

/// Of a tangle with more crossings than this, the rest are not looked for.
const MAX_CROSSINGS: usize = 1_000_000;

/// Which of the regions between the rings of a path are painted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::case::shapes) enum FillRule {
    EvenOdd,
    NonZero,
}

/// The rings of one path, as its fill rule paints them.
pub(super) fn by_fill_rule(rings: Vec<Vec<Point>>, rule: FillRule) -> Vec<Outline> {
    let edges = Edges::new(rings.iter().collect());
    let around: Vec<_> = (0..rings.len()).map(|ring| edges.enclosing(ring)).collect();
    solids(&rings, &around, rule)
}

/// The rings of a line drawing: one wholly inside another is a hole, and one inside that is solid
/// again. Rings that meet are both kept, and a point where they do is returned.
pub(super) fn by_depth(mut rings: Vec<Vec<Point>>, rounding: f64) -> (Vec<Outline>, Option<Point>) {
    // A ring that was drawn twice would count as two levels.
    let mut seen = HashSet::new();
    rings.retain(|ring| {
        let Bounds { lower, upper } = Bounds::around(ring.iter().copied());
        let side = signed_area(ring).abs().sqrt();
        seen.insert(
            [lower[0], lower[1], upper[0], upper[1], side].map(|x| (x / rounding).round() as i64),
        )
    });
    let edges = Edges::new(rings.iter().collect());
    let (mut meeting, mut example, mut count) = (BTreeSet::new(), None, 0);
    edges.meetings(|at, [a, b], _| {
        if a != b {
            meeting.extend([[a, b], [b, a]]);
            example.get_or_insert(at);
        }
        count += 1;
        count > MAX_CROSSINGS
    });
    let wholly_around = |ring: usize| {
        edges
            .enclosing(ring)
            .into_iter()
            .filter(|&other| !meeting.contains(&[ring, other]))
            .collect()
    };
    let around: Vec<_> = (0..rings.len()).map(wholly_around).collect();
    (solids(&rings, &around, FillRule::EvenOdd), example)
}

/// `around` lists, for each ring, those that enclose it.
fn solids(rings: &[Vec<Point>], around: &[Vec<usize>], rule: FillRule) -> Vec<Outline> {
    let turns: Vec<i32> =
        rings.iter().map(|ring| if signed_area(ring) < 0.0 { -1 } else { 1 }).collect();
    let is_filled = |around: &[usize], own: Option<usize>| {
        let sum: i32 = around.iter().chain(&own).map(|&ring| turns[ring]).sum();
        if rule == FillRule::EvenOdd { sum % 2 != 0 } else { sum != 0 }
    };
    // A ring bounds a hole if the paint stops there on the way in. One that lies in paint and
    // changes nothing is kept as a solid, since it may reach out of the ring that it starts in.
    let is_hole = |k: usize| is_filled(&around[k], None) && !is_filled(&around[k], Some(k));
    let outline = |k: usize| Outline { outer: rings[k].clone(), holes: Vec::new() };
    let mut outlines: Vec<_> =
        (0..rings.len()).map(|k| (!is_hole(k)).then(|| outline(k))).collect();
    for hole in (0..rings.len()).filter(|&k| is_hole(k)) {
        let owners = around[hole].iter().filter(|&&k| outlines[k].is_some());
        match owners.max_by_key(|&&k| around[k].len()).and_then(|&k| outlines[k].as_mut()) {
            Some(owner) => owner.holes.push(rings[hole].clone()),
            None => outlines[hole] = Some(outline(hole)),
        }
    }
    outlines.into_iter().flatten().collect()
}

/// A point of one of the `suspects` that starts in the solid of another outline, and does not
/// reach past that one's extent.
pub(super) fn buried(outlines: &[Outline], suspects: &[usize]) -> Option<Point> {
    let outer = Edges::new(outlines.iter().map(|outline| &outline.outer).collect());
    let extents: Vec<_> =
        outlines.iter().map(|it| Bounds::around(it.outer.iter().copied())).collect();
    let is_in = |inner: usize, other: usize| {
        let [a, b] = [extents[inner], extents[other]];
        outlines[other].holes.is_empty()
            && (0..2).all(|k| b.lower[k] < a.lower[k] && a.upper[k] < b.upper[k])
    };
    let is_buried = |&&k: &&usize| outer.enclosing(k).into_iter().any(|other| is_in(k, other));
    suspects.iter().find(is_buried).map(|&k| outlines[k].outer[0])
}
