//! The flow in cut cells, one merged group at a time. Twin: `scheme/cut.wgsl`.
//!
//! The finite volumes are those of Falcovitz, Alfandary and Hanoch (1997), "A two-dimensional
//! conservation laws scheme for compressible flows with moving boundaries". A group has the state
//! U, and its volume goes from V to V′. With λ = dt/h, and vectors of (mass, momentum, energy):
//!
//! ```text
//! V′ (U′ − U) = − λ Σ ±A (F − f)                        open faces: area A, flux F
//!               + λ (Σ a (u − s) − u δ) (U + (0, 0, p))   gas that the walls displace
//!               − λ Σ a (p_w − p) (0, 1, s)               walls: area a, speed s, pressure p_w
//!               ∓ Σ slip transfers
//! ```
//!
//! Here f, u and p are the group's own flux, velocity and pressure, and δ = Σ ±A + Σ a is zero
//! unless the sweep runs along a radius. Every term is a departure from the group's own state, so
//! gas that moves with a wall stays exactly uniform however the geometry was rounded.
//!
//! A sealed pocket is too small for that. Its gas keeps its mass and velocity, and follows its
//! isentrope: V′ U′ = V U − (0, 0, p̄) (V′ − V), where p̄ is the mean pressure on the way.
//!
//! A *slot* holds the state of one entry of [`SweepCuts::cells`], as the sweep sees it.

use std::ops::Range;

use crate::bodies::Load;
use crate::geometry::{CutCell, Group, Pocket, StepCuts, SweepCuts};
use crate::physics::{Flags, Fluid, State, Sweep, Walls};

/// The fraction of its internal energy that a group may lose to the pressure of its walls.
pub(crate) const WALL_COOLING_CAP: f64 = 0.75;

/// A sealed pocket expands by at most this factor in a sweep. One that opens from nothing is first
/// given the gas for that, which is a repair.
pub(crate) const MAX_EXPANSION: f64 = 1e6;

/// The gas that one panel takes in a step's first sweep and gives back in its second.
///
/// Gas that slides along an oblique wall runs into it in one sweep and away from it in the other.
/// Without this transfer it would be compressed and expanded by an amount that no grid reduces.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SlipTransfer {
    /// As the first sweep sees it.
    pub amount: State,
    pub volume: f64,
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
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

fn load_beside(gas: &Fluid, pressure: f64, wave_speed: f64) -> Load {
    Load {
        pressure,
        impedance: gas.rho * wave_speed,
        gas_pressure: gas.p,
        gas_speed: gas.velocity[0],
        sound_speed: gas.c,
    }
}

impl CutSweep<'_> {
    /// Gives every group's slots their merged state. The first sweep also fills `transfers`, which
    /// has one entry per panel and must be kept for both updates of the step.
    pub fn average(&self, slots: &mut [State], transfers: &mut [SlipTransfer]) {
        for group in &self.lists().groups {
            self.average_group(group, slots, transfers);
        }
    }

    /// Gives every group's slots their new state, and every piece its load. `excess` is
    /// [`Stages::excess`](crate::physics::Stages::excess) at each slot's lower and upper face.
    /// Returns what repairs added to each pocket, as a state times a volume.
    pub fn update(
        &self,
        slots: &mut [State],
        excess: &[[State; 2]],
        transfers: &[SlipTransfer],
        loads: &mut [Load],
    ) -> Vec<State> {
        let (groups, pockets) = (&self.lists().groups, self.lists().pockets());
        for group in &groups[pockets.len()..] {
            self.update_group(group, slots, excess, transfers, loads);
        }
        pockets.iter().map(|group| self.update_pocket(group, slots, excess, loads)).collect()
    }

    fn lists(&self) -> &SweepCuts {
        &self.cuts.sweeps[self.stage]
    }

    /// A panel's normal, and the velocity of the gas relative to it, along and across the line.
    fn approach(&self, panel: u32, gas: &Fluid) -> [[f64; 2]; 2] {
        let panel = &self.cuts.panels[panel as usize];
        let rotated = |[x, y]: [f64; 2]| if self.sweep.axis == 0 { [x, y] } else { [y, x] };
        let wall = rotated(panel.velocity);
        [rotated(panel.normal), [gas.velocity[0] - wall[0], gas.velocity[1] - wall[1]]]
    }

    /// U + (0, 0, p): what a unit volume of flowing gas carries, the work of its pressure included.
    fn with_enthalpy(&self, state: State, gas: &Fluid) -> State {
        state + self.walls.source(0.0, gas.p)
    }

    fn average_group(&self, group: &Group, slots: &mut [State], transfers: &mut [SlipTransfer]) {
        let lists = self.lists();
        let members = indices(&group.cells);
        let largest = slots[members.start];
        let mut state = largest;
        if members.len() > 1 && group.old_volume > 0.0 {
            let mut surplus = State::ZERO;
            for slot in members.clone().skip(1) {
                surplus += lists.cells[slot].old_volume * (slots[slot] - largest);
            }
            state += surplus / group.old_volume;
        }
        slots[members].fill(state);
        if self.stage > 0 {
            return;
        }

        let gas = self.walls.fluid(state, self.sweep);
        let carried = self.with_enthalpy(state, &gas);
        for piece in &lists.pieces[indices(&group.pieces)] {
            let panel = &self.cuts.panels[piece.panel as usize];
            if panel.owner.is_some_and(|owner| group.cells.contains(&owner)) {
                let [n, relative] = self.approach(piece.panel, &gas);
                let slip = n[1] * (n[1] * relative[0] - n[0] * relative[1]);
                let volume = self.sweep.lambda * panel.area * slip;
                transfers[piece.panel as usize] = SlipTransfer { amount: volume * carried, volume };
            }
        }
    }

    /// The weight of a wall source, of this momentum and work per volume, that leaves the gas
    /// enough internal energy. An oblique wall can add more kinetic energy in one sweep than it
    /// does work.
    fn wall_source_weight(&self, advected: State, momentum: f64, work: f64) -> f64 {
        let gas = self.walls.fluid(advected, self.sweep);
        let budget = WALL_COOLING_CAP * gas.spare_energy;
        if budget <= 0.0 {
            return 1.0;
        }
        let quadratic = 0.5 * momentum * (momentum / gas.rho) / budget;
        let linear = (gas.velocity[0] * momentum - work) / budget;
        // An emptied group has no energy to lose, and the squares below would overflow f32.
        if quadratic.max(linear.abs()) > 1e18 {
            return 0.0;
        }
        if quadratic + linear <= 1.0 {
            return 1.0;
        }
        let root = (linear * linear + 4.0 * quadratic).sqrt();
        if linear >= 0.0 { 2.0 / (linear + root) } else { 0.5 * (root - linear) / quadratic }
    }

    fn update_group(
        &self,
        group: &Group,
        slots: &mut [State],
        excess: &[[State; 2]],
        transfers: &[SlipTransfer],
        loads: &mut [Load],
    ) {
        let (lists, walls, lambda) = (self.lists(), self.walls, self.sweep.lambda);
        let state = walls.floored(slots[group.cells.start as usize], self.sweep);
        let gas = walls.fluid(state, self.sweep);
        let loads = &mut loads[indices(&group.pieces)];
        let u = gas.velocity[0];

        // `wave_flux` sums the wave speeds of all walls, the domain's included, by their areas.
        let mut change = State::ZERO;
        let (mut wave_flux, mut side_force) = (0.0, 0.0);
        for slot in indices(&group.cells) {
            let cell = &lists.cells[slot];
            for (side, outward) in [-1.0, 1.0].into_iter().enumerate() {
                let area = cell.areas[side];
                if area == 0.0 {
                    continue;
                }
                let flux = excess[slot][side];
                change -= (outward * area) * flux;
                if cell.walled[side] {
                    wave_flux += area * walls.wall_pressure(state, &gas, outward * u)[1];
                    side_force -= outward * area * (flux[1] + lambda * state[1] * u);
                }
            }
        }

        let mut displaced = -lambda * group.area_change * u;
        let (mut transferred, mut momentum, mut work) = (0.0, 0.0, 0.0);
        for (piece, load) in lists.pieces[indices(&group.pieces)].iter().zip(loads.iter_mut()) {
            let [n, relative] = self.approach(piece.panel, &gas);
            let closing = -(n[0] * relative[0] + n[1] * relative[1]);
            let [pressure, wave_speed] = walls.wall_pressure(state, &gas, closing);
            let rise = pressure - gas.p;
            *load = load_beside(&gas, rise, wave_speed);
            wave_flux += (piece.area * n[0]).abs() * wave_speed;
            displaced += lambda * piece.area * (u - piece.speed);
            momentum -= lambda * piece.area * rise;
            work -= lambda * piece.area * rise * piece.speed;
            if piece.fraction != 0.0 {
                let SlipTransfer { amount, volume } = transfers[piece.panel as usize];
                let (weight, amount) = match self.stage {
                    0 => (-piece.fraction, amount),
                    _ => (piece.fraction, amount.swapped()),
                };
                change += weight * amount;
                transferred += weight * volume;
            }
        }

        // In a narrow gap the full wall pressures would reverse the gas within one sweep.
        let mut relaxation = 1.0;
        if lambda * wave_flux > group.old_volume {
            relaxation = group.old_volume / (lambda * wave_flux);
        }
        change += displaced * self.with_enthalpy(state, &gas);
        change += walls.source((relaxation - 1.0) * side_force, 0.0);
        let advected = state + change / group.new_volume;
        let per_volume = relaxation / group.new_volume;
        let (momentum, work) = (per_volume * momentum, per_volume * work);
        let weight = self.wall_source_weight(advected, momentum, work);
        let forced = advected + walls.source(weight * momentum, weight * work);

        let compression = (displaced + transferred) / group.new_volume;
        slots[indices(&group.cells)].fill(walls.add_sources(
            state,
            forced,
            compression,
            self.sweep,
        ));
        for load in loads {
            load.pressure = gas.p + weight * relaxation * load.pressure;
            load.impedance *= weight * relaxation;
        }
    }

    /// Returns the mass and energy that the pocket has gained beyond its fluxes and its walls'
    /// work.
    fn update_pocket(
        &self,
        group: &Group,
        slots: &mut [State],
        excess: &[[State; 2]],
        loads: &mut [Load],
    ) -> State {
        let (lists, walls) = (self.lists(), self.walls);
        let mut state = walls.floored(slots[group.cells.start as usize], self.sweep);
        let mut gas = walls.fluid(state, self.sweep);
        let (mut pressure, mut added) = (gas.p, State::ZERO);
        let start = group.old_volume.max(group.new_volume / MAX_EXPANSION);
        if group.pocket == Some(Pocket::Sealed)
            && let Some((next, mean)) = walls.expanded(state, group.new_volume / start, self.sweep)
        {
            added = (start - group.old_volume) * (state + walls.source(0.0, mean));
            (state, gas, pressure) = (next, walls.fluid(next, self.sweep), mean);
        } else if group.pocket != Some(Pocket::Vented) {
            // It keeps its state, although its volume changes and gas may cross a periodic side.
            let carried = self.with_enthalpy(state, &gas);
            added = (group.new_volume - group.old_volume) * carried;
            for slot in indices(&group.cells) {
                let cell = &lists.cells[slot];
                for (side, outward) in [-1.0, 1.0].into_iter().enumerate() {
                    if cell.areas[side] > 0.0 && !cell.walled[side] {
                        let flux =
                            excess[slot][side] + (self.sweep.lambda * gas.velocity[0]) * carried;
                        added += (outward * cell.areas[side]) * flux;
                    }
                }
            }
        }
        slots[indices(&group.cells)].fill(state);
        loads[indices(&group.pieces)].fill(load_beside(&gas, pressure, gas.c));
        added
    }
}
