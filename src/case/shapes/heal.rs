//! Cuts off the loops and spikes of a ring that are too small for the grid to see.

use std::collections::BTreeSet;

use super::simple::{Edges, drop_repeats, perimeter, signed_area, written};
use crate::case::reader::{Message, shown};
use crate::geometry::Bounds;
use crate::geometry::plane::{Point, length, minus};

/// A loop is cut off if its area is under this many cells, or its mean width is.
const NEGLIGIBLE: f64 = 0.01;
/// Each round cuts the innermost loops. A ring that needs more is left to be refused.
const MAX_ROUNDS: usize = 200;
const MAX_CROSSINGS: usize = 10_000;

/// Heals rings, and keeps count of what it cut off.
pub(super) struct Healer {
    cell: f64,
    loops: usize,
    /// The size of the largest loop, and where it was.
    largest: (f64, Point),
}

impl Healer {
    pub fn new(cell: f64) -> Self {
        Self { cell, loops: 0, largest: (0.0, [0.0; 2]) }
    }

    /// A ring that does not meet itself is left as it is. One without area may vanish.
    pub fn heal(&mut self, ring: &mut Vec<Point>) {
        for _ in 0..MAX_ROUNDS {
            drop_repeats(ring, 4.0 * f64::EPSILON);
            if ring.len() < 3 || !self.cut_innermost(ring) {
                return;
            }
        }
    }

    /// Whether there was any loop to cut.
    fn cut_innermost(&mut self, ring: &mut Vec<Point>) -> bool {
        let (count, area) = (ring.len(), signed_area(ring));
        // A crossing parts the ring into two loops: each is a first vertex and a count of them.
        let mut loops = Vec::new();
        Edges::new(vec![ring]).meetings(|at, _, [i, j]| {
            loops.extend([(i + 1, j - i, at), ((j + 1) % count, count - (j - i), at)]);
            loops.len() > 2 * MAX_CROSSINGS
        });
        if loops.len() > 2 * MAX_CROSSINGS {
            return false;
        }
        // Shortest first, so that a loop is measured only if it holds no other. The areas of the
        // two halves of a figure of eight would cancel.
        loops.sort_by_key(|&(_, vertices, _)| vertices);
        let (mut measured, before) = (BTreeSet::new(), self.loops);
        let mut kept: Vec<_> = ring.iter().copied().map(Some).collect();
        for (first, vertices, at) in loops {
            let end = first + vertices;
            if measured
                .range(first..end)
                .chain(measured.range(..end.saturating_sub(count)))
                .next()
                .is_some()
            {
                continue;
            }
            let indices = (first..end).map(|k| k % count);
            measured.extend(indices.clone());
            let points: Vec<_> = indices.clone().map(|k| ring[k]).chain([at]).collect();
            let own = signed_area(&points);
            let allowed = NEGLIGIBLE * self.cell * self.cell.max(0.5 * perimeter(&points));
            if own.abs() <= allowed.min((area - own).abs()) {
                indices.for_each(|k| kept[k] = None);
                kept[first] = Some(at);
                self.record(&points, at);
            }
        }
        *ring = kept.into_iter().flatten().collect();
        self.loops > before
    }

    fn record(&mut self, points: &[Point], at: Point) {
        let Bounds { lower, upper } = Bounds::around(points.iter().copied());
        let size = length(minus(upper, lower));
        self.loops += 1;
        if size >= self.largest.0 {
            self.largest = (size, at);
        }
    }

    /// What to tell the user, if anything was cut off.
    pub fn warning(&self) -> Option<Message> {
        let (size, at) = (shown(self.largest.0), written(self.largest.1));
        let cause = match self.loops {
            0 => return None,
            1 => format!("a loop in the outline, {size} long, is cut off at {at}"),
            count => format!(
                "{count} loops in the outline are cut off; the largest, {size} long, is at {at}"
            ),
        };
        Some((cause, "a loop far smaller or thinner than a cell is taken for a slip").into())
    }
}
