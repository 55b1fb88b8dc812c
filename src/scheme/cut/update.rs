//! The new state of a group. Twin: `scheme/cut/update.wgsl`.
//!
//! The finite volumes are those of Falcovitz, Alfandary and Hanoch (1997), "A two-dimensional
//! conservation laws scheme for compressible flows with moving boundaries". A group has the state
//! U, and its volume goes from V to V′. With λ = dt/h, and vectors of (mass, momentum, energy):
//!
//! ```text
//! V′ (U′ − U) = − λ Σ ±A (F − f)                        open faces: area A, flux F
//!               + λ (Σ a (u − s) − u δ) (U + (0, 0, p))   gas that the walls displace
//!               − λ Σ a (p_w − p) (0, 1, s)               walls: area a, speed s, pressure p_w
//!               ∓ Σ slip transfers − Σ ribbons
//! ```
//!
//! Here f, u and p are the group's own flux, velocity and pressure, and δ = Σ ±A + Σ a is zero
//! unless the sweep runs along a radius. Every term is a departure from the group's own state, so
//! gas that moves with a wall stays exactly uniform however the geometry was rounded.
//!
//! With a gradient, F is taken at the middle of a face's open part and p_w at the middle of a
//! panel, both halfway through the sweep.
//!
//! A sealed pocket is too small for that. Its gas keeps its mass and velocity, and follows its
//! isentrope: V′ U′ = V U − (0, 0, p̄) (V′ − V), where p̄ is the mean pressure on the way.

use super::profile::{AtWall, Profile};
use super::{CutSweep, SlipTransfer, indices};
use crate::bodies::Load;
use crate::geometry::{Group, Pocket};
use crate::physics::{Fluid, State};

/// The fraction of its internal energy that a group may lose to the pressure of its walls.
pub(super) const WALL_COOLING_CAP: f64 = 0.75;

/// A sealed pocket expands by at most this factor in a sweep. One that opens from nothing is first
/// given the gas for that, which is a repair.
pub(super) const MAX_EXPANSION: f64 = 1e6;

fn load_beside(gas: &Fluid, pressure: f64, wave_speed: f64) -> Load {
    Load {
        pressure,
        impedance: gas.rho * wave_speed,
        gas_pressure: gas.p,
        gas_speed: gas.velocity[0],
        sound_speed: gas.c,
    }
}

/// What the faces of a group do to it.
#[derive(Default)]
struct FaceSums {
    change: State,
    /// The volume that enters beyond what the sweep has allowed for.
    volume: f64,
    /// The wave speeds at the domain's walls, summed by area, and the force of those walls beyond
    /// the group's own pressure.
    wave_flux: f64,
    side_force: f64,
}

/// The change of flux from one line to the next on the face between two groups, and that of the
/// flux of volume. Where they differ much the softer gas decides, as in a Riemann problem.
fn flux_gradient_between(a: &Profile, b: &Profile) -> (State, f64) {
    let [za, zb] = [a.impedance, b.impedance].map(|z| z / (a.impedance + b.impedance));
    let [wa, wb] = [zb * zb, za * za].map(|weight| weight / (za * za + zb * zb));
    (wa * a.flux_gradient + wb * b.flux_gradient, wa * a.gradient[1].u + wb * b.gradient[1].u)
}

impl CutSweep<'_> {
    /// Gives these groups' slots their new state, and their pieces their loads. `excess` is
    /// [`Stages::excess`](crate::physics::Stages::excess) at each slot's lower and upper face.
    /// Returns what repairs added to each pocket, as a state times a volume.
    pub fn update(
        &self,
        groups: std::ops::Range<usize>,
        slots: &mut [State],
        excess: &[[State; 2]],
        (profiles, transfers): (&[Profile], &[SlipTransfer]),
        loads: &mut [Load],
    ) -> Vec<State> {
        let pockets = self.lists().pockets();
        for number in groups.start.max(pockets.len())..groups.end {
            self.update_group(number, slots, excess, (profiles, transfers), loads);
        }
        let own = pockets.iter().take(groups.end).skip(groups.start);
        own.map(|group| self.update_pocket(group, slots, excess, loads)).collect()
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

    /// The sums over the faces of the group `number`, whose mean is `state` and `gas`.
    fn face_sums(
        &self,
        number: usize,
        (state, gas): (State, &Fluid),
        (slots, excess): (&[State], &[[State; 2]]),
        profiles: &[Profile],
    ) -> FaceSums {
        let (lists, walls, lambda) = (self.lists(), self.walls, self.sweep.lambda);
        let (profile, u, mut sums) = (&profiles[number], gas.velocity[0], FaceSums::default());
        for slot in indices(&lists.groups[number].cells) {
            let cell = &lists.cells[slot];
            // The sweep has measured each flux from that of the member's state, not the group's.
            let (mut own_flux, mut own_volume) = (State::ZERO, 0.0);
            if !profile.is_flat() && (cell.areas[0] != cell.areas[1] || cell.walled != [false; 2]) {
                let member = walls.fluid(slots[slot], self.sweep);
                let (speed, rise) = (member.velocity[0], member.p - gas.p);
                let flux = speed * (slots[slot] - state) + (speed - u) * state;
                own_flux = lambda * (flux + walls.source(rise, speed * rise + (speed - u) * gas.p));
                own_volume = lambda * (speed - u);
            }
            for (side, outward) in [-1.0, 1.0].into_iter().enumerate() {
                let area = cell.areas[side];
                if area == 0.0 {
                    continue;
                }
                let (mut flux, mut volume) = (excess[slot][side] + own_flux, own_volume);
                if let Some(offsets) = lists.stencils.as_ref().map(|all| &all.cells[slot])
                    && offsets.faces[side] != 0.0
                {
                    let (gradient, volume_gradient) = match cell.walled[side] {
                        true => (walls.source(profile.gradient[1].p, 0.0), 0.0),
                        false => flux_gradient_between(
                            profile,
                            &profiles[offsets.neighbours[side] as usize],
                        ),
                    };
                    flux += (lambda * offsets.faces[side]) * gradient;
                    volume += (lambda * offsets.faces[side]) * volume_gradient;
                }
                sums.change -= (outward * area) * flux;
                sums.volume -= (outward * area) * volume;
                if cell.walled[side] {
                    sums.wave_flux += area * walls.wall_pressure(state, gas, outward * u)[1];
                    sums.side_force -= outward * area * (flux[1] + lambda * state[1] * u);
                }
            }
        }
        sums
    }

    /// The pressure on a piece of wall, in two parts: that of the gas there, and the rise by the
    /// wave that brings it to the wall's speed. Then the speed of that wave.
    #[inline(always)]
    fn wall_pressures(
        &self,
        (state, gas): (State, &Fluid),
        profile: &Profile,
        wall: &AtWall,
    ) -> [f64; 3] {
        let AtWall { change, normal: n, relative, closing_change, .. } = *wall;
        let closing = -(n[0] * relative[0] + n[1] * relative[1]) + closing_change;
        let [pressure, wave_speed] = self.walls.wall_pressure(state, gas, closing);
        // The wall feels the pressure on the far side of the gas that it holds.
        let held = 0.5 * self.turn() * self.sweep.lambda * relative[0] * profile.unbalanced;
        let (mut extra, mut ratio) = (change.p + held, 1.0);
        if extra != 0.0 {
            extra = extra.max(-1.0 / profile.scales.p);
            ratio += extra * profile.scales.p;
        }
        [gas.p + extra, ratio * (pressure - gas.p), wave_speed]
    }

    fn update_group(
        &self,
        number: usize,
        slots: &mut [State],
        excess: &[[State; 2]],
        (profiles, transfers): (&[Profile], &[SlipTransfer]),
        loads: &mut [Load],
    ) {
        let (lists, walls, lambda) = (self.lists(), self.walls, self.sweep.lambda);
        let (group, profile) = (&lists.groups[number], &profiles[number]);
        // A state that needs a floor gets no gradient.
        let state =
            if profile.is_flat() { walls.floored(profile.mean, self.sweep) } else { profile.mean };
        let gas = walls.fluid(state, self.sweep);
        let loads = &mut loads[indices(&group.pieces)];
        let u = gas.velocity[0];
        let FaceSums { mut change, volume: mut transferred, mut wave_flux, side_force } =
            self.face_sums(number, (state, &gas), (slots, excess), profiles);

        // Momentum and work, from the waves at the walls and from the gradient of pressure.
        let (mut by_waves, mut by_gradient) = ([0.0; 2], [0.0; 2]);
        let mut displaced = -lambda * group.area_change * u;
        for (entry, load) in indices(&group.pieces).zip(loads.iter_mut()) {
            let (piece, wall) = (&lists.pieces[entry], self.at_wall(entry, &gas, profile));
            let [beside, rise, wave_speed] = self.wall_pressures((state, &gas), profile, &wall);
            *load = Load { gas_pressure: beside, ..load_beside(&gas, rise, wave_speed) };
            wave_flux += (piece.area * wall.normal[0]).abs() * wave_speed;
            displaced += lambda * piece.area * (u - piece.speed);
            for (sums, pressure) in [(&mut by_waves, rise), (&mut by_gradient, beside - gas.p)] {
                sums[0] -= lambda * piece.area * pressure;
                sums[1] -= lambda * piece.area * pressure * piece.speed;
            }
            if piece.fraction != 0.0 {
                let held = &transfers[piece.panel as usize];
                let (weight, (amount, volume)) = match self.stage {
                    0 => (-piece.fraction, (held.amount, held.volume)),
                    _ => (piece.fraction, self.released(piece.panel, transfers)),
                };
                change += weight * amount;
                transferred += weight * volume;
            }
        }

        if !self.cuts.stairs[self.stage].is_empty() {
            let (amount, volume) = self.carried_off(group, transfers);
            change -= amount;
            transferred -= volume;
        }

        // In a narrow gap the full wall pressures would reverse the gas within one sweep.
        let mut relaxation = 1.0;
        if lambda * wave_flux > group.old_volume {
            relaxation = group.old_volume / (lambda * wave_flux);
        }
        change += displaced * self.with_enthalpy(state, &gas);
        let duct_force = lambda * group.area_change * profile.advance.p;
        change += walls.source((relaxation - 1.0) * side_force + duct_force, 0.0);
        let advected = state + change / group.new_volume;
        let per_volume = relaxation / group.new_volume;
        let source = |k: usize| per_volume * by_waves[k] + by_gradient[k] / group.new_volume;
        let (momentum, work) = (source(0), source(1));
        let weight = self.wall_source_weight(advected, momentum, work);
        let forced = advected + walls.source(weight * momentum, weight * work);

        let compression = (displaced + transferred) / group.new_volume;
        self.spread(
            group,
            profile,
            walls.add_sources(state, forced, compression, self.sweep),
            slots,
        );
        for load in loads {
            let beside = gas.p + weight * (load.gas_pressure - gas.p);
            load.pressure = beside + weight * relaxation * load.pressure;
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
