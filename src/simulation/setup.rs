//! From a case, or a case and a checkpoint, to a simulation that is ready to step.

use std::ops::Range;

use super::inflow::{self, Conditions};
use super::{BackendChoice, Options, Outset, Precision, Progress, Repairs, Simulation};
use crate::backend::{Moment, Share, gpu, host};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::State;
use crate::scheme::Condition;

/// Gives the stored numbers of a range of rows.
type Stored<'a> = &'a mut dyn FnMut(Range<usize>) -> Result<Vec<f64>>;

impl Simulation {
    /// Sets up the initial state of `case` on the backend that `options` choose.
    pub fn new(case: &Case, options: &Options) -> Result<Self> {
        let mut simulation = Self::empty(case, options)?;
        simulation.fill(None)?;
        simulation.edge_signals = simulation.refresh_edges(Conditions::Steady)?;
        simulation.survey_outset()?;
        Ok(simulation)
    }

    /// `stored` is asked for ascending ranges of rows and answers as [`Self::read_stored`] did.
    pub(crate) fn resume(
        case: &Case,
        options: &Options,
        progress: Progress,
        stored: Stored,
    ) -> Result<Self> {
        let Progress { now, last_dt, outset, repairs, bodies } = progress;
        let mut simulation = Self { now, last_dt, outset, repairs, ..Self::empty(case, options)? };
        match (&mut simulation.bodies, bodies) {
            (Some(bodies), Some(progress)) => bodies.restore(progress).map_err(Error::Input)?,
            (None, None) => {}
            _ => return Err(Error::Input("the checkpoint's bodies are not the case's".into())),
        }
        simulation.fill(Some(stored))?;
        simulation.edge_signals = simulation.refresh_edges(Conditions::Steady)?;
        Ok(simulation)
    }

    pub(crate) fn stored_per_cell(case: &Case) -> usize {
        case.problem(Precision::F64).layout.fixed_at()
    }

    /// Bytes that a run would take on the host and on the device.
    pub(crate) fn memory(case: &Case, backend: BackendChoice, precision: Precision) -> [u64; 2] {
        let problem = case.problem(precision);
        // Rows pass through the host whole, in f64, which counts on very long grids.
        let passing =
            case.grid.cells[0] as u64 * (size_of::<State>() + 16 * problem.layout.width()) as u64;
        match backend {
            BackendChoice::Gpu => [passing, gpu::memory(&problem)],
            _ => [passing.saturating_add(host::memory(&problem)), 0],
        }
    }

    fn empty(case: &Case, options: &Options) -> Result<Self> {
        if case.output.peaks && case.scheme.walls().is_none() {
            return Err(Error::Input("this scheme cannot track peak pressure and impulse".into()));
        }
        let engine = options.engine(case)?;
        let (mut problem, edges, bodies) =
            (case.problem(engine.precision), case.edges(), case.placed_bodies()?);
        if let Some(bodies) = &bodies {
            problem.probes =
                case.output.probes.iter().map(|probe| case.gauge_cell(bodies, probe.at)).collect();
        }
        let whole = Share { rows: 0..case.grid.cells[1], link: None };
        #[cfg(feature = "mpi")]
        let shared = super::ranks::open(case, (options, engine.backend), (&problem, &edges));
        #[cfg(not(feature = "mpi"))]
        let shared: Option<Result<_>> = None;
        let backend = match shared {
            Some(backend) => backend?,
            None => options.open(engine.backend, (&problem, &edges), whole, 0)?,
        };
        Ok(Self {
            case: case.clone(),
            engine,
            problem,
            backend,
            bodies,
            edges,
            edge_signals: [0.0; 4],
            now: Moment::default(),
            last_dt: 0.0,
            outset: Outset::default(),
            repairs: Repairs::default(),
            failure: None,
        })
    }

    pub(super) fn refresh_edges(&mut self, which: Conditions) -> Result<[f32; 4]> {
        inflow::refresh(&mut self.edges, (&self.case, &self.problem), &self.now, which)
    }

    /// Writes every cell to the backend, a band at a time: the initial state, or what was stored.
    fn fill(&mut self, mut stored: Option<Stored>) -> Result<()> {
        let (layout, columns) = (self.problem.layout, self.case.grid.cells[0]);
        let holds =
            self.edges.conditions.iter().any(|condition| matches!(condition, Condition::Held));
        for rows in self.bands() {
            let wanted = holds || stored.is_none();
            let initial = if wanted { self.case.initial_states(rows.clone())? } else { Vec::new() };
            inflow::hold(&mut self.edges, columns, rows.start, &initial);

            let mut records = vec![0.0; rows.len() * columns * layout.width()];
            if let Some(stored) = &mut stored {
                let kept = stored(rows.clone())?;
                for (record, kept) in
                    records.chunks_mut(layout.width()).zip(kept.chunks_exact(layout.fixed_at()))
                {
                    record[..kept.len()].copy_from_slice(kept);
                }
            } else {
                for (record, &state) in records.chunks_mut(layout.width()).zip(&initial) {
                    self.start_record(state, record);
                }
            }

            let wet = self.bodies.as_ref().map(|bodies| bodies.wet(rows.clone()));
            for (place, record) in records.chunks_mut(layout.width()).enumerate() {
                if layout.fixed {
                    let fixed = self.case.fixed([place % columns, rows.start + place / columns]);
                    record[layout.fixed_at()..][..3].copy_from_slice(&[
                        fixed.lower,
                        fixed.upper,
                        fixed.centre,
                    ]);
                }
                if let Some(wet) = &wet {
                    record[layout.flags_at()] = f64::from(wet[place] == 0.0);
                }
            }
            self.backend.write(rows, &records)?;
        }
        Ok(())
    }

    fn start_record(&mut self, state: State, record: &mut [f64]) {
        let layout = self.problem.layout;
        record[..layout.components].copy_from_slice(&state.0[..layout.components]);
        self.now.scale = std::array::from_fn(|k| self.now.scale[k].max(state[k].abs()));
        if layout.peaks
            && let Some(walls) = self.problem.scheme.walls()
        {
            let stored = State(state.0.map(|q| self.problem.precision.round(q)));
            let p = walls.fluid(stored, &self.problem.sweeps(&Moment::default(), 0.0)[0]).p;
            record[layout.peaks_at()..][..3].copy_from_slice(&[p, 0.0, p]);
        }
    }

    /// Finds the first step's signals, and how fast a shock the start of a wall could drive.
    fn survey_outset(&mut self) -> Result<()> {
        let (problem, mut outset) = (self.problem.clone(), Outset::default());
        let walls = problem.scheme.walls().filter(|_| problem.layout.flags);
        let sweeps = problem.sweeps(&self.now, 0.0);
        let mut survey = crate::scheme::Survey::default();
        self.each_wet_cell(|cell, state, fixed| {
            problem.inspect(cell, (state, [State::ZERO; 2], fixed), &sweeps, &mut survey);
            if let Some(walls) = walls {
                let fluid = walls.fluid(state, &sweeps[0]);
                if fluid.c > outset.sound_speed {
                    outset.sound_speed = fluid.c;
                    outset.shock_factor =
                        walls.wall_pressure(state, &fluid, fluid.c)[1] / fluid.c - 1.0;
                }
            }
        })?;
        if let Some(fault) = survey.fault {
            return Err(Error::Input(self.describe_fault(fault, "in the initial state")));
        }
        survey.raise(self.edge_signals);
        survey.raise(self.refresh_edges(Conditions::Timed)?);
        self.now.signals = survey.signals;
        let dt = problem.fixed_dt.unwrap_or(problem.cfl / problem.scheme.rate(survey.signals));
        self.outset = Outset { dt: if dt.is_finite() { dt } else { 0.0 }, ..outset };
        Ok(())
    }
}
