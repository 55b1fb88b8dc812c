//! Finds bodies that overlap or cross themselves, and says so in the user's terms.

use super::contact::{Contact, Separation, near_edges};
use super::solid::{MotionLaw, Solid, StepMotion};
use crate::geometry::plane::{Point, crossing, distance, winding};
use crate::geometry::{CutError, Edge, Mesh, SNAP};
use crate::grid::Axis;

/// The solids at one moment, for messages.
pub(super) struct Configuration<'a> {
    pub mesh: &'a Mesh,
    pub solids: &'a [Solid],
    pub names: &'a [String],
    /// The motions that lead there from the present positions.
    pub motions: &'a [StepMotion],
    pub time: f64,
}

/// A number to six digits, without the noise behind them.
pub(super) fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// A point given in cells, as the user would write it.
pub(super) fn describe_point(mesh: &Mesh, at: Point) -> String {
    let [x, y] = mesh.physical(at).map(rounded);
    if mesh.grid.dimensions == 1 { format!("x = {x}") } else { format!("({x}, {y})") }
}

impl Configuration<'_> {
    fn position(&self, solid: usize, point: u32) -> Point {
        self.solids[solid].trajectory(&self.motions[solid], point as usize).end
    }

    fn at(&self, at: Point) -> String {
        format!("at {}, t = {}", describe_point(self.mesh, at), rounded(self.time))
    }

    /// Fails if a motion law has given something that is not a number.
    pub fn check_numbers(&self) -> Result<(), String> {
        for (solid, step) in self.solids.iter().zip(self.motions) {
            let bad = step.trajectories.iter().find(|trajectory| {
                !trajectory.end.iter().chain(&trajectory.velocity).all(|value| value.is_finite())
            });
            if let Some(trajectory) = bad {
                let name = &self.names[solid.polygons.edges[0].body as usize];
                let position = self.at(trajectory.start);
                return Err(format!(
                    "the velocity of body {name:?} is not a finite number {position}"
                ));
            }
        }
        Ok(())
    }

    /// Fails if two edges cross inside the domain.
    pub fn check_crossings(&self) -> Result<(), String> {
        let family = |solid: usize| match self.solids[solid].law {
            MotionLaw::Deforming(_) => None,
            MotionLaw::Fixed => Some(u32::MAX),
            _ => Some(solid as u32),
        };
        if self.solids.len() == 1 && family(0).is_some() {
            return Ok(());
        }
        let mut found = None;
        let position = |solid, point| self.position(solid, point);
        near_edges(self.solids, position, family, [0.0; 2], |a, b| {
            let [first, second] = [a, b].map(|(solid, edge)| {
                let edge = self.solids[solid].polygons.edges[edge];
                (edge.body, edge.ends.map(|end| position(solid, end)))
            });
            if let Some(at) = crossing(first.1, second.1, 0.1 * SNAP)
                && self.mesh.contains(at, 0.0)
            {
                found.get_or_insert(([first.0.min(second.0), first.0.max(second.0)], at));
            }
        });
        found.map_or(Ok(()), |(bodies, at)| Err(self.overlap(bodies, at)))
    }

    fn overlap(&self, bodies: [u32; 2], at: Point) -> String {
        let [first, second] = bodies.map(|body| &self.names[body as usize]);
        if bodies[0] == bodies[1] {
            format!("the outline of body {first:?} crosses itself {}", self.at(at))
        } else {
            let position = self.at(at);
            format!(
                "bodies {first:?} and {second:?} overlap {position}; only fixed bodies may do so"
            )
        }
    }

    /// For each solid within two cells of a point, its nearest body. Those that hold the point come
    /// first, and then the nearer ones.
    fn bodies_at(&self, at: Point) -> Vec<u32> {
        let mut near = Vec::new();
        for (number, solid) in
            self.solids.iter().enumerate().filter(|(_, solid)| !solid.pose.removed)
        {
            let (mut winding_number, mut nearest) = (0, (f64::INFINITY, 0));
            for edge in &solid.polygons.edges {
                let segment = edge.ends.map(|end| self.position(number, end));
                winding_number += winding(segment, at);
                if distance(segment, at) < nearest.0 {
                    nearest = (distance(segment, at), edge.body);
                }
            }
            near.push((if winding_number == 0 { nearest.0 } else { 0.0 }, nearest.1));
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.iter()
            .enumerate()
            .filter(|(k, near)| *k == 0 || near.0 < 2.0)
            .map(|(_, near)| near.1)
            .collect()
    }

    pub fn explain(&self, error: CutError) -> String {
        let (CutError::Overlap(cell) | CutError::PeriodicMismatch(cell)) = error;
        let at = cell.map(|k| k as f64 + 0.5);
        let bodies = self.bodies_at(at);
        let (first, second) = (bodies[0], *bodies.get(1).unwrap_or(&bodies[0]));
        match error {
            CutError::Overlap(_) => self.overlap([first.min(second), first.max(second)], at),
            CutError::PeriodicMismatch(_) => format!(
                "body {:?} covers part of a periodic side {}, but the opposite side is open there. \
                 Bodies do not wrap round: keep this one clear of the side, or give the case a \
                 copy of it shifted by the period",
                self.names[first as usize],
                self.at(at),
            ),
        }
    }

    /// Fails if the motions close one of these contacts too far.
    pub fn check_gaps(
        &self,
        contacts: &[(Contact, Separation)],
        first: Axis,
    ) -> Result<(), String> {
        let closed = contacts.iter().find(|(contact, separation)| {
            !contact.is_respected(separation, self.mesh, self.solids, self.motions, first)
        });
        closed.map_or(Ok(()), |closed| Err(self.jammed(closed)))
    }

    fn jammed(&self, (contact, separation): &(Contact, Separation)) -> String {
        let body_of = |solid: usize| {
            let Solid { polygons, pose, .. } = &self.solids[solid];
            let gap = |edge: &&Edge| distance(edge.on(&pose.points), separation.at);
            let nearest = polygons.edges.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
            format!("body {:?}", self.names[nearest.map_or(0, |edge| edge.body as usize)])
        };
        format!(
            "{} is jammed against {} {}: no motion keeps them from overlapping",
            body_of(contact.solid),
            contact.other().map_or("a wall of the domain".into(), body_of),
            self.at(separation.at),
        )
    }
}
