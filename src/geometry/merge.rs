//! Joins cells that are too small to be updated alone into groups.
//!
//! All groups that fail a test choose their neighbours before any link is made, and a tie links
//! every tied neighbour. So the groups do not depend on the order of the cells, and a symmetric
//! shape gets symmetric groups.

use std::collections::BTreeMap;

use super::SideKind;
use super::cells::{Cell, Pass, find};

/// A group must be this many times as long as its wider outer face is open.
const SHORTEST: f64 = 0.5;
/// A group must have this volume, however little of it is open along the sweep.
const SMALLEST: f64 = 0.25;
/// A group's volume may change by this factor in one sweep.
const GROWTH: f64 = 2.0;
/// Fractions this close are equal. Round shapes such as a half cell then sit safely on one side
/// of each limit, and stay there when the body is nudged.
const TIE: f64 = 1e-6;

/// One cell's links. The sums and ends hold for its group if the cell is the group's root.
#[derive(Clone, Copy)]
struct Member {
    parent: usize,
    /// The members of a group form a ring.
    next: usize,
    volumes: [f64; 2],
    /// The lowest and the highest member, while the group is still a stretch of one line.
    ends: [usize; 2],
}

/// Cells and their groups. Whole cells that a group draws in are added after the visited ones.
pub(super) struct Merger<'a> {
    pass: Pass<'a>,
    pub cells: Vec<Cell>,
    visited: usize,
    drawn_in: BTreeMap<[u32; 2], usize>,
    members: Vec<Member>,
}

/// A wet cell next to a group: its line and place, and its number if it was visited.
#[derive(Clone, Copy)]
struct Neighbour {
    at: [u32; 2],
    number: Option<usize>,
}

/// Adds the neighbours that the group with this root wants to join.
type Choice<'a> = fn(&Merger<'a>, usize, &mut Vec<Neighbour>);

fn least([a, b]: [f64; 2]) -> f64 {
    a.min(b)
}

impl<'a> Merger<'a> {
    /// Merges along the sweep first, and then in any direction.
    pub fn run(pass: Pass<'a>, cells: Vec<Cell>) -> Self {
        let mut members = Vec::with_capacity(2 * cells.len());
        members.extend(cells.iter().enumerate().map(|(k, cell)| Self::alone(k, cell)));
        let mut merger =
            Self { pass, visited: cells.len(), cells, drawn_in: BTreeMap::new(), members };
        merger.rounds(Self::choose_along);
        merger.rounds(Self::choose_around);
        merger
    }

    /// One cell of each group.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&k| self.cells[k].wet && self.members[k].parent == k)
    }

    pub fn group(&self, root: usize) -> impl Iterator<Item = usize> {
        let next = move |&k: &usize| Some(self.members[k].next).filter(|&next| next != root);
        std::iter::successors(Some(root), next)
    }

    /// Whether a group stayed too small for want of a neighbour.
    pub fn is_sealed(&self, root: usize) -> bool {
        least(self.members[root].volumes) < SMALLEST - TIE
    }

    fn alone(number: usize, cell: &Cell) -> Member {
        Member { parent: number, next: number, volumes: cell.volumes, ends: [number; 2] }
    }

    fn rounds(&mut self, choose: Choice<'a>) {
        let mut active: Vec<usize> = self.roots().collect();
        let (mut chosen, mut choosers) = (Vec::new(), Vec::new());
        while !active.is_empty() {
            for root in active.drain(..) {
                choose(self, root, &mut chosen);
                choosers.resize(chosen.len(), root);
            }
            for (&chooser, neighbour) in choosers.iter().zip(chosen.drain(..)) {
                let other = neighbour.number.unwrap_or_else(|| self.draw_in(neighbour.at));
                self.link(chooser, other);
            }
            active.extend(choosers.drain(..).map(|chooser| self.shorten(chooser)));
            active.sort_unstable();
            active.dedup();
        }
    }

    fn choose_along(&self, root: usize, chosen: &mut Vec<Neighbour>) {
        let Member { volumes, ends, .. } = self.members[root];
        if least(volumes) >= SHORTEST {
            return;
        }
        let sides = [0, 1].map(|end| self.pass.side(&self.cells[ends[end]], end));
        let areas = [0, 1].map(|end| match sides[end] {
            Some(SideKind::Wall) => 0.0,
            _ => self.cells[ends[end]].areas[end],
        });
        if least(volumes) >= SHORTEST * areas[0].max(areas[1]) - TIE {
            return;
        }
        let inner = [0, 1].map(|end| if sides[end].is_some() { 0.0 } else { areas[end] });
        for end in 0..2 {
            if inner[end] >= inner[1 - end] - TIE {
                chosen.extend(self.along(ends[end], end));
            }
        }
    }

    fn choose_around(&self, root: usize, chosen: &mut Vec<Neighbour>) {
        let [before, after] = self.members[root].volumes;
        if !self.is_sealed(root) && before.max(after) <= GROWTH * before.min(after) + TIE {
            return;
        }
        let outside = |neighbour: &Neighbour| {
            let number = neighbour.number.or_else(|| self.drawn_in.get(&neighbour.at).copied());
            number.is_none_or(|number| self.root(number) != root)
        };
        let around = |k| [self.along(k, 0), self.along(k, 1), self.across(k, 0), self.across(k, 1)];
        let size = |neighbour: &Neighbour| {
            neighbour.number.map_or(1.0, |number| least(self.cells[number].volumes))
        };
        let neighbours: Vec<_> =
            self.group(root).flat_map(around).flatten().filter(outside).collect();
        let largest = neighbours.iter().map(size).fold(0.0, f64::max);
        chosen.extend(neighbours.iter().filter(|neighbour| size(neighbour) >= largest - TIE));
    }

    /// The cell behind a cell's lower or upper face, if that is open.
    fn along(&self, number: usize, end: usize) -> Option<Neighbour> {
        let cell = &self.cells[number];
        if cell.areas[end] == 0.0 || self.pass.side(cell, end).is_some() {
            return None;
        }
        let at = [cell.line, cell.place + 2 * end as u32 - 1];
        if number >= self.visited {
            return self.wet_cell(at);
        }
        // Visited cells are sorted, so this needs no search.
        let next = (number + 2 * end).wrapping_sub(1);
        match self.cells[..self.visited].get(next) {
            Some(other) if [other.line, other.place] == at => {
                other.wet.then_some(Neighbour { at, number: Some(next) })
            }
            _ => self.whole_neighbour(number, end).then_some(Neighbour { at, number: None }),
        }
    }

    /// Whether the cell next to a visited one along its line, and itself not visited, is wet.
    fn whole_neighbour(&self, number: usize, end: usize) -> bool {
        let above = self.cells[..self.visited].get(number + end);
        above
            .filter(|above| above.line == self.cells[number].line)
            .is_none_or(|above| above.wet_below)
    }

    /// The cell beside a cell, in the line below or above.
    fn across(&self, number: usize, end: usize) -> Option<Neighbour> {
        let cell = &self.cells[number];
        let line = (cell.line + 2 * end as u32).checked_sub(1)?;
        let lines = self.pass.mesh.grid.cells[self.pass.axis.across() as usize];
        self.wet_cell([line, cell.place]).filter(|_| (line as usize) < lines)
    }

    fn wet_cell(&self, at: [u32; 2]) -> Option<Neighbour> {
        match find(&self.cells[..self.visited], at[0], at[1]) {
            Ok(number) => self.cells[number].wet.then_some(Neighbour { at, number: Some(number) }),
            Err(wet) => wet.then_some(Neighbour { at, number: None }),
        }
    }

    fn draw_in(&mut self, at: [u32; 2]) -> usize {
        *self.drawn_in.entry(at).or_insert_with(|| {
            let (number, cell) = (self.cells.len(), Cell::whole(at[0], at[1]));
            self.members.push(Self::alone(number, &cell));
            self.cells.push(cell);
            number
        })
    }

    fn root(&self, mut number: usize) -> usize {
        while self.members[number].parent != number {
            number = self.members[number].parent;
        }
        number
    }

    /// Finds a cell's root and points the cells on the way straight at it.
    fn shorten(&mut self, mut number: usize) -> usize {
        let root = self.root(number);
        while number != root {
            number = std::mem::replace(&mut self.members[number].parent, root);
        }
        root
    }

    fn link(&mut self, first: usize, second: usize) {
        let (first, second) = (self.shorten(first), self.shorten(second));
        if first == second {
            return;
        }
        let (root, child) = (first.min(second), first.max(second));
        let (a, b) = (self.members[root], self.members[child]);
        let place = |&number: &usize| self.cells[number].place;
        let ends = [
            std::cmp::min_by_key(a.ends[0], b.ends[0], place),
            std::cmp::max_by_key(a.ends[1], b.ends[1], place),
        ];
        let volumes = [0, 1].map(|when| a.volumes[when] + b.volumes[when]);
        self.members[root] = Member { parent: root, next: b.next, volumes, ends };
        self.members[child] = Member { parent: root, next: a.next, ..b };
    }
}
