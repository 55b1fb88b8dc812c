//! A set of polygons with its law of motion, and where it is now.

use std::f64::consts::FRAC_1_SQRT_2;

use serde::{Deserialize, Serialize};

use super::algebra::{Matrix3, Vector3};
use super::free::{Dynamics, FreeBody};
use super::loads::BodyLoad;
use super::{Body, Motion};
use crate::expression::Expression;
use crate::geometry::plane::{Point, length, minus};
use crate::geometry::{Mesh, Polygons, Trajectory};

/// The error that is allowed in the integral of a given velocity over a step, in cells.
const PATH_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(super) enum MotionLaw {
    Fixed,
    /// The pivot's velocity and the angular velocity, as functions of t.
    Prescribed([Expression; 3]),
    Free(FreeBody),
    Deforming([Expression; 2]),
}

/// A solid's state. Checkpoints hold the serialised names.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Pose {
    /// Of its centre, in physical units, and the angle turned since the start.
    #[serde(rename = "shift")]
    pub displacement: Vector3,
    /// The displacement in the last step, over its length.
    #[serde(rename = "rate")]
    pub mean_velocity: Vector3,
    /// Its vertices, in cells.
    pub points: Vec<Point>,
    pub dynamics: Dynamics,
    /// It has left through an open side.
    #[serde(rename = "gone")]
    pub removed: bool,
}

/// The motion of a solid during one step.
#[derive(Clone, Debug, Default)]
pub(super) struct StepMotion {
    pub mean_velocity: Vector3,
    /// One for each point. None for a solid that is fixed or removed.
    pub trajectories: Vec<Trajectory>,
}

/// One moving body, or all fixed bodies united, or all sheets.
#[derive(Clone, Debug)]
pub(super) struct Solid {
    pub polygons: Polygons,
    pub law: MotionLaw,
    /// The pivot, or else the centroid, at the start and in cells.
    pub origin: Point,
    /// The physical distance from there to the farthest point.
    pub radius: f64,
    pub pose: Pose,
    /// Sheets stop moving bodies, but cut no cells.
    pub is_sheets: bool,
}

impl Solid {
    fn at_start(polygons: Polygons, law: MotionLaw, origin: Point) -> Self {
        let pose = Pose { points: polygons.points.clone(), ..Pose::default() };
        Self { polygons, law, origin, radius: 0.0, pose, is_sheets: false }
    }

    pub fn fixed(polygons: Polygons) -> Self {
        Self::at_start(polygons, MotionLaw::Fixed, [0.0; 2])
    }

    pub fn sheets(polygons: Polygons) -> Self {
        Self { is_sheets: true, ..Self::fixed(polygons) }
    }

    /// The solid of one body. Errors follow the body's name in a sentence.
    pub fn of(number: usize, body: &Body, mesh: &Mesh, gravity: Point) -> Result<Self, String> {
        let polygons = Polygons::new(mesh, body.outlines.iter().map(|outline| (number, outline)));
        let moments = polygons.moments(mesh, &polygons.points);
        if !moments.polar.is_finite() || moments.area <= 0.0 {
            return Err("is too small or too far away to have an area on this grid".into());
        }
        let mut solid = Self::at_start(polygons, MotionLaw::Fixed, moments.centroid);
        match &body.motion {
            Motion::Fixed => {}
            Motion::Prescribed { velocity: [u, v], omega, pivot } => {
                solid.origin = pivot.map_or(solid.origin, |pivot| mesh.in_cells(pivot));
                solid.law = MotionLaw::Prescribed([u.clone(), v.clone(), omega.clone()]);
            }
            Motion::Deforming { velocity } => solid.law = MotionLaw::Deforming(velocity.clone()),
            &Motion::Free { density, velocity: [u, v], omega, restitution, lock } => {
                let free =
                    FreeBody::new(&solid.polygons, mesh, density, lock, restitution, gravity)?;
                solid.pose.dynamics = free.initial_dynamics([u, v, omega])?;
                solid.pose.mean_velocity = solid.pose.dynamics.velocity;
                solid.law = MotionLaw::Free(free);
            }
        }
        let distance = |&at: &Point| length(mesh.physical_vector(minus(at, solid.origin)));
        solid.radius = solid.polygons.points.iter().map(distance).fold(0.0, f64::max);
        Ok(solid)
    }

    pub fn free(&self) -> Option<&FreeBody> {
        match &self.law {
            MotionLaw::Free(free) => Some(free),
            _ => None,
        }
    }

    /// Whether its law lets it move only along this axis, if at all.
    pub fn moves_only_along(&self, axis: usize) -> bool {
        let is_zero = |rate: &Expression| rate.as_constant() == Some(0.0);
        match &self.law {
            MotionLaw::Fixed => true,
            MotionLaw::Prescribed(rates) => is_zero(&rates[1 - axis]) && is_zero(&rates[2]),
            MotionLaw::Free(free) => free.lock[1 - axis] && free.lock[2],
            MotionLaw::Deforming(field) => is_zero(&field[1 - axis]) && !field[axis].uses(1 - axis),
        }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.law, MotionLaw::Fixed)
    }

    /// Where its centre is, in cells.
    pub fn centre(&self, mesh: &Mesh) -> Point {
        [0, 1].map(|k| self.origin[k] + self.pose.displacement[k] / mesh.spacing[k])
    }

    /// The trajectory of one vertex during a step.
    pub fn trajectory(&self, step: &StepMotion, point: usize) -> Trajectory {
        step.trajectories
            .get(point)
            .copied()
            .unwrap_or_else(|| Trajectory::stationary(self.pose.points[point]))
    }

    /// The motion that its law prescribes. A free body's comes from [`Self::rigid_motion`].
    pub fn prescribed_motion(&self, mesh: &Mesh, time: f64, dt: f64) -> StepMotion {
        match &self.law {
            MotionLaw::Fixed | MotionLaw::Free(_) => StepMotion::default(),
            MotionLaw::Prescribed(rates) => {
                let tolerance = PATH_TOLERANCE * mesh.min_spacing();
                let tolerances = [tolerance, tolerance, tolerance / self.radius];
                let mean = |k: usize| rates[k].over_time(&[]).mean(time, dt, tolerances[k]);
                self.rigid_motion(mesh, [0, 1, 2].map(mean), dt)
            }
            MotionLaw::Deforming(field) => self.deforming_motion(mesh, field, time, dt),
        }
    }

    /// A speed above `threshold` that its law gives some vertex within `dt` of `time`, if any.
    pub fn speed_above(&self, mesh: &Mesh, threshold: f64, time: f64, dt: f64) -> Option<f64> {
        match &self.law {
            MotionLaw::Fixed | MotionLaw::Free(_) => None,
            MotionLaw::Prescribed(rates) => {
                // The farthest vertex has at least 1/√2 of its speed along one axis.
                let arms = [1.0, 1.0, FRAC_1_SQRT_2 * self.radius];
                rates.iter().zip(arms).find_map(|(rate, arm)| {
                    Some(arm * rate.over_time(&[]).magnitude_above(threshold / arm, time, dt)?)
                })
            }
            MotionLaw::Deforming(field) => field.iter().find_map(|component| {
                self.pose.points.iter().find_map(|&at| {
                    component.over_time(&mesh.physical(at)).magnitude_above(threshold, time, dt)
                })
            }),
        }
    }

    /// An exact rotation about the centre, and a translation.
    pub fn rigid_motion(&self, mesh: &Mesh, mean_velocity: Vector3, dt: f64) -> StepMotion {
        if self.pose.removed {
            return StepMotion { mean_velocity, trajectories: Vec::new() };
        }
        // Positions come from the initial ones and the total displacement. So errors do not add up,
        // and an edge that slides along a grid line stays exactly on it.
        let displacement = [0, 1, 2].map(|k| self.pose.displacement[k] + mean_velocity[k] * dt);
        let (total_rotation, step_rotation) =
            (Rotation::by(displacement[2]), Rotation::by(mean_velocity[2] * dt));
        let centre = self.centre(mesh);
        let trajectory = |(&first, &start): (&Point, &Point)| {
            let turned =
                total_rotation.displacement_of(mesh.physical_vector(minus(first, self.origin)));
            let swing = step_rotation.displacement_of(mesh.physical_vector(minus(start, centre)));
            Trajectory {
                start,
                end: [0, 1].map(|k| first[k] + (displacement[k] + turned[k]) / mesh.spacing[k]),
                velocity: [0, 1].map(|k| mean_velocity[k] + swing[k] / dt),
            }
        };
        StepMotion {
            mean_velocity,
            trajectories: self
                .polygons
                .points
                .iter()
                .zip(&self.pose.points)
                .map(trajectory)
                .collect(),
        }
    }

    /// The midpoint rule for each vertex, in the field averaged over the step. The centre follows
    /// the centroid.
    fn deforming_motion(
        &self,
        mesh: &Mesh,
        field: &[Expression; 2],
        time: f64,
        dt: f64,
    ) -> StepMotion {
        let mean_velocity = |at: Point| {
            let (at, tolerance) = (mesh.physical(at), PATH_TOLERANCE * mesh.min_spacing());
            field.each_ref().map(|component| component.over_time(&at).mean(time, dt, tolerance))
        };
        let trajectory = |&start: &Point| {
            let velocity = mean_velocity(mesh.moved(start, mean_velocity(start), 0.5 * dt));
            Trajectory { start, end: mesh.moved(start, velocity, dt), velocity }
        };
        let trajectories: Vec<Trajectory> = self.pose.points.iter().map(trajectory).collect();
        let ends: Vec<Point> = trajectories.iter().map(|trajectory| trajectory.end).collect();
        let centroid = self.polygons.moments(mesh, &ends).centroid;
        let [dx, dy] = mesh.physical_vector(minus(centroid, self.centre(mesh)));
        // An outline squeezed to nothing has no centroid. The check for crossings reports it.
        let mean_velocity =
            [dx / dt, dy / dt, 0.0].map(|rate| if rate.is_finite() { rate } else { 0.0 });
        StepMotion { mean_velocity, trajectories }
    }

    /// Applies the motion of a step of `dt`. A free body also takes the impulse of the `load`, and
    /// may return a filter: see [`FreeBody::accelerate`].
    pub fn advance(
        &mut self,
        mesh: &Mesh,
        step: &StepMotion,
        load: &BodyLoad,
        [dt, gas_dt]: [f64; 2],
    ) -> Option<Matrix3> {
        let mut filter = None;
        let pose = &mut self.pose;
        let ends: Vec<Point> = step.trajectories.iter().map(|trajectory| trajectory.end).collect();
        if let MotionLaw::Free(free) = &self.law {
            // A face that lies on the side has no gas on it either.
            let reaches = |points| free.open_side_crossed(mesh, points, -1e-9).is_some();
            let at_open_side = load.is_vented || reaches(&pose.points) || reaches(&ends);
            filter = free.accelerate(
                &mut pose.dynamics,
                (load, at_open_side),
                step.mean_velocity,
                [dt, gas_dt],
            );
        }
        if !pose.removed {
            let velocity = step.mean_velocity;
            pose.removed =
                matches!(&self.law, MotionLaw::Free(free) if free.has_left(mesh, &ends, velocity));
            pose.points = ends;
        }
        pose.displacement = [0, 1, 2].map(|k| pose.displacement[k] + step.mean_velocity[k] * dt);
        pose.mean_velocity = step.mean_velocity;
        filter
    }

    /// The velocity of its centre and its angular velocity, now.
    pub fn velocity(&self, time: f64) -> Vector3 {
        match &self.law {
            MotionLaw::Prescribed(rates) => rates.each_ref().map(|rate| rate.evaluate(&[time])),
            MotionLaw::Free(_) if !self.pose.dynamics.light => self.pose.dynamics.velocity,
            _ => self.pose.mean_velocity,
        }
    }

    /// The velocity of the wall at a point given in cells, now.
    pub fn wall_velocity(&self, mesh: &Mesh, at: Point, time: f64) -> Point {
        if let MotionLaw::Deforming(field) = &self.law {
            return field_velocity(mesh, field, at, time);
        }
        self.rigid_velocity(mesh, self.velocity(time), at)
    }

    /// The velocity at a point given in cells, if the solid moves rigidly with these velocities.
    pub fn rigid_velocity(&self, mesh: &Mesh, [u, v, omega]: Vector3, at: Point) -> Point {
        let arm = mesh.physical_vector(minus(at, self.centre(mesh)));
        [u - omega * arm[1], v + omega * arm[0]]
    }
}

fn field_velocity(mesh: &Mesh, field: &[Expression; 2], at: Point, time: f64) -> Point {
    let [x, y] = mesh.physical(at);
    field.each_ref().map(|component| component.evaluate(&[x, y, time]))
}

/// A rotation matrix minus the identity: accurate at small angles, and exactly zero at none.
struct Rotation {
    sine: f64,
    versine: f64,
}

impl Rotation {
    fn by(angle: f64) -> Self {
        Self { sine: angle.sin(), versine: 2.0 * (0.5 * angle).sin().powi(2) }
    }

    fn displacement_of(&self, [x, y]: Point) -> Point {
        [-self.versine * x - self.sine * y, self.sine * x - self.versine * y]
    }
}
