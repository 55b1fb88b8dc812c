//! Outlines from SVG drawings, in the drawing's own units and with y turned upward.

use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{FillRule, Group, ImageHrefResolver, Options, Resolvers, Transform, Tree, roxmltree};

use super::simple::{Edges, drop_repeats};
use crate::case::limits;
use crate::case::reader::{Place, Read};
use crate::geometry::Outline;
use crate::geometry::plane::{Point, between, cross, length, minus};

/// How far a flattened curve may lie from the true one, in cells.
const TOLERANCE: f64 = 0.01;
/// The most edges that one curved segment becomes.
const MOST_EDGES: usize = 4096;

/// Every visible path and basic shape, filled or not. Strokes have no width here.
pub(super) fn read(file: &Place, cell: f64) -> Read<Vec<Outline>> {
    let text = without_viewport(file)?;
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let tree = Tree::from_str(&text, &Options::default(), &Resolvers { image_href });
    let tree = tree.map_err(|error| file.refuse(format!("this SVG cannot be read: {error}")))?;
    let mut pen = Pen { tolerance: TOLERANCE * cell, points: 0, outlines: Vec::new() };
    pen.group(tree.root(), Transform::identity());
    if pen.points > limits::POINTS {
        return Err(
            file.refuse(format!("there are more points than the limit of {}", limits::POINTS))
        );
    }
    if pen.outlines.is_empty() {
        let help = "draw the body as a closed path; convert text and strokes to paths first";
        return Err(file.refuse(("the outline is empty: the drawing has no closed shape", help)));
    }
    Ok(pen.outlines)
}

/// The drawing with no `viewBox`, so that its numbers are not rescaled to pixels, and with the
/// namespace that files typed in an editor leave out.
fn without_viewport(file: &Place) -> Read<String> {
    let lead = file.text().len() - file.text().trim_start().len();
    let text = &file.text()[lead..];
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options).map_err(|error| {
        let rows = text.split_inclusive('\n').take(error.pos().row as usize - 1);
        let at = lead + rows.map(str::len).sum::<usize>() + error.pos().col as usize - 1;
        file.at(at..at + 1).refuse(format!("this is not valid XML: {error}"))
    })?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(file.refuse(("this XML file is not an SVG", "export the outline as plain SVG")));
    }
    let mut edited = text.to_owned();
    let view = root.attribute("viewBox").unwrap_or_default().replace(',', " ");
    let size: Vec<_> =
        view.split_whitespace().skip(2).filter(|n| n.parse::<f32>().is_ok()).collect();
    let is_viewport = |name| matches!(name, "viewBox" | "width" | "height");
    for attribute in root.attributes().rev().filter(|attribute| is_viewport(attribute.name())) {
        // A length in per cent is of the view box if there is one.
        if attribute.name() == "viewBox" || size.len() == 2 {
            edited.replace_range(attribute.range(), "");
        }
    }
    let mut added = String::new();
    if let [width, height] = size[..] {
        added += &format!(r#" width="{width}" height="{height}""#);
    }
    if root.tag_name().namespace().is_none() {
        added += r#" xmlns="http://www.w3.org/2000/svg""#;
    }
    let start = root.range().start;
    let name = edited[start..].find(|c: char| c.is_whitespace() || "/>".contains(c)).unwrap_or(0);
    edited.insert_str(start + name, &added);
    Ok(edited)
}

struct Pen {
    tolerance: f64,
    points: usize,
    outlines: Vec<Outline>,
}

impl Pen {
    fn group(&mut self, group: &Group, outer: Transform) {
        let transform = outer.pre_concat(group.transform());
        for child in group.children() {
            match child {
                usvg::Node::Group(group) => self.group(group, transform),
                usvg::Node::Path(path) if path.is_visible() => {
                    let rule = path.fill().map_or(FillRule::EvenOdd, usvg::Fill::rule);
                    let rings = self.rings(path.data(), transform);
                    self.outlines.extend(solids(rings, rule));
                }
                _ => {}
            }
        }
    }

    /// The parts of a path as closed rings, without those that are mere lines.
    fn rings(&mut self, path: &tiny_skia_path::Path, transform: Transform) -> Vec<Vec<Point>> {
        let Transform { sx, kx, ky, sy, tx, ty } = transform;
        let [sx, kx, ky, sy, tx, ty] = [sx, kx, ky, sy, tx, ty].map(widened);
        let placed = |point: tiny_skia_path::Point| {
            let [x, y] = [point.x, point.y].map(widened);
            [sx * x + kx * y + tx, 0.0 - (ky * x + sy * y + ty)]
        };
        let mut rings: Vec<Vec<Point>> = Vec::new();
        for segment in path.segments() {
            match (segment, rings.last_mut()) {
                _ if self.points > limits::POINTS => return Vec::new(),
                (PathSegment::MoveTo(to), _) => rings.push(vec![placed(to)]),
                (PathSegment::LineTo(to), Some(ring)) => self.curve(ring, &[placed(to)]),
                (PathSegment::QuadTo(a, to), Some(ring)) => self.curve(ring, &[a, to].map(placed)),
                (PathSegment::CubicTo(a, b, to), Some(ring)) => {
                    self.curve(ring, &[a, b, to].map(placed));
                }
                _ => {}
            }
        }
        for ring in &mut rings {
            drop_repeats(ring, f32::EPSILON.into());
        }
        rings.retain(|ring| ring.len() > 2);
        rings
    }

    /// Continues a ring along the Bézier curve with these further control points.
    fn curve(&mut self, ring: &mut Vec<Point>, controls: &[Point]) {
        let controls = [&ring[ring.len() - 1..], controls].concat();
        // Wang's bound on the distance between a Bézier curve and its chords.
        let bend = |p: &[Point]| length(minus(minus(p[2], p[1]), minus(p[1], p[0])));
        let edges = controls.windows(3).map(bend).reduce(f64::max).map_or(1, |bend| {
            ((0.75 * bend / self.tolerance).sqrt().ceil() as usize).clamp(4, MOST_EDGES)
        });
        for step in 1..edges {
            let mut points = controls.clone();
            while points.len() > 1 {
                let t = step as f64 / edges as f64;
                points = points.windows(2).map(|ends| between([ends[0], ends[1]], t)).collect();
            }
            ring.push(points[0]);
        }
        ring.push(controls[controls.len() - 1]);
        self.points += edges;
    }
}

/// The number that was typed, of which the SVG reader kept only the nearest f32.
fn widened(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}

/// Sorts the rings of one path into solids and their holes, as its fill rule paints them.
fn solids(rings: Vec<Vec<Point>>, rule: FillRule) -> Vec<Outline> {
    let turn = |ring: &Vec<Point>| {
        let edges =
            ring.windows(2).map(|ends| cross(minus(ends[0], ring[0]), minus(ends[1], ring[0])));
        if edges.sum::<f64>() < 0.0 { -1 } else { 1 }
    };
    let turns: Vec<i32> = rings.iter().map(turn).collect();
    let is_filled = |around: &[usize], own: Option<usize>| {
        let sum: i32 = around.iter().chain(&own).map(|&ring| turns[ring]).sum();
        if rule == FillRule::EvenOdd { sum % 2 != 0 } else { sum != 0 }
    };
    let edges = Edges::new(rings.iter().collect());
    let around: Vec<_> = (0..rings.len()).map(|ring| edges.enclosing(ring)).collect();
    // A ring bounds a hole if the paint stops there on the way in. One that lies in paint and
    // changes nothing is kept as a solid, since it may reach out of the ring that it starts in.
    let is_hole = |k: usize| is_filled(&around[k], None) && !is_filled(&around[k], Some(k));
    let outline = |k: usize| Outline { outer: rings[k].clone(), holes: Vec::new() };
    let mut outlines: Vec<_> =
        (0..rings.len()).map(|k| (!is_hole(k)).then(|| outline(k))).collect();
    for hole in (0..rings.len()).filter(|&k| is_hole(k)) {
        let owners = around[hole].iter().filter(|&&k| outlines[k].is_some());
        match owners.max_by_key(|&&k| around[k].len()).and_then(|&k| outlines[k].as_mut()) {
            Some(owner) => owner.holes.push(rings[hole].clone()),
            None => outlines[hole] = Some(outline(hole)),
        }
    }
    outlines.into_iter().flatten().collect()
}
