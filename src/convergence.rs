//! The errors of one case on a sequence of grids, each twice as fine as the one before.

use crate::case::Case;
use crate::error::{Error, Result};
use crate::exact::Exact;
use crate::grid::{Axis, bands};
use crate::simulation::{Options, Simulation};

/// The points at which the exact solution is averaged over a cell.
const SAMPLES: usize = 32;

/// The model's variables on one grid at the end time.
pub(crate) struct Solution {
    pub case: Case,
    fields: Vec<Vec<f64>>,
}

/// The size of the error in one variable.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Norms {
    /// The mean of its magnitude over the cells.
    pub mean: f64,
    pub largest: f64,
}

impl Solution {
    pub fn compute(case: Case, options: &Options) -> Result<Self> {
        crate::driver::require_memory(&case, options)?;
        let mut simulation = Simulation::new(&case, options)?;
        let most = case.time.max_steps.unwrap_or(u64::MAX);
        while simulation.time() < case.time.end {
            if simulation.steps() >= most {
                return Err(Error::Input(format!(
                    "max_steps ended the run before its end time, so the grids cannot be compared\n\
                     help: raise it above {most}, or remove it"
                )));
            }
            simulation.advance(
                case.time.end,
                (most - simulation.steps()).min(1000),
                &mut Vec::new(),
            )?;
        }
        let mut fields = vec![Vec::new(); case.model.variables().len()];
        for rows in bands(case.grid.cells) {
            let band = simulation.read_fields(rows)?;
            fields.iter_mut().zip(band).for_each(|(field, band)| field.extend(band));
        }
        Ok(Self { case, fields })
    }

    /// The errors against the cell averages of the exact solution, if the case has one.
    pub fn against_exact(&self) -> Result<Option<Vec<Norms>>> {
        let (case, time) = (&self.case, self.case.time.end);
        let Some(exact) = Exact::of(case)?.filter(|exact| exact.holds_at(time)) else {
            return Ok(None);
        };
        let average = |i: usize| {
            let place = |k: usize| {
                case.grid.coordinate(Axis::X, i as f64 + (k as f64 + 0.5) / SAMPLES as f64)
            };
            let samples = (0..SAMPLES).map(|k| exact.at(place(k), time).0);
            samples.reduce(|sum, values| sum + values).unwrap_or_default() / SAMPLES as f64
        };
        let truth: Vec<_> = (0..case.grid.cells[0]).map(average).collect();
        Ok(Some(self.errors(|variable, cell| truth[cell][variable])))
    }

    /// The differences from the next grid, averaged onto this one.
    pub fn against(&self, finer: &Self) -> Vec<Norms> {
        let (columns, grid) = (self.case.grid.cells[0], &finer.case.grid);
        self.errors(|variable, cell| {
            let (i, j) = (cell % columns, cell / columns);
            let parts = (0..1 << grid.dimensions).map(|k| [2 * i + k % 2, 2 * j + k / 2]);
            let add = |[sum, total]: [f64; 2], [i, j]: [usize; 2]| {
                let volume = grid.volume([i, j]);
                [sum + volume * finer.fields[variable][j * grid.cells[0] + i], total + volume]
            };
            let [sum, total] = parts.fold([0.0; 2], add);
            sum / total
        })
    }

    /// Cells that are dry in either solution are left out.
    fn errors(&self, truth: impl Fn(usize, usize) -> f64) -> Vec<Norms> {
        let norms = |(variable, field): (usize, &Vec<f64>)| {
            let errors =
                field.iter().enumerate().map(|(cell, value)| (value - truth(variable, cell)).abs());
            let (mut sum, mut largest, mut count) = (0.0, 0.0f64, 0);
            for error in errors.filter(|error| !error.is_nan()) {
                (sum, largest, count) = (sum + error, largest.max(error), count + 1);
            }
            Norms { mean: sum / f64::from(count.max(1)), largest }
        };
        self.fields.iter().enumerate().map(norms).collect()
    }

    /// The largest magnitude of any variable.
    pub fn magnitude(&self, variable: usize) -> f64 {
        self.fields[variable].iter().fold(0.0, |largest, value| value.abs().max(largest))
    }
}
