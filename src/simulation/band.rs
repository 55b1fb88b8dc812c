//! Rows that have been copied out of the backend, and the fields that are made of them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::Simulation;
use crate::backend::{Layout, Snapshot};
use crate::case::Case;
use crate::error::Result;
use crate::geometry::Coverage;
use crate::grid::bands;
use crate::physics::{Kept, State};

/// Some rows at one moment. Any thread may read them while the simulation goes on.
pub(crate) struct Band {
    pub rows: Range<usize>,
    snapshot: Snapshot,
    /// The snapshot's first row. A model's indicators need one more at each end.
    first: usize,
    layout: Layout,
    coverage: Option<Arc<Coverage>>,
}

impl Simulation {
    pub(super) fn band(&mut self, rows: Range<usize>) -> Result<Band> {
        let copied = with_neighbours(&self.case, &rows);
        Ok(Band {
            coverage: self.bodies.as_ref().and_then(|bodies| bodies.coverage().cloned()),
            layout: self.problem.layout,
            first: copied.start,
            snapshot: self.backend.snapshot(copied)?,
            rows,
        })
    }

    /// Hands over the whole grid, from the lowest row up, in the bands that suit the backend.
    pub(crate) fn each_band(&mut self, mut take: impl FnMut(Band) -> Result<()>) -> Result<()> {
        let cells = self.case.grid.cells;
        let usual = || bands(cells).next().map_or(1, |rows| rows.len());
        let height = self.backend.snapshot_rows().unwrap_or_else(usual);
        (0..cells[1])
            .step_by(height)
            .try_for_each(|first| take(self.band(first..cells[1].min(first + height))?))
    }
}

fn with_neighbours(case: &Case, rows: &Range<usize>) -> Range<usize> {
    let reach = usize::from(!case.model.indicators().is_empty());
    rows.start.saturating_sub(reach)..case.grid.cells[1].min(rows.end + reach)
}

impl Band {
    /// Its rows in ranges that each take little memory once they are converted.
    pub fn parts(&self, case: &Case) -> Vec<Range<usize>> {
        let shifted = |part: Range<usize>| self.rows.start + part.start..self.rows.start + part.end;
        bands([case.grid.cells[0], self.rows.len()]).map(shifted).collect()
    }

    pub(super) fn records(&self, rows: Range<usize>) -> Cow<'_, [f64]> {
        self.snapshot.records(rows.start - self.first..rows.end - self.first)
    }

    /// All that a checkpoint holds of these rows, the same on every backend.
    pub fn stored(&self, rows: Range<usize>) -> Cow<'_, [f64]> {
        let (layout, records) = (self.layout, self.records(rows));
        if layout.fixed_at() == layout.width() {
            return records;
        }
        records
            .chunks(layout.width())
            .flat_map(|record| &record[..layout.fixed_at()])
            .copied()
            .collect()
    }

    /// The [`Simulation::field_names`] in these rows, one array each, NaN where the cell is dry.
    pub fn fields(&self, case: &Case, rows: Range<usize>) -> Vec<Vec<f64>> {
        let (layout, records) = (self.layout, self.records(rows.clone()));
        let records = || records.chunks_exact(layout.width());
        let mut fields = vec![vec![f64::NAN; records().len()]; case.model.variables().len()];
        let mut last = (&[][..], State::NAN);
        for (index, record) in records().enumerate().filter(|cell| !layout.is_dry(cell.1)) {
            let is_same = |(a, b): (&f64, &f64)| a.to_bits() == b.to_bits();
            if last.0.is_empty() || !record.iter().zip(last.0).all(is_same) {
                last = (record, case.model.values(layout.state(record), layout.fixed(record)));
            }
            fields.iter_mut().zip(&last.1.0).for_each(|(field, &value)| field[index] = value);
        }
        if layout.flags {
            let wet = self.coverage.as_ref().map(|coverage| coverage.rows(rows.clone()));
            fields.push(wet.unwrap_or_else(|| vec![f64::NAN; records().len()]));
        }
        for number in (layout.accumulated_at()..).take(layout.accumulated.fields().count()) {
            let tracked =
                |record: &[f64]| if layout.is_dry(record) { f64::NAN } else { record[number] };
            fields.push(records().map(tracked).collect());
        }
        fields.extend(self.indicators(case, rows));
        fields
    }

    /// The fields that a model makes of what its scheme kept from the last step.
    fn indicators(&self, case: &Case, rows: Range<usize>) -> Vec<Vec<f64>> {
        let (model, grid, layout) = (&case.model, &case.grid, self.layout);
        let mut fields = vec![Vec::new(); model.indicators().len()];
        if fields.is_empty() {
            return fields;
        }
        let around = with_neighbours(case, &rows);
        let (records, columns) = (self.records(around.clone()), grid.cells[0]);
        for cell in rows.flat_map(|row| (0..columns).map(move |column| [column, row])) {
            let kept = [0, 1].map(|axis| {
                let at = |offset: isize| {
                    let mut other = cell;
                    other[axis] = cell[axis].checked_add_signed(offset)?;
                    (axis < grid.dimensions && other[axis] < grid.cells[axis]).then(|| {
                        let index = (other[1] - around.start) * columns + other[0];
                        layout.state(&records[index * layout.width() + layout.slope_at(axis)..])
                    })
                };
                let h = grid.spacing()[axis];
                Kept { before: at(-1), here: at(0).unwrap_or_default(), after: at(1), h }
            });
            let values = model.indicate(&kept[..grid.dimensions]);
            fields.iter_mut().zip(values.0).for_each(|(field, value)| field.push(value));
        }
        fields
    }
}
