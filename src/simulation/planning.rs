//! Batches of steps among bodies whose motion is prescribed.
//!
//! The cut cells of a step depend on its length, which depends on the flow. So that the host can
//! plan ahead, the length is held for as long as the fastest signal stays in a narrow range. Every
//! backend does that, and so all take the same steps, however they are batched.

use super::stepping::Choice;
use super::{Simulation, StepRecord};
use crate::backend::{Planned, Step};
use crate::bodies::Bodies;
use crate::error::Result;
use crate::scheme::Clock;
use crate::scheme::boundaries::Condition;

/// The lower end of that range, as a fraction of the upper, which sets the step.
const LEAST_SIGNAL: f32 = 0.96;

impl Simulation {
    /// Sides that depend on the time are evaluated for each step, so nothing is planned ahead.
    fn plans_ahead(&self) -> bool {
        self.bodies.as_ref().is_some_and(Bodies::are_driven)
            && !self.boundaries.conditions.iter().any(Condition::is_timed)
    }

    /// The signals that the next step is chosen by. A range that the flow has left is centred anew.
    pub(super) fn hold(&mut self, mut signals: [f32; 4]) -> [f32; 4] {
        if self.plans_ahead() && self.problem.fixed_dt.is_none() {
            let [lower, upper] = self.valid_signals();
            if !(lower..=upper).contains(&signals[0]) {
                self.held_signal = signals[0] / LEAST_SIGNAL.sqrt();
            }
            signals[0] = self.held_signal;
        }
        signals
    }

    fn valid_signals(&self) -> [f32; 2] {
        match self.problem.fixed_dt {
            Some(dt) => [0.0, dt.recip() as f32],
            None => [LEAST_SIGNAL * self.held_signal, self.held_signal],
        }
    }

    /// Sends steps to the backend as they are planned, and then accepts those that it took.
    /// False if none could be planned; a single step then finds out why.
    pub(super) fn take_planned(
        &mut self,
        clock: &mut Clock,
        most: u64,
        records: &mut Vec<StepRecord>,
    ) -> Result<bool> {
        let bodies = self.bodies.as_ref().filter(|_| self.plans_ahead());
        let Some(mut itinerary) = bodies.map(Bodies::itinerary) else { return Ok(false) };
        let (mut ahead, mut moment, mut lengths) = (*clock, self.now, Vec::new());
        let most = most.min(self.backend.batch_steps() as u64);
        while (lengths.len() as u64) < most && ahead.remaining > 0 {
            let Ok(Choice::Step { start, ticks, dt, cuts }) = self.choose_step(moment, &ahead)
            else {
                break;
            };
            self.mid_step = true;
            let step = Step { start, dt, boundaries: &self.boundaries, cuts: cuts.as_ref() };
            let planned = Planned {
                step,
                valid_signals: self.valid_signals(),
                ghost_signals: self.least_signals(),
            };
            if !self.backend.enqueue(&planned)? {
                break;
            }
            self.bodies.iter_mut().for_each(|bodies| bodies.look_past_plan(&mut itinerary));
            ahead.remaining -= ticks;
            (moment.steps, moment.time) = (moment.steps + 1, ahead.time());
            lengths.push((ticks, dt));
        }
        self.bodies.iter_mut().for_each(|bodies| bodies.rewind(&mut itinerary));

        for (stepped, &(ticks, dt)) in
            self.backend.collect(&self.boundaries)?.into_iter().zip(&lengths)
        {
            self.bodies.iter_mut().for_each(|bodies| bodies.follow(&mut itinerary));
            clock.remaining -= ticks;
            records.push(self.take_in(stepped, clock.time(), dt)?);
        }
        self.mid_step = false;
        Ok(!lengths.is_empty())
    }
}
