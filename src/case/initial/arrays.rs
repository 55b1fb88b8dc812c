//! Initial states from `.npz` files, as NumPy or this program writes them.

use std::fs::File;
use std::io::{self, BufReader, Read as _};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};
use zip::ZipArchive;

use super::{Entry, Given};
use crate::case::files;
use crate::case::reader::{Message, Node, Read, shown};
use crate::case::variables::Variables;
use crate::expression::Expression;
use crate::grid::{Axis, Grid};
use crate::physics::Accumulated;
use crate::spelling::{advice, listed};

/// NumPy itself refuses a longer header.
const LONGEST_HEADER: usize = 10_000;

/// What frames hold beside their coordinates and the fields of their model.
const IN_FRAMES: [&str; 5] = ["t", "version", "wet", "outline_points", "outline_rings"];

/// Coordinates that are off by more than this many cells are of another grid.
const MISFIT: f64 = 0.01;

type Archive = ZipArchive<BufReader<File>>;

fn open(node: &Node) -> Result<Archive, Message> {
    let path = files::on_disk(node).ok_or("expected the path of an .npz file")?;
    let file = File::open(&path).map_err(|error| files::unreadable(&path, &error))?;
    ZipArchive::new(BufReader::new(file)).map_err(|_| {
        let help = "write it with numpy.savez(path, rho=..., u=..., p=...)";
        (format!("{} is not an .npz file, or is damaged", path.display()), help).into()
    })
}

/// Whether the file that `node` names has this array.
pub(super) fn holds(node: &Node, name: &str) -> bool {
    open(node).is_ok_and(|archive| archive.index_for_name(&format!("{name}.npy")).is_some())
}

/// The arrays that are named after variables.
pub(super) fn read(
    node: &Node,
    grid: &Grid,
    variables: &Variables,
    has_bodies: bool,
) -> Read<Vec<Entry>> {
    let mut archive = open(node).map_err(|message| node.refuse(message))?;
    files::settle(node);
    let mut array = |name: &str| {
        let Some(index) = archive.index_for_name(&format!("{name}.npy")) else { return Ok(None) };
        let entry = archive.by_index(index).map_err(io::Error::other);
        let values = entry.and_then(|entry| read_array(entry, grid.cells));
        values.map(Some).map_err(|error| node.refuse(format!("the array `{name}`: {error}")))
    };
    let wet = array("wet")?.filter(|_| has_bodies);
    let mut entries = Vec::new();
    for name in variables.used() {
        let (Some(mut values), Some(slot)) = (array(name)?, variables.slot(name)) else { continue };
        if let Some(wet) = wet.as_ref().filter(|wet| wet.len() == values.len()) {
            fill_dry_cells(&mut values, wet);
        }
        let given = match values[..] {
            [value] => Given::Formula(Expression::constant(value)),
            _ => Given::Cells(values.into()),
        };
        entries.push(Entry { slot, given, place: node.place.clone() });
    }
    if entries.is_empty() {
        let help = format!("name its arrays {}", listed(&variables.used()));
        return Err(node.refuse(("the file has no array for any variable", help)));
    }
    warn_of_strangers(node, &archive, variables);
    for (&axis, name) in grid.axes().iter().zip(variables.model.coordinates()) {
        if let Some((stored, own)) = misfit(&mut archive, name, axis, grid) {
            let [stored, own] =
                [stored, own].map(|[a, b]| format!("from {} to {}", shown(a), shown(b)));
            let cause = format!("the file's `{name}` runs {stored}, but the grid's runs {own}");
            let help = "arrays are copied cell by cell, so the flow is moved or stretched to fit";
            node.place.warn((cause, help));
        }
    }
    Ok(entries)
}

/// Warns of each array that is neither read nor one that frames hold.
fn warn_of_strangers(node: &Node, archive: &Archive, variables: &Variables) {
    let (model, used) = (&variables.model, variables.used());
    let mut known = [&used[..], &model.variables(), &model.coordinates(), &IN_FRAMES].concat();
    known.extend(Accumulated::EVERY.fields().chain(model.indicators()).map(|field| field.name));
    for file in archive.file_names().flatten() {
        let name = file.strip_suffix(".npy").unwrap_or(&file);
        if !known.contains(&name) {
            let cause = format!("the array `{name}` names no variable, and is not used");
            node.place.warn((cause, advice(name, "the variables are", &used)));
        }
    }
}

/// The extents of the file's cells and of the grid's along an axis, if the file has coordinates
/// and they are not the grid's. They may be of the centres, as a list or a mesh, or of the faces.
fn misfit(
    archive: &mut Archive,
    name: &str,
    axis: Axis,
    grid: &Grid,
) -> Option<([f64; 2], [f64; 2])> {
    let (k, index) = (axis as usize, archive.index_for_name(&format!("{name}.npy"))?);
    let (count, spacing) = (grid.cells[k], grid.spacing()[k]);
    let mut read = |cells: [usize; 2]| {
        let values = read_array(archive.by_index(index).ok()?, cells).ok()?;
        (values.len() == cells[0] * cells[1]).then_some(values)
    };
    let stride = if k == 0 { 1 } else { grid.cells[0] };
    let line_of = |mesh: Vec<f64>| mesh.into_iter().step_by(stride).take(count).collect();
    let stored = read([count, 1]).or_else(|| read([count + 1, 1]));
    let stored: Vec<f64> = stored.or_else(|| read(grid.cells).map(line_of))?;
    let inset = if stored.len() == count { 0.5 } else { 0.0 };
    let fits = |(i, &x): (usize, &f64)| {
        let own = grid.coordinate(axis, i as f64 + inset);
        // The file may be in single precision.
        (x - own).abs() <= MISFIT * spacing + f64::from(f32::EPSILON) * own.abs()
    };
    let (first, last) = (stored[0], stored[stored.len() - 1]);
    let step = if stored.len() > 1 { (last - first) / (stored.len() - 1) as f64 } else { spacing };
    // The rounding of the centres is not worth showing.
    let cleared = |end: f64| if end.abs() < 1e-4 * step.abs() { 0.0 } else { end };
    let extent = [first - inset * step, last + inset * step].map(cleared);
    (!stored.iter().enumerate().all(fits)).then_some((extent, [grid.lower[k], grid.upper[k]]))
}

/// Frames hold NaN inside bodies, where the solver needs some valid state: that of the gas before.
fn fill_dry_cells(values: &mut [f64], wet: &[f64]) {
    let mut last = wet.iter().position(|&wet| wet > 0.0).unwrap_or(0);
    for (cell, &wet) in wet.iter().enumerate() {
        last = if wet > 0.0 { cell } else { last };
        values[cell] = values[last];
    }
}

/// One value, or one for each cell, row by row. The shape is checked before any data are read.
fn read_array(mut entry: impl io::Read, cells: [usize; 2]) -> io::Result<Vec<f64>> {
    let refuse = |cause: String| Err(io::Error::other(cause));
    let mut start = [0; 12];
    entry.read_exact(&mut start)?;
    let length_bytes = if start[6] == 1 { &start[8..10] } else { &start[8..] };
    if little_endian(length_bytes.iter()) > LONGEST_HEADER as u64 {
        return refuse("its header is too long".into());
    }
    let mut entry = start.chain(entry);
    let header = NpyHeader::from_reader(&mut entry)?;
    let [nx, ny] = cells.map(|count| count as u64);
    let count = match *header.shape() {
        [] => 1,
        [columns] if [columns, 1] == [nx, ny] => cells[0],
        [rows, columns] if [columns, rows] == [nx, ny] => cells[0] * cells[1],
        ref shape => {
            let wanted = if ny == 1 { vec![nx] } else { vec![ny, nx] };
            let hint =
                if shape == [nx, ny] { "; transpose it, so that rows run along x" } else { "" };
            return refuse(format!("its shape is {shape:?}, but the grid needs {wanted:?}{hint}"));
        }
    };
    let dtype = header.dtype();
    let unusable = || refuse(format!("its type is {}, not f32, f64 or an integer", dtype.descr()));
    let DType::Plain(kind) = &dtype else { return unusable() };
    let size = kind.size_field() as usize;
    let number: fn(u64, usize) -> f64 = match (kind.type_char(), size) {
        (TypeChar::Float, 4) => |bits, _| f32::from_bits(bits as u32).into(),
        (TypeChar::Float, 8) => |bits, _| f64::from_bits(bits),
        (TypeChar::Uint | TypeChar::Bool, 1..=8) => |bits, _| bits as f64,
        (TypeChar::Int, 1..=8) => |bits, spare| ((bits << spare) as i64 >> spare) as f64,
        _ => return unusable(),
    };
    let mut bytes = Vec::new();
    // One byte more is asked for so that the archive reaches the end and tests its checksum.
    if entry.take((count * size) as u64 + 1).read_to_end(&mut bytes)? != count * size {
        return refuse("its length does not match its shape".into());
    }
    let by_columns = header.order() == Order::Fortran;
    let value = |cell: usize| {
        let [nx, ny] = cells;
        let place = if by_columns { cell % nx * ny + cell / nx } else { cell };
        let bytes = bytes[place * size..][..size].iter();
        let bits = match kind.endianness() {
            Endianness::Big => little_endian(bytes.rev()),
            _ => little_endian(bytes),
        };
        number(bits, 64 - 8 * size)
    };
    Ok((0..count).map(value).collect())
}

fn little_endian<'a>(bytes: impl DoubleEndedIterator<Item = &'a u8>) -> u64 {
    bytes.rfold(0, |bits, &byte| bits << 8 | u64::from(byte))
}
