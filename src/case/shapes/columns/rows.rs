//! The rows of a table, and their fields.

use crate::case::reader::Place;

/// What programs write for a number that they do not have.
const MISSING: [&str; 9] = ["nan", "inf", "infinity", "null", "none", "div", "value", "ref", "num"];
/// The most lines that one quoted field is taken to span.
const LONGEST_FIELD: usize = 20;

/// What parts the fields of a row; `None` is any run of spaces. A comma that is left inside a
/// field is a decimal one.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Separator(pub Option<char>);

/// These can be nothing but separators, unlike commas and spaces.
const PLAIN_SEPARATORS: [char; 3] = [';', '\t', '|'];
pub(super) const COMMA: Separator = Separator(Some(','));
pub(super) const DECIMAL_COMMAS: &str =
    "with decimal commas, separate the columns by semicolons or tabs";

fn unquoted(field: &str) -> &str {
    field.trim().trim_start_matches('=').trim_matches(['"', '\'', '(', ')', '[', ']']).trim()
}

pub(super) fn number(field: &str) -> Option<f64> {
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
    pub fn choose<'a>(rows: impl Iterator<Item = Line<'a>>) -> Option<Self> {
        let sample: Vec<_> = rows.take(300).map(|line| line.text).collect();
        let score = |separator: &Self| {
            let row =
                |line: &&str| match separator.split(line).into_iter().filter_map(number).count() {
                    0 | 1 => 0,
                    // `0,5 1,5` splits at its commas into two numbers and something else.
                    count => 1 + usize::from(count == separator.split(line).len()),
                };
            sample.iter().map(row).sum::<usize>()
        };
        let used =
            PLAIN_SEPARATORS.into_iter().filter(|&c| sample.iter().any(|row| row.contains(c)));
        let all: Vec<_> = used.map(|c| Self(Some(c))).chain([COMMA, Self(None)]).collect();
        let plain = all[..all.len() - 2].iter().copied().find(|plain| score(plain) >= sample.len());
        plain.or_else(|| all.into_iter().rev().max_by_key(score)).filter(|best| score(best) > 0)
    }

    /// In a table with tabs, the title and rows that were put in later often have spaces.
    pub fn in_row(self, line: &str) -> Self {
        if self.0 == Some('\t') && !line.trim().contains('\t') { Self(None) } else { self }
    }

    pub fn fields(self, line: &str) -> Vec<&str> {
        self.in_row(line).split(line)
    }

    /// The fields of a line, without empty ones at its end. A quoted field may hold the separator.
    fn split(self, line: &str) -> Vec<&str> {
        // A quote inside a field that has none at its start is the sign for inches.
        let (mut quoted, mut may_open) = (false, true);
        let splits = |c: char| {
            quoted ^= c == '"' && (quoted || may_open);
            let splits = !quoted && self.0.map_or(c.is_whitespace(), |separator| c == separator);
            may_open = splits || (may_open && matches!(c, ' ' | '=' | '"')) || quoted;
            splits
        };
        let aligned = matches!(self.0, None | Some('\t'));
        let fields = line.split(splits).map(unquoted);
        let mut fields: Vec<_> = fields.filter(|field| !(aligned && field.is_empty())).collect();
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        fields
    }

    pub fn count_numbers(self, line: &str) -> usize {
        self.fields(line).into_iter().filter_map(number).count()
    }
}

/// A row that is not blank, and where it starts in the file.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Line<'_> {
    pub fn place(self, file: &Place) -> Place {
        file.at(self.start..self.start + self.text.len())
    }

    pub fn is_comment(self) -> bool {
        let is_spreadsheet_error = ["#N/A", "#DIV", "#VALUE", "#REF", "#NUM", "#NAME"];
        let starts =
            |marks: &[&str]| marks.iter().any(|mark| self.text.trim_start().starts_with(mark));
        starts(&["#", "//", "%", "!"]) && !starts(&is_spreadsheet_error)
    }

    /// Whether it has a word of three letters or more that does not stand for a missing number.
    pub fn has_word(self) -> bool {
        let is_missing = |word: &str| MISSING.iter().any(|it| it.eq_ignore_ascii_case(word));
        let mut words = self.text.split(|c: char| !c.is_alphabetic());
        words.any(|word| word.chars().count() > 2 && !is_missing(word))
    }

    /// Whether it is a number and then dots, which printed tables put for no value.
    pub fn is_placeholder(self) -> bool {
        let mut parts = self.text.split_whitespace();
        let is_dots = |part: &str| part.len() > 2 && part.chars().all(|c| matches!(c, '.' | '-'));
        parts.next().and_then(number).is_some()
            && parts.next().is_some_and(is_dots)
            && parts.next().is_none()
    }

    /// Whether it starts as a number does, so that it is a row, perhaps damaged, and no remark.
    pub fn is_numeric(self) -> bool {
        let text = unquoted(self.text).trim_start_matches(['-', '+', '.', '\u{2212}']);
        text.starts_with(|c: char| c.is_ascii_digit())
    }
}

/// The parts of a text between anything that might separate numbers.
pub(super) fn tokens(text: &str, splits_at_commas: bool) -> impl Iterator<Item = &str> {
    let splits = move |c: char| {
        c.is_whitespace() || ";|\"()[]".contains(c) || (splits_at_commas && c == ',')
    };
    text.split(splits).filter(|token| !token.is_empty())
}

/// Where the first row of a text ends. A spreadsheet's cell may have line breaks inside its quotes.
fn row_end(text: &str) -> usize {
    let first = text.find('\n').unwrap_or(text.len());
    let is_boundary = |c: char| PLAIN_SEPARATORS.contains(&c) || matches!(c, ',' | ' ' | '\n');
    if !text[..first].contains('"') {
        return first;
    }
    let (mut quoted, mut previous, mut start) = (false, '\n', 0);
    for line in text.split_inclusive('\n').take(LONGEST_FIELD) {
        // A quote that a title leaves open must not swallow the points.
        let is_point = || {
            tokens(line, true).nth(1).is_some() && tokens(line, true).all(|it| number(it).is_some())
        };
        if quoted && !line.contains('"') && is_point() {
            break;
        }
        for c in line.chars() {
            let toggles = c == '"' && (quoted || is_boundary(previous));
            quoted ^= toggles;
            // After a closing quote another is an escaped one, and opens the field again.
            previous = if toggles { ',' } else { c };
        }
        if !quoted {
            return start + line.trim_end_matches('\n').len();
        }
        start += line.len();
    }
    first
}

/// A row without the comment that may follow its numbers. The name in `pin #1,0,2` is none.
fn without_comment(row: &str) -> &str {
    let has_point = |text| tokens(text, true).filter_map(number).nth(1).is_some();
    match row.split_once(" #") {
        Some((before, after))
            if !before.trim().is_empty() && (has_point(before) || !has_point(after)) =>
        {
            before
        }
        _ => row,
    }
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut next = 0;
    let lines = std::iter::from_fn(move || {
        let (start, rest) = (next, text.get(next..)?);
        let row = &rest[..row_end(rest)];
        next += row.len() + 1;
        Some(Line { text: without_comment(row), start })
    });
    lines.filter(|line| line.text.contains(char::is_alphanumeric))
}
