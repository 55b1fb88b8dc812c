//! Records the dispatches of a step. Between MPI ranks it also stops to trade with the others.

use std::ops::Range;

use super::Gpu;
use super::program::WORKGROUP;
use crate::backend::{Pass, PassKind};
use crate::error::Result;
use crate::geometry::SweepCuts;
use crate::grid::Axis;

/// The most workgroups in one dimension of a dispatch.
const MOST_WORKGROUPS: usize = 65535;

/// Commands that are not yet submitted. Dispatches in a row share one compute pass.
pub(super) struct Recording {
    pass: Option<wgpu::ComputePass<'static>>,
    encoder: wgpu::CommandEncoder,
}

impl Recording {
    pub fn new(encoder: wgpu::CommandEncoder) -> Self {
        Self { pass: None, encoder }
    }

    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.pass = None;
        &mut self.encoder
    }

    pub fn finish(self) -> wgpu::CommandBuffer {
        drop(self.pass);
        self.encoder.finish()
    }

    pub fn dispatch(
        &mut self,
        kernel: &wgpu::ComputePipeline,
        bound: &wgpu::BindGroup,
        invocations: usize,
    ) {
        if invocations == 0 {
            return;
        }
        let begin = || self.encoder.begin_compute_pass(&Default::default()).forget_lifetime();
        let pass = self.pass.get_or_insert_with(begin);
        let workgroups = invocations.div_ceil(WORKGROUP);
        let height = workgroups.div_ceil(MOST_WORKGROUPS);
        pass.set_pipeline(kernel);
        pass.set_bind_group(0, bound, &[]);
        pass.dispatch_workgroups(workgroups.div_ceil(height) as u32, height as u32, 1);
    }
}

impl Gpu {
    /// Hands over what has been recorded, and starts afresh.
    pub(super) fn take_recording(&mut self) -> wgpu::CommandEncoder {
        std::mem::replace(self.recording.encoder(), self.device.encoder())
    }

    /// Runs `kernel` on one slab, reading the buffer `from` and writing the other.
    pub(super) fn run_on(
        &mut self,
        kernel: &str,
        slab: usize,
        (pass, from): (Pass, usize),
        invocations: usize,
    ) {
        let bound = &self.bindings.groups[&(slab, from, pass.order, pass.index)];
        self.recording.dispatch(&self.kernels[kernel], bound, invocations);
    }

    fn run_on_all(&mut self, kernel: &str, bound: (Pass, usize), invocations: usize) {
        (0..self.slabs.list.len()).for_each(|slab| self.run_on(kernel, slab, bound, invocations));
    }

    /// Samples the probes and makes the timed ghost cells, if there are any.
    pub(super) fn record_preparation(&mut self, steps: u64) {
        if self.program.preparations > 0 {
            let pass = self.problem.passes(steps)[0];
            self.run_on_all("prepare", (pass, self.slabs.current), self.program.preparations);
        }
    }

    /// The step that follows `steps` others, with the lists of each sweep if there are bodies.
    pub(super) fn record_step(&mut self, steps: u64, lists: Option<&[SweepCuts]>) -> Result<()> {
        let passes = self.problem.passes(steps);
        self.record_preparation(steps);
        self.run_on("clock", 0, (passes[0], self.slabs.current), 1);
        for pass in passes {
            match (pass.kind, lists) {
                (PassKind::Sweep, Some(lists)) => {
                    self.record_cut_sweep(pass, &lists[pass.index])?
                }
                (PassKind::Sweep, None) => self.record_sweep(pass)?,
                (PassKind::Implicit, _) => self.record_implicit_pass(pass),
            }
        }
        Ok(())
    }

    fn sweep_slabs(&mut self, pass: Pass, wanted: impl Fn(usize) -> bool) {
        let (columns, run) = (self.problem.grid.cells[0], self.program.tiling.run);
        for slab in (0..self.slabs.list.len()).filter(|&slab| wanted(slab)) {
            let rows = self.slabs.list[slab].rows.len();
            let (kernel, invocations) = match pass.axis {
                Axis::X => ("sweep_x", columns.div_ceil(run[0]) * rows),
                Axis::Y => ("sweep_y", rows.div_ceil(run[1]) * columns),
            };
            self.run_on(kernel, slab, (pass, self.slabs.current), invocations);
        }
    }

    fn record_sweep(&mut self, pass: Pass) -> Result<()> {
        let link = self.subdomain.link.clone().filter(|_| pass.axis == Axis::Y);
        if pass.axis == Axis::Y && self.slabs.halo > 0 {
            self.slabs.copy_halos(self.recording.encoder(), self.periodic[1] && link.is_none());
        }
        if let Some(link) = link {
            let (rows, halo, last) =
                (self.subdomain.rows.clone(), self.slabs.halo, self.slabs.list.len() - 1);
            let borders = [
                self.records(rows.start..rows.start + halo)?,
                self.records(rows.end - halo..rows.end)?,
            ];
            let received = link.trade(borders, &mut || {
                self.sweep_slabs(pass, |slab| slab != 0 && slab != last);
                let recorded = self.take_recording();
                self.device.queue.submit([recorded.finish()]);
            });
            let top = self.slabs.list[last].rows.len() + halo;
            for (slab, first, records) in [(0, 0, &received[0]), (last, top, &received[1])] {
                self.slabs.write(
                    &self.device,
                    &self.slabs.list[slab],
                    first..first + halo,
                    records,
                );
            }
            self.sweep_slabs(pass, |slab| slab == 0 || slab == last);
        } else {
            self.sweep_slabs(pass, |_| true);
        }
        self.slabs.current ^= 1;
        Ok(())
    }

    /// Records `fill`, which writes this rank's entries of a part of the table, and then gets the
    /// other ranks' entries.
    fn fill_table(
        &mut self,
        reals: Range<usize>,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some(link) = self.subdomain.link.clone().filter(|_| !reals.is_empty()) else {
            return fill(self);
        };
        let bytes = self.device.span(reals);
        self.recording.encoder().clear_buffer(
            &self.bindings.table,
            bytes.start,
            Some(bytes.end - bytes.start),
        );
        fill(self)?;
        let recorded = self.take_recording();
        let own = self.device.finish(
            recorded,
            &[(&self.bindings.table, bytes.clone())],
            &mut self.staging,
        )?;
        let mut numbers = self.device.decode(&own);
        link.complete(&mut numbers);
        self.device.queue.write_buffer(
            &self.bindings.table,
            bytes.start,
            &self.device.encode(&numbers),
        );
        Ok(())
    }

    fn record_cut_sweep(&mut self, pass: Pass, lists: &SweepCuts) -> Result<()> {
        let (slots, groups) = (lists.cells.len(), lists.groups.len());
        let states = slots * 4 * self.problem.layout.units();
        let (slots_at, excess_at) = (self.bindings.offsets.slots, self.bindings.offsets.excess);
        // These kernels write the buffer that holds the present state, so they are bound the other way.
        let before = (pass, self.slabs.current ^ 1);
        self.fill_table(slots_at..slots_at + states, |gpu| {
            gpu.run_on_all("gather_slots", before, slots);
            Ok(())
        })?;
        self.run_on("average_groups", 0, before, groups);
        self.run_on_all("scatter_averages", before, slots);
        self.fill_table(excess_at..excess_at + 2 * states, |gpu| gpu.record_sweep(pass))?;
        let after = (pass, self.slabs.current ^ 1);
        self.run_on("update_groups", 0, after, groups);
        self.run_on_all("scatter_updates", after, slots);
        Ok(())
    }
}
