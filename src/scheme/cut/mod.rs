//! The flow in cut cells, one merged group at a time. Twin: `scheme/cut/mod.wgsl`.
//!
//! Before a sweep each group is given its mean state and, with second-order walls, a gradient
//! ([`profile`]). The panels of wall take up the gas that slides into them ([`transfer`]). The
//! ordinary sweep then finds the fluxes, from which the group is updated ([`update`]).
//!
//! First-order walls take the same path with no gradient, which adds only zeros.
//!
//! A *slot* holds the state of one entry of [`SweepCuts::cells`], as the sweep sees it.

mod fit;
mod hydrostatic;
mod profile;
mod transfer;
mod update;

use std::ops::Range;

pub(crate) use profile::Profile;
pub(crate) use transfer::SlipTransfer;

use crate::geometry::{CutCell, Group, StepCuts, SweepCuts};
use crate::physics::{Flags, Fluid, Shaders, State, Sweep, Walls};

/// Gives the shaders the twins of these files, and the same constants.
pub(crate) fn add_to(shaders: &mut Shaders) {
    shaders.files.extend([
        "scheme/cut_lists.wgsl",
        "scheme/cut/mod.wgsl",
        "scheme/cut/fit.wgsl",
        "scheme/cut/hydrostatic.wgsl",
        "scheme/cut/profile.wgsl",
        "scheme/cut/transfer.wgsl",
        "scheme/cut/update.wgsl",
    ]);
    shaders.reals.extend([
        ("MISFIT_ONSET", fit::MISFIT_ONSET),
        ("SMALL_CHANGE", fit::SMALL_CHANGE),
        ("LEAST_PRESSURE_SHARE", fit::LEAST_PRESSURE_SHARE),
        ("MAX_CHANGE", profile::MAX_CHANGE),
        ("WALL_COOLING_CAP", update::WALL_COOLING_CAP),
        ("MAX_EXPANSION", update::MAX_EXPANSION),
    ]);
}

/// The flags of a cut cell during its sweep.
pub(crate) fn flags_during(cell: &CutCell) -> Flags {
    if cell.closed { Flags::CUT | Flags::CLOSED } else { Flags::CUT }
}

/// The flags of a cut cell once its sweep is over.
pub(crate) fn flags_after(cell: &CutCell) -> Flags {
    if cell.dries { Flags::DRY } else { Flags::default() }
}

/// One sweep over the cut cells.
#[derive(Clone, Copy)]
pub(crate) struct CutSweep<'a> {
    pub cuts: &'a StepCuts,
    /// The sweep's index in the step.
    pub stage: usize,
    pub walls: &'a dyn Walls,
    pub sweep: &'a Sweep,
    /// The cell width across the line.
    pub h_across: f64,
}

/// The states in the cells of a sweep's [`Stencils::samples`](crate::geometry::Stencils::samples),
/// as the sweep sees them.
pub(crate) trait Samples {
    fn state(&self, entry: usize) -> State;
}

impl Samples for [State] {
    fn state(&self, entry: usize) -> State {
        self[entry]
    }
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl CutSweep<'_> {
    /// Gives the slots of these groups the states that the sweep starts from, and returns a profile
    /// for each.
    ///
    /// The first sweep also fills `transfers`, which has one entry per panel and must be kept for
    /// both updates of the step.
    pub fn merge(
        &self,
        groups: Range<usize>,
        slots: &mut [State],
        samples: &(impl Samples + ?Sized),
        transfers: &mut [SlipTransfer],
    ) -> Vec<Profile> {
        let (lists, mut changes) = (self.lists(), Vec::new());
        let mut profiles = Vec::with_capacity(groups.len());
        for (number, group) in groups.clone().zip(&lists.groups[groups]) {
            let mean = self.mean_state(group, slots);
            let fitted = lists.stencils.as_ref().and_then(|stencils| {
                let stencil = &stencils.groups[number];
                if stencil.sealed {
                    return self.fill_hydrostatic(group, mean, slots);
                }
                let (tangent, profile) = self.fit(stencil, mean, samples, &mut changes)?;
                self.fill(group, stencil, (&tangent, &profile), slots).then_some((tangent, profile))
            });
            let (gas, profile) = match &fitted {
                Some((tangent, profile)) => (tangent.gas, *profile),
                None => {
                    let gas = self.walls.fluid(mean, self.sweep);
                    self.fill_flat(number, mean, slots);
                    (gas, Profile::flat(mean, &gas))
                }
            };
            if self.stage == 0 {
                let tangent = fitted.as_ref().map(|fitted| &fitted.0);
                self.hold(group, (&gas, tangent, &profile), transfers);
            }
            profiles.push(profile);
        }
        profiles
    }

    pub fn lists(&self) -> &SweepCuts {
        &self.cuts.sweeps[self.stage]
    }

    fn mean_state(&self, group: &Group, slots: &[State]) -> State {
        let members = indices(&group.cells);
        let largest = slots[members.start];
        if members.len() == 1 || group.old_volume <= 0.0 {
            return largest;
        }
        let mut surplus = State::ZERO;
        for slot in members.skip(1) {
            surplus += self.lists().cells[slot].old_volume * (slots[slot] - largest);
        }
        largest + surplus / group.old_volume
    }

    /// U + (0, 0, p): what a unit volume of flowing gas carries, the work of its pressure included.
    fn with_enthalpy(&self, state: State, gas: &Fluid) -> State {
        state + self.walls.source(0.0, gas.p)
    }
}
