//! From a case, or a case and a checkpoint, to a simulation that is ready to step.

use std::ops::Range;

use rayon::prelude::*;

use super::ghosts::{self, Conditions};
use super::schedule::Schedule;
use super::{Engine, InitialScales, Options, Precision, Progress, Repairs, Simulation};
use crate::backend::{Moment, Problem, Subdomain};
use crate::bodies::Bodies;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::State;
use crate::scheme::Reduction;
use crate::scheme::boundaries::Condition;

/// The cells that one thread takes at a time.
const STRETCH: usize = 4096;

/// Gives the stored numbers of a range of rows.
type Stored<'a> = &'a mut dyn FnMut(Range<usize>) -> Result<Vec<f64>>;

impl Simulation {
    /// Sets up the initial state of `case` on the backend that `options` choose.
    pub fn new(case: &Case, options: &Options) -> Result<Self> {
        let mut simulation = Self::empty(case, options)?;
        simulation.fill(None)?;
        simulation.prepare_sides()?;
        simulation.inspect_start()?;
        Ok(simulation)
    }

    /// `stored` is asked for ascending ranges of rows and answers as [`super::Band::stored`] did.
    pub(crate) fn resume(
        case: &Case,
        options: &Options,
        progress: Progress,
        stored: Stored,
    ) -> Result<Self> {
        let Progress { now, last_dt, outset, repairs, reported, held_signal, .. } = progress;
        let Progress { bodies, boundary_memory, .. } = progress;
        let empty = Self::empty(case, options)?;
        let mut simulation = Self { now, last_dt, outset, repairs, reported, held_signal, ..empty };
        if boundary_memory.len() != simulation.boundaries.memory.len() {
            return Err(Error::Input("the checkpoint's open sides are not the case's".into()));
        }
        simulation.boundaries.memory = boundary_memory;
        match (&mut simulation.bodies, bodies) {
            (Some(bodies), Some(progress)) => bodies.restore(progress).map_err(Error::Input)?,
            (None, None) => {}
            _ => return Err(Error::Input("the checkpoint's bodies are not the case's".into())),
        }
        simulation.fill(Some(stored))?;
        simulation.prepare_sides()?;
        Ok(simulation)
    }

    pub(crate) fn stored_per_cell(case: &Case) -> usize {
        case.problem(Precision::F64).layout.fixed_at()
    }

    fn empty(case: &Case, options: &Options) -> Result<Self> {
        if !case.output.accumulated.is_empty() && case.scheme.walls().is_none() {
            return Err(Error::Input({
                let names: Vec<_> =
                    case.output.accumulated.fields().map(|field| field.name).collect();
                format!("this scheme cannot track {}", crate::spelling::listed(&names))
            }));
        }
        Self::on(case, options, options.engine(case)?)
            .or_else(|error| Self::on(case, options, options.fallback(case, error)?))
    }

    fn on(case: &Case, options: &Options, engine: Engine) -> Result<Self> {
        let (mut problem, boundaries, mut bodies) =
            (case.problem(engine.precision), case.boundary_faces(), case.placed_bodies()?);
        if let Some(bodies) = &bodies {
            problem.probes =
                case.output.probes.iter().map(|probe| case.gauge_cell(bodies, probe.at)).collect();
        }
        let on = (engine.backend, options.threads(engine.backend, &problem)?);
        bodies.iter_mut().for_each(|bodies| bodies.use_threads(&on.1));
        let whole = Subdomain { rows: 0..case.grid.cells[1], link: None };
        #[cfg(feature = "mpi")]
        let shared = super::ranks::open(case, (options, on.clone()), (&problem, &boundaries));
        #[cfg(not(feature = "mpi"))]
        let shared: Option<Result<_>> = None;
        let backend = match shared {
            Some(backend) => backend?,
            None => options.open(on.clone(), (&problem, &boundaries), whole, 0)?,
        };
        Ok(Self {
            case: case.clone(),
            engine,
            problem,
            backend,
            bodies,
            boundaries,
            ghost_signals: [0.0; 4],
            held_signal: 0.0,
            now: Moment::default(),
            last_dt: 0.0,
            outset: InitialScales::default(),
            repairs: Repairs::default(),
            reported: Default::default(),
            schedule: Schedule::default(),
            failure: None,
            mid_step: false,
        })
    }

    fn prepare_sides(&mut self) -> Result<()> {
        self.ghost_signals = self.refresh_ghost_data(Conditions::Steady)?;
        self.schedule = Schedule::new(&self.case, &self.problem, &self.boundaries, &self.now);
        Ok(())
    }

    pub(super) fn refresh_ghost_data(&mut self, which: Conditions) -> Result<[f32; 4]> {
        ghosts::refresh(&mut self.boundaries, (&self.case, &self.problem), &self.now, which)
    }

    /// Writes every cell to the backend, a band at a time: the initial state, or what was stored.
    fn fill(&mut self, mut stored: Option<Stored>) -> Result<()> {
        let (layout, columns) = (self.problem.layout, self.case.grid.cells[0]);
        let holds = self.boundaries.conditions.iter().any(Condition::keeps_initial_state);
        let bodies = self.bodies.as_ref().filter(|_| stored.is_none());
        let centroids = bodies.map(Bodies::centroids).unwrap_or_default();
        for rows in self.bands() {
            let wanted = holds || stored.is_none();
            let mut initial =
                if wanted { self.case.initial_states(rows.clone())? } else { Vec::new() };
            if holds {
                let calm = self.case.states_without_blasts(rows.clone());
                ghosts::keep_initial(
                    &mut self.boundaries,
                    columns,
                    rows.start,
                    [&initial, calm.as_ref().unwrap_or(&initial)],
                );
            }

            for &(cell, at) in centroids.iter().filter(|(cell, _)| rows.contains(&cell[1])) {
                if let Some(state) = self.case.smooth_state_at(at, cell) {
                    initial[(cell[1] - rows.start) * columns + cell[0]] = state;
                }
            }

            let mut records = vec![0.0; rows.len() * columns * layout.width()];
            if let Some(stored) = &mut stored {
                let kept = stored(rows.clone())?;
                for (record, kept) in
                    records.chunks_mut(layout.width()).zip(kept.chunks_exact(layout.fixed_at()))
                {
                    record[..kept.len()].copy_from_slice(kept);
                }
            } else {
                let stretches = records
                    .par_chunks_mut(STRETCH * layout.width())
                    .zip(initial.par_chunks(STRETCH));
                let (problem, scale) = (&self.problem, self.now.scale);
                self.now.scale = stretches
                    .map(|(records, states)| start_records(problem, states, records))
                    .reduce(|| scale, |a, b| a.zip(b, f64::max));
            }

            let wet = self.bodies.as_ref().map(|bodies| bodies.wet(rows.clone()));
            let rest = if layout.fixed_at() < layout.width() { &mut records[..] } else { &mut [] };
            for (index, record) in rest.chunks_mut(layout.width()).enumerate() {
                if layout.fixed {
                    let fixed = self.case.fixed([index % columns, rows.start + index / columns]);
                    record[layout.fixed_at()..][..3].copy_from_slice(&[
                        fixed.lower,
                        fixed.upper,
                        fixed.centre,
                    ]);
                }
                if let Some(wet) = &wet {
                    record[layout.flags_at()] = f64::from(wet[index] == 0.0);
                }
            }
            self.backend.write(rows, &records)?;
        }
        Ok(())
    }

    /// Finds the first step's signals, and how fast a shock the start of a wall could drive.
    fn inspect_start(&mut self) -> Result<()> {
        let (problem, now) = (self.problem.clone(), self.now);
        let (mut reduction, mut outset) = (Reduction::default(), InitialScales::default());
        self.each_band(|band| {
            let inspect = |row| inspect_row(&problem, &now, row, &band.records(row..row + 1));
            for (found, scales) in
                band.rows.clone().into_par_iter().map(inspect).collect::<Vec<_>>()
            {
                reduction.merge(&found);
                let density = outset.density.max(scales.density);
                let faster = if scales.sound_speed > outset.sound_speed { scales } else { outset };
                outset = InitialScales { density, ..faster };
            }
            Ok(())
        })?;
        if let Some(fault) = reduction.fault {
            return Err(Error::Input(self.describe_fault(fault, "in the initial state")));
        }
        reduction.raise(self.ghost_signals);
        reduction.raise(self.refresh_ghost_data(Conditions::Timed)?);
        self.now.signals = reduction.signals;
        let dt = problem.fixed_dt.unwrap_or(problem.cfl / problem.scheme.rate(reduction.signals));
        self.outset = InitialScales { dt: if dt.is_finite() { dt } else { 0.0 }, ..outset };
        Ok(())
    }
}

/// Fills in what records hold at the start, and returns the largest size of each component.
fn start_records(problem: &Problem, states: &[State], records: &mut [f64]) -> State {
    let (layout, mut scale) = (problem.layout, State::ZERO);
    let walls = problem.scheme.walls().filter(|_| !layout.accumulated.is_empty());
    let sweep = problem.sweeps(&Moment::default(), 0.0)[0];
    for (record, state) in records.chunks_mut(layout.width()).zip(states) {
        record[..layout.components].copy_from_slice(&state.0[..layout.components]);
        scale = scale.zip(*state, |most, q| if q.abs() > most { q.abs() } else { most });
        if let Some(walls) = walls {
            let p = walls.fluid(State(state.0.map(|q| problem.precision.round(q))), &sweep).p;
            let values = record[layout.accumulated_at()..].iter_mut();
            values
                .zip(layout.accumulated.accumulations())
                .for_each(|(value, one)| *value = one.start(p));
        }
    }
    scale
}

fn inspect_row(
    problem: &Problem,
    now: &Moment,
    row: usize,
    records: &[f64],
) -> (Reduction, InitialScales) {
    let (layout, sweeps) = (problem.layout, problem.sweeps(now, 0.0));
    let walls = problem.scheme.walls().filter(|_| layout.flags);
    let (mut reduction, mut scales) = (Reduction::default(), InitialScales::default());
    let (skips_repeats, mut last) = (problem.keeps_uniform_flow(), &[][..]);
    for (column, record) in records.chunks(layout.width()).enumerate() {
        if layout.is_dry(record)
            || (skips_repeats && std::mem::replace(&mut last, record) == record)
        {
            continue;
        }
        let state = layout.state(record);
        let cell = (state, [State::ZERO; 2], layout.fixed(record));
        problem.inspect([column, row], cell, &sweeps, &mut reduction);
        if let Some(walls) = walls {
            let fluid = walls.fluid(state, &sweeps[0]);
            scales.density = scales.density.max(fluid.rho);
            if fluid.c > scales.sound_speed {
                scales.sound_speed = fluid.c;
                scales.shock_factor =
                    walls.wall_pressure(state, &fluid, fluid.c)[1] / fluid.c - 1.0;
            }
        }
    }
    (reduction, scales)
}
