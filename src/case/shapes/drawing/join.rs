//! Joins loose lines, in any order and direction, into rings and open chains.
//!
//! A walk is a list of the ends by which it enters its lines: `2 k` runs along line `k` and
//! `2 k + 1` against it. Where more than two lines meet, a ring keeps to the outside.

use std::collections::HashMap;

use super::ends::Graph;
use crate::case::shapes::simple::signed_area;
use crate::geometry::plane::{Point, Segment, between, cross, length, minus};

/// Some lines, one after another.
pub(super) struct Chain {
    pub lines: Vec<usize>,
    pub points: Vec<Point>,
    /// The size and the place of each gap that was bridged.
    pub gaps: Vec<(f64, Point)>,
}

/// What became of the lines.
#[derive(Default)]
pub(super) struct Joined {
    pub rings: Vec<Chain>,
    /// Chains that enclose nothing.
    pub open: Vec<Chain>,
    /// Lines that run across the inside of a ring.
    pub inner: Vec<usize>,
}

struct Network<'a> {
    lines: &'a [&'a [Point]],
    graph: Graph,
    rounding: f64,
}

/// Ends within `rounding` are the same point, and gaps of up to `reach` are bridged.
pub(super) fn join(lines: &[&[Point]], rounding: f64, reach: f64) -> Joined {
    let network = Network { lines, graph: Graph::new(lines, rounding, reach), rounding };
    let mut enclosing = network.graph.counts.clone();
    let mut is_open = vec![false; lines.len()];
    // A line with the same face on both sides encloses nothing.
    let (faces, face_of) = loop {
        let (faces, face_of) = network.faces(&enclosing);
        let is_bridge = |&k: &usize| enclosing[k] && face_of[2 * k] == face_of[2 * k + 1];
        let bridges: Vec<_> = (0..lines.len()).filter(is_bridge).collect();
        if bridges.is_empty() {
            break (faces, face_of);
        }
        bridges.into_iter().for_each(|k| (enclosing[k], is_open[k]) = (false, true));
    };
    let mut joined = Joined { open: network.open_chains(&is_open), ..Joined::default() };
    for outside in network.outer_faces(&faces, &face_of) {
        outside.iter().for_each(|end| enclosing[end / 2] = false);
        joined.rings.extend(network.cycles(outside).iter().map(|walk| network.chain(walk)));
    }
    joined.inner = (0..lines.len()).filter(|&k| enclosing[k]).collect();
    joined
}

impl Network<'_> {
    /// The points of a line, from one of its ends.
    fn from(&self, end: usize) -> impl Iterator<Item = Point> {
        let line = self.lines[end / 2];
        (0..line.len())
            .map(move |k| line[if end.is_multiple_of(2) { k } else { line.len() - 1 - k }])
    }

    /// For each node, the ends of the chosen lines there, counter-clockwise.
    fn stars(&self, chosen: &[bool]) -> Vec<Vec<usize>> {
        let mut stars = vec![Vec::new(); self.graph.nodes.len()];
        for end in (0..stars.len()).filter(|end| chosen[end / 2]) {
            stars[self.graph.nodes[end]].push(end);
        }
        let heading = |end: usize| {
            let mut points = self.from(end);
            let start = points.next().unwrap_or_default();
            let step = points.map(|at| minus(at, start)).find(|&step| length(step) > self.rounding);
            step.map_or(0.0, |[x, y]| y.atan2(x))
        };
        for star in stars.iter_mut().filter(|star| star.len() > 2) {
            star.sort_by(|&a, &b| heading(a).total_cmp(&heading(b)));
        }
        stars
    }

    /// The walk round each region that the chosen lines bound, with the region on its left, and
    /// the region on the left of each end.
    fn faces(&self, chosen: &[bool]) -> (Vec<Vec<usize>>, Vec<Option<usize>>) {
        let mut next = vec![0; self.graph.nodes.len()];
        for star in self.stars(chosen) {
            for (k, &end) in star.iter().enumerate() {
                next[end ^ 1] = star[(k + star.len() - 1) % star.len()];
            }
        }
        let (mut faces, mut face_of) = (Vec::new(), vec![None; next.len()]);
        for mut end in (0..next.len()).filter(|end| chosen[end / 2]) {
            let mut walk = Vec::new();
            while face_of[end].is_none() {
                face_of[end] = Some(faces.len());
                walk.push(end);
                end = next[end];
            }
            faces.extend((!walk.is_empty()).then_some(walk));
        }
        (faces, face_of)
    }

    /// Of each connected set of faces, the one that is walked clockwise: the outside.
    fn outer_faces<'f>(
        &self,
        faces: &'f [Vec<usize>],
        face_of: &[Option<usize>],
    ) -> Vec<&'f [usize]> {
        let (mut seen, mut outer) = (vec![false; faces.len()], Vec::new());
        for first in 0..faces.len() {
            let (mut waiting, mut areas) = (vec![first], Vec::new());
            while let Some(face) = waiting.pop() {
                if !std::mem::replace(&mut seen[face], true) {
                    areas.push((signed_area(&self.chain(&faces[face]).points), face));
                    waiting.extend(faces[face].iter().filter_map(|end| face_of[end ^ 1]));
                }
            }
            let least = areas.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
            outer.extend(least.map(|(_, face)| &faces[face][..]));
        }
        outer
    }

    /// Parts a closed walk wherever it comes back to a node, as where two outlines share a corner.
    fn cycles(&self, walk: &[usize]) -> Vec<Vec<usize>> {
        let (mut cycles, mut path, mut left_at) = (Vec::new(), Vec::new(), HashMap::new());
        for &end in walk {
            left_at.insert(self.graph.nodes[end], path.len());
            path.push(end);
            if let Some(&start) = left_at.get(&self.graph.nodes[end ^ 1]) {
                let cycle = path.split_off(start);
                for &end in &cycle {
                    left_at.remove(&self.graph.nodes[end]);
                }
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// The chosen lines, joined wherever just two of them meet.
    fn open_chains(&self, chosen: &[bool]) -> Vec<Chain> {
        let (stars, mut waiting) = (self.stars(chosen), chosen.to_vec());
        let mut chains = Vec::new();
        let tips = stars.iter().filter(|star| star.len() != 2).flatten().copied();
        // Lines that cross without meeting can leave a chain that has no tip.
        for mut end in tips.chain(0..stars.len()) {
            let mut walk = Vec::new();
            while std::mem::take(&mut waiting[end / 2]) {
                walk.push(end);
                if let [a, b] = stars[self.graph.nodes[end ^ 1]][..] {
                    end = if a == end ^ 1 { b } else { a };
                }
            }
            chains.extend((!walk.is_empty()).then(|| self.chain(&walk)));
        }
        chains
    }

    /// The lines of a walk, welded where they meet, and at its ends too if those meet.
    fn chain(&self, walk: &[usize]) -> Chain {
        let (mut points, mut gaps) = (Vec::<Point>::new(), Vec::new());
        for &end in walk {
            let mut line: Vec<_> = self.from(end).collect();
            if let Some(last) = points.pop() {
                let before = points.last().copied().unwrap_or(last);
                line[0] = self.weld([before, last], [line[0], line[1]]);
            }
            points.append(&mut line);
            for end in [end, end ^ 1].into_iter().filter(|&end| self.graph.gaps[end] > 0.0) {
                gaps.extend(self.from(end).next().map(|at| (self.graph.gaps[end], at)));
            }
        }
        if self.graph.nodes[walk[0]] == self.graph.nodes[walk[walk.len() - 1] ^ 1]
            && let [first, second, .., before, last] = points[..]
        {
            points[0] = self.weld([before, last], [first, second]);
            points.pop();
        }
        Chain { lines: walk.iter().map(|end| end / 2).collect(), points, gaps }
    }

    /// The vertex between an edge and the next, which starts near its end: where they would cross
    /// if that is near too, so that both keep their direction, and else half way.
    fn weld(&self, [before, last]: Segment, [first, second]: Segment) -> Point {
        let (gap, onward) = (minus(first, last), minus(second, first));
        if length(gap) <= self.rounding {
            return last;
        }
        let along = cross(gap, onward) / cross(minus(last, before), onward);
        let corner = between([before, last], 1.0 + along);
        let is_near = length(minus(corner, last)) <= 3.0 * length(gap);
        if is_near { corner } else { between([last, first], 0.5) }
    }
}
