//! The backend that keeps the state on a device and runs WGSL kernels on it.

pub(crate) mod adapters;
mod bandwidth;
mod batch;
mod bindings;
mod boundaries;
mod control;
mod device;
mod export;
mod implicit;
mod loads;
mod program;
mod recording;
mod slabs;
mod source;
#[cfg(test)]
pub(crate) mod testing;

use std::collections::HashMap;
use std::ops::Range;
use std::time::Instant;

pub(crate) use self::bandwidth::device_bandwidth;
use self::batch::Pace;
use self::bindings::Bindings;
use self::control::MOST_STEPS;
use self::device::Device;
pub(crate) use self::export::kernel_files;
use self::program::{Program, Tiling};
use self::recording::Recording;
use self::slabs::Slabs;
use super::{Backend, Batch, Problem, Step, Stepped, Subdomain};
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::scheme::Boundaries;

/// How long a batch should take: far below any watchdog, far above a read-back.
const BATCH_SECONDS: f64 = 0.05;

/// The most reals of loads that one batch brings back.
const BATCH_LOADS: usize = 1 << 21;

/// Departures from what suits the adapter, so that tests reach every path on any of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overrides {
    /// Stands for the adapter's binding limit.
    pub slab_bytes: Option<u64>,
    /// Tiles the sweeps as for a hardware GPU.
    pub as_hardware: bool,
}

struct Gpu {
    device: Device,
    problem: Problem,
    subdomain: Subdomain,
    periodic: [bool; 2],
    program: Program,
    kernels: HashMap<&'static str, wgpu::ComputePipeline>,
    slabs: Slabs,
    bindings: Bindings,
    recording: Recording,
    staging: wgpu::Buffer,
    /// The steps that fit into [`BATCH_SECONDS`], as last measured.
    batch_steps: usize,
}

pub(crate) fn open(
    adapter: &wgpu::Adapter,
    (problem, boundaries): (&Problem, &Boundaries),
    subdomain: Subdomain,
    overrides: Overrides,
) -> Result<Box<dyn Backend>> {
    let device = Device::open(adapter, problem.precision)?;
    let slabs = Slabs::new(
        &device,
        problem,
        &subdomain,
        overrides.slab_bytes.unwrap_or(device.largest_binding()),
    )?;
    let tiling = Tiling::new(problem, device.software && !overrides.as_hardware);
    let program = Program::new(problem, boundaries, tiling, slabs.halo)?;
    let bindings = Bindings::new(&device, problem, &program, &slabs)?;
    let mut kernels = HashMap::new();
    for (source, names) in program.modules() {
        let module = device.compile(source)?;
        for name in names {
            kernels.insert(name, device.kernel(&module, name, &bindings.layout)?);
        }
    }
    Ok(Box::new(Gpu {
        kernels,
        recording: Recording::new(device.encoder()),
        staging: device.staging(0)?,
        periodic: [Axis::X, Axis::Y].map(|axis| boundaries.is_periodic(axis)),
        problem: problem.clone(),
        batch_steps: 1,
        device,
        subdomain,
        program,
        slabs,
        bindings,
    }))
}

/// The bytes that the cells take on the device, apart from halo rows.
pub(crate) fn memory(problem: &Problem) -> u64 {
    let marks = 4 * problem.grid.cells[0] as u64 * u64::from(problem.layout.flags);
    (2 * slabs::row_bytes(problem) + marks).saturating_mul(problem.grid.cells[1] as u64)
}

impl Gpu {
    /// The records of these rows, once all that is recorded has run.
    fn records(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        let (mut records, mut recorded) = (Vec::new(), Some(self.take_recording()));
        for (slab, local) in self.slabs.holding(rows) {
            let encoder = recorded.take().unwrap_or_else(|| self.device.encoder());
            let bytes = self.device.finish(
                encoder,
                &self.slabs.bytes(slab, local.clone()),
                &mut self.staging,
            )?;
            self.slabs.unpack(&self.device, &bytes, local.len(), &mut records);
        }
        Ok(records)
    }
}

impl Backend for Gpu {
    fn write(&mut self, rows: Range<usize>, mut records: &[f64]) -> Result<()> {
        for (slab, local) in self.slabs.holding(rows) {
            records = self.slabs.write(&self.device, slab, local, records);
        }
        // Otherwise the queue would hold a copy of every band until the first step.
        self.device.queue.submit([]);
        self.device.wait()
    }

    fn read(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        self.records(rows)
    }

    fn step(&mut self, step: &Step) -> Result<Stepped> {
        let mut taken = self.submit(
            (&step.start, Pace::Host { dt: step.dt }),
            1,
            step.boundaries,
            step.cuts.as_slice(),
        )?;
        taken
            .pop()
            .map(|step| step.1)
            .ok_or_else(|| Error::Device("the device took no step".into()))
    }

    fn takes_batches(&self) -> bool {
        true
    }

    fn batch(&mut self, batch: &Batch) -> Result<Vec<(u64, Stepped)>> {
        let (clock, cuts) = (batch.clock, batch.cuts.as_ref().map_or(&[][..], |both| both));
        // Steps past the target do nothing, but still cost their dispatches.
        let [own, ghosts] =
            [batch.start.signals, batch.ghost_signals].map(|s| self.problem.scheme.rate(s));
        let rate = own.max(ghosts);
        let next =
            clock.next_step(rate, self.problem.cfl, self.problem.fixed_dt).unwrap_or(u64::MAX);
        let wanted = batch.most_steps.min(clock.remaining / next + 2).min(self.batch_steps as u64);
        let reals = cuts.iter().map(|cuts| loads::size(cuts)).max().unwrap_or(0);
        let steps = (wanted as usize).min(1 + BATCH_LOADS / (reals + 1));

        let (began, pace) =
            (Instant::now(), Pace::Device { clock, ghost_signals: batch.ghost_signals });
        let taken = self.submit((&batch.start, pace), steps, batch.boundaries, cuts)?;
        let fitting = (BATCH_SECONDS / began.elapsed().as_secs_f64() * taken.len() as f64) as usize;
        self.batch_steps = fitting.min(4 * self.batch_steps).clamp(1, MOST_STEPS);
        Ok(taken)
    }
}
