//! Finds which ends of loose lines belong together.

use std::collections::HashMap;

use crate::geometry::plane::{Point, between, length, minus};

/// Lines as the edges of a graph.
pub(super) struct Graph {
    /// The node at the start of line `k` is at `2 k`, and that at its end at `2 k + 1`.
    pub nodes: Vec<usize>,
    /// False for a line that repeats another, or has no length.
    pub counts: Vec<bool>,
    /// For each end, the gap that was bridged to bring it to its node.
    pub gaps: Vec<f64>,
}

/// Numbered points in square buckets, to find those within `radius` of another.
struct Buckets {
    radius: f64,
    held: HashMap<[i64; 2], Vec<(usize, Point)>>,
}

impl Buckets {
    fn new(radius: f64) -> Self {
        Self { radius, held: HashMap::new() }
    }

    fn key(&self, point: Point) -> [i64; 2] {
        point.map(|x| (x / self.radius).floor().clamp(-1e18, 1e18) as i64)
    }

    fn insert(&mut self, number: usize, point: Point) {
        self.held.entry(self.key(point)).or_default().push((number, point));
    }

    /// The number and the distance of each point in reach.
    fn near(&self, point: Point) -> impl Iterator<Item = (usize, f64)> {
        let [i, j] = self.key(point);
        let around = (0..9).filter_map(move |k| self.held.get(&[i + k % 3 - 1, j + k / 3 - 1]));
        let all = around.flatten().map(move |&(number, at)| (number, length(minus(at, point))));
        all.filter(|&(_, distance)| distance <= self.radius)
    }
}

/// The distance along an open line.
pub(super) fn arc_length(line: &[Point]) -> f64 {
    line.windows(2).map(|ends| length(minus(ends[1], ends[0]))).sum()
}

fn midpoint(line: &[Point]) -> Point {
    let mut left = 0.5 * arc_length(line);
    for ends in line.windows(2) {
        let step = length(minus(ends[1], ends[0]));
        if left < step {
            return between([ends[0], ends[1]], left / step);
        }
        left -= step;
    }
    line[0]
}

impl Graph {
    /// Ends within `rounding` of each other are one node. Ends that are then still loose are
    /// brought together across gaps of up to `reach`.
    pub fn new(lines: &[&[Point]], rounding: f64, reach: f64) -> Self {
        let ends: Vec<_> = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
        let lengths: Vec<_> = lines.iter().map(|line| arc_length(line)).collect();
        let mut known = Buckets::new(rounding);
        let node = |(end, &point): (usize, &Point)| {
            let earliest = known.near(point).map(|(node, _)| node).min();
            earliest.unwrap_or_else(|| {
                known.insert(end, point);
                end
            })
        };
        let nodes = ends.iter().enumerate().map(node).collect();
        let mut graph = Self { nodes, counts: Vec::new(), gaps: vec![0.0; ends.len()] };
        graph.discount_repeats(lines, &lengths, rounding);
        graph.bridge_gaps(&ends, &lengths, [rounding, reach]);
        graph
    }

    fn discount_repeats(&mut self, lines: &[&[Point]], lengths: &[f64], rounding: f64) {
        let mut between_nodes: HashMap<_, Vec<Point>> = HashMap::new();
        for (k, line) in lines.iter().enumerate() {
            let (a, b, middle) = (self.nodes[2 * k], self.nodes[2 * k + 1], midpoint(line));
            let others = between_nodes.entry([a.min(b), a.max(b)]).or_default();
            let is_same =
                |&other: &Point| length(minus(other, middle)) <= rounding + 1e-4 * lengths[k];
            let counts = (a != b || lengths[k] > 4.0 * rounding) && !others.iter().any(is_same);
            others.extend(counts.then_some(middle));
            self.counts.push(counts);
        }
    }

    /// The ends of the lines that count.
    fn ends(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|end| self.counts[end / 2])
    }

    fn bridge_gaps(&mut self, points: &[Point], lengths: &[f64], [rounding, reach]: [f64; 2]) {
        let mut degrees = vec![0; points.len()];
        self.ends().for_each(|end| degrees[self.nodes[end]] += 1);
        let mut loose: Vec<_> = self.ends().filter(|&end| degrees[self.nodes[end]] == 1).collect();
        let nearest = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1);
        // Small gaps first, since the lines themselves may be shorter than `reach`.
        let mut radius = rounding;
        while radius < reach {
            radius = (2.0 * radius).min(reach);
            let mut waiting = Buckets::new(radius);
            for &end in &loose {
                let is_free = |&(other, gap): &(usize, f64)| {
                    degrees[self.nodes[other]] == 1
                        && (other != end ^ 1 || lengths[end / 2] > 4.0 * gap)
                };
                match waiting.near(points[end]).filter(is_free).min_by(nearest) {
                    Some((other, gap)) => {
                        (self.nodes[end], self.gaps[end]) = (self.nodes[other], gap);
                        degrees[self.nodes[other]] = 2;
                    }
                    None => waiting.insert(end, points[end]),
                }
            }
            loose.retain(|&end| degrees[self.nodes[end]] == 1);
        }
        // An end may also stop just short of a corner where other lines meet.
        let mut corners = Buckets::new(reach);
        let shared = (0..points.len()).filter(|&node| degrees[node] > 1);
        shared.for_each(|node| corners.insert(node, points[node]));
        for end in loose.into_iter().filter(|end| lengths[end / 2] > 4.0 * reach) {
            if let Some(corner) = corners.near(points[end]).min_by(nearest) {
                (self.nodes[end], self.gaps[end]) = corner;
            }
        }
    }
}
