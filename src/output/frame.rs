//! The fields at one moment, held outside the simulation so that it can go on stepping.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use tempfile::SpooledTempFile;

use crate::bodies::SurfacePoint;
use crate::geometry::Outline;

// Arrays go to and from files as they lie in memory, and every format here says little-endian.
const _: () = assert!(cfg!(target_endian = "little"));

/// A field larger than this waits in a nameless file instead of in memory.
const MEMORY_BYTES: usize = 1 << 20;

/// One number for each cell, row by row.
#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    columns: usize,
    store: SpooledTempFile,
}

impl Field {
    /// An empty field that overflows into the folder `scratch`.
    pub fn new(name: &str, columns: usize, scratch: &Path) -> Self {
        let store = SpooledTempFile::new_in(MEMORY_BYTES, scratch);
        Self { name: name.to_owned(), columns, store }
    }

    /// Adds rows after the last. All are added before any is read.
    pub fn append(&mut self, values: &[f64]) -> io::Result<()> {
        self.store.write_all(bytemuck::cast_slice(values))
    }

    pub fn rows(&mut self, rows: Range<usize>) -> io::Result<Vec<f64>> {
        self.store.seek(SeekFrom::Start((rows.start * self.columns * size_of::<f64>()) as u64))?;
        read_numbers(&mut self.store, rows.len() * self.columns)
    }

    /// Writes out the bytes of all rows.
    pub fn copy_to(&mut self, target: &mut impl Write) -> io::Result<()> {
        self.store.rewind()?;
        io::copy(&mut io::BufReader::with_capacity(1 << 18, &mut self.store), target).map(drop)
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
    pub fn field(&mut self, name: &str) -> Option<&mut Field> {
        self.fields.iter_mut().find(|field| field.name == name)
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

pub(crate) fn read_numbers(source: &mut impl Read, count: usize) -> io::Result<Vec<f64>> {
    let mut values = vec![0.0; count];
    source.read_exact(bytemuck::cast_slice_mut(&mut values))?;
    Ok(values)
}
