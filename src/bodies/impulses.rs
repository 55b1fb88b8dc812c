//! The impulses that keep contacts from closing.
//!
//! The gas in a sealed pocket is solved for with the contacts, as a compliant constraint: its
//! pressure changes over the step by δp = -(K / V) dt dV/dt. A heavy body feels half of that, which
//! is the midpoint rule. A light one feels up to all of it, or it would ring.

use super::algebra::{Vector3, dot3, multiply};
use super::constraints::{BodyTerm, Constraint, inverse_mass, solve, solve_tightly};
use super::contact::{Contact, MIN_GAP, Separation};
use super::free::Response;
use super::loads::Spring;
use super::solid::{Solid, StepMotion};
use crate::geometry::Mesh;
use crate::geometry::plane::{Point, cross, length, minus};

/// How far pistons may overshoot a constraint in a step, in cells.
const TIGHT_TOLERANCE: f64 = 1e-10;
/// The fraction of a missing clearance that is restored in one step (Baumgarte stabilisation).
const RECOVERY: f64 = 0.1;

/// The solids of a step, with the motions of those that are not free.
pub(super) struct ContactSolver<'a> {
    pub mesh: &'a Mesh,
    pub solids: &'a [Solid],
    pub motions: &'a [StepMotion],
    /// For each solid; zero unless it is free.
    pub responses: &'a [Response],
    pub dt: f64,
}

/// A contact at the moment within a step at which it would close.
pub(super) struct Impact {
    contact: Contact,
    separation: Separation,
    /// The centres of the vertex's solid and of the other, in cells.
    centres: [Point; 2],
    /// Whether it held the bodies back during the step.
    active: bool,
}

impl ContactSolver<'_> {
    /// Changes the velocities that free bodies move with, so that every gap keeps its clearance.
    pub fn keep_apart(
        &self,
        contacts: &[(Contact, Separation)],
        springs: &[Spring],
        gas_dt: f64,
        velocities: &mut [Vector3],
    ) -> Vec<Impact> {
        let constraint = |start @ (contact, separation): &(Contact, Separation)| {
            let centres = contact.solids().map(|solid| self.solids[solid].centre(self.mesh));
            let mut wanted = (contact.clearance - separation.gap) / self.dt;
            if contact.is_tight && wanted > 0.0 {
                // A step that is cut short for a pocket's sake must not raise this speed, but a gap
                // must open faster than the solver's errors can close it.
                let least = wanted.min(1e3 * TIGHT_TOLERANCE * self.cell_speed());
                wanted = least.max(wanted * self.dt / gas_dt.max(self.dt));
            }
            Some((self.constraint(contact, separation, centres, wanted)?, *start))
        };
        let (mut constraints, contacts): (Vec<_>, Vec<_>) =
            contacts.iter().filter_map(constraint).unzip();
        constraints.extend(springs.iter().filter_map(|spring| self.spring_constraint(spring)));
        let is_tight = !springs.is_empty() || contacts.iter().any(|(contact, _)| contact.is_tight);
        let solve = |constraints: &mut [Constraint], velocities: &mut [Vector3]| match is_tight {
            true => solve_tightly(constraints, velocities, TIGHT_TOLERANCE * self.cell_speed()),
            false => solve(constraints, velocities, 1e-6 * self.cell_speed()),
        };
        let unconstrained = velocities.to_vec();
        if solve(&mut constraints, velocities) > 1e-3 * self.cell_speed() {
            // A snug fit has no room for the clearance on both sides. Keep the present gaps.
            velocities.copy_from_slice(&unconstrained);
            for constraint in &mut constraints {
                (constraint.recovery, constraint.impulse) = (0.0, 0.0);
            }
            solve(&mut constraints, velocities);
        }
        let impact = |(start, constraint)| self.impact(start, constraint, &unconstrained);
        contacts.iter().zip(&constraints).map(impact).collect()
    }

    /// Follows the unconstrained motion until the gap has closed. At the end of the step the
    /// impulse has already turned the bodies, and the normal there would give a false torque.
    fn impact(
        &self,
        &(contact, start): &(Contact, Separation),
        constraint: &Constraint,
        velocities: &[Vector3],
    ) -> Impact {
        let (mesh, solids) = (self.mesh, self.solids);
        let closing =
            -constraint.speed(velocities) - contact.prescribed_speed(&start, solids, self.motions);
        let distance = start.gap - contact.clearance;
        let time =
            if distance > 0.0 && closing > 0.0 { (distance / closing).min(self.dt) } else { 0.0 };
        let centre = |solid: usize| {
            let [u, v, _] = velocities[solid];
            mesh.moved(solids[solid].centre(mesh), [u, v], time)
        };
        let position = |index: usize, point: u32| {
            let solid = &solids[index];
            let at = solid.pose.points[point as usize];
            let velocity = match solid.free() {
                Some(_) => solid.rigid_velocity(mesh, velocities[index], at),
                None => solid.trajectory(&self.motions[index], point as usize).velocity,
            };
            mesh.moved(at, velocity, time)
        };
        let (separation, centres) = match contact.separation(mesh, position) {
            Some(separation) => (separation, contact.solids().map(centre)),
            None => (start, contact.solids().map(|solid| solids[solid].centre(mesh))),
        };
        Impact { contact, separation, centres, active: constraint.impulse > 0.0 }
    }

    /// Applies the impulses of collision to bodies that have met, with Poisson restitution.
    pub fn rebound(&self, impacts: &[Impact], velocities: &mut [Vector3]) {
        let position = |solid: usize, point: u32| self.solids[solid].pose.points[point as usize];
        let constraint = |Impact { contact, separation, centres, active }: &Impact| {
            // Rotation leaves a gap that was held a little wider than its linear constraint says.
            let margin = match (active, contact.is_tight) {
                (true, _) => 0.1,
                (false, false) => 1e-3,
                (false, true) => 0.1 * MIN_GAP,
            };
            let met = contact.clearance + margin * self.mesh.min_spacing();
            contact.separation(self.mesh, position).filter(|now| now.gap <= met)?;
            self.constraint(contact, separation, *centres, 0.0)
        };
        let mut constraints: Vec<Constraint> = impacts.iter().filter_map(constraint).collect();
        let is_tight = impacts.iter().any(|impact| impact.contact.is_tight);
        let solve = if is_tight { solve_tightly } else { solve };
        solve(&mut constraints, velocities, 1e-9 * self.cell_speed());
        unify_restitution(&mut constraints, self.solids.len());
        for constraint in &mut constraints {
            constraint.apply(constraint.restitution * constraint.impulse, velocities);
        }
    }

    /// Its "impulse" is the force δp A, for an area A that makes its speed dV/dt / A. A third free
    /// body round one pocket feels the change of pressure a step later.
    fn spring_constraint(&self, spring: &Spring) -> Option<Constraint> {
        let area: f64 = spring.walls.iter().map(|(_, [x, y, _])| x.hypot(*y)).sum();
        let terms = [0, 1].map(|k| {
            let &(solid, force) = spring.walls.get(k)?;
            let Response { mobility, tau } = self.responses[solid];
            let (jacobian, beta) = (force.map(|s| s / area), (tau / self.dt).min(1.0));
            let response = multiply(&mobility, jacobian).map(|change| beta * tau * change);
            Some(BodyTerm { solid, jacobian, response })
        });
        let compliance = 1.0 / (spring.stiffness * self.dt * area * area);
        compliance.is_normal().then(|| Constraint {
            terms,
            inverse_mass: inverse_mass(&terms),
            compliance,
            min_speed: -spring.prescribed_rate / area,
            recovery: 0.0,
            restitution: 0.0,
            impulse: 0.0,
        })
    }

    fn cell_speed(&self) -> f64 {
        self.mesh.min_spacing() / self.dt
    }

    /// `wanted` is the separation speed that would leave exactly the clearance. There is no
    /// constraint if locks keep the bodies from moving along the normal.
    fn constraint(
        &self,
        contact: &Contact,
        separation: &Separation,
        centres: [Point; 2],
        wanted: f64,
    ) -> Option<Constraint> {
        let (mut alignment, mut restitution) = (0.0_f64, 1.0_f64);
        let terms = [(Some(contact.solid), centres[0], 1.0), (contact.other(), centres[1], -1.0)];
        let terms = terms.map(|(solid, centre, sign)| {
            let solid = solid?;
            let free = self.solids[solid].free()?;
            let arm = self.mesh.physical_vector(minus(separation.at, centre));
            let n = separation.normal.map(|x| sign * x);
            let jacobian = [n[0], n[1], cross(arm, n)];
            let cosines = [n[0], n[1], jacobian[2] / length(arm)];
            let usable = [0, 1, 2].map(|k| if free.lock[k] { 0.0 } else { cosines[k] });
            alignment = alignment.max(dot3(usable, usable).sqrt().min(1.0));
            // The gas would take a light body's rebound at once, and its U is too noisy to reflect.
            let is_light = self.solids[solid].pose.dynamics.light;
            restitution = restitution.min(if is_light { 0.0 } else { free.restitution });
            Some(BodyTerm {
                solid,
                jacobian,
                response: multiply(&self.responses[solid].mobility, jacobian),
            })
        });
        (alignment > 1e-6).then(|| Constraint {
            terms,
            inverse_mass: inverse_mass(&terms),
            compliance: 0.0,
            min_speed: wanted.min(0.0)
                - contact.prescribed_speed(separation, self.solids, self.motions),
            // A body on rails must not be shot along them to win a little room sideways.
            recovery: RECOVERY * alignment * wanted.max(0.0),
            restitution,
            impulse: 0.0,
        })
    }
}

/// Gives contacts that press on a common body the least restitution among them. On a pinched body
/// large impulses nearly cancel, and rebounds of unequal strength would create energy.
fn unify_restitution(constraints: &mut [Constraint], solids: usize) {
    let (mut least, mut changed) = (vec![1.0_f64; solids], true);
    while std::mem::take(&mut changed) {
        for constraint in constraints.iter_mut().filter(|constraint| constraint.impulse > 0.0) {
            let solids = constraint.terms.iter().flatten().map(|term| term.solid);
            let common = solids.clone().map(|k| least[k]).fold(constraint.restitution, f64::min);
            constraint.restitution = common;
            solids.for_each(|k| changed |= std::mem::replace(&mut least[k], common) > common);
        }
    }
}
