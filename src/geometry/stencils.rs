//! The cells from which each group takes its gradient, and the other lists of second-order walls.
//!
//! A stencil is found by walking from the members through open faces, so it never holds gas from
//! the far side of a thin wall.

use std::ops::Range;

use super::cells::{Cell, SweepGeometry, find};
use super::moments::Shape;
use super::plane::{Point, minus};
use super::{CellOffsets, CutCell, Facet, Group, Sample, SideKind, Stencil, Stencils, SweepCuts};

/// A stencil gives a gradient only if det M / trace M is above this, for M = Σ d dᵀ. That is
/// about its spread in its thinnest direction. Acute corners have less, and would be unstable.
const MIN_SPREAD: f64 = 0.35;
/// The largest relative change of area over a cell that the half step allows for.
const MAX_AREA_CHANGE: f64 = 2.0;

/// The cut cells of a sweep, for looking up any cell by its line and index.
pub(super) struct CellMap<'a> {
    sweep: SweepGeometry<'a>,
    cells: &'a [Cell],
    shapes: &'a [Shape],
    /// Where each line's cells begin, and where the last line's end.
    starts: Vec<u32>,
}

impl<'a> CellMap<'a> {
    pub fn new(sweep: SweepGeometry<'a>, cells: &'a [Cell], shapes: &'a [Shape]) -> Self {
        let lines = sweep.mesh.grid.cells[sweep.axis.across() as usize];
        let mut starts = Vec::with_capacity(lines + 1);
        for (id, cell) in cells.iter().enumerate() {
            starts.resize(cell.line as usize + 1, id as u32);
        }
        starts.resize(lines + 1, cells.len() as u32);
        Self { sweep, cells, shapes, starts }
    }

    /// Of a cell that the merging has numbered.
    fn shape(&self, id: usize) -> &'a Shape {
        self.shapes.get(id).unwrap_or(&Shape::WHOLE)
    }

    /// Fills `strip` with consecutive cells of a line. Those outside the domain are solid.
    #[inline(always)]
    fn read(&self, line: i32, first: i32, strip: &mut [&'a Shape]) {
        let Some(&[start, end]) = self.starts.get(line as usize..).and_then(<[_]>::first_chunk)
        else {
            return strip.fill(&Shape::SOLID);
        };
        let (cells, count) = (&self.cells[..end as usize], self.sweep.count());
        let mut id = start as usize;
        id += cells[id..].partition_point(|cell| (cell.index as i32) < first);
        for (index, shape) in (first..).zip(strip) {
            *shape = match cells.get(id) {
                _ if index as u32 >= count => &Shape::SOLID,
                Some(cell) if cell.index == index as u32 => {
                    id += 1;
                    &self.shapes[id - 1]
                }
                Some(cell) if !cell.wet_below => &Shape::SOLID,
                _ => &Shape::WHOLE,
            };
        }
    }

    /// The cut cell behind a face of the cut cell `id`; on a side that is not periodic, itself.
    fn behind(&self, id: usize, end: usize) -> Option<usize> {
        let cell = &self.cells[id];
        match self.sweep.side(cell, end) {
            Some(SideKind::Periodic) => {
                find(self.cells, cell.line, self.sweep.count() - 1 - cell.index).ok()
            }
            Some(_) => Some(id),
            None => Some((id + 2 * end).wrapping_sub(1)).filter(|&next| {
                let at = [cell.line, cell.index + 2 * end as u32 - 1];
                self.cells.get(next).is_some_and(|other| [other.line, other.index] == at)
            }),
        }
    }
}

/// Builds the [`Stencils`] of one sweep, a group at a time.
struct Builder<'a> {
    map: &'a CellMap<'a>,
    lists: Stencils,
    /// The ghosts so far, each with its centre.
    ghosts: Vec<([u32; 2], Point)>,
    /// The present group's centroid before the sweep, along and across the grid.
    origin: Point,
    /// Its members in order: line, index and slot.
    members: Vec<[u32; 3]>,
    strips: Vec<&'a Shape>,
}

/// Adds the stencils and the ghosts to a sweep's lists. `ids` has each slot's place in `cells`,
/// which begin with those of `map`.
pub(super) fn add_stencils(
    lists: &mut SweepCuts,
    map: &CellMap,
    (cells, ids): (&[Cell], &[usize]),
    facets: &[Facet],
) {
    let mut builder = Builder {
        map,
        lists: Stencils {
            groups: Vec::with_capacity(lists.groups.len()),
            samples: Vec::with_capacity(8 * (ids.len() + lists.groups.len())),
            cells: Vec::with_capacity(2 * ids.len()),
            pieces: Vec::with_capacity(lists.pieces.len()),
        },
        ghosts: Vec::with_capacity(lists.groups.len()),
        origin: [0.0; 2],
        members: Vec::new(),
        strips: Vec::new(),
    };
    for group in &lists.groups {
        builder.add_members(group, &lists.cells, (cells, ids));
        for piece in &lists.pieces[group.pieces.start as usize..group.pieces.end as usize] {
            let middle = map.sweep.middle_of(&facets[piece.panel as usize]);
            builder.lists.pieces.push(minus(middle, builder.origin));
        }
        let on_open_side = |slot: u32| map.sweep.is_on_open_side(&cells[ids[slot as usize]]);
        let mut stencil = Stencil::default();
        if group.cells.clone().any(|slot| cells[ids[slot as usize]].sealed) {
            stencil.sealed = group.pocket.is_none();
        } else if group.pocket.is_none() && !group.cells.clone().any(on_open_side) {
            stencil = builder.add_stencil(&mut lists.cells).unwrap_or_default();
        }
        builder.lists.groups.push(stencil);
    }
    builder.link_faces(lists, ids);
    for (index, centre) in builder.ghosts {
        lists.cells.push(CutCell::ghost(index));
        builder.lists.cells.push(CellOffsets { centre, ..CellOffsets::default() });
    }
    lists.stencils = Some(builder.lists);
}

impl Builder<'_> {
    /// Finds a group's centroids, and where its members lie.
    fn add_members(&mut self, group: &Group, slots: &[CutCell], (cells, ids): (&[Cell], &[usize])) {
        let members = group.cells.start as usize..group.cells.end as usize;
        // Sums are taken about the first member, where they keep their digits.
        let centre = |slot: usize| cells[ids[slot]].centre();
        let first = centre(members.start);
        let centroid = |slot: usize, when: usize| {
            let (from, within) = (minus(centre(slot), first), self.map.shape(ids[slot]).centroids);
            [from[0] + within[when][0], from[1] + within[when][1]]
        };
        let mean = |when: usize, total: f64| {
            let mut sum = [0.0; 2];
            for slot in members.clone().filter(|_| total > 0.0) {
                let weight = [slots[slot].old_volume, slots[slot].new_volume][when] / total;
                let at = centroid(slot, when);
                sum = [sum[0] + weight * at[0], sum[1] + weight * at[1]];
            }
            sum
        };
        let (old, new) = (mean(0, group.old_volume), mean(1, group.new_volume));
        self.origin = [first[0] + old[0], first[1] + old[1]];
        self.members.clear();
        for slot in members {
            self.lists.cells.push(CellOffsets {
                centre: minus(centre(slot), self.origin),
                centroid: minus(centroid(slot, 1), new),
                ..CellOffsets::default()
            });
            let cell = &cells[ids[slot]];
            self.members.push([cell.line, cell.index, slot as u32]);
        }
        self.members.sort_unstable();
    }

    /// The present group's stencil, unless it is too thin.
    fn add_stencil(&mut self, slots: &mut [CutCell]) -> Option<Stencil> {
        let (first_sample, first_ghost) = (self.lists.samples.len(), self.ghosts.len());
        let members = std::mem::take(&mut self.members);
        let runs = || members.chunk_by(|a, b| a[0] == b[0] && a[1] + 1 == b[1]);
        for run in runs() {
            self.add_run(run[0][0] as i32, run[0][1] as i32..run[run.len() - 1][1] as i32 + 1);
        }
        if runs().nth(1).is_some() {
            let mut samples = self.lists.samples.split_off(first_sample);
            samples.sort_unstable_by_key(|sample| (sample.index, !sample.inner));
            samples.dedup_by_key(|sample| sample.index);
            self.lists.samples.append(&mut samples);
        }
        let inverse = self.inverse(&self.lists.samples[first_sample..]);
        if inverse.is_some() {
            runs().for_each(|run| self.add_ghosts([run[0], run[run.len() - 1]], slots));
        } else {
            self.lists.samples.truncate(first_sample);
        }

        let mut corners = [[f64::MAX; 2], [f64::MIN; 2]];
        for member in &members {
            let centre = self.lists.cells[member[2] as usize].centre;
            for k in 0..2 {
                corners[0][k] = corners[0][k].min(centre[k] - 0.5);
                corners[1][k] = corners[1][k].max(centre[k] + 0.5);
            }
        }
        self.members = members;
        Some(Stencil {
            samples: first_sample as u32..self.lists.samples.len() as u32,
            ghosts: (slots.len() + first_ghost) as u32..(slots.len() + self.ghosts.len()) as u32,
            inverse: inverse?,
            corners,
            area_change: self.area_change(),
            sealed: false,
        })
    }

    /// Lists the samples of some members that follow each other in one line.
    fn add_run(&mut self, line: i32, run: Range<i32>) {
        // Each strip reaches two cells beyond the members at either end.
        let (first, length) = (run.start - 2, run.len() + 4);
        let members = 2..length - 2;
        self.strips.resize(self.strips.len().max(3 * length), &Shape::SOLID);
        let (own, rest) = self.strips.split_at_mut(length);
        let (beside, beyond) = rest[..2 * length].split_at_mut(length);
        let (sweep, samples, origin) = (self.map.sweep, &mut self.lists.samples, self.origin);
        let mut add = |line: i32, k: usize, shape: &Shape, inner: bool| {
            let cell = Cell::whole(line as u32, (first + k as i32) as u32);
            let (centre, within) = (minus(cell.centre(), origin), shape.centroids[0]);
            let offset = [centre[0] + within[0], centre[1] + within[1]];
            samples.push(Sample { index: cell.column_and_row(sweep.axis), offset, inner });
        };

        self.map.read(line, first, own);
        members.clone().filter(|&k| own[k].filled).for_each(|k| add(line, k, own[k], true));
        let mut reached = [members.start, members.end - 1];
        for (end, [next, second]) in [[1, 0], [length - 2, length - 1]].into_iter().enumerate() {
            if own[reached[end]].open[0][end] && own[next].filled {
                add(line, next, own[next], true);
                reached[end] = next;
                if own[next].open[0][end] && own[second].filled {
                    add(line, second, own[second], false);
                }
            }
        }

        for (side, step) in [-1, 1].into_iter().enumerate() {
            self.map.read(line + step, first + 1, &mut beside[1..length - 1]);
            self.map.read(line + 2 * step, run.start, &mut beyond[members.clone()]);
            let is_next = |k: usize| own[k].open[1][side] && beside[k].filled;
            let leads =
                |k: usize, end: usize| members.contains(&k) && is_next(k) && beside[k].open[0][end];
            for k in (1..length - 1).filter(|&k| beside[k].filled) {
                let direct = (reached[0]..=reached[1]).contains(&k) && is_next(k);
                if direct || leads(k - 1, 1) || leads(k + 1, 0) {
                    add(line + step, k, beside[k], true);
                }
                if direct && members.contains(&k) && beside[k].open[1][side] && beyond[k].filled {
                    add(line + 2 * step, k, beyond[k], false);
                }
            }
        }
    }

    /// See [`Stencil::inverse`].
    fn inverse(&self, samples: &[Sample]) -> Option<[f64; 3]> {
        let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
        for &Sample { offset: [x, y], .. } in samples.iter().filter(|sample| sample.inner) {
            (xx, xy, yy) = (xx + x * x, xy + x * y, yy + y * y);
        }
        if self.map.sweep.mesh.grid.dimensions == 1 {
            return (xx > MIN_SPREAD).then(|| [1.0 / xx, 0.0, 0.0]);
        }
        let determinant = xx * yy - xy * xy;
        (determinant > MIN_SPREAD * (xx + yy)).then(|| [yy, -xy, xx].map(|m| m / determinant))
    }

    /// Lists the dry cell behind either end of a run, unless another wet cell borders on it.
    fn add_ghosts(&mut self, ends: [[u32; 3]; 2], slots: &mut [CutCell]) {
        let mut has_ghost = [false; 2];
        for (end, [line, index, _]) in ends.into_iter().enumerate() {
            let ghost = Cell::whole(line, (index + 2 * end as u32).wrapping_sub(1));
            let mut pair = [&Shape::SOLID; 2];
            self.map.read(line as i32, index as i32 + [-2, 1][end], &mut pair);
            has_ghost[end] = ghost.index < self.map.sweep.count() && !(pair[0].wet || pair[1].wet);
            if has_ghost[end] {
                let centre = minus(ghost.centre(), self.origin);
                self.ghosts.push((ghost.column_and_row(self.map.sweep.axis), centre));
            }
        }
        // A closed face with a ghost behind it no longer takes its cell's slope away.
        for [.., slot] in ends {
            let cell = &mut slots[slot as usize];
            let is_closed =
                |end: usize| cell.areas[end] == 0.0 && !(has_ghost[end] && ends[end][2] == slot);
            cell.closed &= is_closed(0) || is_closed(1);
        }
    }

    /// See [`Stencil::area_change`].
    fn area_change(&self) -> f64 {
        let sweep = self.map.sweep;
        let change = match sweep.mesh.sections.get(self.origin[0] as usize) {
            Some([lower, mean, upper]) => (upper - lower) / mean,
            None if sweep.radial() => 1.0 / sweep.mesh.radius(self.origin[0]),
            None => 0.0,
        };
        change.clamp(-MAX_AREA_CHANGE, MAX_AREA_CHANGE)
    }

    /// Gives each partly open face its offset and the group behind it.
    fn link_faces(&mut self, lists: &SweepCuts, ids: &[usize]) {
        let mut groups = vec![None; self.map.cells.len()];
        for (number, group) in lists.groups.iter().enumerate().skip(lists.pockets().len()) {
            for &id in &ids[group.cells.start as usize..group.cells.end as usize] {
                if let Some(entry) = groups.get_mut(id) {
                    *entry = Some(number as u32);
                }
            }
        }
        for (offsets, &id) in self.lists.cells.iter_mut().zip(ids) {
            for (end, offset) in self.map.shape(id).face_offsets.into_iter().enumerate() {
                if offset != 0.0
                    && let Some(group) = self.map.behind(id, end).and_then(|next| groups[next])
                    && (Some(group) != groups[id]
                        || self.map.sweep.side(&self.map.cells[id], end).is_some())
                {
                    (offsets.faces[end], offsets.neighbours[end]) = (offset, group);
                }
            }
        }
    }
}
