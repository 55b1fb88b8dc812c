//! Holds a backend to the reference on a short run.

#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod usual;

use std::path::Path;

use crate::backend::gpu::{Overrides, Tiling};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::simulation::{BackendChoice, Forecast, Options, Precision, Simulation};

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

/// How far a run is from the reference over the wet cells, relative to the reference's largest
/// value, in the variable where that is greatest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Difference {
    pub mean: f64,
    /// That of the worst cell. A few wrong cells would be lost in the mean of a large grid.
    pub largest: f64,
}

/// The largest mean difference from the reference that is put down to round-off.
fn tolerance(precision: Precision) -> f64 {
    if precision == Precision::F32 { 1e-4 } else { 1e-9 }
}

impl Difference {
    pub const INFINITE: Self = Self { mean: f64::INFINITY, largest: f64::INFINITY };

    /// The most that is put down to round-off.
    pub fn limit(case: &Case, precision: Precision) -> Self {
        let mean = tolerance(precision);
        // In cold, fast gas one rounding of the energy may move a cell's pressure by more.
        let forecast = (precision == Precision::F32).then(|| Forecast::new(case, 4096).ok());
        let noise = forecast.flatten().and_then(|f| f.rounding).map_or(0.0, |found| found.noise);
        Self { mean, largest: noise.max(100.0 * mean) }
    }

    pub fn is_within(self, limit: Self) -> bool {
        self.mean <= limit.mean && self.largest <= limit.largest
    }

    pub fn max(self, other: Self) -> Self {
        Self { mean: self.mean.max(other.mean), largest: self.largest.max(other.largest) }
    }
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

/// `options` with each tiling that a card may be given for a case like this on a grid of any size,
/// the longest runs first.
pub(crate) fn on_every_tiling(case: &Case, options: &Options) -> Vec<Options> {
    let tiled = |tiling| Options {
        overrides: Overrides { tiling: Some(tiling), ..options.overrides },
        ..options.clone()
    };
    let problem = case.problem(options.precision.unwrap_or(Precision::F32));
    Tiling::candidates(&problem).into_iter().map(tiled).collect()
}

/// The case with steps a little shorter, by an irrational factor, if a side depends on the time.
///
/// With round numbers, a front such as `y < t / 3` reaches a ghost cell exactly as a step begins.
/// Rounding alone then decides which step first sees it, and both answers are right.
fn without_ties(case: &Case) -> Case {
    let mut case = case.clone();
    if case.boundaries.iter().flatten().flatten().any(|part| part.condition.is_timed()) {
        let factor = (-1.0 / 64.0f64).exp();
        case.cfl *= factor;
        case.time.dt = case.time.dt.map(|dt| dt * factor);
    }
    case
}

impl Outcome {
    pub fn of(case: &Case, options: &Options, steps: u64) -> Result<Self> {
        let mut simulation = Simulation::new(&without_ties(case), options)?;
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

    pub fn difference_from(&self, reference: &Self) -> Difference {
        // Where the first variable, a depth or a density, is within the tolerance of nothing, the
        // precisions differ on purpose in what they count as dry.
        let amount = &reference.fields[0].1;
        let film =
            tolerance(self.precision) * amount.iter().fold(0.0, |most, value| value.max(most));
        let of_field = |((name, own), (_, truth)): (&Field, &Field)| {
            let least = if name.starts_with(['u', 'v', 'w']) { reference.speed } else { 0.0 };
            let scale = truth.iter().fold(least, |scale, value| scale.max(value.abs()));
            let gaps = |film: f64| {
                let is_judged =
                    move |cell: usize| *name == reference.fields[0].0 || amount[cell].abs() >= film;
                let gaps = own.iter().zip(truth).enumerate();
                let gaps =
                    gaps.map(move |(cell, (a, b))| (a - b).abs() * f64::from(is_judged(cell)));
                // A sliver that is wet in only one of the two is no difference in the flow.
                gaps.filter(|gap| !gap.is_nan())
            };
            let (sum, count) =
                gaps(film).fold((0.0, 0.0), |(sum, count), gap| (sum + gap, count + 1.0));
            // The cells next to that film feel it.
            let most = gaps(10.0 * film).fold(0.0, f64::max);
            let wet = truth.iter().filter(|value| !value.is_nan()).count() as f64;
            match () {
                () if count < 0.99 * wet => Difference::INFINITE,
                () if sum == 0.0 => Difference::default(),
                () => Difference { mean: sum / count / scale, largest: most / scale },
            }
        };
        let each = self.fields.iter().zip(&reference.fields).map(of_field);
        each.fold(Difference::default(), Difference::max)
    }
}
