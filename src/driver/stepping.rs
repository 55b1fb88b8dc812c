//! Advances a simulation from one thing that must be recorded to the next.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::ledger::{Ledger, Restart};
use super::warnings::{Event, Watcher};
use super::writer::Writer;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::output::{Logs, waves};
use crate::render::moment;
use crate::simulation::Simulation;

/// A run under way. What it records depends on the steps alone, never on where batches end or
/// checkpoints fall, so that a resumed run writes the same files as an unbroken one.
pub(super) struct Stepping<'a> {
    pub case: &'a Case,
    pub simulation: Simulation,
    pub ledger: Ledger,
    pub logs: Logs<'a>,
    pub watcher: Watcher<'a>,
    /// Since when the time is not yet in the ledger's `wall_seconds`.
    pub untimed: Instant,
}

impl Stepping<'_> {
    /// Steps until the end, a failure or `stop`.
    pub fn run(&mut self, writer: &Writer, stop: &AtomicBool) -> Result<()> {
        if self.ledger.frames.is_empty() {
            self.logs.add_steps(&[self.simulation.record()?], &mut self.ledger.loads)?;
            self.record(writer, true, 0.0)?;
            self.ledger.initial_totals = self.ledger.latest_totals.clone();
        }
        let mut last_checkpoint = Instant::now();
        loop {
            let (time, steps) = (self.simulation.time(), self.simulation.steps());
            self.watcher.tell(Event::Advanced { time, steps });
            if let Some(warning) = self.case.slow_jet(steps) {
                self.watcher.warn(warning);
            }
            if time >= self.case.time.end || steps >= self.max_steps() {
                return self.checkpoint(writer);
            }
            if stop.swap(false, Ordering::Relaxed) {
                self.measure_totals()?;
                self.checkpoint(writer)?;
                return Err(Error::Interrupted(format!(
                    "interrupted after step {steps}, at {}\n\
                     help: a checkpoint was written; add --resume to the same command to go on",
                    moment(self.case, time)
                )));
            }
            if last_checkpoint.elapsed().as_secs_f64() >= self.case.output.checkpoint_seconds {
                // The totals would show a NaN, which must not replace a good checkpoint.
                self.measure_totals()?;
                self.checkpoint(writer)?;
                last_checkpoint = Instant::now();
            }
            writer.check()?;
            self.advance(writer)?;
        }
    }

    fn max_steps(&self) -> u64 {
        self.case.time.max_steps.unwrap_or(u64::MAX)
    }

    /// The steps between rows of `history.csv`. Summing a large grid costs about a step.
    fn history_steps(&self) -> u64 {
        if self.case.grid.cell_count() <= 1 << 16 { 100 } else { 1000 }
    }

    /// Takes one batch of steps, and records what is due after it.
    fn advance(&mut self, writer: &Writer) -> Result<()> {
        let (time, steps) = (self.simulation.time(), self.simulation.steps());
        let times = &self.case.output.times;
        let next_frame =
            times.get(times.partition_point(|&frame| frame <= time.max(self.ledger.passed)));
        let until = next_frame.copied().unwrap_or(self.case.time.end);
        let mut pause = (steps + 1).next_multiple_of(self.history_steps()).min(self.max_steps());
        if self.logs.wants_lines() {
            pause = pause.min(self.ledger.next_line.max(steps + 1));
        }

        let mut records = Vec::new();
        let start = Instant::now();
        let advanced = self.simulation.advance(until, pause - steps, &mut records);
        self.ledger.solver_seconds += start.elapsed().as_secs_f64();
        advanced.and(self.logs.add_steps(&records, &mut self.ledger.loads))?;

        let is_frame =
            self.simulation.time() >= until || self.simulation.steps() >= self.max_steps();
        self.record(writer, is_frame, records.last().map_or(0.0, |record| record.dt))
    }

    fn record(&mut self, writer: &Writer, is_frame: bool, dt: f64) -> Result<()> {
        let (time, steps) = (self.simulation.time(), self.simulation.steps());
        if is_frame || steps.is_multiple_of(self.history_steps()) {
            self.measure_totals()?;
            self.logs.add_totals(steps, time, dt, &self.ledger.latest_totals)?;
        }
        if self.logs.wants_lines() && (is_frame || steps >= self.ledger.next_line) {
            self.logs.add_line(
                time,
                &self.simulation.outlines(),
                &self.simulation.read_fields(0..1)?,
            )?;
            // Lines fall on whole steps, since landing on their times would change the flow.
            let steps_per_line = steps as f64 * self.case.time.end / time / waves::LINES;
            self.ledger.next_line = steps + (steps_per_line as u64).clamp(1, 1 + steps / 4);
        }
        if is_frame {
            self.logs.flush_bodies(&mut self.ledger.loads)?;
            writer.frame(&mut self.simulation)?;
            self.ledger.frames.push(time);
        }
        Ok(())
    }

    /// Brings the totals up to the last good step of a run that has failed, or makes them NaN.
    pub fn settle_totals(&mut self) {
        // Those of step 0 are on record, whatever has become of the cells.
        let is_at_start = self.simulation.steps() == 0;
        if is_at_start || (self.simulation.is_intact() && self.measure_totals().is_ok()) {
            return;
        }
        self.ledger.latest_totals.fill(f64::NAN);
        let warning = "warning: there are no final totals, since the failure left no good state\n\
                       help: history.csv has them up to the last time that they were measured";
        self.watcher.warn(warning.into());
    }

    fn measure_totals(&mut self) -> Result<()> {
        let totals = self.simulation.totals()?;
        self.ledger.latest_totals = totals.into_iter().map(|(_, total)| total).collect();
        Ok(())
    }

    fn checkpoint(&mut self, writer: &Writer) -> Result<()> {
        self.ledger.log_lengths = self.logs.lengths();
        self.ledger.warnings = self.watcher.warnings();
        self.ledger.wall_seconds +=
            std::mem::replace(&mut self.untimed, Instant::now()).elapsed().as_secs_f64();
        let header = Restart::new(self.case, self.ledger.clone(), self.simulation.progress());
        writer.checkpoint(header, self.ledger.solver_seconds, &mut self.simulation)
    }
}
