//! The cut cells of a step on the device: their lists, their room in the table, and their
//! dispatches. The kernels are in `backend/cuts.wgsl`.

use std::ops::Range;
use std::sync::Arc;

use super::Gpu;
use super::control::Offsets;
use crate::backend::Pass;
use crate::error::{Error, Result};
use crate::geometry::{Group, Pocket, StepCuts, SweepCuts};
use crate::physics::Shaders;
use crate::scheme::cut::{MAX_EXPANSION, WALL_COOLING_CAP};

/// How many loop rounds lavapipe lets one invocation make; it ends them silently after that.
const SOFTWARE_ROUNDS: usize = 65535;

/// Adds what a case with bodies needs to `shaders`, and returns its kernels.
pub(super) fn add_to(shaders: &mut Shaders, one_slab: bool) -> Vec<&'static str> {
    shaders
        .reals
        .extend([("WALL_COOLING_CAP", WALL_COOLING_CAP), ("MAX_EXPANSION", MAX_EXPANSION)]);
    shaders.counts.extend([
        ("SEALED", Pocket::Sealed as u32),
        ("VENTED", Pocket::Vented as u32),
        ("LOAD_REALS", super::loads::LOAD_REALS as u32),
    ]);
    shaders.files.extend(["scheme/cut_lists.wgsl", "scheme/cut.wgsl", "backend/cuts.wgsl"]);
    let mut kernels = vec!["average_groups", "update_groups"];
    if !one_slab {
        kernels.extend(["gather_slots", "scatter_averages", "scatter_updates"]);
    }
    kernels
}

impl Gpu {
    /// Uploads those of these lists that are new, and makes room in the table for their values,
    /// after `loads_per_step` reals for each of `steps` steps.
    pub(super) fn accept_lists(
        &mut self,
        all: &[&Arc<StepCuts>],
        steps: usize,
        loads_per_step: usize,
    ) -> Result<()> {
        for &cuts in all {
            if self.bindings.holds(cuts) {
                continue;
            }
            let is_huge = |g: &Group| 5 * g.cells.len() + 2 * g.pieces.len() >= SOFTWARE_ROUNDS;
            if self.device.software && cuts.sweeps.iter().flat_map(|s| &s.groups).any(is_huge) {
                let refusal = "one merged group of cut cells is too large for a software adapter";
                return Err(Error::Device(format!("{refusal}\nhelp: use --backend cpu")));
            }
            self.bindings.upload_lists(&self.device, &mut self.commands, cuts)?;
        }

        let sweeps = all.iter().flat_map(|cuts| &cuts.sweeps);
        let cells = sweeps.map(|sweep| sweep.cells.len()).max().unwrap_or(0);
        let panels = all.iter().map(|cuts| cuts.panels.len()).max().unwrap_or(0);
        let (state, mut end) = (4 * self.problem.layout.units(), self.program.samples.end);
        let mut take = |reals: usize| {
            end += reals;
            (end - reals) as u32
        };
        self.offsets = Offsets {
            loads: take(steps * loads_per_step),
            loads_per_step: loads_per_step as u32,
            slots: take(cells * state),
            excess: take(2 * cells * state),
            transfers: take(panels * (state + 1)),
        };
        self.bindings.reserve(&self.device, &mut self.commands, end)
    }

    /// Records `fill`, which writes this rank's entries among `count` reals of the table, and then
    /// gets the other ranks' entries.
    fn fill_table(
        &mut self,
        (start, count): (u32, usize),
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some(link) = self.subdomain.link.clone().filter(|_| count > 0) else {
            return fill(self);
        };
        let Range { start, end } = self.device.span(start as usize..start as usize + count);
        let table = self.bindings.table.clone();
        self.commands.encoder().clear_buffer(&table, start, Some(end - start));
        fill(self)?;
        let mut numbers = self.device.decode(&self.commands.read(&[(&table, start..end)])?);
        link.complete(&mut numbers);
        self.commands.upload(&table, start, &self.device.encode(&numbers));
        Ok(())
    }

    /// On one slab a group fetches and stores its own cells. On several its members may lie in
    /// different buffers, so each slab carries its cells to their slots and back.
    pub(super) fn record_cut_sweep(&mut self, pass: Pass, lists: &SweepCuts) -> Result<()> {
        let (slots, groups) = (lists.cells.len(), lists.groups.len());
        let states = slots * 4 * self.problem.layout.units();
        // These kernels write the buffer that holds the present state, so they are bound the other way.
        let in_place = |gpu: &Self| (pass, gpu.slabs.current ^ 1);
        let carry = |gpu: &mut Self, kernel: &str| {
            if !gpu.slabs.is_whole() {
                gpu.run_on_all(kernel, in_place(gpu), slots);
            }
        };
        self.fill_table((self.offsets.slots, states), |gpu| {
            carry(gpu, "gather_slots");
            Ok(())
        })?;
        self.run_on("average_groups", 0, in_place(self), groups);
        carry(self, "scatter_averages");
        self.fill_table((self.offsets.excess, 2 * states), |gpu| gpu.record_sweep(pass))?;
        self.run_on("update_groups", 0, in_place(self), groups);
        carry(self, "scatter_updates");
        Ok(())
    }
}
