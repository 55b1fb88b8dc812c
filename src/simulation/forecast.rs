//! What the initial state of a case says about its run, without building a backend.

use super::ghosts::{self, Conditions};
use crate::backend::host::runs_in_vectors;
use crate::backend::{Moment, Precision};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::{Fixed, State};
use crate::scheme::Reduction;

/// How the pressure of a case would fare in f32.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rounding {
    /// The largest relative change of pressure that one rounding of the energy makes.
    pub noise: f64,
    /// Where that is.
    pub at: [f64; 2],
    /// The range of the pressure, over its largest size.
    pub contrast: f64,
    /// That largest size.
    pub pressure: f64,
}

/// A rough view of a run, from its initial and inflow states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Forecast {
    /// The longest stable step at the start, at Courant number 1.
    pub stable_step: f64,
    /// How many steps the run takes if they all are as long as the first.
    pub steps: f64,
    /// Whether the `cpu` backend has vector kernels for the case.
    pub in_vectors: bool,
    /// Only for a gas.
    pub rounding: Option<Rounding>,
}

impl Forecast {
    /// Looks at evenly spread rows with about `most_cells` cells in all. Fails as a run would if
    /// one of them has no valid state.
    pub fn new(case: &Case, most_cells: usize) -> Result<Self> {
        let (problem, mut boundaries) = (case.problem(Precision::F64), case.boundary_faces());
        let columns = case.grid.cells[0];
        let mut now = Moment::default();
        let (mut reduction, mut pressures) = (Reduction::default(), Pressures::new(case));
        for row in case.grid.spread(1, (most_cells / columns).max(2)) {
            let states = case.initial_states(row..row + 1)?;
            for state in &states {
                now.scale = now.scale.zip(*state, |most, q| most.max(q.abs()));
            }
            let sweeps = problem.sweeps(&now, 0.0);
            for (cell, state) in (0..columns).map(|column| [column, row]).zip(states) {
                let fixed = case.fixed(cell);
                problem.inspect(cell, (state, [State::ZERO; 2], fixed), &sweeps, &mut reduction);
                pressures.add(cell, state, fixed);
            }
        }
        if let Some(fault) = reduction.fault
            && let Some(reason) = problem.scheme.faults().get(usize::from(fault.code) - 1)
        {
            let location = case.describe(case.grid.centre([fault.column, fault.row]));
            return Err(Error::Input(format!("{reason}, in the initial state\n  --> {location}")));
        }
        // Sides that keep their initial state need some valid one; their own have been seen.
        boundaries.data.fill(case.initial_states(0..1)?[0]);
        for which in [Conditions::Steady, Conditions::Timed] {
            reduction.raise(ghosts::refresh(&mut boundaries, (case, &problem), &now, which)?);
        }
        for index in 0..boundaries.open.len() {
            let (face, condition, _, given) = boundaries.open_face(index);
            if !condition.formulas().is_empty() {
                pressures.add(face.cell, given[0], case.fixed(face.cell));
            }
        }
        let stable_step = 1.0 / problem.scheme.rate(reduction.signals);
        let steps = (case.time.end / case.time.dt.unwrap_or(case.cfl * stable_step)).ceil();
        let most_steps = case.time.max_steps.map_or(f64::INFINITY, |steps| steps as f64);
        let steps = steps.max((case.output.times.len() - 1) as f64).min(most_steps);
        let in_vectors = runs_in_vectors(&problem, &boundaries);
        Ok(Self { stable_step, steps, in_vectors, rounding: pressures.rounding() })
    }
}

/// Gathers [`Rounding`] state by state.
struct Pressures<'a> {
    case: &'a Case,
    /// The index of the pressure among the values, and of the energy in the state.
    indices: Option<(usize, usize)>,
    range: [f64; 2],
    worst: Rounding,
}

impl<'a> Pressures<'a> {
    fn new(case: &'a Case) -> Self {
        let pressure = case.model.variables().iter().position(|&name| name == "p");
        let energy = case.model.totals().into_iter().find(|total| total.0 == "energy");
        let indices = pressure.zip(energy.map(|total| total.1));
        Self {
            case,
            indices,
            range: [f64::INFINITY, f64::NEG_INFINITY],
            worst: Rounding::default(),
        }
    }

    fn add(&mut self, cell: [usize; 2], state: State, fixed: Fixed) {
        let Some((pressure, energy)) = self.indices else { return };
        let mut rounded = state;
        rounded[energy] *= 1.0 + Precision::F32.epsilon();
        let [p, off] = [state, rounded].map(|state| self.case.model.values(state, fixed)[pressure]);
        self.range = [self.range[0].min(p), self.range[1].max(p)];
        let noise = ((off - p) / p).abs();
        if noise > self.worst.noise && noise.is_finite() {
            (self.worst.noise, self.worst.at) = (noise, self.case.grid.centre(cell));
        }
    }

    fn rounding(&self) -> Option<Rounding> {
        let [least, most] = self.range;
        let pressure = least.abs().max(most.abs());
        let contrast = (most - least) / pressure;
        self.indices.map(|_| Rounding { contrast, pressure, ..self.worst })
    }
}
