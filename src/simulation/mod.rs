//! The one time loop, shared by all backends.

mod band;
mod failure;
mod forecast;
mod ghosts;
mod memory;
mod options;
mod planning;
#[cfg(feature = "mpi")]
pub(crate) mod ranks;
mod reading;
mod schedule;
mod setup;
mod stepping;
mod surface;
#[cfg(test)]
mod tests;
mod totals;

pub(crate) use band::Band;
pub(crate) use forecast::{Forecast, Rounding};
pub(crate) use memory::{MEMORY_MARGIN, available_bytes};
pub(crate) use options::Engine;
pub use options::{BackendChoice, Options};

pub use crate::backend::Precision;
use crate::backend::{Backend, Moment, Problem};
use crate::bodies::{Bodies, BodiesProgress, BodyRecord};
use crate::case::Case;
use crate::physics::State;
use crate::scheme::{Boundaries, ExactSum};

/// What the solver did to keep the flow physical, counted over the run.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Repairs {
    /// Faces whose flux was moved toward a first-order one. Conservation holds.
    pub fallbacks: u64,
    /// Cells whose density or pressure was raised to a floor. This adds mass or energy.
    pub floors: u64,
    /// Sweeps in which a pocket of gas could not keep its mass, as when a body crushed it.
    pub pockets: u64,
    /// The mass that repairs added, in the units of the totals; negative if they removed some.
    #[serde(default)]
    pub mass: f64,
    /// The energy that repairs added, likewise.
    #[serde(default)]
    pub energy: f64,
}

/// The amounts are finite: a step with a state that is not stops the run.
impl Eq for Repairs {}

/// What the sweeps have reported over the run, beside their counts.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
struct Reported {
    /// The mass and the energy that floors added.
    added: [ExactSum; 2],
    tension: f32,
}

/// The state of things after one step. `probes` are the model's values, NaN while inside a body.
#[derive(Clone, Debug)]
pub(crate) struct StepRecord {
    pub time: f64,
    pub dt: f64,
    pub bodies: Vec<BodyRecord>,
    pub probes: Vec<State>,
}

/// What is taken from the initial state and then kept for the whole run.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
struct InitialScales {
    /// The first time step that the flow allowed; zero if it set no limit.
    dt: f64,
    /// A wall that starts at speed W drives a shock no faster than `sound_speed + shock_factor W`.
    sound_speed: f64,
    shock_factor: f64,
    /// The highest density, if there are bodies.
    #[serde(default)]
    density: f64,
}

/// All that a checkpoint needs beside the cells.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Progress {
    now: Moment,
    last_dt: f64,
    outset: InitialScales,
    repairs: Repairs,
    bodies: Option<BodiesProgress>,
    #[serde(default)]
    reported: Reported,
    #[serde(default)]
    boundary_memory: Vec<[f64; 2]>,
    #[serde(default)]
    held_signal: f32,
}

/// A case in progress: step it, and read its fields.
pub struct Simulation {
    case: Case,
    engine: Engine,
    problem: Problem,
    backend: Box<dyn Backend>,
    bodies: Option<Bodies>,
    boundaries: Boundaries,
    /// The signals of the ghost cells that never change.
    ghost_signals: [f32; 4],
    /// The signal that the steps among prescribed bodies are chosen by.
    held_signal: f32,
    schedule: schedule::Schedule,
    now: Moment,
    last_dt: f64,
    outset: InitialScales,
    /// Its amounts are those of the pockets alone.
    repairs: Repairs,
    reported: Reported,
    /// Why the state can no longer be stepped.
    failure: Option<String>,
    /// Whether the cells hold a step that has not been accepted, as they do after one fails.
    mid_step: bool,
}

impl Simulation {
    /// The time that the state has reached.
    pub fn time(&self) -> f64 {
        self.now.time
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.now.steps
    }

    /// The repairs made so far.
    pub fn repairs(&self) -> Repairs {
        let [mass, energy] = self.reported.added.map(ExactSum::value);
        Repairs {
            mass: self.repairs.mass + mass,
            energy: self.repairs.energy + energy,
            ..self.repairs
        }
    }

    /// The largest negative pressure that any cell has had, as a positive number; zero if none.
    pub(crate) fn tension(&self) -> f64 {
        self.reported.tension.into()
    }

    /// The reciprocal of the time step at Courant number 1.
    pub(crate) fn stable_rate(&self) -> f64 {
        self.problem.scheme.rate(self.now.signals)
    }

    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    pub(crate) fn progress(&self) -> Progress {
        let bodies = self.bodies.as_ref().map(Bodies::progress);
        Progress {
            now: self.now,
            last_dt: self.last_dt,
            outset: self.outset,
            repairs: self.repairs,
            bodies,
            reported: self.reported,
            boundary_memory: self.boundaries.memory.clone(),
            held_signal: self.held_signal,
        }
    }
}
