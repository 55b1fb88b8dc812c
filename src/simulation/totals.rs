//! The conserved totals, which also show whether every cell is a finite number.

use super::Simulation;
use crate::error::{Error, Result};
use crate::physics::State;
use crate::scheme::{Fault, NOT_FINITE};

/// Plain sums of this many cells, added with compensation, keep the round-off below the scheme's.
const STRETCH: usize = 32;

impl Simulation {
    /// The conserved totals over the gas, such as `mass` and `energy`, with the true volumes.
    pub fn totals(&mut self) -> Result<Vec<(&'static str, f64)>> {
        let sum = match self.backend.sum()? {
            Some(whole) => self.case.grid.unit_volume() * whole + self.cut_cell_correction()?,
            None => self.sum_on_host()?,
        };
        if self.failure.is_none() && !sum.0.iter().all(|total| total.is_finite()) {
            self.require_finite_cells()?;
        }
        Ok(self.case.model.totals().into_iter().map(|(name, k)| (name, sum[k])).collect())
    }

    /// What turns a sum in which every wet cell is whole into the true one.
    fn cut_cell_correction(&mut self) -> Result<State> {
        let Some(coverage) = self.bodies.as_ref().and_then(|bodies| bodies.coverage()) else {
            return Ok(State::ZERO);
        };
        let (cells, wet): (Vec<_>, Vec<_>) = coverage.cut_cells().unzip();
        let (layout, records) =
            (self.problem.layout, self.backend.read_cells(&cells, &self.problem)?);
        let correction = |((cell, wet), record): (([usize; 2], f64), &[f64])| {
            let counted = f64::from(!layout.is_dry(record));
            self.case.grid.volume(cell) * (wet - counted) * layout.state(record)
        };
        let all = cells.into_iter().zip(wet).zip(records.chunks(layout.width()));
        Ok(State::compensated_sum(all.map(correction)))
    }

    fn sum_on_host(&mut self) -> Result<State> {
        let (layout, grid) = (self.problem.layout, &self.case.grid);
        let columns = grid.cells[0];
        // A volume is a factor of its column times a factor of its row.
        let widths: Vec<f64> =
            (0..columns).map(|column| grid.volume([column, 0]) / grid.volume([0, 0])).collect();
        let mut sums = Vec::new();
        for rows in self.bands() {
            let records = self.backend.read(rows.clone())?;
            for (row, records) in rows.zip(records.chunks(columns * layout.width())) {
                let mut weights = widths.clone();
                if let Some(bodies) = &self.bodies {
                    weights.iter_mut().zip(bodies.wet(row..row + 1)).for_each(|(w, wet)| *w *= wet);
                }
                let all = weights.iter_mut().zip(records.chunks(layout.width()));
                for (weight, record) in all.take(if layout.fixed { columns } else { 0 }) {
                    *weight *= self.case.model.volume_factor(layout.fixed(record));
                }
                let sum = |(weights, records): (&[f64], &[f64])| {
                    let mut sum = State::ZERO;
                    // Four components at a time, which the compiler keeps in registers.
                    for (first, sums) in
                        (0..layout.components).step_by(4).zip(sum.0.as_chunks_mut().0)
                    {
                        *sums = weighted_sums(
                            weights,
                            &records[first..],
                            layout.width(),
                            layout.components - first,
                        );
                    }
                    sum
                };
                let stretches =
                    weights.chunks(STRETCH).zip(records.chunks(STRETCH * layout.width()));
                sums.push(grid.volume([0, row]) * State::compensated_sum(stretches.map(sum)));
            }
        }
        Ok(State::compensated_sum(sums))
    }

    /// Fails the run if a cell is not finite. A device may assume that this never occurs, and so
    /// may not have said so itself.
    pub(super) fn require_finite_cells(&mut self) -> Result<()> {
        let mut first = None;
        self.each_wet_cell(|[column, row], state, _| {
            if !state.0.iter().all(|q| q.is_finite()) {
                first.get_or_insert(Fault { code: NOT_FINITE, row, column });
            }
        })?;
        let Some(fault) = first else { return Ok(()) };
        let name = self.case.model.coordinates()[2];
        let moment = format!("after step {}, at {name} = {:?}", self.now.steps, self.now.time);
        let text = self.describe_fault(fault, &moment);
        (self.failure, self.mid_step) = (Some(text.clone()), true);
        Err(Error::Run(text))
    }
}

/// The weighted sums of the first `count` numbers, up to four, of records that are `width` long.
fn weighted_sums(weights: &[f64], records: &[f64], width: usize, count: usize) -> [f64; 4] {
    let mut sums = [0.0; 4];
    for (weight, record) in weights.iter().zip(records.chunks(width)) {
        let values = match record.first_chunk::<4>() {
            Some(&values) if count >= 4 => values,
            _ => std::array::from_fn(|k| if k < count { record[k] } else { 0.0 }),
        };
        sums = std::array::from_fn(|k| sums[k] + weight * values[k]);
    }
    sums
}
