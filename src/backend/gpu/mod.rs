//! The backend that keeps the state on a device and runs WGSL kernels on it.

pub(crate) mod adapters;
mod bandwidth;
mod batch;
mod bindings;
mod boundaries;
mod commands;
mod control;
mod cuts;
mod device;
mod export;
mod failure;
mod implicit;
mod loads;
mod packing;
mod program;
mod recording;
mod slabs;
mod source;
#[cfg(test)]
pub(crate) mod testing;
mod tiling;
mod totals;

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;

pub(crate) use self::bandwidth::device_bandwidth;
use self::batch::Pending;
use self::bindings::Bindings;
use self::commands::Commands;
use self::control::{Control, Offsets};
use self::device::Device;
pub(crate) use self::export::kernel_files;
use self::program::Program;
use self::slabs::Slabs;
pub(crate) use self::tiling::Tiling;
use self::tiling::Tuner;
use super::{Backend, Batch, Planned, Problem, Snapshot, Step, Stepped, Subdomain};
use crate::error::{Error, Result};
use crate::grid::Axis;
use crate::physics::State;
use crate::scheme::Boundaries;

/// Cells pass to and from the device in copies of up to about this size.
const COPY_BYTES: u64 = 16 << 20;

/// Sweeps pass over blocks that have not been active for this many steps. After one, both buffers
/// hold their states; the second would show any change that rounding had made in the first.
const QUIET_STEPS: u32 = 2;

/// Departures from what suits the adapter, so that tests reach every path on any of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overrides {
    /// Stands for the adapter's binding limit.
    pub slab_bytes: Option<u64>,
    pub tiling: Option<Tiling>,
    /// Sweeps even the tiles in which the gas is uniform.
    pub skips_nothing: bool,
}

struct Gpu {
    device: Device,
    problem: Problem,
    subdomain: Subdomain,
    periodic: [bool; 2],
    program: Program,
    kernels: HashMap<&'static str, wgpu::ComputePipeline>,
    quiet_steps: u32,
    tuner: Tuner,
    slabs: Slabs,
    bindings: Bindings,
    offsets: Offsets,
    commands: Commands,
    /// The cells of the sweeps that are recorded and not yet submitted.
    recorded_cells: usize,
    /// The bytes of cells that have been uploaded since the last wait.
    uploaded_bytes: u64,
    /// Numbers the steps for the record of active blocks, which a write makes void.
    steps_since_write: u64,
    /// The steps of the next batch, as last measured.
    batch_steps: usize,
    planned: Option<Pending>,
}

pub(crate) fn open(
    adapter: &wgpu::Adapter,
    (problem, boundaries): (&Problem, &Boundaries),
    subdomain: Subdomain,
    overrides: Overrides,
) -> Result<Box<dyn Backend>> {
    let device = Device::open(adapter, problem.precision)?;
    let limit = overrides.slab_bytes.unwrap_or(device.largest_binding());
    let slabs = Slabs::new(&device, problem, &subdomain, limit)?;
    let tuner = match overrides.tiling {
        Some(tiling) => Tuner::fixed(tiling),
        None if device.software => Tuner::fixed(Tiling::for_software(problem)),
        None if problem.grid.dimensions == 1 => Tuner::fixed(Tiling::for_hardware(problem)),
        None => Tuner::searching(Tiling::for_hardware(problem)),
    };
    let program = Program::new(problem, boundaries, (subdomain.rows.clone(), slabs.halo));
    let control = device.buffer("control", Control::blocks_at() + 4 * program.blocks as u64)?;
    let mut commands = Commands::new(&device, control.clone())?;
    let bindings = Bindings::new((&device, &mut commands), (problem, &program), &slabs, control)?;
    let mut entries = Vec::new();
    for (source, names) in program.modules(tuner.tiling())? {
        let module = device.compile(&source)?;
        entries.extend(names.into_iter().map(|name| (name, module.clone())));
    }
    let compile = |(name, module)| Ok((name, device.kernel(&module, name, &bindings.layout)?));
    let kernels = entries.into_par_iter().with_max_len(1).map(compile).collect::<Result<_>>()?;
    Ok(Box::new(Gpu {
        periodic: [Axis::X, Axis::Y].map(|axis| boundaries.is_periodic(axis)),
        problem: problem.clone(),
        kernels,
        quiet_steps: if overrides.skips_nothing { u32::MAX } else { QUIET_STEPS },
        offsets: Offsets::default(),
        recorded_cells: 0,
        uploaded_bytes: 0,
        steps_since_write: 0,
        batch_steps: 1,
        planned: None,
        device,
        subdomain,
        program,
        tuner,
        slabs,
        bindings,
        commands,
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
        let bytes = self.commands.read(&self.slabs.parts(rows.clone()))?;
        Ok(self.slabs.packing.unpack(&bytes, rows.len(), 0..rows.len()))
    }
}

impl Backend for Gpu {
    fn write(&mut self, rows: Range<usize>, mut records: &[f64]) -> Result<()> {
        self.steps_since_write = 0;
        self.uploaded_bytes += rows.len() as u64 * slabs::row_bytes(&self.problem);
        for (slab, local) in self.slabs.holding(rows) {
            records = self.slabs.write(&mut self.commands, slab, local, records);
        }
        // Otherwise the host would hold a copy of every band until the first step.
        if self.uploaded_bytes >= COPY_BYTES {
            self.uploaded_bytes = 0;
            self.commands.read(&[])?;
        }
        self.device.check()
    }

    fn read(&mut self, rows: Range<usize>) -> Result<Vec<f64>> {
        self.records(rows)
    }

    fn read_cells(&mut self, cells: &[[usize; 2]], _: &Problem) -> Result<Vec<f64>> {
        let bytes = self.commands.read(&self.slabs.parts_of_cells(cells))?;
        Ok(self.slabs.packing.unpack_cells(&bytes, cells.len(), 0..cells.len()))
    }

    fn snapshot_rows(&self) -> Option<usize> {
        Some((2 * COPY_BYTES / slabs::row_bytes(&self.problem)).max(1) as usize)
    }

    fn snapshot(&mut self, rows: Range<usize>) -> Result<Snapshot> {
        let bytes = self.commands.read_in_place(&self.slabs.parts(rows.clone()))?;
        let packing = self.slabs.packing.clone();
        Ok(Snapshot::Packed(Box::new(move |part| packing.unpack(&bytes, rows.len(), part))))
    }

    fn sum(&mut self) -> Result<Option<State>> {
        self.kernels.contains_key("sum_columns").then(|| self.sum_slabs()).transpose()
    }

    fn step(&mut self, step: &Step) -> Result<Stepped> {
        let planned = Planned { step: *step, valid_signals: [0.0; 2], ghost_signals: [0.0; 4] };
        let pending = self.record_first(&planned, 1)?;
        let taken = self.read_back(pending, step.boundaries)?.pop();
        taken.map(|step| step.1).ok_or_else(|| Error::Device("the device took no step".into()))
    }

    fn batch_steps(&self) -> usize {
        self.batch_steps
    }

    fn batch(&mut self, batch: &Batch) -> Result<Vec<(u64, Stepped)>> {
        let pending = self.record_batch(batch)?;
        self.read_back(pending, batch.boundaries)
    }

    fn enqueue(&mut self, planned: &Planned) -> Result<bool> {
        let (pending, accepted) = match self.planned.take() {
            None => (self.record_first(planned, usize::MAX)?, true),
            Some(mut pending) => {
                let accepted = self.record_next(&planned.step, &mut pending)?;
                (pending, accepted)
            }
        };
        self.planned = Some(pending);
        // The device takes this step while the host plans the next.
        self.submit();
        Ok(accepted)
    }

    fn collect(&mut self, boundaries: &Boundaries) -> Result<Vec<Stepped>> {
        let Some(pending) = self.planned.take() else { return Ok(Vec::new()) };
        Ok(self.read_back(pending, boundaries)?.into_iter().map(|step| step.1).collect())
    }
}
