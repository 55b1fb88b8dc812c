//! Constraints on the velocities of free bodies, and their solution.
//!
//! Each contact has a separation speed s = Σ J·U over its free bodies and an impulse P, which
//! changes their velocities by P M⁻¹ J. The solution has s ≥ s_min, P ≥ 0 and P (s - s_min) = 0.

use super::algebra::{Vector3, dot3};

const MAX_ITERATIONS: usize = 1000;
/// The most constraints that are solved directly, and the most changes of their active set.
const MAX_DIRECT: usize = 128;

/// One free body's part in a contact.
#[derive(Clone, Copy)]
pub(super) struct BodyTerm {
    pub solid: usize,
    /// J = (n, r × n): the separation speed per velocity of the body.
    pub jacobian: Vector3,
    /// M⁻¹ J: the change of the body's velocity per impulse.
    pub response: Vector3,
}

/// A contact as an inequality on velocities, or a spring as an equation.
#[derive(Clone, Copy)]
pub(super) struct Constraint {
    pub terms: [Option<BodyTerm>; 2],
    /// Σ J·M⁻¹ J: the separation speed per impulse.
    pub inverse_mass: f64,
    /// A spring gives way by this much speed per impulse, and can pull. Zero for a contact.
    pub compliance: f64,
    /// The least separation speed that the free bodies must give.
    pub min_speed: f64,
    /// What is added to that to restore the clearance.
    pub recovery: f64,
    pub restitution: f64,
    pub impulse: f64,
}

impl Constraint {
    /// The part of the separation speed that is due to the free bodies.
    pub fn speed(&self, velocities: &[Vector3]) -> f64 {
        self.terms.iter().flatten().map(|term| dot3(term.jacobian, velocities[term.solid])).sum()
    }

    /// How much separation speed it lacks.
    fn residual(&self, velocities: &[Vector3]) -> f64 {
        self.min_speed + self.recovery - (self.speed(velocities) + self.compliance * self.impulse)
    }

    /// The separation speed that it gains per impulse of `other`.
    fn coupling(&self, other: &Self) -> f64 {
        let pairs = self
            .terms
            .iter()
            .flatten()
            .flat_map(|own| other.terms.iter().flatten().map(move |term| (own, term)));
        pairs
            .filter(|(own, term)| own.solid == term.solid)
            .map(|(own, term)| dot3(own.jacobian, term.response))
            .sum()
    }

    /// A change of impulse, limited so that a contact does not pull.
    fn admissible(&self, change: f64) -> f64 {
        if self.compliance > 0.0 { change } else { change.max(-self.impulse) }
    }

    pub fn apply(&mut self, impulse: f64, velocities: &mut [Vector3]) {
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

pub(super) fn inverse_mass(terms: &[Option<BodyTerm>; 2]) -> f64 {
    terms.iter().flatten().map(|term| dot3(term.jacobian, term.response)).sum()
}

/// Projected Gauss-Seidel iteration, until no separation speed changes by `tolerance`. Returns the
/// largest change in the last iteration.
///
/// Plain Gauss-Seidel needs about as many iterations as the mass ratio when a heavy body presses on
/// a light one, so it is accelerated by nonlinear conjugate gradients (Fletcher-Reeves).
pub(super) fn solve(
    constraints: &mut [Constraint],
    velocities: &mut [Vector3],
    tolerance: f64,
) -> f64 {
    let mut changes = vec![0.0; constraints.len()];
    let mut directions = changes.clone();
    let (mut iteration, mut last_size) = (0, 0.0);
    loop {
        let (mut largest, mut size) = (0.0_f64, 0.0);
        for (constraint, change) in constraints.iter_mut().zip(&mut changes) {
            let slope = constraint.inverse_mass + constraint.compliance;
            *change = constraint.admissible(constraint.residual(velocities) / slope);
            constraint.apply(*change, velocities);
            largest = largest.max(change.abs() * slope);
            size += *change * (*change * slope);
        }
        iteration += 1;
        if largest <= tolerance || iteration == MAX_ITERATIONS {
            return largest;
        }
        let beta = if size < last_size { size / last_size } else { 0.0 };
        for ((constraint, direction), change) in
            constraints.iter_mut().zip(&mut directions).zip(&changes)
        {
            let extra = constraint.admissible(beta * *direction);
            constraint.apply(extra, velocities);
            *direction = extra + change;
        }
        last_size = size;
    }
}

/// As [`solve`], for pistons, whose gaps leave no room for error. A light one between heavy ones
/// can stall the iteration, and an active-set method then finishes it.
pub(super) fn solve_tightly(
    constraints: &mut [Constraint],
    velocities: &mut [Vector3],
    tolerance: f64,
) -> f64 {
    let error = solve(constraints, velocities, tolerance);
    if error <= tolerance || constraints.len() > MAX_DIRECT {
        return error;
    }
    let (mut trial, mut trial_velocities) = (constraints.to_vec(), velocities.to_vec());
    for _ in 0..MAX_DIRECT {
        let lack = |own: &Constraint| {
            let residual = own.residual(&trial_velocities);
            if own.compliance > 0.0 || own.impulse > 0.0 { residual.abs() } else { residual }
        };
        if trial.iter().all(|own| lack(own) <= tolerance) {
            constraints.copy_from_slice(&trial);
            velocities.copy_from_slice(&trial_velocities);
            return tolerance;
        }
        let mut active: Vec<usize> = (0..trial.len()).filter(|&k| lack(&trial[k]) >= 0.0).collect();
        let changes = loop {
            let changes = newton_step(&trial, &active, &trial_velocities);
            let pulls =
                |(&k, &change): (&usize, &f64)| change < 0.0 && trial[k].admissible(change) == 0.0;
            match active.iter().zip(&changes).position(pulls) {
                Some(position) => active.remove(position),
                None => break changes,
            };
        };
        // The step ends where the first contact lets go.
        let reach = |(&k, &change): (&usize, &f64)| trial[k].admissible(change) / change;
        let fraction = active.iter().zip(&changes).map(reach).fold(1.0, f64::min);
        for (&k, &change) in active.iter().zip(&changes) {
            let limit = trial[k].admissible(change);
            let change = if limit / change == fraction { limit } else { fraction * change };
            trial[k].apply(change, &mut trial_velocities);
        }
    }
    error
}

/// The changes of impulse that satisfy the `active` constraints as equations, by Gauss-Jordan
/// elimination. A slightly raised diagonal shares an impulse among redundant contacts.
fn newton_step(constraints: &[Constraint], active: &[usize], velocities: &[Vector3]) -> Vec<f64> {
    let row = |(position, &k): (usize, &usize)| {
        let own = &constraints[k];
        let mut row: Vec<f64> = active.iter().map(|&j| own.coupling(&constraints[j])).collect();
        row[position] += 1e-13 * own.inverse_mass + own.compliance;
        row.push(own.residual(velocities));
        row
    };
    let mut rows: Vec<Vec<f64>> = active.iter().enumerate().map(row).collect();
    for k in 0..rows.len() {
        let pivot: Vec<f64> = rows[k].iter().map(|entry| entry / rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        rows[k] = pivot;
    }
    rows.iter().map(|row| row[active.len()]).collect()
}
