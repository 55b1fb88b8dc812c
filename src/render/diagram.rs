//! The whole history of a 1-D flow as one picture: a wave diagram, or the plane of a marched flow.

use std::io;
use std::path::Path;

use super::canvas::Canvas;
use super::colour_scale::ColourScale;
use super::field_plot::{FieldPlot, Solid};
use super::fields::{Source, describe};
use super::raster::Raster;
use crate::case::{Case, ImageSpec};
use crate::grid::Grid;
use crate::output::waves::Line;
use crate::output::{Field, Frame};

/// The width of a wave diagram over its height.
pub(super) const ASPECT: f64 = 1.25;

const MIN_ROWS: usize = 400;

/// Draws `lines`, which hold the fields called `stored`. Returns the picture and its heading.
pub(super) fn draw(
    case: &Case,
    (spec, field): (&ImageSpec, &str),
    (stored, lines): (&[&str], &[Line]),
    precision: f64,
    scratch: &Path,
) -> io::Result<(Canvas, String)> {
    let columns = lines[0].fields[0].len();
    let mut magnitude = 0.0f64;
    let mut history = Vec::new();
    for line in lines {
        let mut fields = Vec::new();
        for (name, values) in stored.iter().zip(&line.fields) {
            let field = Field::new(name, columns, scratch);
            field.set_rows(0, values)?;
            fields.push(field);
        }
        let frame = Frame { time: line.time, fields, outlines: Vec::new(), surface: Vec::new() };
        let mut source = Source { case, frame: &frame };
        magnitude = magnitude.max(source.magnitude(field)?);
        history.push(source.pictured(field, spec.style, 0..1)?);
    }

    let rows = lines.len().max(MIN_ROWS);
    let mut grid = Grid { cells: [columns, rows], ..case.grid.clone() };
    (grid.lower[1], grid.upper[1]) = (lines[0].time, lines[lines.len() - 1].time);
    let mut plane = Raster {
        size: grid.cells,
        lower: grid.lower,
        upper: grid.upper,
        extrema: None,
        values: Vec::new(),
    };
    for row in 0..rows {
        let time = plane.position(1, row as f64);
        let after = lines.partition_point(|line| line.time < time).clamp(1, lines.len() - 1);
        let weight = (time - lines[after - 1].time) / (lines[after].time - lines[after - 1].time);
        let pairs = history[after - 1].iter().zip(&history[after]);
        plane.values.extend(pairs.map(|(a, b)| a + weight * (b - a)));
    }

    let [across, _, along] = case.model.coordinates();
    let mut spec = spec.clone();
    let described = describe(case, field);
    let quantity = (described, described.is_odd(0));
    let map = if along == "t" {
        spec.mirror = false;
        FieldPlot::new(&spec, quantity, &grid, [across, along], Some(ASPECT))
    } else {
        plane = plane.transposed();
        grid = Grid {
            dimensions: 2,
            cells: plane.size,
            lower: plane.lower,
            upper: plane.upper,
            ..grid
        };
        spec.crop.reverse();
        FieldPlot::new(&spec, quantity, &grid, [along, across], None)
    };
    let width = plane.size[0];
    let read = &mut |rows: std::ops::Range<usize>| {
        Ok(plane.values[rows.start * width..rows.end * width].to_vec())
    };
    let raster = map.raster(&grid, read, magnitude, precision)?;
    let colours = ColourScale::new(&spec, field, raster.extrema.as_slice());
    Ok((map.draw(raster, &body_paths(lines, &grid), &colours, ""), map.heading()))
}

/// The band that each body sweeps out, broken where it leaves or wraps round a periodic domain.
fn body_paths(lines: &[Line], grid: &Grid) -> Vec<Solid> {
    let longest_move = 0.5 * (grid.upper[0] - grid.lower[0]);
    let mut solids = Vec::new();
    for body in 0..lines[0].bodies.len() {
        let is_unbroken =
            |a: &Line, b: &Line| (a.bodies[body][0] - b.bodies[body][0]).abs() < longest_move;
        for stretch in lines.chunk_by(is_unbroken) {
            let end =
                |side: usize| stretch.iter().map(move |line| [line.bodies[body][side], line.time]);
            solids.push(vec![end(0).chain(end(1).rev()).collect()]);
        }
    }
    solids
}
