//! The bodies of a run, from one step to the next.

use std::sync::{Arc, OnceLock};

use super::algebra::{Matrix, Triple};
use super::contact::{self, Contact, Touch};
use super::impulses::Collision;
use super::loads::{Wrench, wrenches};
use super::solid::{Move, Pose, Solid};
use super::state::{Bodies, Plan, Seat};
use super::{Load, StepLimit};
use crate::geometry::plane::Point;
use crate::geometry::{Mesh, StepCuts};
use crate::grid::Axis;

/// How often a step is shortened before the bodies count as jammed.
const HALVINGS: usize = 10;

impl StepLimit {
    /// A wall that starts suddenly drives a shock that the gas does not show yet.
    fn with_walls(&self, mesh: &Mesh, moves: &[Move]) -> f64 {
        let speeds = moves.iter().flat_map(|step| &step.tracks).flat_map(|track| track.velocity);
        let fastest = speeds.map(f64::abs).fold(0.0, f64::max);
        if fastest == 0.0 {
            return f64::INFINITY;
        }
        self.cfl * mesh.finest() / (self.sound_speed + self.shock_factor * fastest)
    }
}

impl Bodies {
    /// Chooses the step from `time` and builds its lists. The step is exactly
    /// `limit.gas.min(limit.remaining)` unless the bodies need a shorter one.
    pub fn plan(
        &mut self,
        time: f64,
        limit: StepLimit,
        first: Axis,
    ) -> Result<(f64, Arc<StepCuts>), String> {
        let first = if self.mesh.grid.dimensions == 1 { Axis::X } else { first };
        self.planned = first;
        if let Some(kept) = self.plans[first as usize].as_ref().filter(|_| !self.moves()) {
            return Ok((limit.gas.min(limit.remaining), kept.cuts.clone()));
        }
        let plan = self.choose_step(time, limit, first)?;
        let chosen = (plan.dt, plan.cuts.clone());
        self.plans[first as usize] = Some(plan);
        Ok(chosen)
    }

    /// Ends the planned step. `loads` has one entry per piece, the first sweep's and then the second's.
    pub fn finish(&mut self, loads: &[Load]) {
        let Some(plan) = self.plans[self.planned as usize].take() else { return };
        let centre_between_sweeps = |seat: &Seat| match *seat {
            Seat::Fixed(centre, _) => centre,
            Seat::Moving(solid) => {
                let (mut centre, k) =
                    (self.solids[solid].centre(&self.mesh), self.planned as usize);
                centre[k] += plan.moves[solid].rate[k] * plan.dt / self.mesh.spacing[k];
                centre
            }
        };
        let centres: Vec<Point> = self.seats.iter().map(centre_between_sweeps).collect();
        let felt = wrenches(&self.mesh, &plan.cuts, &plan.facets, &centres, loads);
        self.forces = felt.iter().map(|wrench| wrench.force).collect();
        if self.moves() {
            self.work += plan.dt * felt.iter().map(|wrench| wrench.power).sum::<f64>();
            self.advance(&plan, &felt);
        } else {
            self.plans[self.planned as usize] = Some(plan);
        }
    }

    fn choose_step(&self, time: f64, limit: StepLimit, first: Axis) -> Result<Plan, String> {
        let contacts = contact::find(&self.mesh, &self.solids);
        let mut dt = limit.gas.min(limit.remaining);
        let (mut slack, mut halvings) = (1.0, 0);
        loop {
            let moves = self.trial(time, dt, limit.gas, &contacts);
            let scene = self.scene(&moves, time);
            scene.check_numbers()?;
            let allowed = limit.with_walls(&self.mesh, &moves);
            if dt > slack * allowed {
                // The walls' speeds depend a little on the step; the slack grows to end the search.
                (dt, slack) = (allowed, 1.1 * slack);
                continue;
            }
            let lists = scene
                .check_gaps(&contacts, first)
                .and_then(|()| self.lists(&moves, first, time + dt, dt));
            match lists {
                Ok((facets, cuts)) => {
                    let (gas_dt, cuts) = (limit.gas, Arc::new(cuts));
                    return Ok(Plan { time, dt, gas_dt, moves, contacts, facets, cuts });
                }
                // A shorter step can only help bodies that are free to give way.
                Err(fault) if contacts.is_empty() || halvings == HALVINGS => return Err(fault),
                Err(_) => (dt, halvings) = (0.5 * dt, halvings + 1),
            }
        }
    }

    /// What each solid would do in a step of `dt`.
    fn trial(&self, time: f64, dt: f64, gas_dt: f64, contacts: &[(Contact, Touch)]) -> Vec<Move> {
        let (mesh, solids) = (&self.mesh, &self.solids);
        let mut moves: Vec<Move> =
            solids.iter().map(|solid| solid.given_move(mesh, time, dt)).collect();
        let drift = |solid: &Solid| {
            let Pose { dynamics, rate, .. } = &solid.pose;
            solid.free().map(|free| free.drift(dynamics, *rate, dt, gas_dt)).unwrap_or_default()
        };
        let (mut velocities, mobilities): (Vec<Triple>, Vec<Matrix>) =
            solids.iter().map(drift).unzip();
        Collision { mesh, solids, moves: &moves, mobilities: &mobilities, dt }
            .keep_apart(contacts, &mut velocities);
        for ((solid, step), velocity) in solids.iter().zip(&mut moves).zip(velocities) {
            if solid.free().is_some() {
                *step = solid.rigid_move(mesh, velocity, dt);
            }
        }
        moves
    }

    /// Makes the planned moves, and gives free bodies the impulses of the gas and of their contacts.
    fn advance(&mut self, plan: &Plan, felt: &[Wrench]) {
        let mesh = &self.mesh;
        for (seat, felt) in self.seats.iter().zip(felt) {
            if let &Seat::Moving(solid) = seat {
                self.solids[solid].make(mesh, &plan.moves[solid], felt, [plan.dt, plan.gas_dt]);
            }
        }
        let inertial = |solid: &Solid| {
            let mobility = solid.free().map(|free| free.mobility(&Matrix::default(), 0.0));
            (solid.pose.dynamics.velocity, mobility.unwrap_or_default())
        };
        let (mut velocities, mobilities): (Vec<Triple>, Vec<Matrix>) =
            self.solids.iter().map(inertial).unzip();
        Collision {
            mesh,
            solids: &self.solids,
            moves: &plan.moves,
            mobilities: &mobilities,
            dt: plan.dt,
        }
        .rebound(&plan.contacts, &mut velocities);
        for (solid, velocity) in self.solids.iter_mut().zip(velocities) {
            solid.pose.dynamics.velocity = velocity;
        }
        (self.time, self.coverage) = (plan.time + plan.dt, OnceLock::new());
    }
}
