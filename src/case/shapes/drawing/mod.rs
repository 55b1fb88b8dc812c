//! From the lines of an SVG or DXF drawing to outlines: joined, healed and nested.

mod curves;
mod ends;
mod join;
mod nest;

pub(super) use curves::{Arc, Flattener, Spline};
pub(super) use nest::FillRule;

use self::ends::arc_length;
use self::join::{Chain, join};
use super::heal::Healer;
use super::simple::{drop_repeats, is_flat, written};
use crate::case::reader::{Message, shown};
use crate::geometry::plane::{Point, length, minus};
use crate::geometry::{Bounds, Outline};

/// The widest gap between two lines that is bridged, in cells.
const WIDEST_GAP: f64 = 0.1;
/// A gap under this many cells is the rounding of the file's numbers, and not worth a warning.
const ROUNDING: f64 = 1e-4;

/// At least one point, with straight edges between them.
pub(super) struct Line {
    pub points: Vec<Point>,
    pub closed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Fill {
    pub rule: FillRule,
    /// White paint looks like a hole.
    pub is_white: bool,
}

/// One element of a drawing.
pub(super) struct Path {
    pub lines: Vec<Line>,
    pub fill: Option<Fill>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Svg,
    Dxf,
}

/// The solids of a drawing, perhaps none, and what was changed or left out to get them.
pub(super) struct Solids {
    pub outlines: Vec<Outline>,
    pub warnings: Vec<Message>,
}

/// `count` of a thing, and where the first is: `a gap at (1, 2)` or `3 gaps, one at (1, 2),`.
fn some(count: usize, [one, many]: [&str; 2], at: Point) -> String {
    match count {
        1 => format!("{one} at {} is", written(at)),
        _ => format!("{count} {many}, one at {}, are", written(at)),
    }
}

struct Assembly {
    paths: Vec<Path>,
    format: Format,
    cell: f64,
    /// The relative precision of the coordinates.
    epsilon: f64,
    /// Points this close together are the same.
    rounding: f64,
    /// The rings that are made of several lines.
    joined: Vec<Vec<Point>>,
    warnings: Vec<Message>,
}

/// The solids that these paths bound, on a grid with cells of size `cell`.
pub(super) fn solids(paths: Vec<Path>, format: Format, cell: f64) -> Result<Solids, Message> {
    let points = || paths.iter().flat_map(|path| &path.lines).flat_map(|line| &line.points);
    if !points().flatten().all(|x| (x / cell).abs() < 1e13) {
        let help = "check its units, or cut it off near the domain";
        return Err(("the drawing reaches too far for a grid this fine", help).into());
    }
    let Bounds { lower, upper } = Bounds::around(points().copied());
    let epsilon = if format == Format::Svg { f32::EPSILON.into() } else { 4.0 * f64::EPSILON };
    let magnitude = points().map(|&point| length(point)).fold(0.0, f64::max);
    // A drawing in the wrong units may be far smaller than a cell, and must not fall to a point.
    let rounding =
        (ROUNDING * cell.min(length(minus(upper, lower)))).max(2.0 * epsilon * magnitude);
    let rounding = rounding.max(1e-15 * cell);
    let (joined, warnings) = Default::default();
    let mut assembly = Assembly { paths, format, cell, epsilon, rounding, joined, warnings };
    assembly.join_loose_lines()?;
    Ok(assembly.nest())
}

impl Assembly {
    fn warn(&mut self, cause: String, help: &str) {
        self.warnings.push((cause, help).into());
    }

    /// Closes each line that is a ring by itself, and gathers the rings of several.
    fn join_loose_lines(&mut self) -> Result<(), Message> {
        let mut loose = Vec::new();
        for (p, path) in self.paths.iter_mut().enumerate() {
            for (k, line) in path.lines.iter_mut().enumerate() {
                let gap = length(minus(line.points[0], line.points[line.points.len() - 1]));
                line.closed = (line.closed || gap <= self.rounding) && !is_flat(&line.points);
                loose.extend((!line.closed).then_some([p, k]));
            }
        }
        let lines: Vec<_> =
            loose.iter().map(|&[p, k]| &self.paths[p].lines[k].points[..]).collect();
        let found = join(&lines, self.rounding, WIDEST_GAP * self.cell);
        let mut gaps = Vec::new();
        for ring in found.rings {
            gaps.extend(&ring.gaps);
            self.close(ring, &loose);
        }
        let has_ring = !self.joined.is_empty()
            || self.paths.iter().flat_map(|path| &path.lines).any(|line| line.closed);
        let (mut unused, mut forced) = (found.inner, Vec::new());
        for chain in found.open {
            let ends = [chain.points[0], chain.points[chain.points.len() - 1]];
            let is_nearly_closed =
                length(minus(ends[0], ends[1])) < 0.5 * arc_length(&chain.points);
            let is_painted = chain.lines.iter().all(|&k| self.is_painted(loose[k]));
            if is_painted || is_flat(&chain.points) || (has_ring && !is_nearly_closed) {
                unused.extend(chain.lines);
            } else if self.format == Format::Dxf {
                let [from, to] = ends.map(written);
                let cause = format!("an outline is not closed: it ends at {from} and at {to}");
                return Err((cause, "close it, or delete it if it is no part of the body").into());
            } else {
                forced.push(ends[0]);
                gaps.extend(&chain.gaps);
                self.close(chain, &loose);
            }
        }
        let mut left_out = Vec::new();
        for [p, k] in unused.into_iter().map(|k| loose[k]) {
            match self.is_painted([p, k]) {
                true => self.paths[p].lines[k].closed = true,
                false => left_out.push(self.paths[p].lines[k].points[0]),
            }
        }
        self.report_joining(&gaps, &forced, &left_out);
        Ok(())
    }

    /// Whether an open line is filled, as if a straight edge closed it.
    fn is_painted(&self, [path, line]: [usize; 2]) -> bool {
        self.paths[path].fill.is_some() && !is_flat(&self.paths[path].lines[line].points)
    }

    /// A line that closes by itself stays in its path, whose fill rule may make it a hole.
    fn close(&mut self, chain: Chain, loose: &[[usize; 2]]) {
        match chain.lines[..] {
            [only] => self.paths[loose[only][0]].lines[loose[only][1]].closed = true,
            _ => self.joined.push(chain.points),
        }
    }

    fn report_joining(&mut self, gaps: &[(f64, Point)], forced: &[Point], left_out: &[Point]) {
        if let Some(&(width, at)) = gaps.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
            let gaps = some(gaps.len(), ["a gap", "gaps"], at);
            let help = "ends within a tenth of a cell of each other are joined";
            self.warn(format!("{gaps} closed; the widest is {}", shown(width)), help);
        }
        if let Some(&at) = forced.first() {
            let outlines = some(forced.len(), ["an open outline", "open outlines"], at);
            let help = "close it in the drawing, or delete it if it is no part of the body";
            self.warn(format!("{outlines} closed by a straight edge"), help);
        }
        if let Some(&at) = left_out.first() {
            let lines = some(left_out.len(), ["a line", "lines"], at);
            let help = "only lines that run end to end round a solid or a hole count";
            self.warn(format!("{lines} on no closed outline, and left out"), help);
        }
    }

    fn nest(mut self) -> Solids {
        // In a line drawing the rings make holes in each other. In a picture each path is a solid.
        let is_line_drawing = self.format == Format::Dxf || !self.joined.is_empty();
        let mut healer = Healer::new(self.cell);
        let mut healed = |mut ring: Vec<Point>| {
            drop_repeats(&mut ring, self.epsilon);
            healer.heal(&mut ring);
            (!is_flat(&ring)).then_some(ring)
        };
        let mut unfilled: Vec<_> = self.joined.drain(..).filter_map(&mut healed).collect();
        let (mut outlines, mut hollow) = (Vec::new(), Vec::new());
        for Path { lines, fill } in self.paths.drain(..) {
            let closed = lines.into_iter().filter(|line| line.closed);
            let rings: Vec<_> = closed.filter_map(|line| healed(line.points)).collect();
            if fill.is_none() && is_line_drawing {
                unfilled.extend(rings);
                continue;
            }
            let first = outlines.len();
            outlines
                .extend(nest::by_fill_rule(rings, fill.map_or(FillRule::EvenOdd, |it| it.rule)));
            if fill.is_none_or(|fill| fill.is_white) {
                hollow.extend(first..outlines.len());
            }
        }
        self.warnings.extend(healer.warning());
        let (nested, overlap) = nest::by_depth(unfilled, self.rounding);
        outlines.extend(nested);
        if let Some(at) = overlap {
            let cause =
                format!("two outlines meet at {}, so neither is a hole in the other", written(at));
            self.warn(cause, "overlapping outlines make one solid; trim them to cut a notch");
        }
        if let Some(at) = nest::buried(&outlines, &hollow) {
            let cause = format!("the shape at {} lies in another, and is solid too", written(at));
            self.warn(cause, "to make it a hole, combine the two into one path");
        }
        Solids { outlines, warnings: self.warnings }
    }
}
