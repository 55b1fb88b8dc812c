//! The limits that moving bodies put on the time step.

use super::StepLimit;
use super::algebra::{Matrix3, Vector3, dot3, multiply};
use super::contact::MIN_GAP;
use super::solid::{Solid, StepMotion};
use super::state::Bodies;
use crate::geometry::{Facet, Mesh, Piece, Pocket, StepCuts};

/// The factor by which a wall's peak speed within a step may exceed the Courant limit.
const PEAK_ALLOWANCE: f64 = 1.2;
/// The most that a free body may change the volume of a sealed pocket in a step, as a fraction.
const MAX_STRAIN: f64 = 0.1;
/// The same for a pocket whose gas hardly slows the body yet: where ω dt is below [`SOFT`].
const MAX_SOFT_STRAIN: f64 = 0.5;
const SOFT: f64 = 0.025;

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

    /// The first steps of a run. No load is known yet, so a free body keeps its speed whatever the
    /// gas does, and a light one would give the gas more momentum than it has. So the step starts
    /// below the body's response time M / (Z A), and then triples.
    pub(super) fn for_light_bodies(&self, solids: &[Solid], time: f64) -> f64 {
        let response_time = |solid: &Solid| {
            let free = solid.free()?;
            let [u, v, omega] = solid.pose.dynamics.velocity;
            let speed = u.hypot(v) + omega.abs() * solid.radius;
            let impedance = self.density * (self.sound_speed + self.shock_factor * speed);
            Some(free.density * free.size / impedance).filter(|&time| time < self.gas)
        };
        let shortest = solids.iter().filter_map(response_time).fold(f64::INFINITY, f64::min);
        (0.1 * shortest).max(self.shortest(time)) + 2.0 * time
    }

    /// The clock cannot count much shorter steps than this.
    fn shortest(&self, time: f64) -> f64 {
        1e-10 * (time + self.remaining)
    }

    /// A shorter step, if one of `dt` with these lists would not resolve the rebound of a free body
    /// from trapped gas.
    pub(super) fn for_pockets(
        &self,
        bodies: &Bodies,
        (cuts, facets): (&StepCuts, &[Facet]),
        time: f64,
        dt: f64,
    ) -> Option<f64> {
        let is_free =
            |piece: &Piece| bodies.free_solid(facets[piece.panel as usize].body as usize).is_some();
        let mut strain = 0.0_f64;
        for sweep in &cuts.sweeps {
            for group in sweep.pockets().iter().filter(|group| group.pocket != Some(Pocket::Vented))
            {
                let pieces = &sweep.pieces[group.pieces.start as usize..group.pieces.end as usize];
                if pieces.iter().any(is_free) {
                    // A pocket that is opening or being crushed would take endless steps.
                    let least = MIN_GAP * pieces.iter().map(|piece| piece.area.abs()).sum::<f64>();
                    let change = (group.new_volume - group.old_volume).abs();
                    strain = strain.max(change / group.old_volume.max(least));
                }
            }
        }
        let frequency = highest_frequency(bodies);
        let allowed = |dt: f64| if frequency * dt < SOFT { MAX_SOFT_STRAIN } else { MAX_STRAIN };
        let step_for = |allowed: f64| dt * 0.8 * allowed / strain;
        let shorter = step_for(allowed(step_for(MAX_SOFT_STRAIN).min(dt)));
        (strain > allowed(dt) && shorter > self.shortest(time)).then_some(shorter)
    }
}

/// The highest natural frequency of the free bodies on the last step's pockets,
/// ω² = (K / V) Σ S·M⁻¹ S. Infinite if none is known.
fn highest_frequency(bodies: &Bodies) -> f64 {
    let inverse_mass = |&(solid, area): &(usize, Vector3)| {
        let mobility = bodies.solids[solid].free()?.mobility(&Matrix3::default(), 0.0);
        Some(dot3(area, multiply(&mobility, area)))
    };
    let squares = bodies
        .springs
        .iter()
        .map(|spring| spring.stiffness * spring.walls.iter().filter_map(inverse_mass).sum::<f64>());
    squares.reduce(f64::max).map_or(f64::INFINITY, f64::sqrt)
}
