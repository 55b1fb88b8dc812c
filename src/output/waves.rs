//! The history of a 1-D flow, sampled far more often than its frames, for the wave diagram.
//!
//! The file starts with a line of text: [`MAGIC`] and the names of the fields. Each sample follows
//! as f64: the time, the two ends of each body, then each field on at most [`COLUMNS`] cells.

use std::io::BufRead;
use std::path::Path;

use super::coarsen::average_down;
use crate::case::Case;
use crate::geometry::{Outline, extent};

const MAGIC: &str = "machstem waves 1:";

const COLUMNS: usize = 1000;

/// About how many lines a run records.
pub(crate) const LINES: f64 = 400.0;

/// The fields at one time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    pub time: f64,
    /// The ends of each body; NaN once it has left.
    pub bodies: Vec<[f64; 2]>,
    pub fields: Vec<Vec<f64>>,
}

pub(super) fn header(fields: &[&str]) -> String {
    format!("{MAGIC} {}", fields.join(" "))
}

pub(super) fn encode(time: f64, bodies: &[Vec<Outline>], fields: &[Vec<f64>]) -> Vec<u8> {
    let values = fields.iter().flat_map(|field| average_down(field, field.len().min(COLUMNS)));
    let ends = bodies
        .iter()
        .flat_map(|body| body.first().map_or([f64::NAN; 2], |part| extent(&part.outer)));
    std::iter::once(time).chain(ends).chain(values).flat_map(f64::to_le_bytes).collect()
}

/// The names of the fields and the lines of a run of this case; none if none were kept.
pub(crate) fn read(path: &Path, case: &Case) -> (Vec<String>, Vec<Line>) {
    let file = std::fs::read(path).unwrap_or_default();
    let (mut bytes, mut header) = (&file[..], String::new());
    let Some(names) = bytes.read_line(&mut header).ok().and_then(|_| header.strip_prefix(MAGIC))
    else {
        return Default::default();
    };
    let names: Vec<_> = names.split_whitespace().map(str::to_owned).collect();
    let numbers: Vec<_> = bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    let (columns, head) = (case.grid.cells[0].min(COLUMNS), 1 + 2 * case.bodies.len());
    let line = |line: &[f64]| Line {
        time: line[0],
        bodies: line[1..head].as_chunks().0.to_vec(),
        fields: line[head..].chunks(columns).map(<[f64]>::to_vec).collect(),
    };
    let lines = numbers.chunks_exact(head + names.len() * columns).map(line);
    let lines = lines.filter(|line| line.time.is_finite() && !line.fields.is_empty()).collect();
    (names, lines)
}
