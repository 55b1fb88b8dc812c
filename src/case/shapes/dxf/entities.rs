//! The entities of a DXF file that are lines or curves, seen from above.

use std::f64::consts::TAU;

use super::frame::{Frame, UP, Vector, cross, unit};
use super::records::Record;
use crate::case::reader::Read;
use crate::case::shapes::drawing::{Arc, Flattener, Line, Spline};
use crate::geometry::plane::{Point, length, minus};

/// CAD programs stop at 11.
const HIGHEST_DEGREE: usize = 25;

/// Bits of an entity's flags, in group 70.
const CLOSED: i64 = 1;
const POLYLINE_IN_SPACE: i64 = 8;
const POLYLINE_IS_MESH: i64 = 16 | 64;
const VERTEX_IS_OFF_CURVE: i64 = 16;

pub(super) fn extrusion(entity: &Record) -> Read<Vector> {
    // Some programs write zeros for the default.
    Ok(unit(entity.point_or(210, UP)?).unwrap_or(UP))
}

/// Traces one entity.
pub(super) struct Tracer<'a> {
    flattener: &'a mut Flattener,
    frame: Frame,
    /// The least and the greatest z of the entity.
    heights: [f64; 2],
}

impl<'a> Tracer<'a> {
    /// For an entity of a block that lies in `frame`.
    pub fn new(flattener: &'a mut Flattener, frame: Frame) -> Self {
        Self { flattener, frame, heights: [f64::INFINITY, f64::NEG_INFINITY] }
    }

    /// How far the entity is from being level.
    pub fn depth(&self) -> f64 {
        self.heights[1] - self.heights[0]
    }

    /// `None` if it is of another kind. Only a `POLYLINE` has `vertices`.
    pub fn trace(&mut self, entity: &Record, vertices: &[Record]) -> Read<Option<Line>> {
        let is_in_own_plane = match entity.kind() {
            "CIRCLE" | "ARC" | "LWPOLYLINE" => true,
            "POLYLINE" => !entity.flag(70, POLYLINE_IN_SPACE)?,
            _ => false,
        };
        if is_in_own_plane {
            self.frame = self.frame.extruded(extrusion(entity)?);
        }
        Ok(Some(match entity.kind() {
            "LINE" => {
                let points = [entity.point(10)?, entity.point(11)?].map(|at| self.point(at));
                Line { points: points.into(), closed: false }
            }
            "CIRCLE" | "ARC" => {
                let (centre, radius) = (entity.point(10)?, entity.number(40)?);
                let degrees = match entity.kind() {
                    "ARC" => [entity.number(50)?, entity.number(51)?],
                    _ => [0.0, 360.0],
                };
                let axes = [[radius, 0.0, 0.0], [0.0, radius, 0.0]];
                self.counter_clockwise(centre, axes, degrees.map(f64::to_radians))
            }
            "ELLIPSE" => {
                let (major, ratio) = (entity.point(11)?, entity.number(40)?);
                let minor = cross(extrusion(entity)?, major).map(|x| ratio * x);
                let angles = [entity.number_or(41, 0.0)?, entity.number_or(42, TAU)?];
                self.counter_clockwise(entity.point(10)?, [major, minor], angles)
            }
            "LWPOLYLINE" => {
                let vertices: Vec<_> = entity.parts(10).collect();
                if entity.number_or(90, vertices.len() as f64)? != vertices.len() as f64 {
                    return Err(entity.refuse("has not as many vertices as it says"));
                }
                self.polyline(&vertices, entity.flag(70, CLOSED)?)?
            }
            "POLYLINE" if !entity.flag(70, POLYLINE_IS_MESH)? => {
                self.polyline(vertices, entity.flag(70, CLOSED)?)?
            }
            "SPLINE" if entity.has(10) => self.spline(entity)?,
            "SPLINE" => self.fitted_spline(entity)?,
            _ => return Ok(None),
        }))
    }

    fn point(&mut self, point: Vector) -> Point {
        let [x, y, z] = self.frame.point(point);
        self.heights = [self.heights[0].min(z), self.heights[1].max(z)];
        [x, y]
    }

    fn arc(&mut self, centre: Vector, axes: [Vector; 2], angles: [f64; 2]) -> Arc {
        for axis in axes {
            self.point([0, 1, 2].map(|c| centre[c] + axis[c]));
        }
        let axes = axes.map(|axis| self.frame.vector(axis)).map(|[x, y, _]| [x, y]);
        Arc { centre: self.point(centre), axes, angles }
    }

    fn counter_clockwise(
        &mut self,
        centre: Vector,
        axes: [Vector; 2],
        [from, to]: [f64; 2],
    ) -> Line {
        // A whole turn is often written with few digits, as 6.283185 or 6.2832.
        let closed = ((to - from).abs() - TAU).abs() < 1e-4;
        let sweep = if closed { TAU } else { (to - from).rem_euclid(TAU) };
        let from = from.rem_euclid(TAU);
        let arc = self.arc(centre, axes, [from, from + sweep]);
        let mut points = vec![arc.at(from)];
        self.flattener.arc_interior(&mut points, &arc);
        points.extend((!closed).then(|| arc.at(from + sweep)));
        Line { points, closed }
    }

    fn polyline(&mut self, records: &[Record], closed: bool) -> Read<Line> {
        let mut vertices = Vec::new();
        for vertex in records {
            if vertex.kind() != "VERTEX" || !vertex.flag(70, VERTEX_IS_OFF_CURVE)? {
                vertices.push((vertex.point(10)?, vertex.number_or(42, 0.0)?));
            }
        }
        let mut points = Vec::new();
        for (k, &(from, bulge)) in vertices.iter().enumerate() {
            points.push(self.point(from));
            let next = vertices.get(k + 1).or(vertices.first().filter(|_| closed));
            // The bulge is the tangent of a quarter of the angle through which the edge turns.
            if let Some(&(to, _)) = next.filter(|_| bulge.abs() > 1e-7) {
                let chord = [to[0] - from[0], to[1] - from[1]];
                let offset = 0.25 * (1.0 / bulge - bulge);
                let inward =
                    [0.5 * chord[0] - offset * chord[1], 0.5 * chord[1] + offset * chord[0]];
                let centre = [from[0] + inward[0], from[1] + inward[1], from[2]];
                let (radius, start) = (length(inward), (-inward[1]).atan2(-inward[0]));
                let axes = [[radius, 0.0, 0.0], [0.0, radius, 0.0]];
                let arc = self.arc(centre, axes, [start, start + 4.0 * bulge.atan()]);
                self.flattener.arc_interior(&mut points, &arc);
            }
        }
        Ok(Line { points, closed })
    }

    fn spline(&mut self, entity: &Record) -> Read<Line> {
        let (degree, knots) = (entity.number(71)? as usize, entity.numbers(40)?);
        let points: Vec<_> = entity.parts(10).map(|part| part.point(10)).collect::<Read<_>>()?;
        let mut weights = entity.numbers(41)?;
        if weights.is_empty() {
            weights = vec![1.0; points.len()];
        }
        if !(1..=HIGHEST_DEGREE).contains(&degree) || points.len() <= degree {
            let count = points.len();
            return Err(
                entity.refuse(&format!("cannot have degree {degree} with {count} control points"))
            );
        }
        let needed = points.len() + degree + 1;
        if knots.len() != needed || !knots.is_sorted() || knots[degree] == knots[points.len()] {
            return Err(entity.refuse(&format!("needs {needed} knots in rising order")));
        }
        if weights.len() != points.len() || weights.iter().any(|&weight| weight <= 0.0) {
            return Err(entity.refuse("needs a positive weight for each control point"));
        }
        let weighted = |(point, weight): (Vector, f64)| {
            let [x, y] = self.point(point);
            [weight * x, weight * y, weight]
        };
        let controls = points.into_iter().zip(weights).map(weighted).collect();
        let points = self.flattener.spline(&Spline { degree, knots, controls });
        Ok(Line { points, closed: entity.flag(70, CLOSED)? })
    }

    /// A spline that is stored as the points which it passes through.
    fn fitted_spline(&mut self, entity: &Record) -> Read<Line> {
        let given: Vec<_> = entity.parts(11).map(|part| part.point(11)).collect::<Read<_>>()?;
        let mut points: Vec<_> = given.into_iter().map(|point| self.point(point)).collect();
        points.dedup_by(|a, b| length(minus(*a, *b)) == 0.0);
        let closed = entity.flag(70, CLOSED)?;
        if closed && points.first() == points.last() {
            points.pop();
        }
        if points.len() < 2 {
            return Err(entity.refuse("has neither control points nor two fit points"));
        }
        let [start, end] = [12, 13].map(|code| {
            let tangent = self.frame.vector(entity.point_or(code, [0.0; 3])?);
            Ok(unit(tangent).map(|[x, y, _]| [x, y]))
        });
        Ok(Line { points: self.flattener.through(&points, [start?, end?], closed), closed })
    }
}
