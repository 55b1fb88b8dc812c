//! Outlines from SVG drawings, in the drawing's own units and with y turned upward.

use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{
    Color, Group, ImageHrefResolver, Options, Paint, Resolvers, Transform, Tree, roxmltree,
};

use super::drawing::{self, Fill, FillRule, Flattener, Format, Line, Path, Solids};
use super::simple::{is_flat, signed_area, written};
use crate::case::limits;
use crate::case::reader::{Message, Place, Read};
use crate::geometry::Bounds;
use crate::geometry::plane::{Point, minus};

/// A style sheet that takes the arrowheads and dots off lines.
const NO_MARKERS: &str = "* { marker: none !important }";
/// One that also strokes every shape. Only so can one without paint be told from a hidden one.
const ALL_STROKED: &str =
    "* { marker: none !important; stroke: black !important; stroke-width: 1 !important }";

/// A background covers at least this much of the page's width and height.
const WHOLE_PAGE: f64 = 0.98;

/// The solids of the visible paths and basic shapes, filled or not. Strokes have no width here.
pub(super) fn read(file: &Place, cell: f64) -> Read<Solids> {
    let (text, corner) = without_viewport(file)?;
    let trace = |style_sheet: &str| {
        let tree = parse(&text, style_sheet, file)?;
        let page = corner.map(|[x, y]| {
            let [width, height] = [tree.size().width(), tree.size().height()].map(widened);
            Bounds { lower: [x, -y - height], upper: [x + width, -y] }
        });
        let mut pen = Pen::new(cell, page, style_sheet == ALL_STROKED);
        pen.group(tree.root(), Transform::identity());
        if pen.flattener.is_exhausted() {
            let cause = format!("there are more points than the limit of {}", limits::POINTS);
            return Err(file.refuse(cause));
        }
        Ok(pen)
    };
    let assemble =
        |paths| drawing::solids(paths, Format::Svg, cell).map_err(|message| file.refuse(message));

    let painted = trace(NO_MARKERS)?;
    let unpainted = painted.skipped_unpainted.then(|| trace(ALL_STROKED)).transpose()?;
    let mut backgrounds = painted.backgrounds;
    let outlined = painted.paths.iter().filter(|path| path.fill.is_none()).count();
    let mut solids = assemble(painted.paths)?;
    if let Some(unpainted) = unpainted {
        backgrounds.extend(unpainted.backgrounds);
        if solids.outlines.is_empty() {
            solids = assemble(unpainted.paths)?;
        } else if unpainted.paths.len() > outlined {
            let help = "beside painted shapes they count as invisible; stroke them to keep them";
            solids.warnings.push(("shapes with neither fill nor stroke are left out", help).into());
        }
    }
    if solids.outlines.is_empty() && !backgrounds.is_empty() {
        // The page was fitted to a rectangular body.
        backgrounds.truncate(1);
        let outlines = assemble(backgrounds)?.outlines;
        return Ok(Solids { outlines, ..solids });
    }
    if !backgrounds.is_empty() {
        let cause = "a rectangle as large as the page is taken for its background, and left out";
        solids.warnings.push((cause, "if it is part of the body, make the page larger").into());
    }
    solids.warnings.extend(painted.page.and_then(|page| off_the_page(&solids, page)));
    Ok(solids)
}

/// Warns of a shape that was left beside the page, where a viewer does not show it.
fn off_the_page(solids: &Solids, page: Bounds) -> Option<Message> {
    let (off, on): (Vec<_>, Vec<_>) = solids.outlines.iter().partition(|outline| {
        let Bounds { lower, upper } = Bounds::around(outline.outer.iter().copied());
        (0..2).any(|k| upper[k] < page.lower[k] || lower[k] > page.upper[k])
    });
    let at = written(off.first().filter(|_| !on.is_empty())?.outer[0]);
    let cause = format!("the shape at {at} is off the page, but is part of the body");
    Some((cause, "delete or hide it if it is a leftover").into())
}

fn parse(text: &str, style_sheet: &str, file: &Place) -> Read<Tree> {
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let options = Options { style_sheet: Some(style_sheet.into()), ..Options::default() };
    Tree::from_str(text, &options, &Resolvers { image_href })
        .map_err(|error| file.refuse(format!("this SVG cannot be read: {error}")))
}

/// The drawing with no `viewBox`, so that its numbers are not rescaled to pixels, and with the
/// namespace that files typed in an editor leave out. Also the corner of its page, if it has one.
fn without_viewport(file: &Place) -> Read<(String, Option<Point>)> {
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
    let corner: Vec<f64> = view.split_whitespace().filter_map(|n| n.parse().ok()).collect();
    let is_absolute = |name| root.attribute(name).is_some_and(|length| !length.contains('%'));
    let corner = match corner[..] {
        [x, y, _, _] => Some([x, y]),
        _ => (is_absolute("width") && is_absolute("height")).then_some([0.0; 2]),
    };
    Ok((edited, corner))
}

/// Gathers the visible paths of a drawing.
struct Pen {
    flattener: Flattener,
    page: Option<Bounds>,
    /// Whether to take only the paths that have no fill.
    unfilled_only: bool,
    paths: Vec<Path>,
    backgrounds: Vec<Path>,
    skipped_unpainted: bool,
}

impl Pen {
    fn new(cell: f64, page: Option<Bounds>, unfilled_only: bool) -> Self {
        let (flattener, paths, backgrounds) = (Flattener::new(cell), Vec::new(), Vec::new());
        Self { flattener, page, unfilled_only, paths, backgrounds, skipped_unpainted: false }
    }

    fn group(&mut self, group: &Group, outer: Transform) {
        let transform = outer.pre_concat(group.transform());
        for child in group.children() {
            match child {
                usvg::Node::Group(group) if group.opacity().get() > 0.0 => {
                    self.group(group, transform)
                }
                usvg::Node::Path(path) => self.path(path, transform),
                _ => {}
            }
        }
    }

    fn path(&mut self, path: &usvg::Path, transform: Transform) {
        self.skipped_unpainted |= path.fill().is_none() && path.stroke().is_none();
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0).map(|fill| Fill {
            rule: match fill.rule() {
                usvg::FillRule::EvenOdd => FillRule::EvenOdd,
                usvg::FillRule::NonZero => FillRule::NonZero,
            },
            is_white: matches!(fill.paint(), Paint::Color(colour) if *colour == Color::white()),
        });
        let is_stroked = path.stroke().is_some_and(|stroke| stroke.opacity().get() > 0.0);
        let is_seen = path.is_visible() && (fill.is_some() || is_stroked);
        if !is_seen || (self.unfilled_only && path.fill().is_some()) {
            return;
        }
        let mut lines = self.lines(path.data(), transform);
        if !is_stroked {
            // All that shows of it is its fill, which a straight edge closes.
            lines.iter_mut().for_each(|line| line.closed |= !is_flat(&line.points));
        }
        let is_background = matches!(&lines[..], [only] if self.is_background(&only.points));
        if is_background { &mut self.backgrounds } else { &mut self.paths }
            .push(Path { lines, fill });
    }

    /// Whether a ring is a rectangle that covers the page.
    fn is_background(&self, ring: &[Point]) -> bool {
        let Some(page) = self.page else { return false };
        let Bounds { lower, upper } = Bounds::around(ring.iter().copied());
        let (size, page_size) = (minus(upper, lower), minus(page.upper, page.lower));
        let covered = |k: usize| upper[k].min(page.upper[k]) - lower[k].max(page.lower[k]);
        // With a size of 100 % it starts at the origin, even if the page does not.
        let has_page_size = (0..2).all(|k| (size[k] / page_size[k] - 1.0).abs() < 1e-6);
        (has_page_size || (0..2).all(|k| covered(k) >= WHOLE_PAGE * page_size[k]))
            && signed_area(ring).abs() >= WHOLE_PAGE * size[0] * size[1]
    }

    /// The subpaths of a path, flattened.
    fn lines(&mut self, path: &tiny_skia_path::Path, transform: Transform) -> Vec<Line> {
        let Transform { sx, kx, ky, sy, tx, ty } = transform;
        let [sx, kx, ky, sy, tx, ty] = [sx, kx, ky, sy, tx, ty].map(widened);
        let placed = |point: tiny_skia_path::Point| {
            let [x, y] = [point.x, point.y].map(widened);
            [sx * x + kx * y + tx, 0.0 - (ky * x + sy * y + ty)]
        };
        let (mut lines, flattener) = (Vec::<Line>::new(), &mut self.flattener);
        for segment in path.segments() {
            match (segment, lines.last_mut()) {
                _ if flattener.is_exhausted() => break,
                (PathSegment::MoveTo(to), _) => {
                    lines.push(Line { points: vec![placed(to)], closed: false })
                }
                (PathSegment::LineTo(to), Some(line)) => {
                    flattener.bezier(&mut line.points, &[placed(to)])
                }
                (PathSegment::QuadTo(a, to), Some(line)) => {
                    flattener.bezier(&mut line.points, &[a, to].map(placed));
                }
                (PathSegment::CubicTo(a, b, to), Some(line)) => {
                    flattener.bezier(&mut line.points, &[a, b, to].map(placed));
                }
                (PathSegment::Close, Some(line)) => line.closed = true,
                (_, None) => {}
            }
        }
        lines
    }
}

/// The number that was typed, of which the SVG reader kept only the nearest f32.
fn widened(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}
