//! The time loop: choose a step, move the bodies, sweep, and take in what the sweep found.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::ghosts::Conditions;
use super::{Simulation, StepRecord};
use crate::backend::{Batch, Moment, Step, Stepped};
use crate::bodies::{Bodies, StepLimit};
use crate::error::{Error, Result};
use crate::geometry::StepCuts;
use crate::physics::State;
use crate::scheme::{Clock, Stall, power_of_two_below};

/// How long [`Simulation::advance`] keeps its caller from progress reports and interrupts.
const PATIENCE: Duration = Duration::from_millis(100);

/// The next step, or why none can be taken at this rate.
pub(super) enum Choice {
    Step { start: Moment, ticks: u64, dt: f64, cuts: Option<Arc<StepCuts>> },
    Stalled(Stall, f64),
}

impl Simulation {
    /// Steps until the time is exactly `time`. Does nothing if it has been reached already.
    pub fn advance_to(&mut self, time: f64) -> Result<()> {
        if !time.is_finite() {
            return Err(Error::Input(format!("cannot advance to the time {time}")));
        }
        while self.now.time < time {
            self.advance(time, u64::MAX, &mut Vec::new())?;
        }
        Ok(())
    }

    /// Takes `count` steps, or fewer if the case's end time comes first.
    pub fn advance_by(&mut self, count: u64) -> Result<()> {
        let last = self.now.steps.saturating_add(count);
        while self.now.steps < last && self.now.time < self.case.time.end {
            self.advance(self.case.time.end, last - self.now.steps, &mut Vec::new())?;
        }
        Ok(())
    }

    /// Takes one batch of at most `steps` steps (fewer if that would take long), landing exactly on
    /// `until`. Records of the steps taken are appended even when a later one fails.
    pub(crate) fn advance(
        &mut self,
        until: f64,
        steps: u64,
        records: &mut Vec<StepRecord>,
    ) -> Result<()> {
        if let Some(failure) = &self.failure {
            return Err(Error::Run(failure.clone()));
        }
        if until <= self.now.time || steps == 0 {
            return Ok(());
        }
        let target = until.min(self.horizon()).min(self.schedule.next_stop(self.now.time));
        let mut clock = Clock::new(self.now.time, target);
        let outcome = match self.take_batch(&mut clock, steps, records) {
            Ok(false) => self.take_steps(&mut clock, steps, records),
            other => other.map(drop),
        };
        outcome.inspect_err(|error| self.failure = Some(error.to_string()))
    }

    /// A clock's ticks scale with its target. So that an end time set far off, beside `max_steps`,
    /// does not make them coarse, no target lies more than millions of steps ahead.
    fn horizon(&self) -> f64 {
        let mut horizon = power_of_two_below(self.outset.dt) * f64::from(1 << 24);
        if horizon == 0.0 {
            return f64::INFINITY;
        }
        while horizon <= self.now.time {
            horizon *= 16.0;
        }
        horizon
    }

    /// The signals of the sides that never change, and those that the others are about to have.
    pub(super) fn least_signals(&self) -> [f32; 4] {
        let coming = self.schedule.signals(self.now.time);
        std::array::from_fn(|k| self.ghost_signals[k].max(coming[k]))
    }

    /// The lists for the step from `start`, and the length that the bodies allow it.
    fn plan(
        &mut self,
        start: &Moment,
        gas: f64,
        clock: &Clock,
    ) -> Result<Option<(f64, Arc<StepCuts>)>> {
        let Some(bodies) = &mut self.bodies else { return Ok(None) };
        let limit = StepLimit {
            gas,
            remaining: clock.duration(clock.remaining),
            // A step that the case fixes gives way only where it would be unstable.
            cfl: self.problem.fixed_dt.map_or(self.problem.cfl, |_| 1.0),
            sound_speed: self.outset.sound_speed,
            shock_factor: self.outset.shock_factor,
            density: self.outset.density,
        };
        let first = self.problem.passes(start.steps)[0].axis;
        bodies.plan(start.time, limit, first).map(Some).map_err(Error::Run)
    }

    /// Chooses the step from `start`, where `clock` stands, and has the bodies plan it.
    pub(super) fn choose_step(&mut self, mut start: Moment, clock: &Clock) -> Result<Choice> {
        for signals in [self.least_signals(), self.refresh_ghost_data(Conditions::Timed)?] {
            start.signals = std::array::from_fn(|k| start.signals[k].max(signals[k]));
        }
        let signals = self.hold(start.signals);
        let rate = self.problem.scheme.rate(signals);
        let mut ticks = match clock.next_step(rate, self.problem.cfl, self.problem.fixed_dt) {
            Ok(ticks) => ticks,
            Err(stall) => return Ok(Choice::Stalled(stall, rate)),
        };
        let mut dt = clock.duration(ticks);
        // Bodies are told the step that the gas would take, even if the target cuts it short.
        let free = self.problem.fixed_dt.unwrap_or(self.problem.cfl / rate);
        let gas = if ticks == clock.remaining && free.is_finite() { dt.max(free) } else { dt };
        let planned = self.plan(&start, gas, clock)?;
        if let Some((allowed, _)) = planned.as_ref().filter(|planned| planned.0 < dt) {
            (dt, ticks) = (*allowed, clock.ticks(*allowed).min(ticks));
            if let Err(stall) = clock.next_step(0.0, 1.0, Some(dt)) {
                return Ok(Choice::Stalled(stall, self.problem.cfl / dt));
            }
        }
        Ok(Choice::Step { start, ticks, dt, cuts: planned.map(|planned| planned.1) })
    }

    /// Steps whose lengths the host chooses, one by one.
    fn take_steps(
        &mut self,
        clock: &mut Clock,
        most: u64,
        records: &mut Vec<StepRecord>,
    ) -> Result<()> {
        let began = Instant::now();
        for _ in 0..most {
            let (start, ticks, dt, cuts) = match self.choose_step(self.now, clock)? {
                Choice::Step { start, ticks, dt, cuts } => (start, ticks, dt, cuts),
                Choice::Stalled(stall, rate) => return Err(self.stalled(stall, rate)),
            };
            self.mid_step = true;
            let step = Step { start, dt, boundaries: &self.boundaries, cuts: cuts.as_ref() };
            let stepped = self.backend.step(&step)?;
            clock.remaining -= ticks;
            records.push(self.take_in(stepped, clock.time(), dt)?);
            self.mid_step = false;
            if clock.remaining == 0 || began.elapsed() > PATIENCE {
                break;
            }
        }
        Ok(())
    }

    /// Steps that the backend takes without waiting for the host. False if it cannot.
    fn take_batch(
        &mut self,
        clock: &mut Clock,
        most_steps: u64,
        records: &mut Vec<StepRecord>,
    ) -> Result<bool> {
        if self.backend.batch_steps() == 0 {
            return Ok(false);
        }
        if self.bodies.as_ref().is_some_and(Bodies::moves) {
            return self.take_planned(clock, most_steps, records);
        }
        let (start, whole) = (self.now, clock.duration(clock.remaining));
        let second = Moment { steps: start.steps + 1, ..start };
        let lists = self.plan(&start, whole, clock)?.zip(self.plan(&second, whole, clock)?);
        let cuts = lists.as_ref().map(|(first, second)| [&first.1, &second.1]);
        let batch = Batch {
            start,
            clock: *clock,
            most_steps,
            boundaries: &self.boundaries,
            ghost_signals: self.least_signals(),
            cuts,
        };
        self.mid_step = true;
        let taken = self.backend.batch(&batch)?;
        self.mid_step = !taken.is_empty();
        // The device declined to step, so the host looks for the reason.
        if taken.is_empty() {
            return self.take_steps(clock, 1, records).map(|()| true);
        }
        for (remaining, stepped) in taken {
            let dt = clock.duration(clock.remaining - remaining);
            self.plan(&{ self.now }, dt, clock)?;
            clock.remaining = remaining;
            records.push(self.take_in(stepped, clock.time(), dt)?);
        }
        self.mid_step = false;
        Ok(true)
    }

    /// Accepts a step that ended at `time`, unless it went wrong.
    pub(super) fn take_in(&mut self, stepped: Stepped, time: f64, dt: f64) -> Result<StepRecord> {
        self.repairs.floors += stepped.reduction.floors;
        self.repairs.fallbacks += stepped.reduction.fallbacks;
        for (sum, added) in self.reported.added.iter_mut().zip(&stepped.reduction.added) {
            sum.merge(added);
        }
        self.reported.tension = self.reported.tension.max(stepped.reduction.tension);
        if let Some(fault) = stepped.reduction.fault {
            let name = self.case.model.coordinates()[2];
            let moment = format!("in step {}, at {name} = {time:?}", self.now.steps + 1);
            return Err(Error::Run(self.describe_fault(fault, &moment)));
        }
        // A device may assume that NaN never occurs, and so miss one.
        let probed = stepped.probes.iter().flatten().flat_map(|state| state.0);
        if !stepped.loads.iter().map(|load| load.pressure).chain(probed).all(f64::is_finite) {
            self.require_finite_cells()?;
        }
        if let Some(bodies) = &mut self.bodies {
            bodies.finish(&stepped.loads);
            for added in stepped.pocket_repairs.iter().filter(|added| added.0 != State::ZERO.0) {
                self.repairs.pockets += 1;
                for (name, k) in self.case.model.totals() {
                    match name {
                        "mass" => self.repairs.mass += self.case.grid.unit_volume() * added[k],
                        "energy" => self.repairs.energy += self.case.grid.unit_volume() * added[k],
                        _ => {}
                    }
                }
            }
        }
        (self.now.time, self.now.signals, self.last_dt) = (time, stepped.reduction.signals, dt);
        self.now.steps += 1;
        if !stepped.memory.is_empty() {
            self.boundaries.memory = stepped.memory;
        }
        Ok(self.record_of(&stepped.probes))
    }
}
