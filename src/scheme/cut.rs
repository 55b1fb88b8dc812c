//! The flow in cut cells, one merged group at a time. Twin: `scheme/cut.wgsl`.
//!
//! The finite volumes are those of Falcovitz, Alfandary and Hanoch (1997), "A two-dimensional
//! conservation laws scheme for compressible flows with moving boundaries". Every term is written
//! as a departure from the group's own state, so gas that moves with a wall stays exactly uniform
//! however the geometry was rounded.
//!
//! A *slot* holds the state of one entry of [`SweepCuts::cells`], turned as the sweep's states are.

use std::ops::Range;

use crate::bodies::Load;
use crate::geometry::{Group, ListedCell, StepCuts, SweepCuts};
use crate::physics::{Flags, Fluid, State, Sweep, Walls};

/// The share of its internal energy that a group may give up to the push of its walls.
const SPENDABLE: f64 = 0.75;

/// The gas that one panel takes in a step's first sweep and gives back in its second.
///
/// Gas that slides along an oblique wall runs into it in one sweep and away from it in the other.
/// Without this transfer it would be compressed and expanded by an amount that no grid reduces.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Held {
    /// Turned as the first sweep's states are.
    pub amount: State,
    pub volume: f64,
}

/// The flags of a listed cell during its sweep.
pub(crate) fn flags_during(cell: &ListedCell) -> Flags {
    if cell.closed { Flags::LISTED | Flags::CLOSED } else { Flags::LISTED }
}

/// The flags of a listed cell once its sweep is over.
pub(crate) fn flags_after(cell: &ListedCell) -> Flags {
    if cell.dries { Flags::DRY } else { Flags::default() }
}

/// One sweep over the cut cells.
#[derive(Clone, Copy)]
pub(crate) struct CutSweep<'a> {
    pub cuts: &'a StepCuts,
    /// 0 in the step's first sweep and 1 in its second.
    pub stage: usize,
    pub walls: &'a dyn Walls,
    pub sweep: &'a Sweep,
}

fn places(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl CutSweep<'_> {
    /// Gives every group's slots their merged state. The first sweep also fills `held`, which has
    /// one entry per panel and must be kept for both updates of the step.
    pub fn average(&self, slots: &mut [State], held: &mut [Held]) {
        for group in &self.lists().groups {
            self.average_group(group, slots, held);
        }
    }

    /// Gives every group's slots their new state, and every piece its load. `excess` is
    /// [`Stages::excess`](crate::physics::Stages::excess) at each slot's lower and upper face.
    pub fn update(
        &self,
        slots: &mut [State],
        excess: &[[State; 2]],
        held: &[Held],
        loads: &mut [Load],
    ) {
        for group in &self.lists().groups {
            self.update_group(group, slots, excess, held, loads);
        }
    }

    fn lists(&self) -> &SweepCuts {
        &self.cuts.sweeps[self.stage]
    }

    /// A panel's normal, and the velocity of the gas relative to it, along and across the line.
    fn approach(&self, panel: u32, gas: &Fluid) -> [[f64; 2]; 2] {
        let panel = &self.cuts.panels[panel as usize];
        let turned = |[x, y]: [f64; 2]| if self.sweep.axis == 0 { [x, y] } else { [y, x] };
        let wall = turned(panel.velocity);
        [turned(panel.normal), [gas.velocity[0] - wall[0], gas.velocity[1] - wall[1]]]
    }

    /// What gas carries with it per volume that flows: its state, and the work of its pressure.
    fn carried(&self, state: State, gas: &Fluid) -> State {
        state + self.walls.push(0.0, gas.p)
    }

    fn average_group(&self, group: &Group, slots: &mut [State], held: &mut [Held]) {
        let lists = self.lists();
        let members = places(&group.cells);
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
        let carried = self.carried(state, &gas);
        for piece in &lists.pieces[places(&group.pieces)] {
            let panel = &self.cuts.panels[piece.panel as usize];
            if panel.owner.is_some_and(|owner| group.cells.contains(&owner)) {
                let [n, relative] = self.approach(piece.panel, &gas);
                let slip = n[1] * (n[1] * relative[0] - n[0] * relative[1]);
                let volume = self.sweep.lambda * panel.area * slip;
                held[piece.panel as usize] = Held { amount: volume * carried, volume };
            }
        }
    }

    /// The share of a push, of this momentum and work per volume, that leaves the gas enough
    /// internal energy. An oblique wall can add more kinetic energy in one sweep than it does work.
    fn affordable_share(&self, unpushed: State, momentum: f64, work: f64) -> f64 {
        let gas = self.walls.fluid(unpushed, self.sweep);
        let budget = SPENDABLE * gas.spare_energy;
        if budget <= 0.0 {
            return 1.0;
        }
        let quadratic = 0.5 * momentum * (momentum / gas.rho) / budget;
        let linear = (gas.velocity[0] * momentum - work) / budget;
        // An emptied group can afford nothing, and the squares below would overflow f32.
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
        held: &[Held],
        loads: &mut [Load],
    ) {
        let (lists, walls, lambda) = (self.lists(), self.walls, self.sweep.lambda);
        let state = walls.floored(slots[group.cells.start as usize], self.sweep);
        let gas = walls.fluid(state, self.sweep);
        let loads = &mut loads[places(&group.pieces)];
        if group.sealed {
            loads.fill(Load { pressure: gas.p, resistance: 0.0 });
            return;
        }
        let u = gas.velocity[0];

        // `stiffness` sums the wave speeds of all walls, the domain's included, by their areas.
        let mut change = State::ZERO;
        let (mut stiffness, mut side_push) = (0.0, 0.0);
        for slot in places(&group.cells) {
            let cell = &lists.cells[slot];
            for (side, outward) in [-1.0, 1.0].into_iter().enumerate() {
                let area = cell.areas[side];
                if area == 0.0 {
                    continue;
                }
                let flux = excess[slot][side];
                change -= (outward * area) * flux;
                if cell.walled[side] {
                    stiffness += area * walls.wall_pressure(state, &gas, outward * u)[1];
                    side_push -= outward * area * (flux[1] + lambda * state[1] * u);
                }
            }
        }

        let mut squeezed = -lambda * group.spread * u;
        let (mut slipped, mut momentum, mut work) = (0.0, 0.0, 0.0);
        for (piece, load) in lists.pieces[places(&group.pieces)].iter().zip(loads.iter_mut()) {
            let [n, relative] = self.approach(piece.panel, &gas);
            let closing = -(n[0] * relative[0] + n[1] * relative[1]);
            let [pressure, wave_speed] = walls.wall_pressure(state, &gas, closing);
            let rise = pressure - gas.p;
            *load = Load { pressure: rise, resistance: gas.rho * wave_speed };
            stiffness += (piece.area * n[0]).abs() * wave_speed;
            squeezed += lambda * piece.area * (u - piece.speed);
            momentum -= lambda * piece.area * rise;
            work -= lambda * piece.area * rise * piece.speed;
            if piece.share != 0.0 {
                let Held { amount, volume } = held[piece.panel as usize];
                let (share, amount) = match self.stage {
                    0 => (-piece.share, amount),
                    _ => (piece.share, amount.swapped()),
                };
                change += share * amount;
                slipped += share * volume;
            }
        }

        // In a narrow gap the full wall pressures would reverse the gas within one sweep.
        let mut relaxation = 1.0;
        if lambda * stiffness > group.old_volume {
            relaxation = group.old_volume / (lambda * stiffness);
        }
        change += squeezed * self.carried(state, &gas);
        change += walls.push((relaxation - 1.0) * side_push, 0.0);
        let unpushed = state + change / group.new_volume;
        let weight = relaxation / group.new_volume;
        let (momentum, work) = (weight * momentum, weight * work);
        let share = self.affordable_share(unpushed, momentum, work);
        let pushed = unpushed + walls.push(share * momentum, share * work);

        let compression = (squeezed + slipped) / group.new_volume;
        slots[places(&group.cells)].fill(walls.settle(state, pushed, compression, self.sweep));
        for load in loads {
            load.pressure = gas.p + share * relaxation * load.pressure;
            load.resistance *= share * relaxation;
        }
    }
}
