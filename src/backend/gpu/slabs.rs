//! A slab on the device: two buffers of records that sweeps pass between, and the cells' marks.

use std::ops::Range;

use wgpu::Buffer;

use super::device::Device;
use crate::backend::{Layout, Problem, Subdomain, split_rows};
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
    layout: Layout,
    columns: usize,
    row_bytes: u64,
}

/// For each real number of a record, its index among the device's padded vectors.
fn offsets(layout: &Layout) -> Vec<usize> {
    let state = 4 * layout.units();
    let states = (0..=layout.slopes).flat_map(|k| k * state..k * state + layout.components);
    let vectors = [layout.accumulated.len(), 3 * usize::from(layout.fixed)];
    let starts = ((1 + layout.slopes) * state..).step_by(4);
    let rest = vectors.into_iter().filter(|&count| count > 0).zip(starts);
    states.chain(rest.flat_map(|(count, start)| start..start + count)).collect()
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
    let (rows, fit) = (subdomain.rows.clone(), (limit / row_bytes(problem)) as usize);
    if subdomain.link.is_none() && rows.len() <= fit {
        return Ok((vec![rows], 0));
    }
    // Every slab must be able to fill its neighbour's halo.
    let halo = problem.scheme.margin();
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
        Ok(Self { list, halo, current: 0, layout, columns, row_bytes })
    }

    /// The bytes of a slab's rows, counted from its lowest halo row, in the states and the marks.
    pub fn bytes<'a>(&self, slab: &'a Slab, rows: Range<usize>) -> Vec<(&'a Buffer, Range<u64>)> {
        let span = |row: u64| rows.start as u64 * row..rows.end as u64 * row;
        let mut parts = vec![(&slab.states[self.current], span(self.row_bytes))];
        parts.extend(self.layout.flags.then(|| (&slab.marks, span(4 * self.columns as u64))));
        parts
    }

    /// The slabs that hold some of these rows of the grid, and where in themselves.
    pub fn holding(&self, rows: Range<usize>) -> impl Iterator<Item = (&Slab, Range<usize>)> {
        self.list.iter().filter_map(move |slab| {
            let (first, end) = (rows.start.max(slab.rows.start), rows.end.min(slab.rows.end));
            let local = |row: usize| row + self.halo - slab.rows.start;
            (first < end).then(|| (slab, local(first)..local(end)))
        })
    }

    /// Queues `records` for the slab's rows `rows`, and returns those that are left over.
    pub fn write<'a>(
        &self,
        device: &Device,
        slab: &Slab,
        rows: Range<usize>,
        records: &'a [f64],
    ) -> &'a [f64] {
        let (layout, offsets, padded) =
            (self.layout, offsets(&self.layout), 4 * self.layout.record_units());
        let (records, rest) = records.split_at(rows.len() * self.columns * layout.width());
        let mut numbers = vec![0.0; rows.len() * self.columns * padded];
        for (vectors, record) in numbers.chunks_mut(padded).zip(records.chunks(layout.width())) {
            offsets.iter().zip(record).for_each(|(&index, &value)| vectors[index] = value);
        }
        let parts = self.bytes(slab, rows);
        device.queue.write_buffer(parts[0].0, parts[0].1.start, &device.encode(&numbers));
        if let Some((buffer, bytes)) = parts.get(1) {
            let marks: Vec<u32> = records
                .chunks(layout.width())
                .map(|record| record[layout.flags_at()] as u32)
                .collect();
            device.queue.write_buffer(buffer, bytes.start, bytemuck::cast_slice(&marks));
        }
        rest
    }

    /// Appends the records of `rows` rows whose [`Self::bytes`] were read back.
    pub fn unpack(&self, device: &Device, bytes: &[u8], rows: usize, records: &mut Vec<f64>) {
        let (states, marks) = bytes.split_at(rows * self.row_bytes as usize);
        let (offsets, mut marks) = (offsets(&self.layout), marks.as_chunks().0.iter());
        records.reserve(rows * self.columns * self.layout.width());
        for vectors in device.decode(states).chunks(4 * self.layout.record_units()) {
            records.extend(offsets.iter().map(|&index| vectors[index]));
            records.extend(marks.next().map(|&mark| f64::from(u32::from_le_bytes(mark))));
        }
    }

    /// Copies the outer rows of each slab into the halos of its neighbours on this device.
    pub fn copy_halos(&self, encoder: &mut wgpu::CommandEncoder, ring: bool) {
        let (halo, count) = (self.halo, self.list.len());
        for index in 0..count - usize::from(!ring) {
            let (lower, upper) = (&self.list[index], &self.list[(index + 1) % count]);
            let top = lower.rows.len();
            let upward = (self.bytes(lower, top..top + halo), self.bytes(upper, 0..halo));
            let downward =
                (self.bytes(upper, halo..2 * halo), self.bytes(lower, top + halo..top + 2 * halo));
            for (from, to) in
                [upward, downward].into_iter().flat_map(|(from, to)| from.into_iter().zip(to))
            {
                encoder.copy_buffer_to_buffer(
                    from.0,
                    from.1.start,
                    to.0,
                    to.1.start,
                    from.1.end - from.1.start,
                );
            }
        }
    }
}
