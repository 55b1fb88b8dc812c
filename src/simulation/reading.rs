//! Reads fields, totals and samples from the backend, a band of rows at a time.

use std::ops::Range;

use super::{Simulation, StepRecord};
use crate::bodies::{Bodies, SurfacePoint};
use crate::error::{Error, Result};
use crate::geometry::Outline;
use crate::physics::{Fixed, State};

impl Simulation {
    pub(super) fn bands(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        crate::grid::bands(self.case.grid.cells)
    }

    pub(super) fn read_cell(&mut self, [column, row]: [usize; 2]) -> Result<Vec<f64>> {
        let width = self.problem.layout.width();
        Ok(self.backend.read(row..row + 1)?[column * width..][..width].to_vec())
    }

    pub(super) fn each_wet_cell(
        &mut self,
        mut visit: impl FnMut([usize; 2], State, Fixed),
    ) -> Result<()> {
        let (layout, columns) = (self.problem.layout, self.case.grid.cells[0]);
        for rows in self.bands() {
            let records = self.backend.read(rows.clone())?;
            for (row, records) in rows.zip(records.chunks(columns * layout.width())) {
                for (column, record) in records.chunks(layout.width()).enumerate() {
                    if !layout.is_dry(record) {
                        visit([column, row], layout.state(record), layout.fixed(record));
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn record_of(&self, probes: &[Option<State>]) -> StepRecord {
        let values = |(state, &cell): (&Option<State>, &[usize; 2])| {
            state.map_or(State::NAN, |state| {
                let Fixed { lower, upper, centre } = self.case.fixed(cell);
                let [lower, upper, centre] =
                    [lower, upper, centre].map(|q| self.problem.precision.round(q));
                self.case.model.values(state, Fixed { lower, upper, centre })
            })
        };
        StepRecord {
            time: self.now.time,
            dt: self.last_dt,
            bodies: self.bodies.as_ref().map(Bodies::records).unwrap_or_default(),
            probes: probes.iter().zip(&self.problem.probes).map(values).collect(),
        }
    }

    /// The record of the present moment, for the rows at the start.
    pub(crate) fn record(&mut self) -> Result<StepRecord> {
        let (layout, mut probes) = (self.problem.layout, Vec::new());
        for cell in self.problem.probes.clone() {
            let record = self.read_cell(cell)?;
            probes.push((!layout.is_dry(&record)).then(|| layout.state(&record)));
        }
        Ok(self.record_of(&probes))
    }

    /// The conserved totals over the gas, such as `mass` and `energy`, with the true volumes.
    pub fn totals(&mut self) -> Result<Vec<(&'static str, f64)>> {
        let (layout, columns) = (self.problem.layout, self.case.grid.cells[0]);
        let grid = &self.case.grid;
        // A volume is a factor of its column times a factor of its row.
        let widths: Vec<f64> =
            (0..columns).map(|column| grid.volume([column, 0]) / grid.volume([0, 0])).collect();
        // Short plain sums, added with compensation, keep the round-off below the scheme's.
        let (mut sum, mut lost) = (State::ZERO, State::ZERO);
        for rows in self.bands() {
            let records = self.backend.read(rows.clone())?;
            let wet = self.bodies.as_ref().map(|bodies| bodies.wet(rows.clone()));
            for (line, row) in rows.enumerate() {
                for first in (0..columns).step_by(32) {
                    let mut part = State::ZERO;
                    for (column, width) in widths.iter().enumerate().skip(first).take(32) {
                        let index = line * columns + column;
                        let record = &records[index * layout.width()..];
                        let duct = if layout.fixed {
                            self.case.model.volume_factor(layout.fixed(record))
                        } else {
                            1.0
                        };
                        let fraction = width * duct * wet.as_ref().map_or(1.0, |wet| wet[index]);
                        part += fraction * layout.state(record);
                    }
                    let term = grid.volume([0, row]) * part - lost;
                    let next = sum + term;
                    (sum, lost) = (next, (next - sum) - term);
                }
            }
        }
        Ok(self.case.model.totals().into_iter().map(|(name, k)| (name, sum[k])).collect())
    }

    /// The fields that frames store: the model's variables, then `wet` with bodies, then
    /// those that cells accumulate, then the model's indicators.
    pub fn field_names(&self) -> Vec<&'static str> {
        let mut names = self.case.model.variables();
        names.extend(self.bodies.as_ref().map(|_| "wet"));
        let more = self.problem.layout.accumulated.fields().chain(self.case.model.indicators());
        names.extend(more.map(|field| field.name));
        names
    }

    /// One of [`Self::field_names`] in every cell, row by row from the lowest; NaN inside bodies.
    pub fn field(&mut self, name: &str) -> Result<Vec<f64>> {
        let names = self.field_names();
        let Some(index) = names.iter().position(|known| *known == name) else {
            return Err(Error::Input(format!(
                "there is no field {name:?}; the fields are {}",
                names.join(", ")
            )));
        };
        let mut field = Vec::with_capacity(self.case.grid.cell_count());
        for rows in self.bands() {
            field.append(&mut self.read_fields(rows)?[index]);
        }
        Ok(field)
    }

    /// Those fields in these rows, one array each, NaN where the cell is dry.
    pub(crate) fn read_fields(&mut self, rows: Range<usize>) -> Result<Vec<Vec<f64>>> {
        let (layout, records) = (self.problem.layout, self.backend.read(rows.clone())?);
        let records = || records.chunks(layout.width());
        let mut fields: Vec<_> = self
            .case
            .model
            .variables()
            .iter()
            .map(|_| Vec::with_capacity(records().len()))
            .collect();
        for record in records() {
            let values = match layout.is_dry(record) {
                true => State::NAN,
                false => self.case.model.values(layout.state(record), layout.fixed(record)),
            };
            fields.iter_mut().zip(values.0).for_each(|(field, value)| field.push(value));
        }
        fields.extend(self.bodies.as_ref().map(|bodies| bodies.wet(rows.clone())));
        for number in (layout.accumulated_at()..).take(layout.accumulated.fields().count()) {
            let tracked =
                |record: &[f64]| if layout.is_dry(record) { f64::NAN } else { record[number] };
            fields.push(records().map(tracked).collect());
        }
        fields.extend(self.read_indicators(rows)?);
        Ok(fields)
    }

    /// Everything stored for these rows, `stored_per_cell` numbers a cell, the same on every backend.
    pub(crate) fn read_stored(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        let (layout, records) = (self.problem.layout, self.backend.read(rows)?);
        Ok(records
            .chunks(layout.width())
            .flat_map(|record| &record[..layout.fixed_at()])
            .copied()
            .collect())
    }

    pub(crate) fn outlines(&self) -> Vec<Vec<Outline>> {
        self.bodies.as_ref().map(Bodies::outlines).unwrap_or_default()
    }

    /// The energy that the gas has given to moving walls; `None` if there are no bodies.
    pub fn work_on_bodies(&self) -> Option<f64> {
        self.bodies.as_ref().map(Bodies::work)
    }

    /// Points along each body with the wall pressure there.
    pub(crate) fn surface(&mut self) -> Result<Vec<(SurfacePoint, f64)>> {
        let (problem, points) = (self.problem.clone(), self.bodies.as_ref().map(Bodies::surface));
        let Some((walls, points)) = problem.scheme.walls().zip(points) else {
            return Ok(Vec::new());
        };
        let (sweep, layout) = (problem.sweeps(&self.now, 0.0)[0], problem.layout);
        let mut surface: Vec<_> = points.into_iter().map(|point| (point, f64::NAN)).collect();
        for rows in self.bands() {
            let mut within =
                surface.iter_mut().filter(|(point, _)| rows.contains(&point.cell[1])).peekable();
            if within.peek().is_none() {
                continue;
            }
            let records = self.backend.read(rows.clone())?;
            for (point, pressure) in within {
                let index = (point.cell[1] - rows.start) * problem.grid.cells[0] + point.cell[0];
                let state = layout.state(&records[index * layout.width()..]);
                let fluid = walls.fluid(state, &sweep);
                let closing =
                    (0..2).map(|k| (point.velocity[k] - fluid.velocity[k]) * point.normal[k]).sum();
                *pressure = walls.wall_pressure(state, &fluid, closing)[0];
            }
        }
        Ok(surface)
    }
}
