//! How the gas varies within a group, in space and over the sweep. Twin: `scheme/cut/profile.wgsl`.

use super::{CutSweep, indices};
use crate::geometry::{Group, Stencil};
use crate::physics::{Change, Fluid, State, Tangent};

/// The largest relative change from a group's mean to any state that is made from its gradient.
pub(super) const MAX_CHANGE: f64 = 0.5;

/// A group's mean state and gradient. Pairs are along the line and then across it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub mean: State,
    /// ρc.
    pub impedance: f64,
    /// The changes over one cell.
    pub gradient: [Change; 2],
    /// See [`Tangent::scales`]. Zero if there is no gradient.
    pub scales: Change,
    /// The change at a fixed point over half of this sweep.
    pub advance: Change,
    /// That over half of the step's other sweep, without the pressure.
    pub other_advance: Change,
    /// The rise of pressure over one cell along the line, beyond what gravity holds up.
    pub unbalanced: f64,
    /// The change of the flux along the line from one line to the next.
    pub flux_gradient: State,
}

/// The gas at a piece of wall, halfway through the sweep.
pub(super) struct AtWall {
    /// From the group's mean.
    pub change: Change,
    pub normal: [f64; 2],
    pub wall_velocity: [f64; 2],
    /// The gas's velocity relative to the wall.
    pub relative: [f64; 2],
    /// What turns the closing speed into that at the middle of the whole step. Only then does gas
    /// that follows a curved wall have none.
    pub closing_change: f64,
}

/// The change over an offset in cells.
#[inline(always)]
pub(super) fn change_at(gradient: [Change; 2], offset: [f64; 2]) -> Change {
    offset[0] * gradient[0] + offset[1] * gradient[1]
}

/// The largest factor, up to 1, that keeps a change within [`MAX_CHANGE`].
#[inline(always)]
pub(super) fn change_limit(change: Change, scales: Change) -> f64 {
    let square = change.times(scales).dot(change.times(scales));
    if square > MAX_CHANGE * MAX_CHANGE { MAX_CHANGE / square.sqrt() } else { 1.0 }
}

/// The change of velocity that a change of the conserved variables truly makes. It is theirs that
/// are linear in space; with its linear part alone, gas would cool as it follows a curved wall.
#[inline(always)]
fn true_velocity_change(change: Change, scales: Change) -> [f64; 2] {
    let per_density = 1.0 / (1.0 + (change.rho * scales.rho).max(-MAX_CHANGE));
    [per_density * change.u, per_density * change.v]
}

impl Profile {
    /// With no gradient.
    pub fn flat(mean: State, gas: &Fluid) -> Self {
        Self {
            mean,
            impedance: gas.rho * gas.c,
            gradient: [Change::ZERO; 2],
            scales: Change::ZERO,
            advance: Change::ZERO,
            other_advance: Change::ZERO,
            unbalanced: 0.0,
            flux_gradient: State::ZERO,
        }
    }

    pub fn is_flat(&self) -> bool {
        self.scales.rho == 0.0
    }

    /// The change from the mean to the point at this offset from the centroid, at the start.
    pub(super) fn change_to(&self, offset: [f64; 2]) -> Change {
        let change = change_at(self.gradient, offset);
        change_limit(change, self.scales) * change
    }
}

impl CutSweep<'_> {
    /// The profile with this gradient. `balance` is the fraction of the pressure gradient that the
    /// limiters have kept; the sources that it would balance are scaled alike.
    pub(super) fn profile_with(
        &self,
        tangent: &Tangent,
        gradient: [Change; 2],
        balance: f64,
        area_change: f64,
    ) -> Profile {
        let (&Fluid { rho, velocity: [u, v], p, c, .. }, [along, across]) =
            (&tangent.gas, gradient);
        let (volume, weight) = (tangent.scales.rho, balance * rho);
        let unbalanced = along.p - weight * (tangent.gravity[0] * self.sweep.h);
        let divergence = along.u + balance * area_change * u;
        let rates = u * along
            + Change {
                rho: rho * divergence,
                u: volume * unbalanced,
                v: 0.0,
                p: rho * c * c * divergence,
            };
        let unbalanced_across = across.p - weight * (tangent.gravity[1] * self.h_across);
        let other_rates = Change {
            rho: v * across.rho + rho * across.v,
            u: v * across.u,
            v: v * across.v + volume * unbalanced_across,
            p: 0.0,
        };
        let half_across = 0.5 * self.sweep.dt / self.h_across;

        // The flux is u (U + (0, 0, p)) + (0, p, 0).
        let flux_gradient = u * tangent.conserved(across)
            + across.u * tangent.state
            + self.walls.source(across.p, u * across.p + across.u * p);
        Profile {
            mean: tangent.state,
            impedance: rho * c,
            gradient,
            scales: tangent.scales,
            advance: -0.5 * self.sweep.lambda * rates,
            other_advance: -half_across * other_rates,
            unbalanced,
            flux_gradient,
        }
    }

    /// Gives a group's members and ghosts the values at their centres, where the sweep takes every
    /// value to be. False if one is outside the range of the equation of state.
    #[inline]
    pub(super) fn fill(
        &self,
        group: &Group,
        stencil: &Stencil,
        (tangent, profile): (&Tangent, &Profile),
        slots: &mut [State],
    ) -> bool {
        let Some(stencils) = &self.lists().stencils else { return false };
        indices(&group.cells).chain(indices(&stencil.ghosts)).all(|slot| {
            let change = profile.change_to(stencils.cells[slot].centre);
            slots[slot] = tangent.state + tangent.conserved(change);
            tangent.stiffened || self.walls.admits(slots[slot], self.sweep)
        })
    }

    /// Gives the members and ghosts of the group `number` one state.
    pub(super) fn fill_flat(&self, number: usize, state: State, slots: &mut [State]) {
        slots[indices(&self.lists().groups[number].cells)].fill(state);
        if let Some(stencils) = &self.lists().stencils {
            slots[indices(&stencils.groups[number].ghosts)].fill(state);
        }
    }

    /// Gives a group's members the values at their new centroids, whose mean is `state`.
    pub(super) fn spread(
        &self,
        group: &Group,
        profile: &Profile,
        state: State,
        slots: &mut [State],
    ) {
        let members = indices(&group.cells);
        if members.len() > 1
            && !profile.is_flat()
            && let Some(stencils) = &self.lists().stencils
            && let Some(tangent) = self.walls.tangent_at(state, self.sweep)
        {
            let change = |slot: usize| change_at(profile.gradient, stencils.cells[slot].centroid);
            let limits = members.clone().map(|slot| change_limit(change(slot), tangent.scales));
            let factor = limits.fold(1.0, f64::min);
            let is_admitted = members.clone().all(|slot| {
                slots[slot] = state + tangent.conserved(factor * change(slot));
                tangent.stiffened || self.walls.admits(slots[slot], self.sweep)
            });
            if is_admitted {
                return;
            }
        }
        slots[members].fill(state);
    }

    /// The pressure at the start of the sweep on a wall at this offset from a group's centroid,
    /// given the wall's normal and velocity.
    pub fn surface_pressure(
        &self,
        profile: &Profile,
        offset: [f64; 2],
        [n, wall]: [[f64; 2]; 2],
    ) -> f64 {
        let (gas, change) = (self.walls.fluid(profile.mean, self.sweep), profile.change_to(offset));
        let more = true_velocity_change(change, profile.scales);
        let closing = (0..2).map(|k| (wall[k] - (gas.velocity[k] + more[k])) * n[k]).sum();
        let [pressure, _] = self.walls.wall_pressure(profile.mean, &gas, closing);
        // The wave is as strong, relative to the pressure, as it would be in the group's mean.
        pressure + change.p * (1.0 + profile.scales.p * (pressure - gas.p))
    }

    /// 1 in a step's first sweep and −1 in its second.
    pub(super) fn turn(&self) -> f64 {
        if self.stage == 0 { 1.0 } else { -1.0 }
    }

    /// The gas at the piece `entry` of a group whose mean is `gas`.
    #[inline(always)]
    pub(super) fn at_wall(&self, entry: usize, gas: &Fluid, profile: &Profile) -> AtWall {
        let panel = &self.cuts.panels[self.lists().pieces[entry].panel as usize];
        let rotated = |[x, y]: [f64; 2]| if self.sweep.axis == 0 { [x, y] } else { [y, x] };
        let (normal, wall_velocity) = (rotated(panel.normal), rotated(panel.velocity));
        let relative = [gas.velocity[0] - wall_velocity[0], gas.velocity[1] - wall_velocity[1]];
        let flat =
            AtWall { change: Change::ZERO, normal, wall_velocity, relative, closing_change: 0.0 };
        let Some(stencils) = self.lists().stencils.as_ref().filter(|_| !profile.is_flat()) else {
            return flat;
        };
        let change = change_at(profile.gradient, stencils.pieces[entry]) + profile.advance;
        let limit = change_limit(change, profile.scales);
        // The middle of the step lies half of the other sweep away, in time and along the wall's
        // path.
        let travel = 0.5 * self.sweep.dt * wall_velocity[1] / self.h_across;
        let onward = self.turn() * (profile.other_advance + travel * profile.gradient[1]);
        let [du, dv] = true_velocity_change(limit * change, profile.scales);
        let middle = true_velocity_change(limit * (change + onward), profile.scales);
        AtWall {
            change: limit * change,
            relative: [relative[0] + du, relative[1] + dv],
            closing_change: normal[0] * (du - middle[0]) + normal[1] * (dv - middle[1]),
            ..flat
        }
    }
}
