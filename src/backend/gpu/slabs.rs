//! A slab on the device: two buffers of records that sweeps pass between, and the cells' marks.

use std::ops::Range;

use wgpu::Buffer;

use super::commands::{Commands, Part};
use super::device::Device;
use super::packing::Packing;
use crate::backend::{Precision, Problem, Subdomain, split_rows};
use crate::error::{Error, Result};

pub(super) struct Slab {
    pub rows: Range<usize>,
    pub states: [Buffer; 2],
    pub marks: Buffer,
}

/// All the slabs of one device.
pub(super) struct Slabs {
    pub list: Vec<Slab>,
    /// The halo rows at each end of a slab; none if one slab holds the whole grid.
    pub halo: usize,
    /// Which of each slab's two buffers holds the present state.
    pub current: usize,
    pub packing: Packing,
}

/// The most cells of a slab in 2-D, and so of one dispatch. A slow card sweeps them in a fraction of the
/// two seconds after which a driver's watchdog resets it. Most cards are far slower in f64.
pub(super) fn most_cells(precision: Precision) -> usize {
    match precision {
        Precision::F32 => 1 << 23,
        Precision::F64 => 1 << 21,
    }
}

pub(super) fn row_bytes(problem: &Problem) -> u64 {
    (problem.grid.cells[0] * 4 * problem.layout.record_units() * problem.precision.bytes()) as u64
}

/// The rows of each slab, such that no buffer is over `limit` bytes, and the halo that they need.
fn partition(
    problem: &Problem,
    subdomain: &Subdomain,
    limit: u64,
) -> Result<(Vec<Range<usize>>, usize)> {
    let (rows, halo) = (subdomain.rows.clone(), problem.scheme.margin());
    let quick = (most_cells(problem.precision) / problem.grid.cells[0]).max(4 * halo);
    let fit = quick.min((limit / row_bytes(problem)) as usize);
    if subdomain.link.is_none() && rows.len() <= fit {
        return Ok((vec![rows], 0));
    }
    // Every slab must be able to fill its neighbour's halo.
    if fit < 4 * halo || problem.grid.dimensions == 1 {
        let longest = limit
            / (row_bytes(problem) / problem.grid.cells[0] as u64)
            / rows.len().min(4 * halo) as u64;
        return Err(Error::Device(format!(
            "rows of {} cells are too long for this adapter, which binds {} MiB at once\n\
             help: use at most {longest} cells in x, or --backend cpu",
            problem.grid.cells[0],
            limit >> 20
        )));
    }
    let split = |rows: Range<usize>| split_rows(rows.clone(), rows.len().div_ceil(fit - 2 * halo));
    // Between ranks, thin outer slabs leave the inside to be swept while the halos travel.
    let outer = 32;
    if subdomain.link.is_some() && rows.len() >= 4 * outer {
        let cuts = [rows.start, rows.start + outer, rows.end - outer, rows.end];
        return Ok((cuts.windows(2).flat_map(|ends| split(ends[0]..ends[1])).collect(), halo));
    }
    Ok((split(rows).collect(), halo))
}

impl Slabs {
    pub fn new(
        device: &Device,
        problem: &Problem,
        subdomain: &Subdomain,
        limit: u64,
    ) -> Result<Self> {
        let (parts, halo) = partition(problem, subdomain, limit)?;
        let (layout, columns, row_bytes) =
            (problem.layout, problem.grid.cells[0], row_bytes(problem));
        let slab = |rows: Range<usize>| {
            let height = (rows.len() + 2 * halo) as u64;
            let states = [
                device.buffer("states", height * row_bytes)?,
                device.buffer("states", height * row_bytes)?,
            ];
            let marks =
                device.buffer("marks", height * 4 * columns as u64 * u64::from(layout.flags))?;
            Ok(Slab { rows, states, marks })
        };
        let list = parts.into_iter().map(slab).collect::<Result<_>>()?;
        Ok(Self { list, halo, current: 0, packing: Packing::new(problem) })
    }

    /// Whether one slab holds the whole grid.
    pub fn is_whole(&self) -> bool {
        self.halo == 0
    }

    /// The bytes of some cells of a slab, counted from its lowest halo row: their states, and their
    /// marks.
    fn cell_parts<'a>(&self, slab: &'a Slab, cells: Range<usize>) -> [Part<'a>; 2] {
        let span = |size: usize| (cells.start * size) as u64..(cells.end * size) as u64;
        let mark = 4 * usize::from(self.packing.layout.flags);
        [(&slab.states[self.current], span(self.packing.cell_bytes())), (&slab.marks, span(mark))]
    }

    fn row_parts<'a>(&self, slab: &'a Slab, rows: Range<usize>) -> [Part<'a>; 2] {
        self.cell_parts(slab, rows.start * self.packing.columns..rows.end * self.packing.columns)
    }

    /// The bytes of these rows of the grid, in the order that [`Packing`] reads.
    pub fn parts(&self, rows: Range<usize>) -> Vec<Part<'_>> {
        states_then_marks(self.holding(rows).map(|(slab, local)| self.row_parts(slab, local)))
    }

    /// Likewise for these cells. Those that follow one another in a row share one copy.
    pub fn parts_of_cells(&self, cells: &[[usize; 2]]) -> Vec<Part<'_>> {
        let stretches = cells.chunk_by(|a, b| *b == [a[0] + 1, a[1]]).flat_map(|stretch| {
            let [column, row] = stretch[0];
            self.holding(row..row + 1).map(move |(slab, local)| {
                let first = local.start * self.packing.columns + column;
                self.cell_parts(slab, first..first + stretch.len())
            })
        });
        states_then_marks(stretches)
    }

    /// The slabs that hold some of these rows of the grid, and where in themselves.
    pub fn holding(&self, rows: Range<usize>) -> impl Iterator<Item = (&Slab, Range<usize>)> {
        self.list.iter().filter_map(move |slab| {
            let (first, end) = (rows.start.max(slab.rows.start), rows.end.min(slab.rows.end));
            let local = |row: usize| row + self.halo - slab.rows.start;
            (first < end).then(|| (slab, local(first)..local(end)))
        })
    }

    /// Uploads `records` to the slab's rows `rows`, and returns those that are left over.
    pub fn write<'a>(
        &self,
        commands: &mut Commands,
        slab: &Slab,
        rows: Range<usize>,
        records: &'a [f64],
    ) -> &'a [f64] {
        let packing = &self.packing;
        let (records, rest) =
            records.split_at(rows.len() * packing.columns * packing.layout.width());
        for (part, bytes) in self.row_parts(slab, rows).into_iter().zip(packing.pack(records)) {
            commands.upload(part.0, part.1.start, &bytes);
        }
        rest
    }

    /// Copies the outer rows of each slab into the halos of its neighbours on this device.
    pub fn copy_halos(&self, encoder: &mut wgpu::CommandEncoder, ring: bool) {
        let (halo, count) = (self.halo, self.list.len());
        for index in 0..count - usize::from(!ring) {
            let (lower, upper) = (&self.list[index], &self.list[(index + 1) % count]);
            let top = lower.rows.len();
            let (below, above) =
                (|rows| self.row_parts(lower, rows), |rows| self.row_parts(upper, rows));
            let upward = below(top..top + halo).into_iter().zip(above(0..halo));
            let downward = above(halo..2 * halo).into_iter().zip(below(top + halo..top + 2 * halo));
            for (from, to) in upward.chain(downward).filter(|(from, _)| !from.1.is_empty()) {
                let size = from.1.end - from.1.start;
                encoder.copy_buffer_to_buffer(from.0, from.1.start, to.0, to.1.start, size);
            }
        }
    }
}

fn states_then_marks<'a>(pairs: impl Iterator<Item = [Part<'a>; 2]>) -> Vec<Part<'a>> {
    let (mut states, marks): (Vec<_>, Vec<_>) = pairs.map(<(Part, Part)>::from).unzip();
    states.extend(marks);
    states
}
