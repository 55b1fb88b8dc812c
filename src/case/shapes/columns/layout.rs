//! Finds where the points of a table start, and which columns hold them.

use super::rows::{DECIMAL_COMMAS, Line, Separator, number};
use crate::case::reader::{Place, Read, Reported};
use crate::geometry::Bounds;
use crate::geometry::plane::Point;

pub(super) fn empty(file: &Place) -> Reported {
    file.refuse(("the outline is empty: the file has no points", "each row needs an x and a y"))
}

/// Where in a file its points are.
pub(super) struct Layout {
    /// The offset of the first row.
    pub start: usize,
    /// Of x and y.
    pub columns: [usize; 2],
    /// How many fields a row has, up to its last number or the last heading.
    pub width: usize,
    /// Where the line is that bounds the domain of an ISES or MSES file, and that domain.
    pub domain: Option<(usize, Bounds)>,
}

impl Layout {
    /// The point in a row, unless it lacks one or has more numbers than the table is wide.
    pub fn point(&self, fields: &[&str]) -> Option<Point> {
        let [x, y] = self.columns.map(|k| number(fields.get(k)?));
        Some([x?, y?]).filter(|_| !self.overflows(fields))
    }

    pub fn overflows(&self, fields: &[&str]) -> bool {
        fields.iter().skip(self.width).any(|field| number(field).is_some())
    }

    pub fn find<'a>(
        lines: impl Iterator<Item = Line<'a>> + Clone,
        separator: Separator,
        file: &Place,
    ) -> Read<Self> {
        let (mut heading, mut damaged, mut domain) = (None, None::<Line>, None);
        for line in lines.clone().filter(|line| !line.is_placeholder()) {
            let fields = separator.fields(line.text.trim_start_matches(['#', '%', '!', '/']));
            let numbers = if line.is_comment() { 0 } else { separator.count_numbers(line.text) };
            // A title such as `NACA 23012 12` has numbers too, but is spaced and has a word.
            let is_worded = !line.is_numeric() || (numbers == 1 && line.has_word());
            let is_title =
                separator.in_row(line.text).0.is_none() && is_worded && heading.is_none();
            let rows = lines.clone().filter(|row| row.start >= line.start && !row.is_comment());
            if let Some(bounds) = domain_line(&separator.fields(line.text))
                .filter(|_| domain.is_none() && heading.is_none())
                && rows.clone().skip(1).take(3).all(|row| separator.count_numbers(row.text) == 2)
            {
                domain = Some((line.start, bounds));
                continue;
            }
            if numbers >= 2 && !is_title {
                if let Some(row) = damaged {
                    let help = "if it is a remark, start it with #";
                    return Err(row
                        .place(file)
                        .refuse(("this row does not have two numbers", help)));
                }
                return Ok(Self {
                    domain,
                    ..Self::from_rows(line, rows, heading, separator, file)?
                });
            }
            // A lone count may come before the points, and anything may come before the headings.
            let is_count = line.text.trim().parse::<usize>().is_ok() && heading.is_none();
            let is_nan = |field: &&str| field.parse::<f64>().is_ok_and(|value| !value.is_finite());
            if fields.iter().any(is_nan) || (numbers == 1 && !is_title && !is_count) {
                damaged = damaged.or(Some(line));
            } else if numbers == 0 && fields.len() > 1 && heading.is_none() {
                damaged = None;
            }
            heading = named_columns(&fields).map(|columns| (columns, fields.len())).or(heading);
        }
        Err(empty(file))
    }

    /// `heading` is the columns that a row of headings names, and how many fields that row has.
    fn from_rows<'a>(
        first: Line,
        rows: impl Iterator<Item = Line<'a>> + Clone,
        heading: Option<([usize; 2], usize)>,
        separator: Separator,
        file: &Place,
    ) -> Read<Self> {
        let fields = separator.fields(first.text);
        let numeric: Vec<_> = (0..fields.len()).filter(|&k| number(fields[k]).is_some()).collect();
        let width = numeric.last().map_or(0, |last| last + 1);
        let rises_by = |step: f64, k: usize| {
            // Notes under the table are no part of its columns.
            let table =
                rows.clone().take_while(|row| separator.count_numbers(row.text) == numeric.len());
            let column = table.filter_map(|row| number(separator.fields(row.text).get(k)?));
            let column: Vec<_> = column.collect();
            column.len() > 1 && column.is_sorted_by(|a, b| *b == a + step)
        };
        let (counts_rows, is_constant) = (|k| rises_by(1.0, k), |k| rises_by(0.0, k));
        let (columns, width) = match (heading, numeric.as_slice()) {
            // R writes no heading over its row names.
            (Some((columns, count)), _)
                if count + 1 == fields.len() && numeric.len() > 2 && counts_rows(0) =>
            {
                (columns.map(|k| k + 1), width)
            }
            (Some((columns, count)), _)
                if count >= width && columns.iter().all(|k| numeric.contains(k)) =>
            {
                (columns, count)
            }
            (_, &[x, y]) => ([x, y], width),
            (None, &[x, y, z]) if is_constant(z) => ([x, y], width),
            (None, &[index, x, y]) if counts_rows(index) => ([x, y], width),
            (None, &[index, x, y, z]) if counts_rows(index) && is_constant(z) => ([x, y], width),
            _ => {
                let cause =
                    format!("this row has {} numbers, so x and y cannot be told", numeric.len());
                let help = format!("head the two columns `x` and `y`; {DECIMAL_COMMAS}");
                return Err(first.place(file).refuse((cause, help)));
            }
        };
        Ok(Self { start: first.start, columns, width, domain: None })
    }
}

/// The columns headed `x` and `y`, perhaps with a unit, as in `X (mm)` or `x/c`.
fn named_columns(fields: &[&str]) -> Option<[usize; 2]> {
    let [x, y] = ["x", "y"].map(|letter| {
        let is_letter = |word: &str| word.eq_ignore_ascii_case(letter);
        fields.iter().position(|field| field.split(|c: char| !c.is_alphabetic()).any(is_letter))
    });
    (x != y).then_some([x?, y?])
}

/// ISES and MSES put the inlet, outlet, bottom and top of their grid under the title, and may add
/// a fifth number.
fn domain_line(fields: &[&str]) -> Option<Bounds> {
    let numbers = fields.iter().map(|field| number(field.trim_end_matches(',')));
    let numbers = numbers.collect::<Option<Vec<_>>>()?;
    let ([left, right, bottom, top] | [left, right, bottom, top, _]) = numbers[..] else {
        return None;
    };
    Some(Bounds { lower: [left, bottom], upper: [right, top] })
}
