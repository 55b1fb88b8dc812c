//! The numbers that a picture shows: stored fields, fields derived from them, and their slopes.

use std::io;
use std::ops::Range;

use super::raster::Rows;
use crate::case::{Case, Style};
use crate::grid::Grid;
use crate::output::Frame;
use crate::physics::{Dimension, Field, State};

/// The description of one of the case's fields. The case reader has refused all other names.
pub(super) fn describe(case: &Case, name: &str) -> Field {
    let known =
        case.model.all_fields(case.grid.dimensions).into_iter().find(|field| field.name == name);
    known.unwrap_or(Field::new("", "", "", Dimension::Other))
}

/// The stored fields that [`Source::values`] reads for this one, `wet` aside.
pub(super) fn inputs<'a>(case: &Case, field: &'a str) -> Vec<&'a str> {
    let variables = case.model.variables();
    if field == variables[0] {
        return vec![field];
    }
    let is_derived = field == Field::VORTICITY.name || case.model.find_derived(field).is_some();
    variables.into_iter().chain((!is_derived).then_some(field)).collect()
}

/// A frame, seen as every field that a picture can show.
pub(super) struct Source<'a> {
    pub case: &'a Case,
    pub frame: &'a Frame,
}

impl Source<'_> {
    /// The values that a picture in this style starts from.
    pub fn pictured(
        &mut self,
        field: &str,
        style: Style,
        rows: Range<usize>,
    ) -> io::Result<Vec<f64>> {
        if derivatives(style) == 0 {
            self.values(field, rows)
        } else {
            self.in_whole_cells(field, rows)
        }
    }

    pub fn values(&mut self, field: &str, rows: Range<usize>) -> io::Result<Vec<f64>> {
        let case = self.case;
        if let Some(derived) = case.model.find_derived(field) {
            let variables = case.model.variables().into_iter();
            let stored = variables.map(|name| self.stored(name, rows.clone()));
            let stored = stored.collect::<io::Result<Vec<_>>>()?;
            // A line of a wave diagram may have fewer columns than the grid.
            let (columns, all) = (stored[0].len() / rows.len(), case.grid.cells[0]);
            let cells = rows
                .flat_map(|j| (0..columns).map(move |i| [(2 * i + 1) * all / (2 * columns), j]));
            let derive = |(k, cell)| {
                let values =
                    State::from_fn(|n| stored.get(n).map_or(0.0, |field: &Vec<_>| field[k]));
                if values[0].is_nan() { f64::NAN } else { derived.at(values, case.fixed(cell)) }
            };
            return Ok(cells.enumerate().map(derive).collect());
        }
        let Some([u, v]) = case.model.plane_velocities().filter(|_| field == Field::VORTICITY.name)
        else {
            return self.stored(field, rows);
        };
        let grid = &case.grid;
        let v_x =
            stencil(grid, rows.clone(), &mut |rows| self.in_whole_cells(v, rows), |[x, _], _| x)?;
        let u_y = stencil(grid, rows, &mut |rows| self.in_whole_cells(u, rows), |[_, y], _| y)?;
        Ok(v_x.iter().zip(u_y).map(|(v_x, u_y)| v_x - u_y).collect())
    }

    fn stored(&mut self, field: &str, rows: Range<usize>) -> io::Result<Vec<f64>> {
        let missing = || io::Error::other(format!("the frame has no field `{field}`"));
        self.frame.field(field).ok_or_else(missing)?.rows(rows)
    }

    /// NaN in cut cells, whose values belong to points off their centres and are shared between
    /// merged cells: differences of them would draw a false edge along every body.
    fn in_whole_cells(&mut self, field: &str, rows: Range<usize>) -> io::Result<Vec<f64>> {
        let mut values = self.values(field, rows.clone())?;
        if let Some(wet) = self.frame.field("wet") {
            let cells = values.iter_mut().zip(wet.rows(rows)?);
            cells.filter(|(_, wet)| *wet < 0.999).for_each(|(value, _)| *value = f64::NAN);
        }
        Ok(values)
    }

    /// The size of the numbers whose rounding ends up in a field. It is not the field's own size:
    /// a gas at rest has velocities that are nothing but rounding.
    pub fn magnitude(&mut self, field: &str) -> io::Result<f64> {
        let (case, grid) = (self.case, &self.case.grid);
        let (variables, middle) = (case.model.fields(), grid.cells[1] / 2);
        let largest = |dimension| {
            let mut most: f64 = 0.0;
            for variable in variables.iter().filter(|variable| variable.dimension == dimension) {
                let row =
                    self.frame.field(variable.name).map(|field| field.rows(middle..middle + 1));
                most = row.transpose()?.iter().flatten().fold(most, |most, x| x.abs().max(most));
            }
            io::Result::Ok(most)
        };
        let (p, rho) = (largest(Dimension::Pressure)?, largest(Dimension::Density)?);
        let crossing = (grid.upper[0] - grid.lower[0]) / case.time.end;
        let waves = if p > 0.0 && rho > 0.0 { (p / rho).sqrt() } else { crossing };
        let speed = largest(Dimension::Velocity)? + waves;
        Ok(match describe(case, field).dimension {
            Dimension::Velocity => speed,
            Dimension::Vorticity => speed / finest(grid),
            Dimension::One => 1.0,
            Dimension::Impulse => p * case.time.end,
            Dimension::Density | Dimension::Pressure | Dimension::Other => 0.0,
        })
    }
}

pub(super) fn finest(grid: &Grid) -> f64 {
    grid.spacing()[..grid.dimensions].iter().fold(f64::MAX, |least, &h| h.min(least))
}

/// The order of the derivative that a style shows.
pub(super) fn derivatives(style: Style) -> i32 {
    match style {
        Style::Filled | Style::Contours | Style::Interferogram => 0,
        Style::Schlieren => 1,
        Style::Shadowgraph => 2,
    }
}

/// `combine` of the gradient and the Laplacian in each cell of some rows. Differences are one-sided
/// beside a NaN or a side of the grid, and are taken only along the grid's `dimensions`.
pub(super) fn stencil(
    grid: &Grid,
    rows: Range<usize>,
    read: &mut Rows,
    combine: impl Fn([f64; 2], f64) -> f64,
) -> io::Result<Vec<f64>> {
    let [columns, height] = grid.cells;
    let padded = rows.start.saturating_sub(1)..(rows.end + 1).min(height);
    let values = read(padded.clone())?;
    let row =
        |j: usize| padded.contains(&j).then(|| &values[(j - padded.start) * columns..][..columns]);
    let [per_x, per_y] = grid.spacing().map(f64::recip);
    let mut combined = Vec::with_capacity(rows.len() * columns);
    for j in rows {
        let [below, here, above] =
            [j.wrapping_sub(1), j, j + 1].map(|j| row(j).unwrap_or_default());
        let [below, above] = if grid.dimensions == 2 { [below, above] } else { [&[][..]; 2] };
        let at = |row: &[f64], i: usize| row.get(i).copied();
        combined.extend(here.iter().enumerate().map(|(i, &centre)| {
            let [x, xx] = differences(at(here, i.wrapping_sub(1)), centre, at(here, i + 1));
            let [y, yy] = differences(at(below, i), centre, at(above, i));
            let laplacian = xx * per_x * per_x + yy * per_y * per_y;
            if centre.is_nan() { centre } else { combine([x * per_x, y * per_y], laplacian) }
        }));
    }
    Ok(combined)
}

/// The first and second difference. Beside a body there is no second: leaving one direction out
/// of the Laplacian would outline the staircase of cells.
fn differences(before: Option<f64>, centre: f64, after: Option<f64>) -> [f64; 2] {
    let second = before.zip(after).map_or(0.0, |(a, b)| (b - centre) - (centre - a));
    let [before, after] = [before, after].map(|value| value.filter(|value| !value.is_nan()));
    let first = match (before, after) {
        (Some(before), Some(after)) => 0.5 * (after - before),
        _ => after.unwrap_or(centre) - before.unwrap_or(centre),
    };
    [first, second]
}
