//! A bounding volume hierarchy, to find the edges that lie near each other without trying all
//! pairs.

use super::plane::Point;

/// An axis-aligned bounding box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub lower: Point,
    pub upper: Point,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { lower: [f64::INFINITY; 2], upper: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(empty, |all, at| all.union(Self { lower: at, upper: at }))
    }

    pub fn widened(self, margin: Point) -> Self {
        Self {
            lower: [0, 1].map(|k| self.lower[k] - margin[k]),
            upper: [0, 1].map(|k| self.upper[k] + margin[k]),
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            lower: [0, 1].map(|k| self.lower[k].min(other.lower[k])),
            upper: [0, 1].map(|k| self.upper[k].max(other.upper[k])),
        }
    }

    fn intersects(&self, other: &Self) -> bool {
        (0..2).all(|k| self.lower[k] <= other.upper[k] && other.lower[k] <= self.upper[k])
    }
}

/// A box, and the family that everything in it belongs to, if there is one.
type Node = (Bounds, Option<u32>);

/// Boxes joined two by two in the order given, so neighbours in the list should lie close
/// together, as the edges of an outline do. Building it takes linear time.
pub(crate) struct BoxTree {
    /// From the leaves up to the root.
    levels: Vec<Vec<Node>>,
}

impl BoxTree {
    /// Leaves of one family are never reported as a pair.
    pub fn new(leaves: impl IntoIterator<Item = Node>) -> Self {
        let mut levels = vec![Vec::from_iter(leaves)];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            let parents = below.chunks(2).map(|pair| {
                let (a, b) = (pair[0], pair[pair.len() - 1]);
                (a.0.union(b.0), a.1.filter(|_| a.1 == b.1))
            });
            levels.push(parents.collect());
        }
        Self { levels }
    }

    /// Visits each pair of leaves whose boxes meet, once, the earlier leaf first.
    pub fn pairs(&self, mut visit: impl FnMut(usize, usize)) {
        self.pairs_until(|a, b| {
            visit(a, b);
            false
        });
    }

    /// As [`BoxTree::pairs`], until `found` says so.
    pub fn pairs_until(&self, mut found: impl FnMut(usize, usize) -> bool) {
        if self.levels[0].len() > 1 {
            self.pairs_below(self.levels.len() - 1, [0, 0], &mut found);
        }
    }

    /// Visits each leaf whose box meets `bounds`.
    pub fn meeting(&self, bounds: Bounds, mut visit: impl FnMut(usize)) {
        if !self.levels[0].is_empty() {
            self.meeting_below(self.levels.len() - 1, 0, &bounds, &mut visit);
        }
    }

    fn children(&self, level: usize, node: usize) -> std::ops::Range<usize> {
        2 * node..self.levels[level - 1].len().min(2 * node + 2)
    }

    fn pairs_below(
        &self,
        level: usize,
        [a, b]: [usize; 2],
        found: &mut impl FnMut(usize, usize) -> bool,
    ) -> bool {
        let (first, second) = (&self.levels[level][a], &self.levels[level][b]);
        if (first.1.is_some() && first.1 == second.1) || !first.0.intersects(&second.0) {
            return false;
        }
        if level == 0 {
            return a != b && found(a, b);
        }
        self.children(level, a).any(|i| {
            self.children(level, b).any(|j| j >= i && self.pairs_below(level - 1, [i, j], found))
        })
    }

    fn meeting_below(
        &self,
        level: usize,
        node: usize,
        bounds: &Bounds,
        visit: &mut impl FnMut(usize),
    ) {
        if !self.levels[level][node].0.intersects(bounds) {
            return;
        }
        if level == 0 {
            return visit(node);
        }
        for child in self.children(level, node) {
            self.meeting_below(level - 1, child, bounds, visit);
        }
    }
}
