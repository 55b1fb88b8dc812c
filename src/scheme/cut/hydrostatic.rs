//! Keeps gas at rest under gravity beside a thin wall. Twin: `scheme/cut/hydrostatic.wgsl`.
//!
//! A group beside a closed face fits no gradient. With none at all, its weight would drive a
//! current along an oblique wall, so it is given the hydrostatic one.

use super::profile::{Profile, change_limit};
use super::{CutSweep, indices};
use crate::geometry::Group;
use crate::physics::{Change, State, Tangent};

impl CutSweep<'_> {
    /// The profile of a group with this mean state in hydrostatic balance, with which its slots are
    /// filled. None without gravity, or if a state is outside the range of the equation of state.
    pub(super) fn fill_hydrostatic(
        &self,
        group: &Group,
        mean: State,
        slots: &mut [State],
    ) -> Option<(Tangent, Profile)> {
        let (lists, sweep) = (self.lists(), self.sweep);
        let tangent = self.walls.tangent_at(mean, sweep).filter(|near| near.gravity != [0.0; 2])?;
        let (gas, [along, across]) = (&tangent.gas, tangent.gravity);
        let [first, second] = [along * sweep.h, across * self.h_across].map(|potential| {
            let p = gas.rho * potential;
            Change { rho: p / (gas.c * gas.c), u: 0.0, v: 0.0, p }
        });
        // No slope can hold up gas whose scale height is near a cell.
        let [a, b] = [first, second].map(|slope| change_limit(4.0 * slope, tangent.scales));
        let balance = a.min(b);
        let profile =
            self.profile_with(&tangent, [balance * first, balance * second], balance, 0.0);

        for slot in indices(&group.cells) {
            let (cell, mut at) = (&lists.cells[slot], lists.stencils.as_ref()?.cells[slot].centre);
            let mut fall = 0.0;
            if cell.closed {
                // The sweep gives this cell no slope, and lets it fall freely for half a step. So
                // it is filled with what that turns into the value on its open face.
                at[0] += if cell.areas[0] == 0.0 { 0.5 } else { -0.5 };
                fall = 0.5 * balance * along * sweep.dt;
            }
            let change = Change { u: -fall, ..profile.change_to(at) };
            slots[slot] = tangent.state + tangent.conserved(change);
            if !(tangent.stiffened || self.walls.admits(slots[slot], sweep)) {
                return None;
            }
        }
        Some((tangent, profile))
    }
}
