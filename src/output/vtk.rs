//! Frames as VTK XML files, for ParaView. Arrays are binary, with 64-bit sizes and indices.

use std::io::{self, Write};

use super::frame::Frame;
use super::names;
use crate::backend::Precision;
use crate::grid::Grid;

/// Declares arrays whose bytes follow the XML, in the order of declaration.
#[derive(Default)]
struct Appended {
    offset: usize,
}

impl Appended {
    fn declare(&mut self, kind: &str, name: &str, components: usize, tuples: usize) -> String {
        let offset = self.offset;
        self.offset +=
            size_of::<u64>() + components * tuples * if kind == "Float32" { 4 } else { 8 };
        format!(
            r#"<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" format="appended" offset="{offset}"/>"#
        )
    }
}

fn open(file: &mut impl Write, kind: &str) -> io::Result<()> {
    writeln!(file, r#"<?xml version="1.0"?>"#)?;
    writeln!(
        file,
        r#"<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#
    )
}

fn time_value(file: &mut impl Write, time: f64) -> io::Result<()> {
    writeln!(
        file,
        r#"<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">{time:?}</DataArray></FieldData>"#
    )
}

const START_OF_DATA: &[u8] = b"<AppendedData encoding=\"raw\">\n_";
const END_OF_DATA: &[u8] = b"\n</AppendedData>\n</VTKFile>\n";

/// A `.vti` file with each field as cell data.
pub(crate) fn write_image(
    file: &mut impl Write,
    frame: &Frame,
    grid: &Grid,
    precision: Precision,
) -> io::Result<()> {
    let kind = if precision == Precision::F32 { "Float32" } else { "Float64" };
    let rows = if grid.dimensions == 2 { grid.cells[1] } else { 0 };
    let extent = format!("0 {} 0 {rows} 0 0", grid.cells[0]);
    let ([x, y], [hx, hy]) = (grid.lower, grid.spacing());
    open(file, "ImageData")?;
    writeln!(
        file,
        r#"<ImageData WholeExtent="{extent}" Origin="{x:?} {y:?} 0" Spacing="{hx:?} {hy:?} {hx:?}">"#
    )?;
    time_value(file, frame.time)?;
    writeln!(file, r#"<Piece Extent="{extent}"><CellData Scalars="{}">"#, frame.fields[0].name)?;
    let mut appended = Appended::default();
    for field in &frame.fields {
        writeln!(file, "{}", appended.declare(kind, &field.name, 1, grid.cell_count()))?;
    }
    writeln!(file, "</CellData></Piece></ImageData>")?;
    file.write_all(START_OF_DATA)?;
    for field in &frame.fields {
        file.write_all(&((precision.bytes() * grid.cell_count()) as u64).to_le_bytes())?;
        field.copy_to(file, grid.cells[1], precision)?;
    }
    file.write_all(END_OF_DATA)
}

/// A `.vtp` file with a closed line for each ring, and its body's place in the case as cell data.
pub(crate) fn write_outlines(file: &mut impl Write, frame: &Frame) -> io::Result<()> {
    let (mut points, mut vertices, mut ends, mut bodies) = (vec![], vec![], vec![], vec![]);
    for (body, _, ring) in frame.rings() {
        let first = points.len() as i64;
        points.extend(ring.iter().map(|&[x, y]| [x, y, 0.0]));
        vertices.extend((first..points.len() as i64).chain([first]));
        ends.push(vertices.len() as i64);
        bodies.push(body as i64);
    }
    open(file, "PolyData")?;
    writeln!(file, "<PolyData>")?;
    time_value(file, frame.time)?;
    writeln!(file, r#"<Piece NumberOfPoints="{}" NumberOfLines="{}">"#, points.len(), ends.len())?;
    let mut appended = Appended::default();
    writeln!(file, "<Points>{}</Points>", appended.declare("Float64", "points", 3, points.len()))?;
    let mut indices = |name, array: &[i64]| appended.declare("Int64", name, 1, array.len());
    let lines = indices("connectivity", &vertices) + &indices("offsets", &ends);
    writeln!(file, "<Lines>{lines}</Lines>")?;
    writeln!(file, "<CellData>{}</CellData></Piece></PolyData>", indices("body", &bodies))?;
    file.write_all(START_OF_DATA)?;
    let indices = [&vertices, &ends, &bodies].map(|array| bytemuck::cast_slice::<_, u8>(array));
    for bytes in std::iter::once(bytemuck::cast_slice(&points)).chain(indices) {
        file.write_all(&(bytes.len() as u64).to_le_bytes())?;
        file.write_all(bytes)?;
    }
    file.write_all(END_OF_DATA)
}

/// A `.pvd` file, which makes the frames with this ending one data set in time.
pub(crate) fn write_list(file: &mut impl Write, times: &[f64], ending: &str) -> io::Result<()> {
    open(file, "Collection")?;
    writeln!(file, "<Collection>")?;
    for (index, time) in times.iter().enumerate() {
        let name = names::frame(index, ending);
        writeln!(file, r#"<DataSet timestep="{time:?}" part="0" file="{name}"/>"#)?;
    }
    writeln!(file, "</Collection>\n</VTKFile>")
}
