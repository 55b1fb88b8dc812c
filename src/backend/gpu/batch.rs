//! One submission of steps: what goes up to the device before it, and what comes down after.

use std::sync::Arc;

use super::Gpu;
use super::control::{Control, DT_AT, GHOSTS_AT, SCALE_AT, SIGNALS_AT, SPAN_AT, TIME_AT, words};
use crate::backend::{Moment, Stepped};
use crate::error::{Error, Result};
use crate::geometry::StepCuts;
use crate::physics::State;
use crate::scheme::boundaries::OpenFace;
use crate::scheme::{Boundaries, Clock};

/// Who chooses the length of the steps.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    Device { clock: Clock, ghost_signals: [f32; 4] },
    Host { dt: f64 },
}

impl Gpu {
    fn upload(&mut self, start: &Moment, pace: Pace, boundaries: &Boundaries) -> Result<()> {
        let (device, offsets) = (&self.device, self.bindings.offsets);
        let mut header = [0.0; SIGNALS_AT];
        header[SCALE_AT..][..State::LEN].copy_from_slice(&start.scale.0);
        let mut control = Control {
            fresh: (start.steps == 0).into(),
            signals: start.signals,
            slots_at: offsets.slots as u32,
            excess_at: offsets.excess as u32,
            transfers_at: offsets.transfers as u32,
            loads_at: offsets.loads as u32,
            loads_per_step: offsets.loads_per_step as u32,
            ..Control::default()
        };
        match pace {
            Pace::Device { clock, ghost_signals } => {
                header[SPAN_AT] = clock.span;
                control.ghost_signals = ghost_signals;
                control.remaining = words(clock.remaining);
                control.total = words(clock.ticks(clock.target));
                control.fixed_ticks =
                    words(clock.ticks(self.problem.fixed_dt.unwrap_or(0.0).min(2.0 * clock.span)));
            }
            Pace::Host { dt } => {
                (header[TIME_AT], header[DT_AT], control.forced) = (start.time, dt, 1)
            }
        }
        device.queue.write_buffer(&self.bindings.control, 0, &control.bytes()?);
        device.queue.write_buffer(&self.bindings.table, 0, &device.encode(&header));
        if std::mem::take(&mut self.bindings.blank) {
            let padded = |state: &State| state.0.into_iter().take(4 * self.problem.layout.units());
            let ghosts: Vec<f64> = boundaries.data.iter().flat_map(padded).collect();
            device.queue.write_buffer(
                &self.bindings.table,
                device.span(0..GHOSTS_AT).end,
                &device.encode(&ghosts),
            );
        }
        if !boundaries.memory.is_empty() {
            let (at, memory) =
                (device.span(self.program.memory.clone()), boundaries.memory.as_flattened());
            device.queue.write_buffer(&self.bindings.table, at.start, &device.encode(memory));
        }
        Ok(())
    }

    /// Submits `steps` steps and waits for those that the device takes. `cuts` is empty without
    /// bodies; otherwise the steps use its lists in rotation.
    pub(super) fn submit(
        &mut self,
        (start, pace): (&Moment, Pace),
        steps: usize,
        boundaries: &Boundaries,
        cuts: &[&Arc<StepCuts>],
    ) -> Result<Vec<(u64, Stepped)>> {
        let (state, samples_at) = (4 * self.problem.layout.units(), self.program.samples.start);
        let lists_of = |step: usize| step.checked_rem(cuts.len()).map(|turn| cuts[turn]);
        self.bindings.accept_lists(
            (&self.device, &self.slabs),
            cuts,
            [self.program.samples.end, state],
            steps,
        )?;
        self.upload(start, pace, boundaries)?;
        let current = self.slabs.current;
        for step in 0..steps {
            self.record_step(start.steps + step as u64, lists_of(step).map(|cuts| &*cuts.sweeps))?;
        }
        self.record_preparation(start.steps + steps as u64);

        let (offsets, recorded) = (self.bindings.offsets, self.take_recording());
        let (loads_each, samples_each) =
            (offsets.loads_per_step, self.problem.probes.len() * (state + 1));
        let (device, table, logged) =
            (&self.device, &self.bindings.table, Control::size_with_log(steps));
        let parts = [
            (&self.bindings.control, 0..logged as u64),
            (table, device.span(offsets.loads..offsets.loads + steps * loads_each)),
            (table, device.span(samples_at..samples_at + steps * samples_each)),
            (table, device.span(self.program.memory.clone())),
        ];
        let bytes = device.finish(recorded, &parts, &mut self.staging)?;
        let (control, log) = Control::from_bytes(&bytes[..logged])?;
        // A driver that gives up on long work may return quietly, having done only part of it.
        if log.len() < steps && control.stopped == 0 {
            return Err(Error::Device(format!(
                "the device ran only {} of {steps} steps",
                log.len()
            )));
        }
        // Every pass moves the state to the other buffer.
        self.slabs.current = (current + log.len() * self.problem.passes(0).len()) % 2;

        let numbers = device.decode(&bytes[logged..]);
        let (loads, samples) = numbers.split_at(steps * loads_each);
        let (samples, memory) = samples.split_at(steps * samples_each);
        let sample =
            |numbers: &[f64]| (numbers[state] != 0.0).then(|| self.problem.layout.state(numbers));
        let mut taken: Vec<_> =
            log.into_iter().map(|remaining| (remaining, Stepped::default())).collect();
        for (step, (_, stepped)) in taken.iter_mut().enumerate() {
            if let Some(cuts) = lists_of(step) {
                super::loads::read(&loads[step * loads_each..][..loads_each], cuts, stepped);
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
        Ok(taken)
    }
}
