//! Records the dispatches of a step. Between MPI ranks it also stops to trade with the others.

use super::Gpu;
use super::commands::WORKGROUP;
use super::slabs::most_cells;
use crate::backend::{Pass, PassKind};
use crate::error::Result;
use crate::geometry::SweepCuts;
use crate::grid::Axis;

impl Gpu {
    /// Runs `kernel` on one slab, reading the buffer `from` and writing the other.
    pub(super) fn run_on(
        &mut self,
        kernel: &str,
        slab: usize,
        (pass, from): (Pass, usize),
        invocations: usize,
    ) {
        let key = (slab, from, pass.order, pass.index);
        let bound = self.bindings.group(&self.device, &self.slabs, key);
        self.commands.dispatch(&self.kernels[kernel], bound, invocations.div_ceil(WORKGROUP));
    }

    pub(super) fn run_on_all(&mut self, kernel: &str, bound: (Pass, usize), invocations: usize) {
        (0..self.slabs.list.len()).for_each(|slab| self.run_on(kernel, slab, bound, invocations));
    }

    /// What comes between two steps: the probes and the changing sides, and then the clock.
    pub(super) fn record_clock(&mut self) {
        let (pass, from) = (self.problem.passes(0)[0], self.slabs.current);
        if self.program.preparations > 0 {
            self.run_on_all("prepare", (pass, from), self.program.preparations);
        }
        let bound = self.bindings.group(&self.device, &self.slabs, (0, from, 0, 0));
        self.commands.dispatch_sealing(&self.kernels["clock"], bound);
    }

    /// The step that follows `steps` others, with the lists of each sweep if there are bodies.
    pub(super) fn record_step(&mut self, steps: u64, lists: Option<&[SweepCuts]>) -> Result<()> {
        for pass in self.problem.passes(steps) {
            match (pass.kind, lists) {
                (PassKind::Sweep, Some(lists)) => {
                    self.record_cut_sweep(pass, &lists[pass.index])?
                }
                (PassKind::Sweep, None) => self.record_sweep(pass)?,
                (PassKind::Implicit, _) => self.record_implicit_pass(pass),
            }
        }
        self.record_clock();
        Ok(())
    }

    /// Submits what is recorded, and does not wait for it.
    pub(super) fn submit(&mut self) {
        self.commands.submit();
        self.recorded_cells = 0;
    }

    fn sweep_slabs(&mut self, pass: Pass, wanted: impl Fn(usize) -> bool) {
        let columns = self.problem.grid.cells[0];
        for slab in (0..self.slabs.list.len()).filter(|&slab| wanted(slab)) {
            let rows = self.slabs.list[slab].rows.len();
            // Some watchdogs time a whole submission.
            if self.recorded_cells + columns * rows > 2 * most_cells(self.problem.precision) {
                self.submit();
            }
            self.recorded_cells += columns * rows;
            let tiles = self.tuner.tiling().workgroups(pass.axis, [columns, rows]);
            let kernel = ["sweep_x", "sweep_y"][pass.axis as usize];
            self.run_on(kernel, slab, (pass, self.slabs.current), tiles * WORKGROUP);
        }
    }

    pub(super) fn record_sweep(&mut self, pass: Pass) -> Result<()> {
        let link = self.subdomain.link.clone().filter(|_| pass.axis == Axis::Y);
        if pass.axis == Axis::Y && self.slabs.halo > 0 {
            self.slabs.copy_halos(self.commands.encoder(), self.periodic[1] && link.is_none());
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
                self.submit();
            });
            let top = self.slabs.list[last].rows.len() + halo;
            for (slab, first, records) in [(0, 0, &received[0]), (last, top, &received[1])] {
                let slab = &self.slabs.list[slab];
                self.slabs.write(&mut self.commands, slab, first..first + halo, records);
            }
            self.sweep_slabs(pass, |slab| slab == 0 || slab == last);
        } else {
            self.sweep_slabs(pass, |_| true);
        }
        self.slabs.current ^= 1;
        Ok(())
    }
}
