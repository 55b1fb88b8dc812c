//! The error, iterations and time of each solver on one problem.

use std::hint::black_box;
use std::time::{Duration, Instant};

use super::Problem;
use crate::physics::State;

/// How long each solver is repeated to time it.
const TIMING: Duration = Duration::from_millis(2);
/// How many solves are timed together, so that reading the clock is not what gets timed.
const BATCH: u32 = 16;

/// How one solver fares on a [`Problem`]. An error is the largest among the variables, each over
/// the largest size that the variable has on the two sides and in the exact answer.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The solver's name, as `scheme.riemann` takes it.
    pub solver: &'static str,
    /// Its values behind the first wave, if it yields them.
    pub star: Option<Vec<f64>>,
    /// The error of `star`.
    pub star_error: Option<f64>,
    /// The error of its flux through x = 0; `None` if it fails on this problem.
    pub flux_error: Option<f64>,
    /// Zero for a formula.
    pub iterations: u32,
    /// The time of one solve on this machine, with the calls to the equation of state.
    pub seconds: f64,
}

/// The largest difference from `truth`. A variable that is 0 in all of `sizes` is taken as it is.
fn error(found: State, truth: State, sizes: [State; 2]) -> f64 {
    let scale = |k: usize| truth[k].abs().max(sizes[0][k].abs()).max(sizes[1][k].abs());
    let relative =
        |k: usize| (found[k] - truth[k]).abs() / if scale(k) > 0.0 { scale(k) } else { 1.0 };
    (0..truth.0.len()).map(relative).fold(0.0, f64::max)
}

impl Problem {
    /// Every solver that serves the model, the exact one first. The list is empty if the model
    /// has no choice of solvers, or if a side is a vacuum.
    pub fn compare(&self) -> Vec<Comparison> {
        let (model, [left, right]) = (&self.model, self.sides);
        let solvers = model.solvers();
        let Some((exact, truth)) =
            solvers.first().and_then(|&exact| Some((exact, model.trial(exact, left, right)?)))
        else {
            return Vec::new();
        };
        let own_fluxes = self
            .sides
            .map(|side| model.trial(exact, side, side).map_or(State::ZERO, |own| own.flux));
        let compared = |solver| {
            let (start, mut seconds) = (Instant::now(), f64::INFINITY);
            // The fastest batch is the one that other programs disturbed least.
            while seconds.is_infinite() || start.elapsed() < TIMING {
                let batch = Instant::now();
                for _ in 0..BATCH {
                    black_box(model.trial(solver, black_box(left), right));
                }
                seconds = seconds.min(batch.elapsed().as_secs_f64() / f64::from(BATCH));
            }
            let trial = model
                .trial(solver, left, right)
                .filter(|trial| trial.flux.0.iter().all(|f| f.is_finite()));
            let star = trial.and_then(|trial| trial.star);
            Comparison {
                solver,
                star: star.map(|star| star.0[..model.variables().len()].to_vec()),
                star_error: star
                    .zip(truth.star)
                    .map(|(star, truth)| error(star, truth, [left.0, right.0])),
                flux_error: trial.map(|trial| error(trial.flux, truth.flux, own_fluxes)),
                iterations: trial.map_or(0, |trial| trial.iterations),
                seconds,
            }
        };
        solvers.into_iter().map(compared).collect()
    }
}
