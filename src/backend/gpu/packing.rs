//! Between records, as [`Layout`] orders them, and the bytes that a device stores: padded vectors
//! of four numbers for all the cells, and then a mark for each if there are bodies.

use std::ops::Range;

use crate::backend::{Layout, Precision, Problem};
use crate::simd::Real;

impl Layout {
    /// The vectors of four numbers that a state takes on a device.
    pub(super) fn units(&self) -> usize {
        self.components.div_ceil(4)
    }

    /// The vectors that a whole record takes.
    pub(super) fn record_units(&self) -> usize {
        (1 + self.slopes) * self.units()
            + self.accumulated.len().div_ceil(4)
            + usize::from(self.fixed)
    }
}

#[derive(Clone)]
pub(super) struct Packing {
    pub layout: Layout,
    pub columns: usize,
    precision: Precision,
    /// For each real number of a record, its index among the padded vectors.
    offsets: Vec<usize>,
}

impl Packing {
    pub fn new(problem: &Problem) -> Self {
        let (layout, state) = (problem.layout, 4 * problem.layout.units());
        let states = (0..=layout.slopes).flat_map(|k| k * state..k * state + layout.components);
        let vectors = [layout.accumulated.len(), 3 * usize::from(layout.fixed)];
        let starts = ((1 + layout.slopes) * state..).step_by(4);
        let rest = vectors.into_iter().filter(|&count| count > 0).zip(starts);
        let offsets = states.chain(rest.flat_map(|(count, start)| start..start + count)).collect();
        Self { layout, columns: problem.grid.cells[0], precision: problem.precision, offsets }
    }

    /// The bytes of a cell's vectors.
    pub fn cell_bytes(&self) -> usize {
        4 * self.layout.record_units() * self.precision.bytes()
    }

    /// The bytes of the vectors and of the marks.
    pub fn pack(&self, records: &[f64]) -> [Vec<u8>; 2] {
        let vectors = match self.precision {
            Precision::F32 => self.pack_as::<f32>(records),
            Precision::F64 => self.pack_as::<f64>(records),
        };
        let flagged = if self.layout.flags { records } else { &[] };
        let mark = |record: &[f64]| (record[self.layout.flags_at()] as u32).to_le_bytes();
        [vectors, flagged.chunks(self.layout.width()).flat_map(mark).collect()]
    }

    fn pack_as<T: Real>(&self, records: &[f64]) -> Vec<u8> {
        let records = records.chunks_exact(self.layout.width());
        let mut bytes = vec![0; records.len() * self.cell_bytes()];
        for (vectors, record) in bytes.chunks_exact_mut(self.cell_bytes()).zip(records) {
            for (&offset, &value) in self.offsets.iter().zip(record) {
                vectors[offset * size_of::<T>()..][..size_of::<T>()]
                    .copy_from_slice(bytemuck::bytes_of(&T::rounded(value)));
            }
        }
        bytes
    }

    /// The records of some of the `count` rows that `bytes` begins with.
    pub fn unpack(&self, bytes: &[u8], count: usize, rows: Range<usize>) -> Vec<f64> {
        let cells = rows.start * self.columns..rows.end * self.columns;
        self.unpack_cells(bytes, count * self.columns, cells)
    }

    /// The records of some of the `count` cells that `bytes` begins with.
    pub fn unpack_cells(&self, bytes: &[u8], count: usize, cells: Range<usize>) -> Vec<f64> {
        let (layout, size) = (self.layout, self.cell_bytes());
        let vectors = &bytes[cells.start * size..cells.end * size];
        let mut records = match self.precision {
            Precision::F32 => self.unpack_as::<f32>(vectors),
            Precision::F64 => self.unpack_as::<f64>(vectors),
        };
        if layout.flags {
            let marks = &bytes[count * size..].as_chunks().0[cells];
            for (record, &mark) in records.chunks_mut(layout.width()).zip(marks) {
                record[layout.flags_at()] = u32::from_le_bytes(mark).into();
            }
        }
        records
    }

    fn unpack_as<T: Real>(&self, vectors: &[u8]) -> Vec<f64> {
        let number = |bytes: &[u8]| bytemuck::pod_read_unaligned::<T>(bytes).into();
        if self.layout.width() == 4 * self.layout.record_units() && !self.layout.flags {
            // Nothing is padded, as with a perfect gas in 2-D.
            return vectors.chunks_exact(size_of::<T>()).map(number).collect();
        }
        let cells = vectors.chunks_exact(self.cell_bytes());
        let mut records = vec![0.0; cells.len() * self.layout.width()];
        for (record, vectors) in records.chunks_exact_mut(self.layout.width()).zip(cells) {
            for (value, &offset) in record.iter_mut().zip(&self.offsets) {
                *value = number(&vectors[offset * size_of::<T>()..][..size_of::<T>()]);
            }
        }
        records
    }
}
