//! The gas that panels hold between a step's two sweeps. Twin: `scheme/cut/transfer.wgsl`.
//!
//! Gas that slides along an oblique wall runs into it in one sweep and away from it in the other.
//! Without this slip transfer it would be compressed and expanded by an amount that no grid reduces.

use super::profile::{AtWall, Profile};
use super::{CutSweep, indices};
use crate::geometry::Group;
use crate::physics::{Fluid, State, Tangent};
use crate::scheme::ribbons::{HeldGas, ribbon_outflow, stairs_in};

/// What one panel takes in the first sweep, as that sweep sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SlipTransfer {
    pub amount: State,
    pub volume: f64,
    /// What a unit volume of that gas carries.
    pub carried: State,
    /// The volume that passes along the outline, from its start to its end, before it is returned.
    pub drift: f64,
}

impl CutSweep<'_> {
    /// Fills the transfers of the panels that a group owns.
    #[inline]
    pub(super) fn hold(
        &self,
        group: &Group,
        (gas, tangent, profile): (&Fluid, Option<&Tangent>, &Profile),
        transfers: &mut [SlipTransfer],
    ) {
        let (lambda, own) = (self.sweep.lambda, self.with_enthalpy(profile.mean, gas));
        let handedness = if self.sweep.axis == 0 { 1.0 } else { -1.0 };
        // A stair has no slip transfer, so the gas that it holds takes that place.
        for stair in stairs_in(&self.cuts.stairs[0], &group.cells) {
            let held = self.with_enthalpy(self.walls.floored(profile.mean, self.sweep), gas);
            let transfer = &mut transfers[stair.panel as usize];
            (transfer.carried, transfer.volume) = (held.rotated(self.sweep.axis), gas.rho * gas.c);
        }
        for entry in indices(&group.pieces) {
            let number = self.lists().pieces[entry].panel as usize;
            let panel = &self.cuts.panels[number];
            if !panel.owner.is_some_and(|owner| group.cells.contains(&owner)) {
                continue;
            }
            let AtWall { change, normal: n, wall_velocity, relative, closing_change } =
                self.at_wall(entry, gas, profile);
            let slip = n[1] * relative[0] - n[0] * relative[1];
            let volume = lambda * panel.area * (n[1] * slip + n[0] * closing_change);
            let (mut carried, mut pushed) = (own, State::ZERO);
            if let Some(tangent) = tangent {
                carried += tangent.conserved(change) + self.walls.source(0.0, change.p);
                // The pressure gradient goes on acting on the gas while it is held.
                let impulse =
                    -0.5 * lambda * lambda * panel.area * relative[0] * profile.unbalanced;
                pushed = self.walls.source(impulse, impulse * wall_velocity[0]);
            }
            let travel = [lambda * n[1] * slip, -self.sweep.dt / self.h_across * n[0] * slip];
            let drift = -0.5 * handedness * travel[0] * travel[1];
            transfers[number] =
                SlipTransfer { amount: volume * carried + pushed, volume, carried, drift };
        }
    }

    /// The amount and the volume that ribbons take from a group in this sweep.
    #[inline]
    pub(super) fn carried_off(&self, group: &Group, transfers: &[SlipTransfer]) -> (State, f64) {
        let held = |panel: u32| {
            let SlipTransfer { carried, volume: impedance, .. } = transfers[panel as usize];
            HeldGas { carried, impedance }
        };
        ribbon_outflow(stairs_in(&self.cuts.stairs[self.stage], &group.cells), held, self.sweep)
    }

    /// The amount and the volume that a panel gives back in the second sweep, as that sees them.
    #[inline]
    pub(super) fn released(&self, panel: u32, transfers: &[SlipTransfer]) -> (State, f64) {
        let own = &transfers[panel as usize];
        let (mut amount, mut volume) = (own.amount, own.volume);
        for (joint, inward) in self.cuts.panels[panel as usize].joints.iter().zip([1.0, -1.0]) {
            if joint.weight != 0.0 {
                let other = &transfers[joint.panel as usize];
                let gained = inward * joint.weight * 0.5 * (own.drift + other.drift);
                // Taken from upwind, so that no panel gives up gas of a kind that it has not got.
                amount += gained * if gained > 0.0 { other.carried } else { own.carried };
                volume += gained;
            }
        }
        (amount.swapped(), volume)
    }
}
