//! How the host stores a slab: row by row, each row as one padded array per number of the record.

use std::ops::Range;

use super::Job;
use crate::backend::{Layout, Problem};
use crate::grid::Axis;
use crate::physics::{Fixed, Flags, State};
use crate::scheme::Rule;
use crate::simd::Real;

/// The room before column 0 of each array: for ghost cells, and a whole vector long.
pub(super) const PAD: usize = 16;

/// A cell's position in a slab: its padded column, and its row counted from the lowest halo row.
pub(super) type Spot = [usize; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub layout: Layout,
    pub columns: usize,
    /// The length of one padded array.
    pub pitch: usize,
    /// The halo rows at each end of a slab.
    pub halo: usize,
}

pub(super) struct Slab<T> {
    pub extent: Extent,
    pub rows: Range<usize>,
    /// Starts `skew` numbers early, so that the arrays begin on cache lines.
    numbers: Vec<T>,
    skew: usize,
    /// [`Flags`] in the low byte and a cut cell's slot above it. Empty without bodies.
    pub marks: Vec<u32>,
    /// For each row, padded columns outside which it has never had a mark.
    pub marked: Vec<Range<usize>>,
}

/// The states of one row, for reading many scattered cells.
pub(super) struct RowView<'a, T> {
    numbers: &'a [T],
    pitch: usize,
}

impl<T: Real> RowView<'_, T> {
    /// As a sweep in the direction `along` sees it.
    #[inline(always)]
    pub fn state(&self, column: usize, along: usize) -> State {
        let order = [0, 1 + along, 2 - along, 3, 4, 5, 6, 7];
        let number = |k: usize| self.numbers.get(order[k] * self.pitch + column);
        State::from_fn(|k| number(k).map_or(0.0, |&value| value.into()))
    }
}

impl Extent {
    pub fn new(problem: &Problem) -> Self {
        let columns = problem.grid.cells[0];
        // An odd count of cache lines keeps a row's arrays from sharing the same few cache sets.
        let pitch = PAD * ((columns.div_ceil(PAD) + 2) | 1);
        let halo = if problem.grid.dimensions == 2 { problem.scheme.margin() } else { 0 };
        Self { layout: problem.layout, columns, pitch, halo }
    }

    /// The numbers from one row to the next.
    pub fn stride(&self) -> usize {
        self.layout.flags_at() * self.pitch
    }
}

fn zeroed<T: bytemuck::Pod>(length: usize) -> Option<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(length).ok()
}

impl<T: Real> Slab<T> {
    /// `None` if the memory cannot be had.
    pub fn new(extent: Extent, rows: Range<usize>) -> Option<Self> {
        let height = rows.len() + 2 * extent.halo;
        let numbers: Vec<T> = zeroed(height * extent.stride() + 2 * PAD)?;
        let skew = numbers.as_ptr().align_offset(64).min(PAD);
        let marks = zeroed(if extent.layout.flags { height * extent.pitch + PAD } else { 0 })?;
        Some(Self { extent, rows, numbers, skew, marks, marked: vec![0..0; height] })
    }

    /// All rows, the halo's included, and their marks.
    pub fn arrays(&mut self) -> (&mut [T], &[u32]) {
        (&mut self.numbers[self.skew..], &self.marks)
    }

    /// Its own rows, from the lowest.
    pub fn row_views(&self) -> impl Iterator<Item = RowView<'_, T>> {
        let (pitch, components) = (self.extent.pitch, self.extent.layout.components);
        self.rows.clone().map(move |row| RowView {
            numbers: &self.numbers[self.index(self.spot([0, row]), 0)..]
                [..components * pitch - PAD],
            pitch,
        })
    }

    pub fn spot(&self, [column, row]: [usize; 2]) -> Spot {
        [column + PAD, row - self.rows.start + self.extent.halo]
    }

    fn index(&self, [column, row]: Spot, number: usize) -> usize {
        self.skew + row * self.extent.stride() + number * self.extent.pitch + column
    }

    pub fn get(&self, spot: Spot, number: usize) -> f64 {
        self.numbers[self.index(spot, number)].into()
    }

    pub fn set(&mut self, spot: Spot, number: usize, value: f64) {
        let index = self.index(spot, number);
        self.numbers[index] = T::rounded(value);
    }

    /// The state, or the slope, that begins at `number` of the record.
    #[inline]
    pub fn state(&self, spot: Spot, number: usize) -> State {
        let components = self.extent.layout.components;
        State::from_fn(|k| if k < components { self.get(spot, number + k) } else { 0.0 })
    }

    #[inline]
    pub fn set_state(&mut self, spot: Spot, number: usize, state: State) {
        for k in 0..self.extent.layout.components {
            self.set(spot, number + k, state[k]);
        }
    }

    #[inline]
    pub fn slope(&self, spot: Spot, along: usize) -> State {
        let layout = self.extent.layout;
        if along < layout.slopes { self.state(spot, layout.slope_at(along)) } else { State::ZERO }
    }

    #[inline]
    pub fn fixed(&self, spot: Spot) -> Fixed {
        if !self.extent.layout.fixed {
            return Fixed::UNIT;
        }
        let [lower, upper, centre] =
            [0, 1, 2].map(|k| self.get(spot, self.extent.layout.fixed_at() + k));
        Fixed { lower, upper, centre }
    }

    pub fn mark(&self, [column, row]: Spot) -> u32 {
        self.marks.get(row * self.extent.pitch + column).copied().unwrap_or_default()
    }

    pub fn set_mark(&mut self, [column, row]: Spot, mark: u32) {
        if let Some(stored) = self.marks.get_mut(row * self.extent.pitch + column) {
            *stored = mark;
            let marked = &mut self.marked[row];
            if mark != 0 {
                let first = if Range::is_empty(marked) { column } else { marked.start.min(column) };
                *marked = first..marked.end.max(column + 1);
            }
        }
    }

    pub fn flags(&self, spot: Spot) -> Flags {
        Flags(self.mark(spot) as u8)
    }

    /// Appends the records of the slab's row `row`.
    pub fn read_row(&self, row: usize, records: &mut Vec<f64>) {
        let (layout, columns, start) = (self.extent.layout, self.extent.columns, records.len());
        let stored = |number| self.numbers[self.index([PAD, row], number)..][..columns].iter();
        records.resize(start + columns * layout.width(), 0.0);
        if layout.width() == 4 && !layout.flags {
            // The usual record, in a loop that the compiler can vectorise.
            let cells = stored(0).zip(stored(1)).zip(stored(2)).zip(stored(3));
            for (record, (((&a, &b), &c), &d)) in
                records[start..].as_chunks_mut().0.iter_mut().zip(cells)
            {
                *record = [a.into(), b.into(), c.into(), d.into()];
            }
            return;
        }
        for number in 0..layout.flags_at() {
            let indices = records[start + number..].iter_mut().step_by(layout.width());
            indices.zip(stored(number)).for_each(|(offset, &value)| *offset = value.into());
        }
        for column in (0..columns).filter(|_| layout.flags) {
            records[start + column * layout.width() + layout.flags_at()] =
                self.mark([PAD + column, row]).into();
        }
    }

    pub fn write_row(&mut self, row: usize, records: &[f64]) {
        let layout = self.extent.layout;
        let records = records.chunks_exact(layout.width());
        for number in 0..layout.flags_at() {
            let first = self.index([PAD, row], number);
            let stored = self.numbers[first..].iter_mut().zip(records.clone());
            stored.for_each(|(stored, record)| *stored = T::rounded(record[number]));
        }
        for (column, record) in (PAD..).zip(records).filter(|_| layout.flags) {
            self.set_mark([column, row], record[layout.flags_at()] as u32);
        }
    }

    /// Makes row `to` a copy of row `from` of `other`, or of this slab if that is `None`.
    pub fn copy_row(&mut self, to: usize, other: Option<&Self>, from: usize) {
        let (stride, target) = (self.extent.stride(), self.index([0, to], 0));
        let pitch = if self.extent.layout.flags { self.extent.pitch } else { 0 };
        let source = other.unwrap_or(self).index([0, from], 0);
        let (numbers, marks) = (source..source + stride, from * pitch..(from + 1) * pitch);
        self.marked[to] = other.unwrap_or(self).marked[from].clone();
        if let Some(other) = other {
            self.numbers[target..][..stride].copy_from_slice(&other.numbers[numbers]);
            self.marks[to * pitch..][..pitch].copy_from_slice(&other.marks[marks]);
        } else {
            self.numbers.copy_within(numbers, target);
            self.marks.copy_within(marks, to * pitch);
        }
    }

    /// Fills the ghost cells behind the boundary face `face` of the side `end` of `axis`.
    /// The slab must hold the cells that they are made from.
    #[inline]
    pub fn fill_ghosts(&mut self, job: &Job, axis: Axis, end: usize, face: usize) {
        let &Job { problem, boundaries, .. } = job;
        let (layout, along) = (self.extent.layout, axis as usize);
        let count = problem.grid.cells[along];
        let (rule, entry) = boundaries.faces[along][end][face];
        let spot_at = |slab: &Self, position| {
            slab.spot(if along == 0 { [position, face] } else { [face, position] })
        };
        for layer in 0..boundaries.depth {
            let source = spot_at(self, rule.source(end, layer, count));
            let mut ghost = spot_at(self, end * (count - 1));
            ghost[along] =
                if end == 0 { ghost[along] - 1 - layer } else { ghost[along] + 1 + layer };
            let (from, to, pitch) =
                (self.index(source, 0), self.index(ghost, 0), self.extent.pitch);
            for offset in (0..layout.flags_at()).map(|number| number * pitch) {
                self.numbers[to + offset] = self.numbers[from + offset];
            }
            self.set_mark(ghost, self.mark(source));
            match rule {
                Rule::Outflow | Rule::Periodic => {}
                Rule::Wall => self.mirror(ghost, along),
                Rule::Open(open) => {
                    let inside = self.state(ghost, 0);
                    let data = boundaries.ghost(entry as usize, layer, inside, &job.sweeps);
                    let made = (open.ghost)(&data, problem.scheme.outlet());
                    self.set_state(ghost, 0, made.rotated(along));
                }
            }
        }
    }

    /// Turns a copy of a cell into its image in a wall across the direction `along`.
    fn mirror(&mut self, ghost: Spot, along: usize) {
        let layout = self.extent.layout;
        if 1 + along < layout.components {
            self.set(ghost, 1 + along, -self.get(ghost, 1 + along));
        }
        if layout.slopes > 0 {
            self.set_state(ghost, layout.slope_at(along), -self.slope(ghost, along).mirrored());
        }
        if layout.fixed {
            let [lower, upper] = [0, 1].map(|k| self.index(ghost, layout.fixed_at() + k));
            self.numbers.swap(lower, upper);
        }
    }
}
