//! Curves as chains of straight edges.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::case::limits;
use crate::geometry::plane::{Point, between, distance, length, minus};

/// How far a flattened curve may lie from the true one, in cells.
const TOLERANCE: f64 = 0.01;
/// The most edges that one curved segment becomes.
const MAX_EDGES: usize = 4096;
/// The fewest edges in a whole turn of an arc, as for the shape `circle`.
const MIN_PER_TURN: f64 = 64.0;
/// How often an edge of a spline may be halved.
const MAX_HALVINGS: u32 = 8;

/// The points `centre + axes[0] cos t + axes[1] sin t`, as `t` goes from `angles[0]` to `angles[1]`.
pub(in crate::case::shapes) struct Arc {
    pub centre: Point,
    pub axes: [Point; 2],
    pub angles: [f64; 2],
}

impl Arc {
    pub fn at(&self, angle: f64) -> Point {
        // Quarter turns are to fall exactly on the axes.
        let exact = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
        let (sin, cos) = (exact(angle.sin()), exact(angle.cos()));
        [0, 1].map(|k| self.centre[k] + self.axes[0][k] * cos + self.axes[1][k] * sin)
    }
}

/// A rational B-spline, with `degree + 1` more knots than control points.
pub(in crate::case::shapes) struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    /// Each is `[w x, w y, w]`, for a point of weight `w`.
    pub controls: Vec<[f64; 3]>,
}

impl Spline {
    /// De Boor's algorithm, for `t` between the knots `span` and `span + 1`.
    fn at(&self, span: usize, t: f64) -> Point {
        let first = span - self.degree;
        let mut points = self.controls[first..=span].to_vec();
        for level in 1..=self.degree {
            for k in (level..=self.degree).rev() {
                let (from, to) = (self.knots[first + k], self.knots[span + 1 + k - level]);
                let weight = (t - from) / (to - from);
                let (a, b) = (points[k - 1], points[k]);
                points[k] = [0, 1, 2].map(|c| (1.0 - weight) * a[c] + weight * b[c]);
            }
        }
        let [x, y, weight] = points[self.degree];
        [x / weight, y / weight]
    }
}

/// Flattens curves to suit a grid, and counts the points that it has made.
pub(in crate::case::shapes) struct Flattener {
    tolerance: f64,
    pub points: usize,
}

impl Flattener {
    pub fn new(cell: f64) -> Self {
        Self { tolerance: TOLERANCE * cell, points: 0 }
    }

    /// Whether the limit on points is passed, after which curves are cut short.
    pub fn is_exhausted(&self) -> bool {
        self.points > limits::POINTS
    }

    /// Continues a line along the Bézier curve with these further control points.
    pub fn bezier(&mut self, line: &mut Vec<Point>, controls: &[Point]) {
        if self.is_exhausted() {
            return;
        }
        let controls = [&line[line.len() - 1..], controls].concat();
        // Wang's bound on the distance between a Bézier curve and its chords.
        let bend = |p: &[Point]| length(minus(minus(p[2], p[1]), minus(p[1], p[0])));
        let edges = controls.windows(3).map(bend).reduce(f64::max).map_or(1, |bend| {
            ((0.75 * bend / self.tolerance).sqrt().ceil() as usize).clamp(4, MAX_EDGES)
        });
        for step in 1..edges {
            let mut points = controls.clone();
            while points.len() > 1 {
                let t = step as f64 / edges as f64;
                points = points.windows(2).map(|ends| between([ends[0], ends[1]], t)).collect();
            }
            line.push(points[0]);
        }
        line.push(controls[controls.len() - 1]);
        self.points += edges;
    }

    /// Adds the points between the ends of an arc of at most one turn. They include each quarter
    /// turn, so that a circle keeps its extent.
    pub fn arc_interior(&mut self, line: &mut Vec<Point>, arc: &Arc) {
        let [from, to] = arc.angles;
        let radius = length(arc.axes[0]).max(length(arc.axes[1]));
        // A chord over the angle a lies r a² / 8 from its arc.
        let step = (8.0 * self.tolerance / radius).sqrt().min(TAU / MIN_PER_TURN);
        let step = step.max((to - from).abs() / (4 * MAX_EDGES) as f64);
        let step = FRAC_PI_2 / (FRAC_PI_2 / step).ceil();
        if self.is_exhausted() || !(from / step).is_finite() {
            return;
        }
        // No point comes so near an end as to leave a sliver of an edge.
        let first = (from.min(to) / step + 0.01).ceil() as i64;
        let last = (from.max(to) / step - 0.01).floor() as i64;
        let start = line.len();
        line.extend((first..=last).map(|k| arc.at(k as f64 * step)));
        if to < from {
            line[start..].reverse();
        }
        self.points += line.len() - start;
    }

    /// The points along a spline, from one end to the other.
    pub fn spline(&mut self, spline: &Spline) -> Vec<Point> {
        let mut line = Vec::new();
        for span in spline.degree..spline.controls.len() {
            let (from, to) = (spline.knots[span], spline.knots[span + 1]);
            if from == to || self.is_exhausted() {
                continue;
            }
            if line.is_empty() {
                line.push(spline.at(span, from));
            }
            // Several edges from the start, since the middle of an S lies on its chord.
            let edges = 2 * spline.degree - 1;
            let at = |k: usize| from + (to - from) * k as f64 / edges as f64;
            for k in 0..edges {
                self.halve(&mut line, &|t| spline.at(span, t), [at(k), at(k + 1)], MAX_HALVINGS);
            }
        }
        line
    }

    fn halve(
        &mut self,
        line: &mut Vec<Point>,
        curve: &dyn Fn(f64) -> Point,
        [from, to]: [f64; 2],
        halvings: u32,
    ) {
        let (middle, end) = (0.5 * (from + to), curve(to));
        if halvings > 0 && distance([line[line.len() - 1], end], curve(middle)) > self.tolerance {
            self.halve(line, curve, [from, middle], halvings - 1);
            self.halve(line, curve, [middle, to], halvings - 1);
        } else {
            line.push(end);
            self.points += 1;
        }
    }

    /// The cubic spline through at least two distinct `points`, by chord length. At an end without
    /// a unit tangent it has no curvature; a `closed` one is smooth all round.
    pub fn through(
        &mut self,
        points: &[Point],
        tangents: [Option<Point>; 2],
        closed: bool,
    ) -> Vec<Point> {
        // The equations are diagonally dominant by a factor of two, so each sweep gains a bit.
        const SWEEPS: usize = 55;
        let count = points.len();
        let chord = |k: usize| minus(points[(k + 1) % count], points[k]);
        let lengths: Vec<_> = (0..count).map(|k| length(chord(k))).collect();
        let mut slopes = vec![[0.0; 2]; count];
        for k in std::iter::repeat_n(0..count, SWEEPS).flatten() {
            let (before, after) = ((k + count - 1) % count, (k + 1) % count);
            // The slope at which the segment to a neighbour has no curvature here.
            let natural = |edge: usize, other: usize| {
                [0, 1].map(|c| 1.5 * chord(edge)[c] / lengths[edge] - 0.5 * slopes[other][c])
            };
            slopes[k] = if !closed && k == 0 {
                tangents[0].unwrap_or(natural(k, after))
            } else if !closed && after == 0 {
                tangents[1].unwrap_or(natural(before, before))
            } else {
                let weight = lengths[before] / (lengths[before] + lengths[k]);
                between([natural(before, before), natural(k, after)], weight)
            };
        }
        let mut line = vec![points[0]];
        for (k, span) in lengths.iter().enumerate().take(count - usize::from(!closed)) {
            let next = (k + 1) % count;
            let control = |end: usize, sign: f64| {
                [0, 1].map(|c| points[end][c] + sign * slopes[end][c] * span / 3.0)
            };
            self.bezier(&mut line, &[control(k, 1.0), control(next, -1.0), points[next]]);
        }
        line
    }
}
