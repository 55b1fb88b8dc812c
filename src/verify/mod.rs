//! Holds a backend to the reference on a short run.

#[cfg(test)]
pub(crate) mod tests;

use std::path::Path;

use crate::case::Case;
use crate::error::{Error, Result};
use crate::simulation::{BackendChoice, Options, Precision, Simulation};

/// A variable's name and its value in every cell.
type Field = (&'static str, Vec<f64>);

/// The fields of a case after some steps.
pub(crate) struct Outcome {
    fields: Vec<Field>,
    /// The fastest wave's speed, by which velocities are judged: they may well be zero throughout.
    speed: f64,
    precision: Precision,
    pub steps: u64,
}

/// The largest mean difference from the reference that is put down to round-off.
pub(crate) fn tolerance(precision: Precision) -> f64 {
    if precision == Precision::F32 { 1e-4 } else { 1e-9 }
}

/// The case on a grid of about `cells` cells with odd sides, or on the smallest larger one that it
/// accepts. Its own grid is kept if that is no larger.
pub(crate) fn shrunk(path: &Path, overrides: &[String], cells: usize) -> Result<Case> {
    let full = Case::load(path, overrides)?;
    let (grid, mut cells) = (&full.grid, cells);
    while cells < grid.cell_count() {
        let ratio = (cells as f64 / grid.cell_count() as f64).powf(1.0 / grid.dimensions as f64);
        let sides = grid.cells[..grid.dimensions]
            .iter()
            .map(|&n| ((n as f64 * ratio) as usize | 1).max(n.min(5)));
        let resized = format!("grid.cells={:?}", sides.collect::<Vec<_>>());
        let smaller = Case::load(path, &[overrides, &[resized]].concat());
        if let Some(case) = smaller.ok().filter(|case| Outcome::of(case, &reference(), 0).is_ok()) {
            return Ok(case);
        }
        cells *= 3;
    }
    Ok(full)
}

pub(crate) fn reference() -> Options {
    Options::on(BackendChoice::Reference, Precision::F64)
}

impl Outcome {
    pub fn of(case: &Case, options: &Options, steps: u64) -> Result<Self> {
        let mut simulation = Simulation::new(case, options)?;
        simulation.advance_by(steps)?;
        let field = |name| Ok::<_, Error>((name, simulation.field(name)?));
        let fields = case.model.variables().into_iter().map(field).collect::<Result<_>>()?;
        let speed = simulation.stable_rate() * case.grid.spacing()[0];
        Ok(Self {
            fields,
            speed,
            precision: simulation.engine().precision,
            steps: simulation.steps(),
        })
    }

    /// The mean difference over the wet cells, relative to the reference's largest value, in the
    /// variable where that is greatest.
    pub fn difference_from(&self, reference: &Self) -> f64 {
        // Where the first variable, a depth or a density, is within the tolerance of nothing, the
        // precisions differ on purpose in what they count as dry.
        let amount = &reference.fields[0].1;
        let film =
            tolerance(self.precision) * amount.iter().fold(0.0, |most, value| value.max(most));
        let of_field = |((name, own), (_, truth)): (&Field, &Field)| {
            let least = if name.starts_with(['u', 'v', 'w']) { reference.speed } else { 0.0 };
            let scale = truth.iter().fold(least, |scale, value| scale.max(value.abs()));
            let is_judged =
                |cell: usize| *name == reference.fields[0].0 || amount[cell].abs() >= film;
            let gaps = own.iter().zip(truth).enumerate();
            let gaps = gaps.map(|(cell, (a, b))| (a - b).abs() * f64::from(is_judged(cell)));
            // A sliver that is wet in only one of the two is no difference in the flow.
            let gaps = gaps.filter(|gap| !gap.is_nan());
            let (sum, count) = gaps.fold((0.0, 0.0), |(sum, count), gap| (sum + gap, count + 1.0));
            let wet = truth.iter().filter(|value| !value.is_nan()).count() as f64;
            match () {
                () if count < 0.99 * wet => f64::INFINITY,
                () if sum == 0.0 => 0.0,
                () => sum / count / scale,
            }
        };
        self.fields.iter().zip(&reference.fields).map(of_field).fold(0.0, f64::max)
    }
}
