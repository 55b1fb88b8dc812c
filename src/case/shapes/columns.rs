//! Outlines as columns of numbers: CSV as spreadsheets save it, and airfoil `.dat` files.

use crate::case::limits;
use crate::case::reader::{Place, Read, Reported, shown};
use crate::geometry::Bounds;
use crate::geometry::plane::{Point, length, minus};

/// What parts the fields of a row; `None` is any run of spaces. A comma that is left inside a
/// field is a decimal one.
#[derive(Clone, Copy, PartialEq)]
struct Separator(Option<char>);

/// These can be nothing but separators, unlike commas and spaces.
const PLAIN_SEPARATORS: [char; 3] = [';', '\t', '|'];
const COMMA: Separator = Separator(Some(','));
const DECIMAL_COMMAS: &str = "with decimal commas, separate the columns by semicolons or tabs";

fn unquoted(field: &str) -> &str {
    field.trim().trim_start_matches('=').trim_matches(['"', '\'', '(', ')', '[', ']']).trim()
}

fn number(field: &str) -> Option<f64> {
    let plain = |c| match c {
        ',' => '.',
        '\u{2212}' => '-',
        // Fortran's exponent in double precision.
        'D' | 'd' => 'e',
        c => c,
    };
    let parsed = field.parse().or_else(|_| field.chars().map(plain).collect::<String>().parse());
    parsed.ok().filter(|value: &f64| value.is_finite() && !field.ends_with(','))
}

impl Separator {
    /// The one under which the most rows are points, judged from the first few hundred.
    fn choose<'a>(rows: impl Iterator<Item = Line<'a>>) -> Option<Self> {
        let sample: Vec<_> = rows.take(300).map(|line| line.text).collect();
        let score = |separator: &Self| {
            let row = |line: &&str| match separator.count_numbers(line) {
                0 | 1 => 0,
                // `0,5 1,5` splits at its commas into two numbers and something else.
                count => 1 + usize::from(count == separator.fields(line).len()),
            };
            sample.iter().map(row).sum::<usize>()
        };
        let used =
            PLAIN_SEPARATORS.into_iter().filter(|&c| sample.iter().any(|row| row.contains(c)));
        let all: Vec<_> = used.map(|c| Self(Some(c))).chain([COMMA, Self(None)]).collect();
        let plain = all[..all.len() - 2].iter().copied().find(|plain| score(plain) >= sample.len());
        plain.or_else(|| all.into_iter().rev().max_by_key(score)).filter(|best| score(best) > 0)
    }

    /// The fields of a line, without empty ones at its end. A quoted field may hold the separator.
    fn fields(self, line: &str) -> Vec<&str> {
        let mut quoted = false;
        let splits = |c: char| {
            quoted ^= c == '"';
            !quoted && self.0.map_or(c.is_whitespace(), |separator| c == separator)
        };
        let aligned = matches!(self.0, None | Some('\t'));
        let fields = line.split(splits).map(unquoted);
        let mut fields: Vec<_> = fields.filter(|field| !(aligned && field.is_empty())).collect();
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        fields
    }

    fn count_numbers(self, line: &str) -> usize {
        self.fields(line).into_iter().filter_map(number).count()
    }
}

/// A line that is not blank, and where it starts in the file.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    start: usize,
}

impl Line<'_> {
    fn place(self, file: &Place) -> Place {
        file.at(self.start..self.start + self.text.len())
    }

    fn is_comment(self) -> bool {
        let is_spreadsheet_error = ["#N/A", "#DIV", "#VALUE", "#REF", "#NUM", "#NAME"];
        let starts =
            |marks: &[&str]| marks.iter().any(|mark| self.text.trim_start().starts_with(mark));
        starts(&["#", "//", "%", "!"]) && !starts(&is_spreadsheet_error)
    }

    /// Whether it starts as a number does, so that it is a row, perhaps damaged, and no remark.
    fn is_numeric(self) -> bool {
        let text = unquoted(self.text).trim_start_matches(['-', '+', '.', '\u{2212}']);
        text.starts_with(|c: char| c.is_ascii_digit())
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.split('\n').scan(0, |next, text| {
        let start = std::mem::replace(next, *next + text.len() + 1);
        // A comment may follow the numbers.
        let remark = text.find(" #").filter(|&at| !text[..at].trim().is_empty());
        Some(Line { text: &text[..remark.unwrap_or(text.len())], start })
    });
    lines.filter(|line| line.text.contains(char::is_alphanumeric))
}

fn empty(file: &Place) -> Reported {
    file.refuse(("the outline is empty: the file has no points", "each row needs an x and a y"))
}

/// The points of a file, in order round the outline.
pub(super) fn read(file: &Place) -> Read<Vec<Point>> {
    let all = lines(file.text());
    let rows = all.clone().filter(|line| !line.is_comment());
    let separator = Separator::choose(rows.clone()).ok_or_else(|| empty(file))?;
    let layout = Layout::find(all, separator, file)?;
    let mut points = Vec::new();
    let mut rows = rows.filter(|line| line.start >= layout.start);
    while let Some(line) = rows.next() {
        let fields = separator.fields(line.text);
        let [x, y] = layout.columns.map(|k| number(fields.get(k)?));
        let overflows = fields.iter().skip(layout.width).any(|field| number(field).is_some());
        let is_remark = |line: Line| separator.count_numbers(line.text) == 0 && !line.is_numeric();
        match x.zip(y) {
            Some((x, y)) if !overflows => points.push([x, y]),
            // Only words are left, such as where the points came from.
            _ if is_remark(line) && rows.clone().all(is_remark) => break,
            _ => {
                let help = match overflows && separator == COMMA {
                    true => DECIMAL_COMMAS,
                    false => "every row after the headings needs its x and y, as plain numbers",
                };
                return Err(line
                    .place(file)
                    .refuse(("this row is not a point like the others", help)));
            }
        }
        if points.len() > limits::POINTS {
            return Err(
                file.refuse(format!("there are more points than the limit of {}", limits::POINTS))
            );
        }
    }
    let points = in_order(points);
    note_open_trailing_edge(&points, file);
    Ok(points)
}

/// Where in a file its points are.
struct Layout {
    /// The offset of the first row.
    start: usize,
    /// Of x and y.
    columns: [usize; 2],
    /// How many fields a row has, up to its last number or the last heading.
    width: usize,
}

impl Layout {
    fn find<'a>(
        lines: impl Iterator<Item = Line<'a>> + Clone,
        separator: Separator,
        file: &Place,
    ) -> Read<Self> {
        let (mut heading, mut damaged) = (None, None::<Line>);
        for line in lines.clone() {
            let fields = separator.fields(line.text.trim_start_matches(['#', '%', '!', '/']));
            let numbers = if line.is_comment() { 0 } else { separator.count_numbers(line.text) };
            // A title such as `NACA 23012 12` has numbers too, but is spaced and starts with a word.
            let is_title = separator.0.is_none() && !line.is_numeric() && heading.is_none();
            if numbers >= 2 && !is_title {
                if let Some(row) = damaged {
                    let help = "if it is a remark, start it with #";
                    return Err(row
                        .place(file)
                        .refuse(("this row does not have two numbers", help)));
                }
                let rows = lines.filter(|row| row.start >= line.start && !row.is_comment());
                return Self::from_rows(line, rows, heading, separator, file);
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
            let column = rows.clone().filter_map(|row| number(separator.fields(row.text).get(k)?));
            column.is_sorted_by(|a, b| *b == a + step)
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
        Ok(Self { start: first.start, columns, width })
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

/// Puts an airfoil in Lednicer's order round its outline. Such a file starts with the two counts,
/// and then runs along each surface from the leading edge.
fn in_order(mut points: Vec<Point>) -> Vec<Point> {
    let [[upper, lower], ref rest @ ..] = points[..] else { return points };
    let is_count = |count: f64| count >= 2.0 && count.fract() == 0.0;
    if !(is_count(upper) && is_count(lower) && upper + lower == rest.len() as f64) {
        return points;
    }
    let (first, second) = rest.split_at(upper as usize);
    let middle = 0.5 * (first[0][0] + first[first.len() - 1][0]);
    let runs_aft =
        |surface: &[Point]| surface[0][0] < middle && surface[surface.len() - 1][0] > middle;
    if runs_aft(first) && runs_aft(second) {
        points.remove(0);
        points[..upper as usize].reverse();
    }
    points
}

/// Says so if an airfoil's two surfaces end apart, since the gap is then closed for the user.
fn note_open_trailing_edge(points: &[Point], file: &Place) {
    let [first, .., last] = points[..] else { return };
    let Bounds { lower, upper } = Bounds::around(points.iter().copied());
    let (chord, gap) = (upper[0] - lower[0], length(minus(first, last)));
    let is_airfoil = lower[0].abs() < 0.01 && (upper[0] - 1.0).abs() < 0.01 && points.len() > 10;
    if is_airfoil && first[0].min(last[0]) > 0.999 * upper[0] && gap > 1e-9 && gap < 0.1 * chord {
        let cause = format!("the trailing edge is open by {} of the chord", shown(gap / chord));
        file.warn((cause, "it is closed by a straight segment"));
    }
}
