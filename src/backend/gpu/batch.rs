//! A batch of steps: what goes up to the device before it, and what comes down after.

use std::sync::Arc;
use std::time::Instant;

use super::control::{
    Control, DT_AT, GHOSTS_AT, MOST_STEPS, SCALE_AT, SIGNALS_AT, SPAN_AT, TIME_AT, words,
};
use super::{Gpu, loads};
use crate::backend::{Batch, Moment, Planned, Step, Stepped};
use crate::error::Result;
use crate::geometry::StepCuts;
use crate::physics::State;
use crate::scheme::Boundaries;
use crate::scheme::boundaries::{Condition, OpenFace};

/// How long a batch should take: short enough to answer an interrupt, far above a read-back.
const BATCH_SECONDS: f64 = 0.05;

/// The most reals of loads that one batch brings back.
const BATCH_LOADS: usize = 1 << 21;

/// The steps that are recorded or running, and not yet read back.
pub(super) struct Pending {
    began: Instant,
    /// Which buffer held the state before them.
    current: usize,
    /// For each step.
    lists: Vec<Option<Arc<StepCuts>>>,
    /// How many steps the table has room for.
    room: usize,
}

impl Gpu {
    /// Starts a batch of at most `steps` steps, each of which leaves this many reals of loads.
    fn pending(&self, steps: usize, loads: usize) -> Pending {
        let room = steps.min(self.batch_steps).min(1 + BATCH_LOADS / (loads + 1));
        Pending { began: Instant::now(), current: self.slabs.current, lists: Vec::new(), room }
    }

    fn upload_reals(&mut self, first: usize, reals: &[f64]) {
        let offset = self.device.span(0..first).end;
        self.commands.upload(&self.bindings.table, offset, &self.device.encode(reals));
    }

    /// `header` lacks only the scale, and `control` only what is the same for every pace.
    fn upload_start(
        &mut self,
        (start, boundaries): (&Moment, &Boundaries),
        mut header: [f64; GHOSTS_AT],
        control: Control,
    ) -> Result<()> {
        if self.steps_since_write == 0 {
            self.commands.encoder().clear_buffer(
                &self.bindings.control,
                Control::blocks_at(),
                None,
            );
        }
        let control = Control {
            at: self.offsets,
            fresh: (start.steps == 0).into(),
            earlier_steps: self.steps_since_write as u32,
            quiet_steps: self.quiet_steps,
            run_y: self.tuner.tiling().run[1] as u32,
            ..control
        };
        control.upload(&mut self.commands, &self.bindings.control)?;
        header[SCALE_AT..][..State::LEN].copy_from_slice(&start.scale.0);
        self.upload_reals(0, &header);
        // A device that keeps its own time also evaluates the sides that depend on it.
        let is_timed = || boundaries.conditions.iter().any(Condition::is_timed);
        if self.steps_since_write == 0 || control.forced != 0 && is_timed() {
            let padded = |state: &State| state.0.into_iter().take(4 * self.problem.layout.units());
            let ghosts: Vec<f64> = boundaries.data.iter().flat_map(padded).collect();
            self.upload_reals(GHOSTS_AT, &ghosts);
        }
        self.upload_reals(self.program.memory.start, boundaries.memory.as_flattened());
        Ok(())
    }

    /// Records steps whose lengths the device chooses.
    pub(super) fn record_batch(&mut self, batch: &Batch) -> Result<Pending> {
        let (clock, cuts) = (batch.clock, batch.cuts.as_ref().map_or(&[][..], |both| both));
        // Steps past the target do nothing, but still cost their dispatches.
        let [own, ghosts] =
            [batch.start.signals, batch.ghost_signals].map(|s| self.problem.scheme.rate(s));
        let next = clock.next_step(own.max(ghosts), self.problem.cfl, self.problem.fixed_dt);
        let wanted = batch.most_steps.min(clock.remaining / next.unwrap_or(u64::MAX) + 2);
        let loads = cuts.iter().map(|cuts| loads::size(cuts)).max().unwrap_or(0);
        let mut pending = self.pending(wanted.min(MOST_STEPS as u64) as usize, loads);
        self.accept_lists(cuts, pending.room, loads)?;

        let mut header = [0.0; GHOSTS_AT];
        header[SPAN_AT] = clock.span;
        let fixed_dt = self.problem.fixed_dt.unwrap_or(0.0).min(2.0 * clock.span);
        let control = Control {
            signals: batch.start.signals,
            ghost_signals: batch.ghost_signals,
            remaining: words(clock.remaining),
            total: words(clock.ticks(clock.target)),
            fixed_ticks: words(clock.ticks(fixed_dt)),
            ..Control::default()
        };
        self.upload_start((&batch.start, batch.boundaries), header, control)?;
        self.record_clock();
        for step in 0..pending.room {
            let lists = step.checked_rem(cuts.len()).map(|turn| Arc::clone(cuts[turn]));
            let sweeps = lists.as_ref().map(|cuts| &*cuts.sweeps);
            self.record_step(batch.start.steps + step as u64, sweeps)?;
            pending.lists.push(lists);
        }
        Ok(pending)
    }

    /// Records the first of up to `most` steps whose lengths the host chooses.
    pub(super) fn record_first(&mut self, planned: &Planned, most: usize) -> Result<Pending> {
        let Planned { step, valid_signals, ghost_signals } = *planned;
        let needed = step.cuts.map_or(0, |cuts| loads::size(cuts));
        // Later steps may cut more cells.
        let loads = if most > 1 { needed + needed / 2 + 256 } else { needed };
        let mut pending = self.pending(most, loads);
        self.accept_lists(step.cuts.as_slice(), pending.room, loads)?;

        let mut header = [0.0; GHOSTS_AT];
        (header[TIME_AT], header[DT_AT]) = (step.start.time, step.dt);
        header[SIGNALS_AT..].copy_from_slice(&step.start.signals.map(f64::from));
        let control =
            Control { forced: 1, taken: 1, valid_signals, ghost_signals, ..Control::default() };
        self.upload_start((&step.start, step.boundaries), header, control)?;
        self.record_step(step.start.steps, step.cuts.map(|cuts| &*cuts.sweeps))?;
        pending.lists.push(step.cuts.cloned());
        Ok(pending)
    }

    /// Records another such step, unless the batch has no room for its loads.
    pub(super) fn record_next(&mut self, step: &Step, pending: &mut Pending) -> Result<bool> {
        let loads = self.offsets.loads_per_step as usize;
        let outgrown = step.cuts.is_some_and(|cuts| loads::size(cuts) > loads);
        if outgrown || pending.lists.len() == pending.room {
            return Ok(false);
        }
        self.accept_lists(step.cuts.as_slice(), pending.room, loads)?;
        self.offsets.upload(&mut self.commands, &self.bindings.control)?;
        const _: () = assert!(DT_AT == TIME_AT + 1);
        self.upload_reals(TIME_AT, &[step.start.time, step.dt]);
        self.record_step(step.start.steps, step.cuts.map(|cuts| &*cuts.sweeps))?;
        pending.lists.push(step.cuts.cloned());
        Ok(true)
    }

    /// Waits for the pending steps, and returns those that the device took. Each comes with the
    /// ticks that remain after it, if the device kept the time.
    pub(super) fn read_back(
        &mut self,
        pending: Pending,
        boundaries: &Boundaries,
    ) -> Result<Vec<(u64, Stepped)>> {
        let (steps, state) = (pending.lists.len(), 4 * self.problem.layout.units());
        let (loads_at, samples_at) = (self.offsets.loads as usize, self.program.samples.start);
        let (loads_each, samples_each) =
            (self.offsets.loads_per_step as usize, self.problem.probes.len() * (state + 1));
        let (device, table, logged) =
            (&self.device, &self.bindings.table, Control::size_with_log(steps));
        let bytes = self.commands.read(&[
            (&self.bindings.control, 0..logged),
            (table, device.span(loads_at..loads_at + steps * loads_each)),
            (table, device.span(samples_at..samples_at + steps * samples_each)),
            (table, device.span(self.program.memory.clone())),
        ])?;
        let (control, log) = Control::from_bytes(&bytes[..logged as usize])?;
        // Every pass moves the state to the other buffer.
        self.slabs.current = (pending.current + log.len() * self.problem.passes(0).len()) % 2;
        (self.recorded_cells, self.steps_since_write) =
            (0, self.steps_since_write + log.len() as u64);

        let numbers = device.decode(&bytes[logged as usize..]);
        let (loads, samples) = numbers.split_at(steps * loads_each);
        let (samples, memory) = samples.split_at(steps * samples_each);
        let sample =
            |numbers: &[f64]| (numbers[state] != 0.0).then(|| self.problem.layout.state(numbers));
        let mut taken: Vec<_> =
            log.into_iter().map(|remaining| (remaining, Stepped::default())).collect();
        for (step, (_, stepped)) in taken.iter_mut().enumerate() {
            if let Some(cuts) = &pending.lists[step] {
                loads::read(&loads[step * loads_each..][..loads_each], cuts, stepped);
            }
            stepped.probes = samples[step * samples_each..][..samples_each]
                .chunks(state + 1)
                .map(sample)
                .collect();
        }
        if let Some((_, last)) = taken.last_mut() {
            last.reduction = control.reduction(self.problem.grid.cells[0]);
            let held = |(face, &kept): (&OpenFace, &[f64; 2])| {
                if self.subdomain.rows.contains(&face.cell[1]) { kept } else { [0.0; 2] }
            };
            last.memory = boundaries.open.iter().zip(memory.as_chunks().0).map(held).collect();
        }

        let seconds = pending.began.elapsed().as_secs_f64();
        let fitting = (BATCH_SECONDS / seconds * taken.len() as f64) as usize;
        // A plan that was cut short has wasted the host's time, and the next may be too.
        let was_cut = control.forced != 0 && taken.len() < steps;
        let longest = if was_cut { taken.len() + 1 } else { 4 * self.batch_steps };
        self.batch_steps = fitting.min(longest).clamp(1, MOST_STEPS);
        self.tuner.observe(seconds, taken.len());
        Ok(taken)
    }
}
