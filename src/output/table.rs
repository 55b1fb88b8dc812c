//! Rows of CSV files. Numbers have the fewest digits that read back exactly.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use super::frame::Frame;
use crate::backend::Precision;
use crate::case::Case;
use crate::grid::bands;

/// Builds CSV text cell by cell.
pub(super) struct Rows {
    writer: csv::Writer<Vec<u8>>,
    scratch: String,
}

impl Rows {
    pub fn new() -> Self {
        Self { writer: csv::Writer::from_writer(Vec::new()), scratch: String::new() }
    }

    /// A user's name, kept from being run as a formula by a spreadsheet.
    pub fn name(&mut self, name: &str) -> &mut Self {
        let is_formula =
            name.starts_with(['\t', '\r']) || name.trim_start().starts_with(['=', '+', '-', '@']);
        self.cell(format_args!("{}{name}", if is_formula { "'" } else { "" }))
    }

    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> &mut Self {
        numbers.into_iter().fold(self, |rows, number| rows.cell(format_args!("{number:?}")))
    }

    pub fn cell(&mut self, text: std::fmt::Arguments) -> &mut Self {
        self.scratch.clear();
        self.scratch.write_fmt(text).expect("writing to memory succeeds");
        self.writer.write_field(&self.scratch).expect("writing to memory succeeds");
        self
    }

    pub fn end(&mut self) {
        self.writer.write_record(None::<&[u8]>).expect("all rows have one length");
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.writer.into_inner().expect("writing to memory succeeds")
    }
}

/// A row for each cell: its centre, then its fields.
pub(crate) fn write_cells(file: &mut impl Write, frame: &Frame, case: &Case) -> io::Result<()> {
    let grid = &case.grid;
    let mut header = case.model.coordinates()[..grid.dimensions].to_vec();
    header.extend(frame.fields.iter().map(|field| field.name.as_str()));
    writeln!(file, "{}", header.join(","))?;
    for band in bands(grid.cells) {
        let fields =
            frame.fields.iter().map(|field| field.rows_in(band.clone(), case.output.precision));
        let fields = fields.collect::<io::Result<Vec<_>>>()?;
        let mut rows = Rows::new();
        for (k, cell) in band.flat_map(|j| (0..grid.cells[0]).map(move |i| [i, j])).enumerate() {
            rows.numbers(grid.centre(cell).into_iter().take(grid.dimensions));
            for value in fields.iter().map(|field| field[k]) {
                match case.output.precision {
                    Precision::F32 => rows.cell(format_args!("{:?}", value as f32)),
                    Precision::F64 => rows.numbers([value]),
                };
            }
            rows.end();
        }
        file.write_all(&rows.into_bytes())?;
    }
    Ok(())
}

/// The wall pressure along each body.
pub(crate) fn write_surface(file: &mut impl Write, frame: &Frame, case: &Case) -> io::Result<()> {
    writeln!(file, "body,x,y,p")?;
    let mut rows = Rows::new();
    for (point, pressure) in &frame.surface {
        rows.name(&case.bodies[point.body].name).numbers(point.position).numbers([*pressure]).end();
    }
    file.write_all(&rows.into_bytes())
}

/// Reads back a table in which `subjects` bodies or probes take turns. `visit` gets each row's
/// subject and its numbers in these columns.
pub(crate) fn scan(
    path: &Path,
    subjects: usize,
    columns: &[&str],
    mut visit: impl FnMut(usize, &[f64]),
) -> io::Result<()> {
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_path(path)?;
    let header = reader.headers()?;
    let place = |name| header.iter().position(|column| column == name);
    let places: Vec<_> = columns.iter().copied().map(place).collect();
    let (mut row, mut numbers) = (csv::StringRecord::new(), Vec::new());
    for subject in (0..subjects).cycle() {
        if !reader.read_record(&mut row)? {
            break;
        }
        let number = |place: &Option<usize>| row.get((*place)?)?.parse().ok();
        numbers.clear();
        numbers.extend(places.iter().map(|place| number(place).unwrap_or(f64::NAN)));
        visit(subject, &numbers);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_keep_their_bits() {
        let mut rows = Rows::new();
        rows.name("=SUM(A1,\"x\")").name(" @a").name("a-b").numbers([0.1 + 0.2, -1e-300]).end();
        let text = String::from_utf8(rows.into_bytes()).unwrap();
        assert_eq!(text, "\"'=SUM(A1,\"\"x\"\")\",' @a,a-b,0.30000000000000004,-1e-300\n");
    }
}
