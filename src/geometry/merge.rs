//! Joins cells that are too small to be updated alone into groups.
//!
//! All groups that fail a test choose their neighbours before any link is made, and a tie links
//! every tied neighbour. So the groups do not depend on the order of the cells, and a symmetric
//! shape gets symmetric groups.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{Cell, SweepGeometry, find};
use super::{Pocket, SideKind};

/// The least ratio of volume to the larger open end face: the length in the CFL condition.
const MIN_LENGTH: f64 = 0.5;
/// For long steps: the least ratios of volume to the larger end face and to the mean of the two.
/// With either limit alone, noise grows in gas at rest.
const LONG_STEP_LENGTHS: [f64; 2] = [0.8, 0.95];
/// A group must have this volume, however little of it is open along the sweep.
const MIN_VOLUME: f64 = 0.25;
/// A group's volume may change by this factor in one sweep.
const MAX_VOLUME_RATIO: f64 = 2.0;
/// A pocket with less volume than this is crushed.
const CRUSHED: f64 = 1e-7;
/// Fractions this close are equal. Round shapes such as a half cell then sit safely on one side
/// of each limit, and stay there when the body is nudged.
const TOLERANCE: f64 = 1e-6;

/// One cell's node in the union-find forest. The sums and ends hold for its group if the cell is
/// the group's root.
#[derive(Clone, Copy)]
struct Member {
    parent: usize,
    /// The members of a group form a ring.
    next: usize,
    volumes: [f64; 2],
    /// The lowest and the highest member, while the group is still a stretch of one line.
    ends: [usize; 2],
}

/// Cells and their groups. Whole cells that join a group are added after the cut ones.
pub(super) struct Merger<'a> {
    sweep: SweepGeometry<'a>,
    pub cells: Vec<Cell>,
    cut_count: usize,
    whole_cells: BTreeMap<[u32; 2], usize>,
    members: Vec<Member>,
}

/// A wet cell next to a group: its line and index, and its position in `cells` if it is cut.
#[derive(Clone, Copy)]
struct Neighbour {
    at: [u32; 2],
    id: Option<usize>,
}

/// Adds the neighbours that the group with this root wants to join.
type Criterion<'a> = fn(&Merger<'a>, usize, &mut Vec<Neighbour>);

fn smaller([a, b]: [f64; 2]) -> f64 {
    a.min(b)
}

impl<'a> Merger<'a> {
    /// Merges along the sweep first, and then in any direction.
    pub fn run(sweep: SweepGeometry<'a>, cells: Vec<Cell>) -> Self {
        let mut members = Vec::with_capacity(2 * cells.len());
        members.extend(cells.iter().enumerate().map(|(k, cell)| Self::singleton(k, cell)));
        let mut merger =
            Self { sweep, cut_count: cells.len(), cells, whole_cells: BTreeMap::new(), members };
        merger.merge_by(Self::choose_along);
        merger.merge_by(Self::choose_around);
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

    /// What kind of pocket a group is, if it is one.
    pub fn pocket(&self, root: usize) -> Option<Pocket> {
        let cells = || self.group(root).map(|id| &self.cells[id]);
        let is_film = || cells().all(|cell| smaller(cell.volumes) < MIN_VOLUME - TOLERANCE);
        if !(self.is_too_small(root) || is_film()) || self.neighbours(root).next().is_some() {
            return None;
        }
        if cells().any(|cell| self.sweep.is_on_open_side(cell)) {
            return Some(Pocket::Vented);
        }
        // A film that runs right round a periodic direction has both ends in one group.
        let [lower, upper] = [0, 1].map(|end| {
            let is_periodic = |cell: &&Cell| {
                cell.areas[end] > 0.0 && self.sweep.side(cell, end) == Some(SideKind::Periodic)
            };
            BTreeSet::from_iter(cells().filter(is_periodic).map(|cell| cell.line))
        });
        let is_closed = lower == upper && self.members[root].volumes[1] >= CRUSHED;
        Some(if is_closed { Pocket::Sealed } else { Pocket::Frozen })
    }

    /// Whether a group has too little volume, outright or beside its change of volume.
    fn is_too_small(&self, root: usize) -> bool {
        let [before, after] = self.members[root].volumes;
        let (least, most) = (before.min(after), before.max(after));
        least < MIN_VOLUME - TOLERANCE || most > MAX_VOLUME_RATIO * least + TOLERANCE
    }

    fn singleton(id: usize, cell: &Cell) -> Member {
        Member { parent: id, next: id, volumes: cell.volumes, ends: [id; 2] }
    }

    fn merge_by(&mut self, choose: Criterion<'a>) {
        let mut active: Vec<usize> = self.roots().collect();
        let (mut chosen, mut choosers) = (Vec::new(), Vec::new());
        while !active.is_empty() {
            for root in active.drain(..) {
                choose(self, root, &mut chosen);
                choosers.resize(chosen.len(), root);
            }
            for (&chooser, neighbour) in choosers.iter().zip(chosen.drain(..)) {
                let other = neighbour.id.unwrap_or_else(|| self.add_whole_cell(neighbour.at));
                self.link(chooser, other);
            }
            active.extend(choosers.drain(..).map(|chooser| self.compress_path(chooser)));
            active.sort_unstable();
            active.dedup();
        }
    }

    fn choose_along(&self, root: usize, chosen: &mut Vec<Neighbour>) {
        let Member { volumes, ends, .. } = self.members[root];
        let long_steps = self.sweep.mesh.method.long_steps;
        let [by_larger, by_mean] = if long_steps { LONG_STEP_LENGTHS } else { [MIN_LENGTH; 2] };
        if smaller(volumes) >= by_mean {
            return;
        }
        let sides = [0, 1].map(|end| self.sweep.side(&self.cells[ends[end]], end));
        let areas = [0, 1].map(|end| match sides[end] {
            Some(SideKind::Wall) => 0.0,
            _ => self.cells[ends[end]].areas[end],
        });
        let least = (by_larger * areas[0].max(areas[1])).max(by_mean * 0.5 * (areas[0] + areas[1]));
        if smaller(volumes) >= least - TOLERANCE {
            return;
        }
        let inner = [0, 1].map(|end| if sides[end].is_some() { 0.0 } else { areas[end] });
        for end in 0..2 {
            if inner[end] >= inner[1 - end] - TOLERANCE {
                chosen.extend(self.along(ends[end], end));
            }
        }
    }

    fn choose_around(&self, root: usize, chosen: &mut Vec<Neighbour>) {
        if !self.is_too_small(root) {
            return;
        }
        let size =
            |neighbour: &Neighbour| neighbour.id.map_or(1.0, |id| smaller(self.cells[id].volumes));
        let neighbours: Vec<_> = self.neighbours(root).collect();
        let largest = neighbours.iter().map(size).fold(0.0, f64::max);
        chosen.extend(neighbours.iter().filter(|neighbour| size(neighbour) >= largest - TOLERANCE));
    }

    /// The wet cells next to a group, in any direction.
    fn neighbours(&self, root: usize) -> impl Iterator<Item = Neighbour> {
        let outside = move |neighbour: &Neighbour| {
            let id = neighbour.id.or_else(|| self.whole_cells.get(&neighbour.at).copied());
            id.is_none_or(|id| self.root(id) != root)
        };
        let around = |k| [self.along(k, 0), self.along(k, 1), self.across(k, 0), self.across(k, 1)];
        self.group(root).flat_map(around).flatten().filter(outside)
    }

    /// The cell behind a cell's lower or upper face, if that is open.
    fn along(&self, id: usize, end: usize) -> Option<Neighbour> {
        let cell = &self.cells[id];
        if cell.areas[end] == 0.0 || self.sweep.side(cell, end).is_some() {
            return None;
        }
        let at = [cell.line, cell.index + 2 * end as u32 - 1];
        if id >= self.cut_count {
            return self.wet_cell(at);
        }
        // Cut cells are sorted, so this needs no search.
        let next = (id + 2 * end).wrapping_sub(1);
        match self.cells[..self.cut_count].get(next) {
            Some(other) if [other.line, other.index] == at => {
                other.wet.then_some(Neighbour { at, id: Some(next) })
            }
            _ => self.whole_neighbour(id, end).then_some(Neighbour { at, id: None }),
        }
    }

    /// Whether the cell next to a cut one along its line, and itself not cut, is wet.
    fn whole_neighbour(&self, id: usize, end: usize) -> bool {
        let above = self.cells[..self.cut_count].get(id + end);
        above.filter(|above| above.line == self.cells[id].line).is_none_or(|above| above.wet_below)
    }

    /// The cell beside a cell, in the line below or above, unless a thin wall parts them.
    fn across(&self, id: usize, end: usize) -> Option<Neighbour> {
        let cell = Some(&self.cells[id]).filter(|cell| !cell.closed_across[end])?;
        let line = (cell.line + 2 * end as u32).checked_sub(1)?;
        let lines = self.sweep.mesh.grid.cells[self.sweep.axis.across() as usize];
        self.wet_cell([line, cell.index]).filter(|_| (line as usize) < lines)
    }

    fn wet_cell(&self, at: [u32; 2]) -> Option<Neighbour> {
        match find(&self.cells[..self.cut_count], at[0], at[1]) {
            Ok(id) => self.cells[id].wet.then_some(Neighbour { at, id: Some(id) }),
            Err(wet) => wet.then_some(Neighbour { at, id: None }),
        }
    }

    fn add_whole_cell(&mut self, at: [u32; 2]) -> usize {
        *self.whole_cells.entry(at).or_insert_with(|| {
            let (id, cell) = (self.cells.len(), Cell::whole(at[0], at[1]));
            self.members.push(Self::singleton(id, &cell));
            self.cells.push(cell);
            id
        })
    }

    fn root(&self, mut id: usize) -> usize {
        while self.members[id].parent != id {
            id = self.members[id].parent;
        }
        id
    }

    /// Finds a cell's root and points the cells on the way straight at it.
    fn compress_path(&mut self, mut id: usize) -> usize {
        let root = self.root(id);
        while id != root {
            id = std::mem::replace(&mut self.members[id].parent, root);
        }
        root
    }

    fn link(&mut self, first: usize, second: usize) {
        let (first, second) = (self.compress_path(first), self.compress_path(second));
        if first == second {
            return;
        }
        let (root, child) = (first.min(second), first.max(second));
        let (a, b) = (self.members[root], self.members[child]);
        let index = |&id: &usize| self.cells[id].index;
        let ends = [
            std::cmp::min_by_key(a.ends[0], b.ends[0], index),
            std::cmp::max_by_key(a.ends[1], b.ends[1], index),
        ];
        let volumes = [0, 1].map(|when| a.volumes[when] + b.volumes[when]);
        self.members[root] = Member { parent: root, next: b.next, volumes, ends };
        self.members[child] = Member { parent: root, next: a.next, ..b };
    }
}
