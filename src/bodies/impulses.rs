//! The impulses that keep contacts from closing, by projected Gauss-Seidel iteration.
//!
//! Each contact has a separation speed s = Σ J·U over its free bodies and an impulse P, which
//! changes their velocities by P M⁻¹ J. The solution has s ≥ s_min, P ≥ 0 and P (s - s_min) = 0.

use super::algebra::{Matrix3, Vector3, dot3, multiply};
use super::contact::{Contact, Separation};
use super::solid::{Solid, StepMotion};
use crate::geometry::Mesh;
use crate::geometry::plane::{Point, cross, length, minus};

const MAX_ITERATIONS: usize = 1000;
/// The fraction of a missing clearance that is restored in one step (Baumgarte stabilisation).
const RECOVERY: f64 = 0.1;

/// One free body's part in a contact.
#[derive(Clone, Copy)]
struct BodyTerm {
    solid: usize,
    /// J = (n, r × n): the separation speed per velocity of the body.
    jacobian: Vector3,
    /// M⁻¹ J: the change of the body's velocity per impulse.
    response: Vector3,
}

/// A contact as an inequality on velocities.
struct Constraint {
    terms: [Option<BodyTerm>; 2],
    /// Σ J·M⁻¹ J: the separation speed per impulse.
    inverse_mass: f64,
    /// The least separation speed that the free bodies must give.
    min_speed: f64,
    /// What is added to that to restore the clearance.
    recovery: f64,
    restitution: f64,
    impulse: f64,
}

impl Constraint {
    /// The part of the separation speed that is due to the free bodies.
    fn speed(&self, velocities: &[Vector3]) -> f64 {
        self.terms.iter().flatten().map(|term| dot3(term.jacobian, velocities[term.solid])).sum()
    }

    fn apply(&mut self, impulse: f64, velocities: &mut [Vector3]) {
        if impulse == 0.0 {
            return;
        }
        self.impulse += impulse;
        for term in self.terms.iter().flatten() {
            let velocity = &mut velocities[term.solid];
            *velocity = [0, 1, 2].map(|k| velocity[k] + impulse * term.response[k]);
        }
    }
}

/// The solids of a step, with the motions of those that are not free.
pub(super) struct ContactSolver<'a> {
    pub mesh: &'a Mesh,
    pub solids: &'a [Solid],
    pub motions: &'a [StepMotion],
    /// For each free solid, the change of its velocity per impulse.
    pub mobilities: &'a [Matrix3],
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
        velocities: &mut [Vector3],
    ) -> Vec<Impact> {
        let constraint = |start @ (contact, separation): &(Contact, Separation)| {
            let centres = contact.solids().map(|solid| self.solids[solid].centre(self.mesh));
            let wanted = (contact.clearance(self.mesh) - separation.gap) / self.dt;
            Some((self.constraint(contact, separation, centres, wanted)?, *start))
        };
        let (mut constraints, contacts): (Vec<_>, Vec<_>) =
            contacts.iter().filter_map(constraint).unzip();
        let unconstrained = velocities.to_vec();
        if solve(&mut constraints, velocities, 1e-6 * self.cell_speed()) > 1e-3 * self.cell_speed()
        {
            // A snug fit has no room for the clearance on both sides. Keep the present gaps.
            velocities.copy_from_slice(&unconstrained);
            for constraint in &mut constraints {
                (constraint.recovery, constraint.impulse) = (0.0, 0.0);
            }
            solve(&mut constraints, velocities, 1e-6 * self.cell_speed());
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
        let distance = start.gap - contact.clearance(mesh);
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
            let margin = if *active { 0.1 } else { 1e-3 };
            let met = contact.clearance(self.mesh) + margin * self.mesh.min_spacing();
            contact.separation(self.mesh, position).filter(|now| now.gap <= met)?;
            self.constraint(contact, separation, *centres, 0.0)
        };
        let mut constraints: Vec<Constraint> = impacts.iter().filter_map(constraint).collect();
        solve(&mut constraints, velocities, 1e-9 * self.cell_speed());
        for constraint in &mut constraints {
            constraint.apply(constraint.restitution * constraint.impulse, velocities);
        }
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
            restitution = restitution.min(free.restitution);
            Some(BodyTerm {
                solid,
                jacobian,
                response: multiply(&self.mobilities[solid], jacobian),
            })
        });
        (alignment > 1e-6).then(|| Constraint {
            terms,
            inverse_mass: terms
                .iter()
                .flatten()
                .map(|term| dot3(term.jacobian, term.response))
                .sum(),
            min_speed: wanted.min(0.0)
                - contact.prescribed_speed(separation, self.solids, self.motions),
            // A body on rails must not be shot along them to win a little room sideways.
            recovery: RECOVERY * alignment * wanted.max(0.0),
            restitution,
            impulse: 0.0,
        })
    }
}

/// Iterates until no separation speed changes by `tolerance`. Returns the largest change in the
/// last iteration.
///
/// Plain Gauss-Seidel needs about as many iterations as the mass ratio when a heavy body presses on
/// a light one, so it is accelerated by nonlinear conjugate gradients (Fletcher-Reeves).
fn solve(constraints: &mut [Constraint], velocities: &mut [Vector3], tolerance: f64) -> f64 {
    let mut changes = vec![0.0; constraints.len()];
    let mut directions = changes.clone();
    let (mut iteration, mut last_size) = (0, 0.0);
    loop {
        let (mut largest, mut size) = (0.0_f64, 0.0);
        for (constraint, change) in constraints.iter_mut().zip(&mut changes) {
            let speed = constraint.speed(velocities);
            *change = ((constraint.min_speed + constraint.recovery - speed)
                / constraint.inverse_mass)
                .max(-constraint.impulse);
            constraint.apply(*change, velocities);
            largest = largest.max(change.abs() * constraint.inverse_mass);
            size += *change * (*change * constraint.inverse_mass);
        }
        iteration += 1;
        if largest <= tolerance || iteration == MAX_ITERATIONS {
            return largest;
        }
        let beta = if size < last_size { size / last_size } else { 0.0 };
        for ((constraint, direction), change) in
            constraints.iter_mut().zip(&mut directions).zip(&changes)
        {
            let extra = (beta * *direction).max(-constraint.impulse);
            constraint.apply(extra, velocities);
            *direction = extra + change;
        }
        last_size = size;
    }
}
