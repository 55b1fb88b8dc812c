//! The syntax of an ASCII DXF file: a group code on one line, and its value on the next.

use std::ops::Range;

use crate::case::reader::{Place, Read, Reported};

/// A value, with the code that says what it is.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    code: i32,
    value: &'a str,
    /// Where the value starts in the file.
    offset: usize,
}

impl Group<'_> {
    fn span(&self) -> Range<usize> {
        self.offset..self.offset + self.value.len()
    }
}

/// A group of code 0, which names an entity or a table entry, and those up to the next.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    /// The group of code 0.
    head: Group<'a>,
    groups: &'a [Group<'a>],
    file: &'a Place,
}

/// All the groups of a file, up to its `EOF`.
pub(super) fn groups(file: &Place) -> Read<Vec<Group<'_>>> {
    let mut lines = file.text().split('\n').scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len() + 1);
        Some((line.trim(), start + line.len() - line.trim_start().len()))
    });
    let mut groups = Vec::new();
    // A value may be empty, but a code never is.
    while let Some((code, at)) = lines.find(|(line, _)| !line.is_empty()) {
        let Ok(code) = code.parse() else {
            let help = "the file is damaged, or is no DXF; export it again";
            return Err(file
                .at(at..at + code.len())
                .refuse(("this is not a DXF group code", help)));
        };
        match lines.next() {
            Some(("EOF", _)) if code == 0 => break,
            Some((value, offset)) => groups.push(Group { code, value, offset }),
            None => break,
        }
    }
    Ok(groups)
}

pub(super) fn records<'a>(groups: &'a [Group<'a>], file: &'a Place) -> Vec<Record<'a>> {
    let runs = groups.chunk_by(|_, next| next.code != 0).filter(|groups| groups[0].code == 0);
    runs.map(|groups| Record { head: groups[0], groups, file }).collect()
}

impl<'a> Record<'a> {
    /// What it is, such as `LINE`.
    pub fn kind(&self) -> &'a str {
        self.head.value
    }

    /// How many groups it has.
    pub fn size(&self) -> usize {
        self.groups.len()
    }

    pub fn refuse(&self, cause: &str) -> Reported {
        self.file.at(self.head.span()).refuse(format!("this {} {cause}", self.kind()))
    }

    fn find(&self, code: i32) -> Option<&Group<'a>> {
        self.groups.iter().find(|group| group.code == code)
    }

    pub fn has(&self, code: i32) -> bool {
        self.find(code).is_some()
    }

    /// A name in capitals, since DXF does not tell the cases apart. Empty if it is not given.
    pub fn name(&self, code: i32) -> String {
        self.find(code).map_or(String::new(), |group| group.value.to_uppercase())
    }

    fn parse(&self, group: &Group) -> Read<f64> {
        // Some programs write the decimal comma of their locale.
        let number = group.value.replace(',', ".").parse().ok().filter(|x: &f64| x.is_finite());
        number.ok_or_else(|| self.file.at(group.span()).refuse("this is not a finite number"))
    }

    pub fn number_or(&self, code: i32, default: f64) -> Read<f64> {
        self.find(code).map_or(Ok(default), |group| self.parse(group))
    }

    pub fn number(&self, code: i32) -> Read<f64> {
        let missing = || self.refuse(&format!("lacks its value of group code {code}"));
        self.parse(self.find(code).ok_or_else(missing)?)
    }

    pub fn numbers(&self, code: i32) -> Read<Vec<f64>> {
        self.groups.iter().filter(|group| group.code == code).map(|it| self.parse(it)).collect()
    }

    /// Whether any of these bits is set in a whole number.
    pub fn flag(&self, code: i32, bits: i64) -> Read<bool> {
        Ok(self.number_or(code, 0.0)? as i64 & bits != 0)
    }

    /// The point whose x has this code. Its y and z have the codes 10 and 20 above.
    pub fn point(&self, code: i32) -> Read<[f64; 3]> {
        Ok([self.number(code)?, self.number(code + 10)?, self.number_or(code + 20, 0.0)?])
    }

    pub fn point_or(&self, code: i32, [x, y, z]: [f64; 3]) -> Read<[f64; 3]> {
        Ok([self.number_or(code, x)?, self.number_or(code + 10, y)?, self.number_or(code + 20, z)?])
    }

    /// The parts that each start with a group of this code, as the vertices of a polyline do.
    pub fn parts(&self, code: i32) -> impl Iterator<Item = Self> {
        let (runs, whole) = (self.groups.chunk_by(move |_, next| next.code != code), *self);
        runs.filter(move |groups| groups[0].code == code)
            .map(move |groups| Self { groups, ..whole })
    }
}
