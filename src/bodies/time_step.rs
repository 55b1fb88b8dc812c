//! The limits that moving bodies put on the time step.

use super::StepLimit;
use super::solid::{Solid, StepMotion};
use crate::geometry::Mesh;

/// The factor by which a wall's peak speed within a step may exceed the Courant limit.
const PEAK_ALLOWANCE: f64 = 1.2;

impl StepLimit {
    /// A wall that starts suddenly drives a shock that the gas does not show yet.
    fn for_wall_speed(&self, mesh: &Mesh, speed: f64) -> f64 {
        self.cfl * mesh.min_spacing() / (self.sound_speed + self.shock_factor * speed)
    }

    /// The step that the mean speeds of these motions allow.
    pub(super) fn for_motions(&self, mesh: &Mesh, motions: &[StepMotion]) -> f64 {
        let trajectories = motions.iter().flat_map(|step| &step.trajectories);
        let speeds = trajectories.flat_map(|trajectory| trajectory.velocity);
        let fastest = speeds.map(f64::abs).fold(0.0, f64::max);
        if fastest == 0.0 { f64::INFINITY } else { self.for_wall_speed(mesh, fastest) }
    }

    /// The gas's step, shortened until no law of motion gives too high a speed at any moment of it.
    /// The mean speed over a long step would hide a late start, a pulse or a return stroke.
    pub(super) fn for_laws(&self, mesh: &Mesh, solids: &[Solid], time: f64) -> f64 {
        let mut dt = self.gas.min(self.remaining);
        loop {
            let shock_speed = PEAK_ALLOWANCE * self.cfl * mesh.min_spacing() / dt;
            let threshold = ((shock_speed - self.sound_speed) / self.shock_factor).max(0.0);
            match solids.iter().find_map(|solid| solid.speed_above(mesh, threshold, time, dt)) {
                // That speed may come late in the step, so half the step may be clear of it.
                Some(speed) => dt = self.for_wall_speed(mesh, speed).max(0.5 * dt),
                None => return dt,
            }
        }
    }
}
