//! The fields at one moment, held outside the simulation so that it can go on stepping.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::SpooledTempFile;

use crate::backend::Precision;
use crate::bodies::SurfacePoint;
use crate::geometry::Outline;
use crate::grid::bands;

// Arrays go to and from files as they lie in memory, and every format here says little-endian.
const _: () = assert!(cfg!(target_endian = "little"));

/// A field larger than this waits in a nameless file instead of in memory.
const MEMORY_BYTES: usize = 1 << 20;

/// One number for each cell, row by row. Several threads may write and read it at once.
#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    columns: usize,
    store: Mutex<SpooledTempFile>,
}

impl Field {
    /// An empty field that overflows into the folder `scratch`.
    pub fn new(name: &str, columns: usize, scratch: &Path) -> Self {
        let store = Mutex::new(SpooledTempFile::new_in(MEMORY_BYTES, scratch));
        Self { name: name.to_owned(), columns, store }
    }

    fn at_row(&self, row: usize) -> io::Result<MutexGuard<'_, SpooledTempFile>> {
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        store.seek(SeekFrom::Start((row * self.columns * size_of::<f64>()) as u64))?;
        Ok(store)
    }

    /// Sets the rows from `first` on.
    pub fn set_rows(&self, first: usize, values: &[f64]) -> io::Result<()> {
        self.at_row(first)?.write_all(bytemuck::cast_slice(values))
    }

    pub fn rows(&self, rows: Range<usize>) -> io::Result<Vec<f64>> {
        read_numbers(&mut *self.at_row(rows.start)?, rows.len() * self.columns)
    }

    /// Refuses rows that `precision` cannot hold.
    pub fn rows_in(&self, rows: Range<usize>, precision: Precision) -> io::Result<Vec<f64>> {
        let values = self.rows(rows)?;
        let overflows = |value: &&f64| value.is_finite() && !precision.round(**value).is_finite();
        match (precision == Precision::F32).then(|| values.iter().find(overflows)).flatten() {
            Some(value) => Err(io::Error::other(format!(
                "`{}` reaches {value:e}, which is beyond f32\nhelp: leave `output.precision` at f64",
                self.name
            ))),
            None => Ok(values),
        }
    }

    /// Writes out the bytes of all `rows` rows.
    pub fn copy_to(
        &self,
        target: &mut impl Write,
        rows: usize,
        precision: Precision,
    ) -> io::Result<()> {
        bands([self.columns, rows]).try_for_each(|rows| match precision {
            Precision::F64 => target.write_all(bytemuck::cast_slice(&self.rows(rows)?)),
            Precision::F32 => {
                let values = self.rows_in(rows, precision)?.into_iter().map(|value| value as f32);
                target.write_all(bytemuck::cast_slice(&Vec::from_iter(values)))
            }
        })
    }
}

/// The flow and the bodies at one time.
#[derive(Debug)]
pub(crate) struct Frame {
    pub time: f64,
    /// The model's variables first. NaN where a cell is dry.
    pub fields: Vec<Field>,
    /// For each body.
    pub outlines: Vec<Vec<Outline>>,
    /// Points of the walls, each with its pressure.
    pub surface: Vec<(SurfacePoint, f64)>,
}

impl Frame {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    /// Every closed ring of every body, with its body and whether it is a hole.
    pub fn rings(&self) -> impl Iterator<Item = (usize, bool, &[[f64; 2]])> {
        self.outlines.iter().enumerate().flat_map(|(body, outlines)| {
            outlines.iter().flat_map(move |outline| {
                let holes = outline.holes.iter().map(move |hole| (body, true, &hole[..]));
                std::iter::once((body, false, &outline.outer[..])).chain(holes)
            })
        })
    }
}

pub(crate) fn read_numbers<T: bytemuck::Pod>(
    source: &mut impl Read,
    count: usize,
) -> io::Result<Vec<T>> {
    let mut values = vec![T::zeroed(); count];
    source.read_exact(bytemuck::cast_slice_mut(&mut values))?;
    Ok(values)
}
