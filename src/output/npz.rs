//! Frames as NumPy archives, written and read back.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

use npyz::{AutoSerialize, NpyFile, Order, WriteOptions, WriterBuilder};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::frame::{Field, Frame, read_numbers};
use super::latch::ErrorLatch;
use crate::backend::Precision;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::geometry::Outline;
use crate::grid::{Grid, bands};

const VERSION: f64 = 1.0;

/// The vertices of all rings of all bodies, as rows of x and y.
const POINTS: &str = "outline_points";

/// A row for each ring: its body, whether it is a hole, and its number of vertices.
const RINGS: &str = "outline_rings";

pub(crate) fn write(file: impl Write + Seek, frame: &Frame, case: &Case) -> io::Result<()> {
    let grid = &case.grid;
    let mut archive = ZipWriter::new(ErrorLatch::new(file));
    let mut array = |name: &str, shape: &[usize], values: &[f64]| {
        start_array(&mut archive, name, shape, Precision::F64)?;
        archive.write_all(bytemuck::cast_slice(values))
    };
    array("version", &[], &[VERSION])?;
    array("t", &[], &[frame.time])?;
    for (&axis, name) in grid.axes().iter().zip(case.model.coordinates()) {
        let count = grid.cells[axis as usize];
        let centres: Vec<_> = (0..count).map(|i| grid.coordinate(axis, i as f64 + 0.5)).collect();
        array(name, &[count], &centres)?;
    }
    if !frame.outlines.is_empty() {
        let points: Vec<_> = frame.rings().flat_map(|(_, _, ring)| ring).copied().collect();
        let row = |(body, hole, ring): (usize, bool, &[_])| [body, hole.into(), ring.len()];
        let rings: Vec<_> = frame.rings().flat_map(row).map(|count| count as f64).collect();
        array(POINTS, &[points.len(), 2], points.as_flattened())?;
        array(RINGS, &[rings.len() / 3, 3], &rings)?;
    }
    for field in &frame.fields {
        start_array(&mut archive, &field.name, &shape(grid), case.output.precision)?;
        field.copy_to(&mut archive, grid.cells[1], case.output.precision)?;
    }
    archive.finish()?.outcome()
}

fn dtype(precision: Precision) -> npyz::DType {
    if precision == Precision::F32 { f32::default_dtype() } else { f64::default_dtype() }
}

fn shape(grid: &Grid) -> Vec<usize> {
    grid.counts().iter().rev().copied().collect()
}

fn start_array(
    archive: &mut ZipWriter<impl Write + Seek>,
    name: &str,
    shape: &[usize],
    precision: Precision,
) -> io::Result<()> {
    let shape: Vec<_> = shape.iter().map(|&length| length as u64).collect();
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .large_file(shape.iter().product::<u64>() >= 1 << 28);
    archive.start_file(format!("{name}.npy"), options)?;
    let header = WriteOptions::new_header_only().dtype(dtype(precision)).shape(&shape);
    header.writer(archive).write_header_only().map(drop)
}

/// Reads the fields called `wanted` and the bodies from a frame of this grid.
pub(crate) fn read(path: &Path, grid: &Grid, wanted: &[&str], scratch: &Path) -> Result<Frame> {
    load(path, grid, wanted, scratch)
        .map_err(|error| Error::Input(format!("cannot read the frame {}: {error}", path.display())))
}

fn load(path: &Path, grid: &Grid, wanted: &[&str], scratch: &Path) -> io::Result<Frame> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(path)?))?;
    let has = |archive: &ZipArchive<_>, name| archive.index_for_name(&format!("{name}.npy"));
    if has(&archive, "version").is_some() && small_array(&mut archive, "version")? != [VERSION] {
        return Err(io::Error::other("a newer machstem wrote it"));
    }
    let [time] = small_array(&mut archive, "t")?[..] else {
        return Err(io::Error::other("its `t` is not one number"));
    };
    let mut outlines = Vec::new();
    if has(&archive, RINGS).is_some() {
        let (rings, points) =
            (small_array(&mut archive, RINGS)?, small_array(&mut archive, POINTS)?);
        outlines = assemble(&rings, &points).ok_or(io::Error::other("its outlines are damaged"))?;
    }
    let field = |name: &&str| {
        let array = open_array(&mut archive, name)?;
        let fits = array.shape().iter().map(|&length| length as usize).eq(shape(grid));
        let is_single = array.dtype() == dtype(Precision::F32);
        let is_real = is_single || array.dtype() == dtype(Precision::F64);
        if !fits || array.order() != Order::C || !is_real {
            let cause = format!("its `{name}` is not f64 or f32 on the case's grid");
            return Err(io::Error::other(cause));
        }
        let (mut source, field) = (array.into_inner(), Field::new(name, grid.cells[0], scratch));
        for rows in bands(grid.cells) {
            let count = rows.len() * grid.cells[0];
            let values = match is_single {
                true => {
                    read_numbers::<f32>(&mut source, count)?.into_iter().map(f64::from).collect()
                }
                false => read_numbers(&mut source, count)?,
            };
            field.set_rows(rows.start, &values)?;
        }
        // The checksum is compared on reaching the end.
        io::copy(&mut source, &mut io::sink())?;
        Ok(field)
    };
    let fields = wanted.iter().map(field).collect::<io::Result<_>>()?;
    Ok(Frame { time, fields, outlines, surface: Vec::new() })
}

fn open_array<'a>(
    archive: &'a mut ZipArchive<BufReader<File>>,
    name: &str,
) -> io::Result<NpyFile<impl Read + use<'a>>> {
    let missing = || io::Error::other(format!("it has no array `{name}`"));
    let index = archive.index_for_name(&format!("{name}.npy")).ok_or_else(missing)?;
    NpyFile::new(archive.by_index(index)?)
}

fn small_array(archive: &mut ZipArchive<BufReader<File>>, name: &str) -> io::Result<Vec<f64>> {
    let values = open_array(archive, name)?.data().map_err(io::Error::other)?;
    // Pushed one by one, so that a damaged header cannot ask for a huge allocation.
    let mut array = Vec::new();
    for value in values {
        array.push(value?);
    }
    Ok(array)
}

/// Outlines for drawing: bodies that have left the domain leave no gap in the list.
fn assemble(rings: &[f64], points: &[f64]) -> Option<Vec<Vec<Outline>>> {
    let mut points = points.as_chunks::<2>().0;
    let mut bodies = Vec::new();
    for body in rings.as_chunks::<3>().0.chunk_by(|a, b| a[0] == b[0]) {
        let mut outlines: Vec<Outline> = Vec::new();
        for &[_, hole, count] in body {
            let ring = points.split_off(..count as usize)?.to_vec();
            if hole == 0.0 {
                outlines.push(Outline { outer: ring, holes: Vec::new() });
            } else {
                outlines.last_mut()?.holes.push(ring);
            }
        }
        bodies.push(outlines);
    }
    Some(bodies)
}
