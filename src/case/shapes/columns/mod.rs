//! Outlines as columns of numbers: CSV as spreadsheets save it, and airfoil `.dat` files.
//!
//! Titles and notes are passed over, but a row that could be a point is never dropped in silence.

mod airfoil;
mod layout;
mod rows;

use self::layout::{Layout, empty};
use self::rows::{COMMA, DECIMAL_COMMAS, Line, Separator, lines, number, tokens};
use crate::case::limits;
use crate::case::reader::{Place, Read, Reported};
use crate::geometry::Bounds;
use crate::geometry::plane::{Point, length, minus};

/// From this many points on, their extent tells whether another belongs with them.
const MANY_POINTS: usize = 10;

struct Table<'a> {
    file: &'a Place,
    separator: Separator,
    layout: Layout,
}

/// The rings of a file, each in order round its outline. Only an airfoil can have several.
pub(super) fn read(file: &Place) -> Read<Vec<Vec<Point>>> {
    let all = lines(file.text());
    let rows = all.clone().filter(|line| !line.is_comment());
    let separator = Separator::choose(rows.clone()).ok_or_else(|| empty(file))?;
    let table = Table { file, separator, layout: Layout::find(all.clone(), separator, file)? };
    let rows = rows.filter(|row| row.start >= table.layout.start && !row.is_placeholder());
    let (mut taken, second_table) = table.points(rows)?;
    table.drop_numeric_remarks(&mut taken);
    warn_of_spreadsheet_habits(&taken, file);

    let points: Vec<_> = taken.iter().map(|&(_, point)| point).collect();
    let extent = Bounds::around(points.iter().copied());
    let is_taken = |line: &Line| taken.binary_search_by_key(&line.start, |row| row.0.start).is_ok();
    for line in all.take_while(|line| line.start < second_table).filter(|line| !is_taken(line)) {
        if line.is_placeholder() {
            line.place(file).warn("this row has no y, and is left out");
        } else if table.could_be_point(line, extent) {
            let help = "if it is a point, write it as the others are; if not, start it with #";
            line.place(file).warn(("this row is taken for a remark, and left out", help));
        }
    }
    Some(airfoil::rings(&points, file)).filter(|rings| !rings.is_empty()).ok_or_else(|| empty(file))
}

/// A spreadsheet may write a negative number in brackets, and end its table with a row of totals.
fn warn_of_spreadsheet_habits(taken: &[(Line, Point)], file: &Place) {
    let has_brackets = |(row, point): &&(Line, Point)| {
        let mut inner =
            row.text.split('(').skip(1).filter_map(|rest| number(rest.split_once(')')?.0));
        inner.any(|value| value > 0.0 && point.contains(&value))
    };
    if let Some((row, _)) = taken.iter().find(has_brackets) {
        let help = "if it is negative, write it with a minus sign";
        row.place(file).warn(("a number in brackets is read as positive", help));
    }
    let is_total =
        |word: &str| ["total", "sum", "mean", "average"].contains(&&*word.to_lowercase());
    if let Some((row, _)) = taken.last().filter(|(row, _)| tokens(row.text, true).any(is_total)) {
        row.place(file).warn(("this row is read as a point", "if it is none, start it with #"));
    }
}

/// Whether a point lies within `sizes` times the larger side of a box from that box.
fn is_near(point: Point, Bounds { lower, upper }: Bounds, sizes: f64) -> bool {
    let margin = sizes * (upper[0] - lower[0]).max(upper[1] - lower[1]);
    (0..2).all(|k| (lower[k] - margin..=upper[k] + margin).contains(&point[k]))
}

/// A number, though it may have a unit after it or a letter in place of a digit.
fn loose_number(token: &str) -> Option<f64> {
    let bare = token.trim_end_matches(|c: char| c.is_alphabetic() && !matches!(c, 'O' | 'o'));
    let is_plausible = token.len() - bare.len() <= 2 && bare.contains(|c: char| c.is_ascii_digit());
    number(&bare.replace(['O', 'o'], "0").replace('l', "1")).filter(|_| is_plausible)
}

impl<'a> Table<'a> {
    fn point(&self, row: Line) -> Option<Point> {
        self.layout.point(&self.separator.fields(row.text))
    }

    /// The rows that are points, and the offset of a second table that was left out.
    fn points(
        &self,
        mut rows: impl Iterator<Item = Line<'a>>,
    ) -> Read<(Vec<(Line<'a>, Point)>, usize)> {
        let mut taken: Vec<(Line, Point)> = Vec::new();
        let odd = loop {
            let Some(row) = rows.next() else { return Ok((taken, usize::MAX)) };
            let Some(point) = self.point(row) else { break row };
            taken.push((row, point));
            if taken.len() > limits::POINTS {
                let cause = format!("there are more points than the limit of {}", limits::POINTS);
                return Err(self.file.refuse(cause));
            }
        };
        let (Some(&(_, first)), Some(&(above, last))) = (taken.first(), taken.last()) else {
            return Err(self.refuse(odd));
        };
        if !rows.any(|row| self.point(row).is_some()) {
            let between = &self.file.text()[above.start + above.text.len()..odd.start];
            let is_next = between.matches('\n').count() == 1;
            return if is_next && self.is_damaged(odd) {
                Err(self.refuse(odd))
            } else {
                Ok((taken, usize::MAX))
            };
        }
        // A whole outline may be followed by another table, such as its camber line.
        let Bounds { lower, upper } = Bounds::around(taken.iter().map(|row| row.1));
        let is_whole = length(minus(first, last)) < 0.02 * length(minus(upper, lower));
        if !(is_whole && taken.len() >= MANY_POINTS && odd.has_word() && !odd.is_numeric()) {
            return Err(self.refuse(odd));
        }
        let cause = "the outline ends above this row, and the points below it are left out";
        odd.place(self.file)
            .warn((cause, "if they are another outline, give it a file of its own"));
        Ok((taken, odd.start))
    }

    fn refuse(&self, row: Line) -> Reported {
        let overflows = self.layout.overflows(&self.separator.fields(row.text));
        let help = match overflows && self.separator == COMMA {
            true => DECIMAL_COMMAS,
            false => "every row after the headings needs its x and y, as plain numbers",
        };
        row.place(self.file).refuse(("this row is not a point like the others", help))
    }

    /// Whether a row has the form of the table's, but a number too few or too many.
    fn is_damaged(&self, row: Line) -> bool {
        let fields = self.separator.fields(row.text);
        let is_number = |k: usize| fields.get(k).is_some_and(|field| number(field).is_some());
        let has_names = self.layout.width > 2;
        let fits = fields.len() <= self.layout.width && (has_names || !row.has_word());
        (0..fields.len()).all(is_number) || (fits && self.layout.columns.into_iter().any(is_number))
    }

    /// A title or a note may start with two numbers, as `4412 12 percent` does.
    fn drop_numeric_remarks(&self, taken: &mut Vec<(Line, Point)>) {
        if taken.len() < MANY_POINTS + 2 {
            return;
        }
        let between = &taken[1..taken.len() - 1];
        let extent = Bounds::around(between.iter().map(|row| row.1));
        let are_bare = between.iter().all(|(row, _)| !row.has_word());
        for end in [taken.len() - 1, 0] {
            let (row, point) = taken[end];
            if are_bare && row.has_word() && !is_near(point, extent, 5.0) {
                let cause = "this row lies far from the points, so it is taken for a remark";
                row.place(self.file).warn((cause, "if it is a point, take the words off it"));
                taken.remove(end);
            }
        }
    }

    /// Whether a row that was passed over may have been meant as a point of an outline of this extent.
    fn could_be_point(&self, row: Line, extent: Bounds) -> bool {
        if row.is_comment() {
            // The mark may be the start of a name, as in `#1,0.5,0.3`.
            return self.point(row).is_some();
        }
        if let Some((_, domain)) = self.layout.domain.filter(|domain| domain.0 == row.start) {
            return ![extent.lower, extent.upper]
                .iter()
                .all(|&corner| is_near(corner, domain, 0.0));
        }
        let has_two_numbers = |splits_at_commas: bool| {
            let numbers: Vec<_> = tokens(row.text, splits_at_commas).map(loose_number).collect();
            let others = numbers.iter().filter(|number| number.is_none()).count();
            let is_prose = others > 2 && self.layout.width == 2;
            let is_point = |pair: &[Option<f64>]| match *pair {
                [Some(x), Some(y)] => others == 0 || is_near([x, y], extent, 2.0),
                _ => false,
            };
            !is_prose && numbers.windows(2).any(is_point)
        };
        // A lone whole number is a count or a year.
        let is_half = self.is_damaged(row) && row.text.trim().parse::<u32>().is_err();
        has_two_numbers(false)
            || has_two_numbers(true)
            || (is_half && row.start > self.layout.start)
    }
}
