//! Reads the `shape` of a body.

mod columns;
mod drawing;
mod dxf;
mod file;
mod heal;
mod sheet;
mod simple;
mod svg;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

pub(super) use self::simple::rings;
use super::domain::Domain;
use super::limits;
use super::reader::{Form, Key, Kind, Node, Object, Read, shown, tags};
use crate::geometry::Outline;
use crate::geometry::plane::{Point, length, minus};

pub(super) const FORM: Form = Form::Tagged(|| tags(SHAPES, PLACEMENT));

const POINTS: Form = Form::List(&Form::REALS);

const PLACEMENT: &[Key] = &[
    Key::optional("scale", Form::VECTOR, "A factor, or one for each direction. Applied first."),
    Key::optional("rotate", Form::Real, "Radians counter-clockwise about the origin. Second."),
    Key::optional("translate", Form::VECTOR, "A shift. Applied last."),
];

/// Draws a shape, given the size of the smallest cell before the shape is scaled.
type Draw = fn(&Object, f64) -> Read<Vec<Outline>>;

const SHAPES: &[Kind<Draw>] = &[
    Kind {
        name: "circle",
        about: "A regular polygon with a vertex straight down.",
        keys: &[
            Key::optional("center", Form::REALS, "Its centre; by default the origin."),
            Key::required("radius", Form::Real, "The distance from the centre to each vertex."),
            Key::optional("sides", Form::Count, "By default about one for each cell it crosses."),
        ],
        with: circle,
    },
    Kind {
        name: "rectangle",
        about: "A rectangle with sides along the axes.",
        keys: &[
            Key::required("min", Form::REALS, "Its lower left corner."),
            Key::required("max", Form::REALS, "Its upper right corner."),
        ],
        with: |shape, _| rectangle(shape, 2),
    },
    Kind {
        name: "polygon",
        about: "Straight edges between points.",
        keys: &[
            Key::required("points", POINTS, "Its vertices as [x, y], in order either way round."),
            Key::optional("holes", Form::List(&POINTS), "A list of points for each hole."),
        ],
        with: polygon,
    },
    Kind {
        name: "curve",
        about: "A curve of a parameter s from 0 to 1, closed by a straight edge if need be.",
        keys: &[
            Key::required("x", Form::Real, "x as a formula of s."),
            Key::required("y", Form::Real, "y as a formula of s."),
            Key::optional(
                "sides",
                Form::Count,
                "How many steps of s; by default to suit the grid.",
            ),
        ],
        with: curve,
    },
    Kind {
        name: "file",
        about: "An outline in a file.",
        keys: &[Key::required(
            "path",
            Form::Text,
            "Columns of x and y, an airfoil .dat, an SVG or a DXF.",
        )],
        with: |shape, cell| shape.required("path", |path| file::read(path, cell)),
    },
    Kind {
        name: "sheet",
        about: "A fixed wall of no thickness, along an open line.",
        keys: &[Key::required("points", POINTS, "Its ends and corners as [x, y], in order.")],
        with: sheet::read,
    },
    Kind {
        name: "interval",
        about: "A piston or a slab, in 1-D.",
        keys: &[
            Key::required("min", Form::Real, "Its left end."),
            Key::required("max", Form::Real, "Its right end."),
        ],
        with: |shape, _| rectangle(shape, 1),
    },
];

fn rings_mut(outline: &mut Outline) -> impl Iterator<Item = &mut Vec<Point>> {
    std::iter::once(&mut outline.outer).chain(&mut outline.holes)
}

/// A scaling, then a turn, then a shift.
struct Placement {
    scale: Point,
    angle: f64,
    shift: Point,
}

impl Placement {
    fn read(shape: &Object, dimensions: usize) -> Read<Self> {
        let scale = shape.optional("scale", |node| {
            let count = node.items().len().clamp(1, dimensions);
            let factors = node.exactly(count, |node| node.real_if("other than 0", |f| f != 0.0))?;
            Ok([factors[0], if dimensions == 1 { 1.0 } else { factors[count - 1] }])
        });
        let angle = shape.optional("rotate", |node| match node.real()? {
            angle if dimensions == 1 && angle != 0.0 => Err(node.refuse("nothing turns in 1-D")),
            angle if angle.abs() > 2.0 * PI && angle.fract() == 0.0 => {
                let help = format!("for degrees write \"{angle} * pi / 180\"");
                node.place.warn(("angles are in radians, and this is more than a full turn", help));
                Ok(angle)
            }
            angle => Ok(angle),
        });
        let shift = shape.optional("translate", |node| node.vector(dimensions));
        Ok(Self {
            scale: scale?.unwrap_or([1.0; 2]),
            angle: angle?.unwrap_or(0.0),
            shift: shift?.unwrap_or_default(),
        })
    }

    fn apply(&self, point: Point) -> Point {
        // A quarter turn is to leave edges exactly along the axes.
        let exact = |value: f64| if value.abs() < 1e-15 { 0.0 } else { value };
        let (sin, cos) = (exact(self.angle.sin()), exact(self.angle.cos()));
        let [x, y] = [0, 1].map(|k| self.scale[k] * point[k]);
        [(cos * x - sin * y) + self.shift[0], (sin * x + cos * y) + self.shift[1]]
    }
}

/// The outlines of the body called `name`, in place.
pub(super) fn read(node: &Node, name: &str, domain: &Domain) -> Read<Vec<Outline>> {
    let (kind, shape) = node.tagged(SHAPES, PLACEMENT)?;
    let (dimensions, [hx, hy]) = (domain.grid.dimensions, domain.grid.spacing());
    if (kind.name == "interval") != (dimensions == 1) {
        let help = match dimensions {
            1 => "in 1-D the only shape is `interval`",
            _ => {
                "in 2-D the shapes are `circle`, `rectangle`, `polygon`, `curve`, `file` and `sheet`"
            }
        };
        let cause = format!("a {dimensions}-D case has no shape `{}`", kind.name);
        return Err(shape.place("type").refuse((cause, help)));
    }
    let placement = Placement::read(&shape, dimensions);
    let stretch = placement.as_ref().map_or(1.0, |p| p.scale[0].abs().max(p.scale[1].abs()));
    let (mut outlines, placement) = ((kind.with)(&shape, hx.min(hy) / stretch)?, placement?);
    // Past this, rounding moves an edge by a noticeable part of a cell.
    let is_near = |[x, y]: Point| (x / hx).abs() < 1e13 && (y / hy).abs() < 1e13;
    if !outlines.iter().flat_map(rings).flatten().all(|&point| is_near(placement.apply(point))) {
        let cause = format!("body \"{name}\" reaches too far for a grid this fine");
        return Err(node.refuse((cause, "check its units, or cut it off near the domain")));
    }
    let place = shape.place(if kind.name == "file" { "path" } else { "points" });
    for outline in &mut outlines {
        // A sheet bounds nothing, and may cross itself.
        if kind.name != "sheet" {
            rings_mut(outline).for_each(|ring| simple::drop_repeats(ring, 4.0 * f64::EPSILON));
            if let Err(defect) = simple::check(outline) {
                return Err(place.refuse(defect.explain(name, |point| placement.apply(point))));
            }
        }
        rings_mut(outline).flatten().for_each(|point| *point = placement.apply(*point));
    }
    Ok(outlines)
}

fn solid(outer: Vec<Point>) -> Vec<Outline> {
    vec![Outline { outer, holes: Vec::new() }]
}

/// `sides`, by default a multiple of four that makes each edge about a cell long.
fn read_sides(shape: &Object, perimeter_in_cells: f64) -> Read<usize> {
    let default = 4 * ((perimeter_in_cells / 4.0).ceil() as usize).clamp(16, 25_000);
    shape.or("sides", default, |node| node.count(3..=limits::POINTS))
}

fn circle(shape: &Object, cell: f64) -> Read<Vec<Outline>> {
    let centre = shape.or("center", [0, 0], Node::reals::<2>);
    let radius = shape.required("radius", Node::positive);
    let sides = read_sides(shape, 2.0 * PI * radius.unwrap_or(0.0) / cell);
    let ([x, y], radius, sides) = (centre?, radius?, sides? as i64);
    // Angles are brought into a half turn as whole numbers, so that the symmetries are exact.
    let sine = |quarters: i64| {
        let folded = (quarters + sides).rem_euclid(4 * sides) - 2 * sides;
        ((sides - folded.abs()) as f64 * PI / (2 * sides) as f64).sin()
    };
    let vertex = |k: i64| [x + radius * sine(4 * k), y + radius * sine(4 * k - sides)];
    Ok(solid((0..sides).map(vertex).collect()))
}

fn rectangle(shape: &Object, dimensions: usize) -> Read<Vec<Outline>> {
    let [lower, upper] =
        ["min", "max"].map(|key| shape.required(key, |node| node.vector(dimensions)));
    let ([left, mut bottom], [right, mut top]) = (lower?, upper?);
    if dimensions == 1 {
        (bottom, top) = (-1.0, 2.0);
    }
    if left >= right || bottom >= top {
        return Err(shape.place("max").refuse("`max` must be larger than `min` in each direction"));
    }
    Ok(solid(vec![[left, bottom], [right, bottom], [right, top], [left, top]]))
}

fn polygon(shape: &Object, _: f64) -> Read<Vec<Outline>> {
    let ring = |node: &Node| node.each(Node::reals::<2>);
    let outer = shape.required("points", ring);
    let holes = shape.optional("holes", |node| node.each(ring));
    Ok(vec![Outline { outer: outer?, holes: holes?.unwrap_or_default() }])
}

fn curve(shape: &Object, cell: f64) -> Read<Vec<Outline>> {
    let [x, y] = ["x", "y"].map(|key| shape.required(key, |node| node.expression(&["s"])));
    let formulas = [x?, y?];
    let trace = |steps: usize| {
        let point = |k: usize| {
            let s = k as f64 / steps as f64;
            let point = formulas.each_ref().map(|formula| formula.evaluate(&[s]));
            let Some(bad) = point.iter().position(|value| !value.is_finite()) else {
                return Ok(point);
            };
            Err(shape.place(["x", "y"][bad]).refuse(format!(
                "this is {} at s = {}",
                point[bad],
                shown(s)
            )))
        };
        (0..=steps).map(point).collect::<Read<Vec<_>>>()
    };
    let perimeter: f64 = trace(256)?.windows(2).map(|ends| length(minus(ends[1], ends[0]))).sum();
    let mut points = trace(read_sides(shape, perimeter / cell)?)?;
    // A root, as in an airfoil's thickness, magnifies the rounding where the two ends meet.
    if length(minus(points[0], points[points.len() - 1])) < 1e-7 * perimeter {
        points.pop();
    }
    Ok(solid(points))
}
