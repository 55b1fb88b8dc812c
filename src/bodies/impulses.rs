//! The impulses that keep contacts from closing, by projected Gauss-Seidel iteration.

use super::algebra::{Matrix, Triple, inner, times};
use super::contact::{Contact, Touch};
use super::solid::{Move, Solid};
use crate::geometry::Mesh;
use crate::geometry::plane::{cross, length, minus};

const ROUNDS: usize = 1000;
/// The share of a missing skin that is won back in one step.
const RECOVERY: f64 = 0.1;

/// One free body's part in a contact.
#[derive(Clone, Copy)]
struct Party {
    solid: usize,
    /// The opening speed per velocity of the body.
    lever: Triple,
    /// The change of the body's velocity per impulse.
    response: Triple,
}

/// A contact as a bound on velocities.
struct Bound {
    parties: [Option<Party>; 2],
    /// The opening speed per impulse.
    compliance: f64,
    /// The least opening speed that the free bodies must give.
    least: f64,
    /// What is added to that to restore the skin.
    recovery: f64,
    restitution: f64,
    impulse: f64,
}

impl Bound {
    fn push(&mut self, impulse: f64, velocities: &mut [Triple]) {
        if impulse == 0.0 {
            return;
        }
        self.impulse += impulse;
        for party in self.parties.iter().flatten() {
            let velocity = &mut velocities[party.solid];
            *velocity = [0, 1, 2].map(|k| velocity[k] + impulse * party.response[k]);
        }
    }
}

/// The solids of a step, with the moves of those that are not free.
pub(super) struct Collision<'a> {
    pub mesh: &'a Mesh,
    pub solids: &'a [Solid],
    pub moves: &'a [Move],
    /// For each free solid, the change of its velocity per impulse.
    pub mobilities: &'a [Matrix],
    pub dt: f64,
}

impl Collision<'_> {
    /// Changes the velocities that free bodies move with, so that every gap keeps its skin.
    pub fn keep_apart(&self, contacts: &[(Contact, Touch)], velocities: &mut [Triple]) {
        let bound = |(contact, touch): &(Contact, Touch)| {
            self.bound(contact, touch, (contact.skin(self.mesh) - touch.gap) / self.dt)
        };
        let mut bounds: Vec<Bound> = contacts.iter().filter_map(bound).collect();
        let unhindered = velocities.to_vec();
        if relax(&mut bounds, velocities, 1e-6 * self.cell_speed()) > 1e-3 * self.cell_speed() {
            // A snug fit has no room for the skin on both sides. Keep the gaps that there are.
            velocities.copy_from_slice(&unhindered);
            for bound in &mut bounds {
                (bound.recovery, bound.impulse) = (0.0, 0.0);
            }
            relax(&mut bounds, velocities, 1e-6 * self.cell_speed());
        }
    }

    /// Changes the momentum velocities of bodies that have met, once the step is made.
    pub fn rebound(&self, contacts: &[(Contact, Touch)], velocities: &mut [Triple]) {
        let place = |solid: usize, point: u32| self.solids[solid].pose.points[point as usize];
        let bound = |(contact, _): &(Contact, Touch)| {
            let met = contact.skin(self.mesh) + 1e-3 * self.mesh.finest();
            let touch = contact.touch(self.mesh, place).filter(|touch| touch.gap <= met)?;
            self.bound(contact, &touch, 0.0)
        };
        let mut bounds: Vec<Bound> = contacts.iter().filter_map(bound).collect();
        relax(&mut bounds, velocities, 1e-9 * self.cell_speed());
        for bound in &mut bounds {
            bound.push(bound.restitution * bound.impulse, velocities);
        }
    }

    fn cell_speed(&self) -> f64 {
        self.mesh.finest() / self.dt
    }

    /// `wanted` is the opening speed that would leave exactly the skin. There is no bound if locks
    /// keep the bodies from moving along the normal.
    fn bound(&self, contact: &Contact, touch: &Touch, wanted: f64) -> Option<Bound> {
        let (mut freedom, mut restitution) = (0.0_f64, 1.0_f64);
        let parties = [(Some(contact.solid), 1.0), (contact.other(), -1.0)].map(|(solid, sign)| {
            let solid = solid?;
            let free = self.solids[solid].free()?;
            let arm = self.mesh.stretched(minus(touch.at, self.solids[solid].centre(self.mesh)));
            let n = touch.normal.map(|x| sign * x);
            let lever = [n[0], n[1], cross(arm, n)];
            let cosines = [n[0], n[1], lever[2] / length(arm)];
            let usable = [0, 1, 2].map(|k| if free.lock[k] { 0.0 } else { cosines[k] });
            freedom = freedom.max(inner(usable, usable).sqrt().min(1.0));
            restitution = restitution.min(free.restitution);
            Some(Party { solid, lever, response: times(&self.mobilities[solid], lever) })
        });
        (freedom > 1e-6).then(|| Bound {
            parties,
            compliance: parties
                .iter()
                .flatten()
                .map(|party| inner(party.lever, party.response))
                .sum(),
            least: wanted.min(0.0) - contact.given_speed(touch, self.solids, self.moves),
            // A body on rails must not be shot along them to win a little room sideways.
            recovery: RECOVERY * freedom * wanted.max(0.0),
            restitution,
            impulse: 0.0,
        })
    }
}

/// Visits the bounds in turn until no opening speed changes by `tolerance`. Returns the largest
/// change in the last round.
///
/// Alone, such rounds take as many turns as the ratio of masses when a heavy body presses on a light
/// one. So their changes are combined as in the method of conjugate gradients.
fn relax(bounds: &mut [Bound], velocities: &mut [Triple], tolerance: f64) -> f64 {
    let mut changes = vec![0.0; bounds.len()];
    let mut directions = changes.clone();
    let (mut round, mut last_size) = (0, 0.0);
    loop {
        let (mut largest, mut size) = (0.0_f64, 0.0);
        for (bound, change) in bounds.iter_mut().zip(&mut changes) {
            let opening = |party: &Party| inner(party.lever, velocities[party.solid]);
            let speed: f64 = bound.parties.iter().flatten().map(opening).sum();
            *change =
                ((bound.least + bound.recovery - speed) / bound.compliance).max(-bound.impulse);
            bound.push(*change, velocities);
            largest = largest.max(change.abs() * bound.compliance);
            size += *change * (*change * bound.compliance);
        }
        round += 1;
        if largest <= tolerance || round == ROUNDS {
            return largest;
        }
        let memory = if size < last_size { size / last_size } else { 0.0 };
        for ((bound, direction), change) in bounds.iter_mut().zip(&mut directions).zip(&changes) {
            let onward = (memory * *direction).max(-bound.impulse);
            bound.push(onward, velocities);
            *direction = onward + change;
        }
        last_size = size;
    }
}
