//! The boundary of outlines that overlap or touch.
//!
//! Polygon libraries round to an integer lattice and forget where each edge came from. Cut cells
//! need the user's own vertices, and loads need each edge's body.

use std::collections::BTreeMap;

use super::edge::{SNAP, snapped};
use super::plane::{Point, between, crossing, distance, foot, length, minus, winding};
use super::{Bounds, BoxTree, Edge};

/// The parts of `edges` that have gas on their right. `sources` numbers each edge's outline.
/// Points where edges cross are added to `points`.
pub(super) fn unite(points: &mut Vec<Point>, edges: &[Edge], sources: &[u32]) -> Vec<Edge> {
    let splits = intersections(points, edges, sources);
    let alias = weld(points, splits.iter().flatten().copied().collect());

    let (mut parts, mut part_sources) = (Vec::new(), Vec::new());
    for ((edge, mut splits), &source) in edges.iter().zip(splits).zip(sources) {
        let along = |point: &u32| foot(edge.on(points), points[*point as usize]);
        splits.sort_by(|a, b| along(a).total_cmp(&along(b)));
        let path = [edge.ends[0]].into_iter().chain(splits).chain([edge.ends[1]]);
        let path: Vec<u32> = path.map(|point| alias[point as usize]).collect();
        for ends in path.windows(2).filter(|ends| ends[0] != ends[1]) {
            parts.push(Edge { ends: [ends[0], ends[1]], body: edge.body });
            part_sources.push(source);
        }
    }
    exposed(points, &parts, &part_sources)
}

fn tree_of(points: &[Point], edges: &[Edge], sources: &[u32]) -> BoxTree {
    let boxes = edges.iter().map(|edge| Bounds::around(edge.on(points)).widened([SNAP; 2]));
    BoxTree::new(boxes.zip(sources.iter().map(|&source| Some(source))))
}

/// For each edge, the points at which other outlines touch or cross it.
fn intersections(points: &mut Vec<Point>, edges: &[Edge], sources: &[u32]) -> Vec<Vec<u32>> {
    let mut splits = vec![Vec::new(); edges.len()];
    tree_of(points, edges, sources).pairs(|first, second| {
        let mut touching = false;
        for (edge, other) in [(first, second), (second, first)] {
            for end in edges[other].ends {
                if distance(edges[edge].on(points), points[end as usize]) <= SNAP {
                    splits[edge].push(end);
                    touching = true;
                }
            }
        }
        let crossed = crossing(edges[first].on(points), edges[second].on(points), 0.0);
        if let Some(at) = crossed.filter(|_| !touching) {
            splits[first].push(points.len() as u32);
            splits[second].push(points.len() as u32);
            points.push(snapped(at));
        }
    });
    splits
}

/// For every point, the one that stands for it: itself, unless it is among `intersections` and
/// coincides with another of them.
fn weld(points: &[Point], mut intersections: Vec<u32>) -> Vec<u32> {
    let at = |point: u32| points[point as usize];
    let mut alias: Vec<u32> = (0..points.len() as u32).collect();
    intersections.sort_by(|&a, &b| at(a)[0].total_cmp(&at(b)[0]).then(a.cmp(&b)));
    intersections.dedup();
    for (k, &point) in intersections.iter().enumerate() {
        let duplicate = (intersections[..k].iter().rev())
            .take_while(|&&other| at(point)[0] - at(other)[0] <= SNAP)
            .find(|&&other| length(minus(at(point), at(other))) <= SNAP);
        if let Some(&duplicate) = duplicate {
            alias[point as usize] = alias[duplicate as usize];
        }
    }
    alias
}

/// Drops parts that lie inside another outline or face one, and all but one of equal parts.
fn exposed(points: &[Point], parts: &[Edge], sources: &[u32]) -> Vec<Edge> {
    let mut by_ends: BTreeMap<[u32; 2], Vec<usize>> = BTreeMap::new();
    for (index, part) in parts.iter().enumerate() {
        by_ends.entry(part.ends).or_default().push(index);
    }
    let tree = tree_of(points, parts, sources);
    let is_exposed = |&(index, part): &(usize, &Edge)| {
        let equals = &by_ends[&part.ends];
        if equals[0] != index || by_ends.contains_key(&[part.ends[1], part.ends[0]]) {
            return false;
        }
        let middle = between(part.on(points), 0.5);
        let mut turns = 0;
        tree.meeting(Bounds { lower: middle, upper: [f64::INFINITY, middle[1]] }, |other| {
            if equals.iter().all(|&equal| sources[equal] != sources[other]) {
                turns += winding(parts[other].on(points), middle);
            }
        });
        turns == 0
    };
    parts.iter().enumerate().filter(is_exposed).map(|(_, part)| *part).collect()
}
