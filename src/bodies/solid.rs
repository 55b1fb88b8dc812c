//! A shape with its law of motion, and where it is now.

use serde::{Deserialize, Serialize};

use super::algebra::Triple;
use super::free::{Dynamics, FreeBody};
use super::loads::Wrench;
use super::{Body, Motion};
use crate::expression::Expression;
use crate::geometry::plane::{Point, length, minus};
use crate::geometry::{Mesh, Shape, Track};

/// The outer two of the three Gauss points on 0..1, with their weights.
const GAUSS: [(f64, f64); 2] = [(0.1127016653792583, 5.0 / 18.0), (0.8872983346207417, 5.0 / 18.0)];

#[derive(Clone, Debug)]
pub(super) enum Law {
    Fixed,
    /// The pivot's velocity and the rate of turning, of t.
    Prescribed([Expression; 3]),
    Free(FreeBody),
    Deforming([Expression; 2]),
}

/// All that changes about a solid.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Pose {
    /// How far its centre has moved, physically, and how far it has turned.
    pub shift: Triple,
    /// The mean rate of those in the last step.
    pub rate: Triple,
    /// The points of its shape, in cells.
    pub points: Vec<Point>,
    pub dynamics: Dynamics,
    /// It has left through an open side.
    pub gone: bool,
}

/// What a solid would do in a step.
#[derive(Clone, Debug, Default)]
pub(super) struct Move {
    pub rate: Triple,
    /// One for each point. None for a solid that is fixed or gone.
    pub tracks: Vec<Track>,
}

/// One moving body, or all fixed bodies united.
#[derive(Clone, Debug)]
pub(super) struct Solid {
    pub shape: Shape,
    pub law: Law,
    /// The pivot, or else the centroid, at the start and in cells.
    pub origin: Point,
    /// The physical distance from there to the farthest point.
    pub radius: f64,
    pub pose: Pose,
}

impl Solid {
    fn at_start(shape: Shape, law: Law, origin: Point) -> Self {
        let pose = Pose { points: shape.points.clone(), ..Pose::default() };
        Self { shape, law, origin, radius: 0.0, pose }
    }

    pub fn fixed(shape: Shape) -> Self {
        Self::at_start(shape, Law::Fixed, [0.0; 2])
    }

    /// The solid of one body. Errors follow the body's name in a sentence.
    pub fn of(number: usize, body: &Body, mesh: &Mesh, gravity: Point) -> Result<Self, String> {
        let shape = Shape::new(mesh, body.outlines.iter().map(|outline| (number, outline)));
        let moments = shape.moments(mesh, &shape.points);
        if !moments.polar.is_finite() || moments.area <= 0.0 {
            return Err("is too small or too far away to have an area on this grid".into());
        }
        let mut solid = Self::at_start(shape, Law::Fixed, moments.centroid);
        match &body.motion {
            Motion::Fixed => {}
            Motion::Prescribed { velocity: [u, v], omega, pivot } => {
                solid.origin = pivot.map_or(solid.origin, |pivot| mesh.in_cells(pivot));
                solid.law = Law::Prescribed([u.clone(), v.clone(), omega.clone()]);
            }
            Motion::Deforming { velocity } => solid.law = Law::Deforming(velocity.clone()),
            &Motion::Free { density, velocity: [u, v], omega, restitution, lock } => {
                let free = FreeBody::new(&solid.shape, mesh, density, lock, restitution, gravity)?;
                solid.pose.dynamics = free.launched([u, v, omega])?;
                solid.pose.rate = solid.pose.dynamics.velocity;
                solid.law = Law::Free(free);
            }
        }
        let distance = |&at: &Point| length(mesh.stretched(minus(at, solid.origin)));
        solid.radius = solid.shape.points.iter().map(distance).fold(0.0, f64::max);
        Ok(solid)
    }

    pub fn free(&self) -> Option<&FreeBody> {
        match &self.law {
            Law::Free(free) => Some(free),
            _ => None,
        }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.law, Law::Fixed)
    }

    /// Where its centre is, in cells.
    pub fn centre(&self, mesh: &Mesh) -> Point {
        [0, 1].map(|k| self.origin[k] + self.pose.shift[k] / mesh.spacing[k])
    }

    /// The track of one point during a move.
    pub fn track(&self, step: &Move, point: usize) -> Track {
        step.tracks.get(point).copied().unwrap_or_else(|| Track::still(self.pose.points[point]))
    }

    /// The move that its own law gives it. A free body's is made by [`Self::rigid_move`].
    pub fn given_move(&self, mesh: &Mesh, time: f64, dt: f64) -> Move {
        match &self.law {
            Law::Fixed | Law::Free(_) => Move::default(),
            Law::Prescribed(rates) => {
                let mean = |rate: &Expression| {
                    let middle = rate.evaluate(&[time + 0.5 * dt]);
                    let surplus = |(s, weight)| weight * (rate.evaluate(&[time + s * dt]) - middle);
                    middle + GAUSS.map(surplus).iter().sum::<f64>()
                };
                self.rigid_move(mesh, rates.each_ref().map(mean), dt)
            }
            Law::Deforming(field) => self.deforming_move(mesh, field, time, dt),
        }
    }

    /// An exact turn about the centre, and a shift.
    pub fn rigid_move(&self, mesh: &Mesh, rate: Triple, dt: f64) -> Move {
        if self.pose.gone {
            return Move { rate, tracks: Vec::new() };
        }
        // Positions come from the first ones and the whole displacement. So errors do not add up,
        // and an edge that slides along a grid line stays exactly on it.
        let shift = [0, 1, 2].map(|k| self.pose.shift[k] + rate[k] * dt);
        let (whole_turn, this_turn) = (Turn::by(shift[2]), Turn::by(rate[2] * dt));
        let centre = self.centre(mesh);
        let track = |(&first, &start): (&Point, &Point)| {
            let turned = whole_turn.moves(mesh.stretched(minus(first, self.origin)));
            let swing = this_turn.moves(mesh.stretched(minus(start, centre)));
            Track {
                start,
                end: [0, 1].map(|k| first[k] + (shift[k] + turned[k]) / mesh.spacing[k]),
                velocity: [0, 1].map(|k| rate[k] + swing[k] / dt),
            }
        };
        Move { rate, tracks: self.shape.points.iter().zip(&self.pose.points).map(track).collect() }
    }

    /// The midpoint rule for each vertex. The centre follows the centroid.
    fn deforming_move(&self, mesh: &Mesh, field: &[Expression; 2], time: f64, dt: f64) -> Move {
        let ahead = |at: Point, velocity: Point, dt: f64| {
            [0, 1].map(|k| at[k] + velocity[k] * dt / mesh.spacing[k])
        };
        let track = |&start: &Point| {
            let halfway = ahead(start, field_velocity(mesh, field, start, time), 0.5 * dt);
            let velocity = field_velocity(mesh, field, halfway, time + 0.5 * dt);
            Track { start, end: ahead(start, velocity, dt), velocity }
        };
        let tracks: Vec<Track> = self.pose.points.iter().map(track).collect();
        let ends: Vec<Point> = tracks.iter().map(|track| track.end).collect();
        let centroid = self.shape.moments(mesh, &ends).centroid;
        let [dx, dy] = mesh.stretched(minus(centroid, self.centre(mesh)));
        // An outline squeezed to nothing has no centroid. The check for crossings reports it.
        let rate = [dx / dt, dy / dt, 0.0].map(|rate| if rate.is_finite() { rate } else { 0.0 });
        Move { rate, tracks }
    }

    /// Makes a move that takes `dt`. A free body also takes the impulse of what it `felt`.
    pub fn make(&mut self, mesh: &Mesh, step: &Move, felt: &Wrench, [dt, gas_dt]: [f64; 2]) {
        let pose = &mut self.pose;
        let ends: Vec<Point> = step.tracks.iter().map(|track| track.end).collect();
        if let Law::Free(free) = &self.law {
            let outside = |points| free.open_side_crossed(mesh, points).is_some();
            let coasts = outside(&pose.points) || outside(&ends);
            let felt = if coasts { Wrench::default() } else { *felt };
            free.accelerate(&mut pose.dynamics, felt, dt, gas_dt);
        }
        if !pose.gone {
            pose.gone = matches!(&self.law, Law::Free(free) if free.has_left(mesh, &ends));
            pose.points = ends;
        }
        pose.shift = [0, 1, 2].map(|k| pose.shift[k] + step.rate[k] * dt);
        pose.rate = step.rate;
    }

    /// The velocity of its centre and its rate of turning, now.
    pub fn velocity(&self, time: f64) -> Triple {
        match &self.law {
            Law::Prescribed(rates) => rates.each_ref().map(|rate| rate.evaluate(&[time])),
            Law::Free(_) if !self.pose.dynamics.light => self.pose.dynamics.velocity,
            _ => self.pose.rate,
        }
    }

    /// The velocity of the wall at a point given in cells, now.
    pub fn wall_velocity(&self, mesh: &Mesh, at: Point, time: f64) -> Point {
        if let Law::Deforming(field) = &self.law {
            return field_velocity(mesh, field, at, time);
        }
        let [u, v, omega] = self.velocity(time);
        let arm = mesh.stretched(minus(at, self.centre(mesh)));
        [u - omega * arm[1], v + omega * arm[0]]
    }
}

fn field_velocity(mesh: &Mesh, field: &[Expression; 2], at: Point, time: f64) -> Point {
    let [x, y] = mesh.physical(at);
    field.each_ref().map(|component| component.evaluate(&[x, y, time]))
}

/// A rotation less the identity, so that a small angle keeps its digits and none moves nothing.
struct Turn {
    sine: f64,
    versine: f64,
}

impl Turn {
    fn by(angle: f64) -> Self {
        Self { sine: angle.sin(), versine: 2.0 * (0.5 * angle).sin().powi(2) }
    }

    fn moves(&self, [x, y]: Point) -> Point {
        [-self.versine * x - self.sine * y, self.sine * x - self.versine * y]
    }
}
