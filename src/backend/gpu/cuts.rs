//! The cut cells of a step on the device: their lists, their room in the table, and their
//! dispatches. The kernels are in `backend/cuts.wgsl`.

use std::ops::Range;
use std::sync::Arc;

use super::Gpu;
use super::control::Offsets;
use crate::backend::{Pass, Problem};
use crate::error::{Error, Result};
use crate::geometry::{Pocket, StepCuts, SweepCuts, WallOrder};
use crate::physics::Shaders;
use crate::scheme::cut;

/// How many loop rounds lavapipe lets one invocation make; it ends them silently after that.
const SOFTWARE_ROUNDS: usize = 65535;

/// The reals that a `Profile` and a `SlipTransfer` take in the table, given those of a state.
fn record_sizes(state: usize) -> [usize; 2] {
    [21 + 2 * state, 2 + 2 * state]
}

/// Adds what a case with bodies needs to `shaders`, and returns its kernels.
pub(super) fn add_to(
    shaders: &mut Shaders,
    problem: &Problem,
    one_slab: bool,
) -> Vec<&'static str> {
    let second_order = problem.walls == WallOrder::Second;
    let [profile, transfer] = record_sizes(4 * problem.layout.units());
    cut::add_to(shaders);
    shaders.counts.extend([
        ("SEALED", Pocket::Sealed as u32),
        ("VENTED", Pocket::Vented as u32),
        ("LOAD_REALS", super::loads::LOAD_REALS as u32),
        ("PROFILE_REALS", profile as u32),
        ("TRANSFER_REALS", transfer as u32),
    ]);
    shaders.switches.push(("SECOND_ORDER", second_order));
    shaders.files.extend(["scheme/ribbons.wgsl", "backend/cuts.wgsl"]);
    let mut kernels = vec!["average_groups", "update_groups"];
    kernels.extend((second_order || !one_slab).then_some("scatter_averages"));
    if !one_slab {
        kernels.extend(["gather_slots", "scatter_updates"]);
    }
    kernels
}

/// Whether a kernel's loops over some group could make [`SOFTWARE_ROUNDS`] rounds.
fn has_huge_group(lists: &SweepCuts) -> bool {
    lists.groups.iter().enumerate().any(|(number, group)| {
        let (cells, pieces) = (group.cells.len(), group.pieces.len());
        let more = lists.stencils.as_ref().map_or(0, |stencils| {
            let stencil = &stencils.groups[number];
            2 * (stencil.samples.len() + stencil.ghosts.len()) + 3 * (cells + pieces)
        });
        6 * cells + 2 * pieces + more >= SOFTWARE_ROUNDS
    })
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
            if self.device.software && cuts.sweeps.iter().any(has_huge_group) {
                let refusal = "one merged group of cut cells is too large for a software adapter";
                return Err(Error::Device(format!("{refusal}\nhelp: use --backend cpu")));
            }
            self.bindings.upload_lists(&self.device, &mut self.commands, cuts)?;
        }

        let most = |count: &dyn Fn(&SweepCuts) -> usize| {
            all.iter().flat_map(|cuts| &cuts.sweeps).map(count).max().unwrap_or(0)
        };
        let (cells, slots) = (most(&|lists| lists.cells.len()), most(&|lists| self.slots(lists)));
        let profiles = most(&|lists| lists.stencils.as_ref().map_or(0, |all| all.groups.len()));
        let panels = all.iter().map(|cuts| cuts.panels.len()).max().unwrap_or(0);
        let (state, mut end) = (4 * self.problem.layout.units(), self.program.samples.end);
        let [profile, transfer] = record_sizes(state);
        let mut take = |reals: usize| {
            end += reals;
            (end - reals) as u32
        };
        self.offsets = Offsets {
            loads: take(steps * loads_per_step),
            loads_per_step: loads_per_step as u32,
            slots: take(slots * state),
            excess: take(2 * cells * state),
            transfers: take(panels * transfer),
            profiles: take(profiles * profile),
        };
        self.bindings.reserve(&self.device, &mut self.commands, end)
    }

    /// The slots of a sweep. On several slabs the stencils' samples have slots too.
    fn slots(&self, lists: &SweepCuts) -> usize {
        let stencils = lists.stencils.as_ref().filter(|_| !self.slabs.is_whole());
        lists.cells.len() + stencils.map_or(0, |stencils| stencils.samples.len())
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

    /// On one slab a group fetches and stores its own cells, except that it must not change them
    /// while other groups read their stencils. On several slabs its members may lie in different
    /// buffers, so each slab carries its cells to their slots and back.
    pub(super) fn record_cut_sweep(&mut self, pass: Pass, lists: &SweepCuts) -> Result<()> {
        let (cells, slots, groups) = (lists.cells.len(), self.slots(lists), lists.groups.len());
        let (state, is_split) = (4 * self.problem.layout.units(), !self.slabs.is_whole());
        // These kernels write the buffer that holds the present state, so they are bound the other way.
        let in_place = |gpu: &Self| (pass, gpu.slabs.current ^ 1);
        self.fill_table((self.offsets.slots, slots * state), |gpu| {
            if is_split {
                gpu.run_on_all("gather_slots", in_place(gpu), slots);
            }
            Ok(())
        })?;
        self.run_on("average_groups", 0, in_place(self), groups);
        if is_split || lists.stencils.is_some() {
            self.run_on_all("scatter_averages", in_place(self), cells);
        }
        self.fill_table((self.offsets.excess, 2 * cells * state), |gpu| gpu.record_sweep(pass))?;
        self.run_on("update_groups", 0, in_place(self), groups);
        if is_split {
            self.run_on_all("scatter_updates", in_place(self), cells);
        }
        Ok(())
    }
}
