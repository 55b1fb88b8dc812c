//! Reads fields and samples from the backend, a band of rows at a time.

use std::ops::Range;

use super::{BackendChoice, Simulation, StepRecord};
use crate::bodies::Bodies;
use crate::error::{Error, Result};
use crate::geometry::Outline;
use crate::physics::{Fixed, State};

impl Simulation {
    pub(super) fn bands(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        crate::grid::bands(self.case.grid.cells)
    }

    /// The records of these cells, which may come in any order.
    pub(super) fn read_cells(&mut self, cells: &[[usize; 2]]) -> Result<Vec<Vec<f64>>> {
        let by_row = |&[column, row]: &[usize; 2]| [row, column];
        let mut sorted = cells.to_vec();
        sorted.sort_unstable_by_key(by_row);
        sorted.dedup();
        let width = self.problem.layout.width();
        let records = self.backend.read_cells(&sorted, &self.problem)?;
        let index = |cell| sorted.partition_point(|other| by_row(other) < by_row(cell));
        Ok(cells.iter().map(|cell| records[index(cell) * width..][..width].to_vec()).collect())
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
        let (layout, records) =
            (self.problem.layout, self.read_cells(&self.problem.probes.clone())?);
        let sample = |record: &Vec<f64>| (!layout.is_dry(record)).then(|| layout.state(record));
        let probes: Vec<_> = records.iter().map(sample).collect();
        Ok(self.record_of(&probes))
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
        if self.engine.backend == BackendChoice::Gpu {
            // They catch a NaN that the device has let pass.
            self.totals()?;
        }
        let mut field = Vec::with_capacity(self.case.grid.cell_count());
        for rows in self.bands() {
            field.append(&mut self.read_fields(rows)?[index]);
        }
        Ok(field)
    }

    /// Those fields in these rows, one array each, NaN where the cell is dry.
    pub(crate) fn read_fields(&mut self, rows: Range<usize>) -> Result<Vec<Vec<f64>>> {
        Ok(self.band(rows.clone())?.fields(&self.case, rows))
    }

    /// All that a checkpoint would hold of the cells.
    #[cfg(test)]
    pub(crate) fn read_stored(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        Ok(self.band(rows.clone())?.stored(rows).into_owned())
    }

    pub(crate) fn outlines(&self) -> Vec<Vec<Outline>> {
        self.bodies.as_ref().map(Bodies::outlines).unwrap_or_default()
    }

    /// The energy that the gas has given to moving walls; `None` if there are no bodies.
    pub fn work_on_bodies(&self) -> Option<f64> {
        self.bodies.as_ref().map(Bodies::work)
    }
}
