//! The bodies of a run, from one step to the next.

use std::sync::{Arc, OnceLock};

use super::algebra::{Matrix3, Vector3, add_scaled, multiply};
use super::contact::{self, Contact, Separation};
use super::free::Response;
use super::impulses::{ContactSolver, Impact};
use super::loads::{BodyLoad, body_loads};
use super::solid::{Pose, Solid, StepMotion};
use super::state::{Bodies, Placement, Plan};
use super::{Load, StepLimit};
use crate::geometry::StepCuts;
use crate::geometry::plane::Point;
use crate::grid::Axis;

/// How often a step is shortened before the bodies count as jammed.
const MAX_HALVINGS: usize = 10;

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

    /// Ends the planned step. `loads` has one entry per piece, the first sweep's and then the
    /// second's.
    pub fn finish(&mut self, loads: &[Load]) {
        let Some(plan) = self.plans[self.planned as usize].take() else { return };
        let centre_between_sweeps = |placement: &Placement| match *placement {
            Placement::Fixed(centre, _) => centre,
            Placement::Moving(solid) => {
                let (mut centre, k) =
                    (self.solids[solid].centre(&self.mesh), self.planned as usize);
                centre[k] += plan.motions[solid].mean_velocity[k] * plan.dt / self.mesh.spacing[k];
                centre
            }
        };
        let centres: Vec<Point> = self.placements.iter().map(centre_between_sweeps).collect();
        let (lists, free_solid) = ((&*plan.cuts, &*plan.facets), |body| self.free_solid(body));
        let (totals, springs) = body_loads(&self.mesh, lists, &centres, free_solid, loads);
        self.springs = springs;
        self.forces = totals.iter().map(|total| total.force).collect();
        if self.moves() {
            self.work += plan.dt * totals.iter().map(|total| total.power).sum::<f64>();
            self.advance(&plan, &totals);
        } else {
            self.plans[self.planned as usize] = Some(plan);
        }
    }

    fn choose_step(&self, time: f64, limit: StepLimit, first: Axis) -> Result<Plan, String> {
        let contacts = contact::find(&self.mesh, &self.solids, &self.springs);
        let mut dt = limit.for_laws(&self.mesh, &self.solids, time);
        dt = dt.min(limit.for_light_bodies(&self.solids, time));
        let (gas_dt, mut slack, mut halvings) = (limit.gas, 1.0, 0);
        loop {
            let (motions, impacts) = self.trial(time, dt, gas_dt, &contacts);
            let configuration = self.configuration(&motions, time);
            configuration.check_numbers()?;
            let allowed = limit.for_motions(&self.mesh, &motions);
            if dt > slack * allowed {
                // The walls' speeds depend a little on the step; the slack grows to end the search.
                (dt, slack) = (allowed, 1.1 * slack);
                continue;
            }
            let lists = configuration
                .check_gaps(&contacts, first)
                .and_then(|()| self.lists(&motions, first, time + dt, dt));
            match lists {
                Ok((facets, cuts)) => {
                    if let Some(shorter) = limit.for_pockets(self, (&cuts, &facets), time, dt) {
                        dt = shorter;
                        continue;
                    }
                    let cuts = Arc::new(cuts);
                    return Ok(Plan { time, dt, gas_dt, motions, impacts, facets, cuts });
                }
                // A shorter step can only help bodies that are free to give way.
                Err(fault) if contacts.is_empty() || halvings == MAX_HALVINGS => return Err(fault),
                Err(_) => (dt, halvings) = (0.5 * dt, halvings + 1),
            }
        }
    }

    /// The motion of each solid in a step of `dt`.
    fn trial(
        &self,
        time: f64,
        dt: f64,
        gas_dt: f64,
        contacts: &[(Contact, Separation)],
    ) -> (Vec<StepMotion>, Vec<Impact>) {
        let (mesh, solids) = (&self.mesh, &self.solids);
        let mut motions: Vec<StepMotion> =
            solids.iter().map(|solid| solid.prescribed_motion(mesh, time, dt)).collect();
        let predict = |solid: &Solid| {
            let Pose { dynamics, mean_velocity, .. } = &solid.pose;
            solid
                .free()
                .map(|free| free.predict_velocity(dynamics, *mean_velocity, dt, gas_dt))
                .unwrap_or_default()
        };
        let (mut velocities, responses): (Vec<Vector3>, Vec<Response>) =
            solids.iter().map(predict).unzip();
        let impacts = ContactSolver { mesh, solids, motions: &motions, responses: &responses, dt }
            .keep_apart(contacts, &self.springs, gas_dt, &mut velocities);
        for ((solid, step), velocity) in solids.iter().zip(&mut motions).zip(velocities) {
            if solid.free().is_some() {
                *step = solid.rigid_motion(mesh, velocity, dt);
            }
        }
        (motions, impacts)
    }

    /// Applies the planned motions, and gives free bodies the impulses of the gas and of their
    /// contacts.
    pub(super) fn advance(&mut self, plan: &Plan, loads: &[BodyLoad]) {
        let (mesh, mut filters) = (&self.mesh, vec![None; self.solids.len()]);
        for (placement, load) in self.placements.iter().zip(loads) {
            if let &Placement::Moving(solid) = placement {
                filters[solid] = self.solids[solid].advance(
                    mesh,
                    &plan.motions[solid],
                    load,
                    [plan.dt, plan.gas_dt],
                );
            }
        }
        let inertial = |solid: &Solid| {
            let mobility = solid.free().map(|free| free.mobility(&Matrix3::default(), 0.0));
            (
                solid.pose.dynamics.velocity,
                Response { mobility: mobility.unwrap_or_default(), tau: 0.0 },
            )
        };
        let (mut velocities, responses): (Vec<Vector3>, Vec<Response>) =
            self.solids.iter().map(inertial).unzip();
        ContactSolver {
            mesh,
            solids: &self.solids,
            motions: &plan.motions,
            responses: &responses,
            dt: plan.dt,
        }
        .rebound(&plan.impacts, &mut velocities);
        for ((solid, velocity), filter) in self.solids.iter_mut().zip(velocities).zip(filters) {
            let Pose { dynamics, mean_velocity, .. } = &mut solid.pose;
            let excess = add_scaled(velocity, -1.0, *mean_velocity);
            dynamics.velocity = filter.map_or(velocity, |filter| {
                add_scaled(*mean_velocity, 1.0, multiply(&filter, excess))
            });
        }
        (self.time, self.coverage) = (plan.time + plan.dt, OnceLock::new());
    }
}
