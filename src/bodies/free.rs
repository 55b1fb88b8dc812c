//! The dynamics of a free rigid body.
//!
//! A body of inertia M has two velocities. U, its momentum over M, takes exactly the impulse that
//! the gas loses: M ΔU = dt (F + M g). During a step it moves with a predicted velocity W, which
//! treats the gas's damping D = -dF/dW implicitly:
//!
//! ```text
//! M (W - U) = τ (F_last - D (W - W_last) + M g),    τ = max(dt / 2, dt_gas - M / D)
//! ```
//!
//! For a heavy body this is the midpoint rule. A light one would be unstable without the damping.
//!
//! A light body's U is noisy, since it holds the error of each prediction until the next step gives
//! that back. At an open side the next step may find no gas, and beside a sealed pocket it may be
//! far too short. There U is updated implicitly, and momentum is not exact.

use serde::{Deserialize, Serialize};

use super::algebra::{Matrix3, Vector3, add_scaled, multiply};
use super::exterior::Exterior;
use super::loads::{BodyLoad, FluidLoad};
use crate::geometry::plane::{Point, minus};
use crate::geometry::{Bounds, Mesh, Polygons, SideKind};
use crate::grid::Sides;

/// How far a vertex may lie beyond a wall side, in cells.
pub(super) const WALL_TOLERANCE: f64 = 0.25;

/// Almost nothing resists the spin of a light disc, or the sliding of a body with one wetted face,
/// so errors of the load would run away there. Such motion is given this part of the normal
/// damping.
/// It acts only on changes of W, like the inertia of a layer of gas a twentieth of a cell thick.
const SLIDING_DAMPING: f64 = 0.1;

const DIRECTIONS: [&str; 3] = ["x", "y", "angle"];
const SIDES: Sides<&str> = [["left", "right"], ["bottom", "top"]];

/// How many cells a point lies inside one side of the domain.
pub(super) fn depth(mesh: &Mesh, [axis, end]: [usize; 2], at: Point) -> f64 {
    if end == 0 { at[axis] } else { mesh.extent(axis) - at[axis] }
}

/// The state of a free body, apart from its position.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Dynamics {
    /// Momentum over mass.
    pub velocity: Vector3,
    /// The load of the last step.
    #[serde(rename = "felt")]
    pub load: FluidLoad,
    /// The gas's damping dominates the body's inertia. U is then noisy, and W is reported.
    pub light: bool,
    /// The mass that moves with the body in a sealed pocket, a third of the gas, over its own.
    /// Zero where that is negligible.
    #[serde(default)]
    pub added_mass: f64,
    /// While it crosses an open side.
    pub exterior: Option<Exterior>,
}

/// How a force F changes a body's velocity: by `mobility` τ F.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Response {
    /// The change per impulse.
    pub mobility: Matrix3,
    pub tau: f64,
}

/// The constant properties of a free body.
#[derive(Clone, Debug)]
pub(super) struct FreeBody {
    /// The mass twice, then the moment of inertia.
    inertia: Vector3,
    pub lock: [bool; 3],
    pub restitution: f64,
    gravity: Vector3,
    pub density: f64,
    /// Its largest extent at the start, among the directions that are swept.
    pub size: f64,
    /// The sides that it can meet or leave by, as axis and end. It slides along the others.
    pub sides: Vec<[usize; 2]>,
}

impl FreeBody {
    /// Errors follow the body's name in a sentence.
    pub fn new(
        polygons: &Polygons,
        mesh: &Mesh,
        density: f64,
        mut lock: [bool; 3],
        restitution: f64,
        [gx, gy]: Point,
    ) -> Result<Self, String> {
        if mesh.axial() || mesh.grid.dimensions == 1 {
            lock[1..].fill(true);
        }
        let moments = polygons.moments(mesh, &polygons.points);
        let volume = if mesh.axial() {
            polygons.revolved_volume(mesh)
        } else if mesh.grid.dimensions == 1 {
            piston_volume(polygons, mesh)
        } else {
            moments.area
        };
        if volume <= 0.0 {
            return Err("is free but has no volume, since it lies below the axis".into());
        }
        let sides: Vec<_> = [[0, 0], [0, 1], [1, 0], [1, 1]]
            .into_iter()
            .filter(|&[axis, _]| !(lock[axis] && lock[2]))
            .collect();
        let inertia = [volume, volume, moments.polar].map(|size| density * size);
        let Bounds { lower, upper } = Bounds::around(polygons.points.iter().copied());
        let extents = mesh.physical_vector(minus(upper, lower));
        let size = extents[..mesh.grid.dimensions].iter().copied().fold(0.0, f64::max);
        let body =
            Self { inertia, density, size, lock, restitution, gravity: [gx, gy, 0.0], sides };
        match body.side_crossed(mesh, &polygons.points, SideKind::Wall, WALL_TOLERANCE) {
            None => Ok(body),
            Some([axis, end]) => Err(format!(
                "is free and starts through the {} wall: move it inside{}",
                SIDES[axis][end],
                if mesh.grid.dimensions == 1 || mesh.axial() {
                    String::new()
                } else {
                    format!(
                        ", or let it slide with \"lock\": [\"{}\", \"angle\"]",
                        DIRECTIONS[axis]
                    )
                }
            )),
        }
    }

    pub fn initial_dynamics(&self, velocity: Vector3) -> Result<Dynamics, String> {
        match (0..3).find(|&k| self.lock[k] && velocity[k] != 0.0) {
            None => Ok(Dynamics { velocity, ..Dynamics::default() }),
            Some(k) => Err(format!(
                "has a starting velocity in \"{}\", in which it cannot move",
                DIRECTIONS[k]
            )),
        }
    }

    /// A side of this kind that one of the points lies beyond by more than `margin` cells.
    fn side_crossed(
        &self,
        mesh: &Mesh,
        points: &[Point],
        kind: SideKind,
        margin: f64,
    ) -> Option<[usize; 2]> {
        self.sides.iter().copied().find(|&[axis, end]| {
            points.iter().any(|&at| {
                depth(mesh, [axis, end], at) < -margin && mesh.side(axis, end, at[1 - axis]) == kind
            })
        })
    }

    /// The name of an open side that the body reaches through by more than `margin` cells.
    pub fn open_side_crossed(
        &self,
        mesh: &Mesh,
        points: &[Point],
        margin: f64,
    ) -> Option<&'static str> {
        self.side_crossed(mesh, points, SideKind::Open, margin).map(|[axis, end]| SIDES[axis][end])
    }

    /// Whether all of the body is a cell beyond some side, and not on its way in.
    pub fn has_left(&self, mesh: &Mesh, points: &[Point], velocity: Vector3) -> bool {
        let Bounds { lower, upper } = Bounds::around(points.iter().copied());
        self.sides.iter().any(|&side @ [axis, end]| {
            let inward = if end == 0 { velocity[axis] } else { -velocity[axis] };
            inward <= 0.0 && depth(mesh, side, lower).max(depth(mesh, side, upper)) < -1.0
        })
    }

    /// The relaxation time M / D of the body's velocity, in the direction where it is shortest.
    fn response_time(&self, damping: &Matrix3) -> f64 {
        let time = |k: usize| self.inertia[k] / damping[k][k];
        (0..3).filter(|&k| !self.lock[k]).map(time).fold(f64::INFINITY, f64::min)
    }

    /// (M + τ D)⁻¹, with zeros in the locked directions.
    pub fn mobility(&self, damping: &Matrix3, tau: f64) -> Matrix3 {
        let moving = |i: usize, j: usize| !self.lock[i] && !self.lock[j];
        // Rows and columns are scaled by the inertia, so no choice of units can overflow.
        let scale = self.inertia.map(f64::sqrt);
        let entry = |i: usize, j: usize| {
            let (i, j) = (i % 3, j % 3);
            let added = if moving(i, j) { tau * damping[i][j] } else { 0.0 };
            f64::from(u8::from(i == j)) + added / (scale[i] * scale[j])
        };
        let cofactor = |i: usize, j: usize| {
            entry(i + 1, j + 1) * entry(i + 2, j + 2) - entry(i + 1, j + 2) * entry(i + 2, j + 1)
        };
        let determinant: f64 = (0..3).map(|j| entry(0, j) * cofactor(0, j)).sum();
        let inverse = |i: usize, j: usize| cofactor(j, i) / (determinant * scale[i] * scale[j]);
        [0, 1, 2].map(|i| [0, 1, 2].map(|j| if moving(i, j) { inverse(i, j) } else { 0.0 }))
    }

    /// W for a step of `dt` without contacts, and how forces change it. `last` is W of the last
    /// step. `gas_dt` is the step that the gas would allow: with it in τ, W does not jump when a
    /// step is cut short.
    pub fn predict_velocity(
        &self,
        now: &Dynamics,
        last: Vector3,
        dt: f64,
        gas_dt: f64,
    ) -> (Vector3, Response) {
        let FluidLoad { force, mut damping } = now.load;
        let mut tau = (0.5 * dt).max(gas_dt - self.response_time(&damping));
        if now.added_mass > 0.0 {
            // Backward Euler, since the gas would damp a body that rings as fast as sound crosses
            // it.
            tau = tau.max(dt);
            (0..3).for_each(|k| damping[k][k] += now.added_mass * self.inertia[k] / tau);
        }
        let mobility = self.mobility(&damping, tau);
        let damping_force = multiply(&damping, [0, 1, 2].map(|k| last[k] - now.velocity[k]));
        let impulse = [0, 1, 2]
            .map(|k| tau * (force[k] + damping_force[k] + self.inertia[k] * self.gravity[k]));
        let change = multiply(&mobility, impulse);
        ([0, 1, 2].map(|k| now.velocity[k] + change[k]), Response { mobility, tau })
    }

    /// Takes the impulse of the gas and of gravity over a step in which it moved with `velocity`.
    /// Returns a filter for U - W where one is needed. It is applied after the contacts, so that a
    /// light body passes on all of the impulse to a body that it presses against.
    pub fn accelerate(
        &self,
        now: &mut Dynamics,
        (gas, at_open_side): (&BodyLoad, bool),
        velocity: Vector3,
        [dt, gas_dt]: [f64; 2],
    ) -> Option<Matrix3> {
        let mut load = gas.wetted;
        if at_open_side {
            load.force = gas.normal_force;
            let row = |i: usize| add_scaled(load.damping[i], SLIDING_DAMPING, gas.sliding[i]);
            load.damping = [0, 1, 2].map(row);
        }
        now.exterior = gas.means(velocity).filter(|_| at_open_side).map(|wetted| {
            let mut exterior = now.exterior.unwrap_or_else(|| Exterior::like(&wetted));
            let area = [0, 1, 2].map(|k| if self.lock[k] { 0.0 } else { gas.area[k] });
            exterior.add_load(&mut load, &wetted, area, (velocity, self.size));
            exterior.follow(&wetted, (velocity, self.size), dt);
            exterior
        });
        let added_mass = gas.pocket_mass / (3.0 * self.inertia[0]);
        now.added_mass = if added_mass > 0.1 { added_mass } else { 0.0 };
        now.light = now.added_mass > 0.0 || self.response_time(&load.damping) < 2.0 * gas_dt;
        let mut spin_kept = 1.0;
        if now.light && !at_open_side {
            let true_inertia = self.inertia[2] + gas_dt * load.damping[2][2];
            let sliding = SLIDING_DAMPING * gas.sliding[2][2];
            load.force[2] = gas.normal_force[2];
            load.damping[2][2] += sliding;
            spin_kept = true_inertia / (true_inertia + gas_dt * sliding);
        }
        for k in (0..3).filter(|&k| !self.lock[k]) {
            now.velocity[k] += dt * (load.force[k] / self.inertia[k] + self.gravity[k]);
        }
        now.load = FluidLoad { force: add_scaled(load.force, 1.0, gas.pocket_excess), ..load };
        if now.added_mass > 0.0 {
            Some(Matrix3::default())
        } else if at_open_side || (now.light && gas.pocket_mass > 0.0) {
            // (M + dt D)⁻¹ M makes the update of U implicit.
            Some(
                self.mobility(&load.damping, dt)
                    .map(|row| [0, 1, 2].map(|k| row[k] * self.inertia[k])),
            )
        } else {
            now.light.then_some([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, spin_kept]])
        }
    }
}

/// The volume of a 1-D body. Beyond its ends a duct goes on with the section that it has there.
fn piston_volume(polygons: &Polygons, mesh: &Mesh) -> f64 {
    let Bounds { lower: [from, _], upper: [to, _] } =
        Bounds::around(polygons.points.iter().copied());
    let last = mesh.sections.len().saturating_sub(1);
    let covered = |(cell, [_, mean, _]): (usize, &[f64; 3])| {
        let start = if cell == 0 { from } else { from.max(cell as f64) };
        let end = if cell == last { to } else { to.min(cell as f64 + 1.0) };
        mean * (end - start).max(0.0)
    };
    let in_duct = mesh.sections.iter().enumerate().map(covered).reduce(|a, b| a + b);
    mesh.spacing[0] * in_duct.unwrap_or(to - from)
}
