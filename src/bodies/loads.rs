//! The force and torque of the gas on each body, summed from the pieces of a step.

use serde::{Deserialize, Serialize};

use super::Load;
use super::algebra::{Matrix3, Vector3, add_outer, add_scaled};
use crate::geometry::plane::{Point, cross, dot, minus};
use crate::geometry::{Facet, Mesh, Pocket, StepCuts};

/// The load that moves a free body, and how it answers to the body's motion.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct FluidLoad {
    /// The force, and the torque about the body's centre.
    pub force: Vector3,
    /// The damping matrix D = -dF/dW = Σ Z A J Jᵀ, for the body's velocities W = (u, v, ω). Each
    /// piece has the impedance Z, the area A and J = (n, r × n), with r its lever arm.
    #[serde(rename = "resistance")]
    pub damping: Matrix3,
}

/// The gas in a sealed pocket, as a spring on the free bodies that bound it: dp = -(K / V) dV.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Spring {
    /// K / V, for the bulk modulus K = ρc² and the physical volume V.
    pub stiffness: f64,
    /// The part of dV/dt that is due to walls that are not free.
    pub prescribed_rate: f64,
    /// Each free solid, and the force S of a unit pressure on it. It adds S·W to dV/dt.
    pub walls: Vec<(usize, Vector3)>,
}

impl Spring {
    fn add_wall(&mut self, solid: usize, area: Vector3) {
        match self.walls.iter_mut().find(|wall| wall.0 == solid) {
            Some(wall) => wall.1 = add_scaled(wall.1, 1.0, area),
            None => self.walls.push((solid, area)),
        }
    }
}

/// Means over a body's wetted surface, weighted by projected area.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct WettedMeans {
    pub wall_pressure: f64,
    pub gas_pressure: f64,
    pub impedance: f64,
    pub sound_speed: f64,
    pub gas_velocity: Point,
}

/// What the gas does to one body during a step.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BodyLoad {
    /// On all of its wall inside the domain, as results give it.
    pub force: Vector3,
    /// The rate at which the gas works on that wall.
    pub power: f64,
    /// Whether it bounds a vented pocket. Such gas does not answer to the wall, so it counts as
    /// outside the domain, and is left out of the fields below.
    pub is_vented: bool,
    pub wetted: FluidLoad,
    /// What sealed pockets add to that force by the end of the step.
    pub pocket_excess: Vector3,
    /// The largest mass of gas in one of those pockets.
    pub pocket_mass: f64,
    /// `wetted.force` from the normal part of each piece's force alone. The sweeps give a panel two
    /// pressures, whose difference acts along the wall. No damping opposes that, so it would spin a
    /// light disc wildly.
    pub normal_force: Vector3,
    /// S: the `normal_force` of a unit pressure. Zero for a closed outline.
    pub area: Vector3,
    /// As `wetted.damping`, but for motion along the wall.
    pub sliding: Matrix3,
    sums: WettedMeans,
    weights: [f64; 2],
}

impl BodyLoad {
    /// None if no gas touches the body. Along a flat wall the gas is given the body's `velocity`.
    pub fn means(&self, velocity: Vector3) -> Option<WettedMeans> {
        let (sums, weight) = (&self.sums, self.weights[0] + self.weights[1]);
        let velocity = |k: usize| match self.weights[k] {
            0.0 => velocity[k],
            weight => sums.gas_velocity[k] / weight,
        };
        (weight > 0.0).then(|| WettedMeans {
            wall_pressure: sums.wall_pressure / weight,
            gas_pressure: sums.gas_pressure / weight,
            impedance: sums.impedance / weight,
            sound_speed: sums.sound_speed / weight,
            gas_velocity: [0, 1].map(velocity),
        })
    }

    /// Adds to the means a piece of the sweep along axis `k`, with the projected area `weight`.
    fn add_to_means(&mut self, k: usize, weight: f64, load: &Load) {
        self.weights[k] += weight;
        self.sums.wall_pressure += weight * load.pressure;
        self.sums.gas_pressure += weight * load.gas_pressure;
        self.sums.impedance += weight * load.impedance;
        self.sums.sound_speed += weight * load.sound_speed;
        self.sums.gas_velocity[k] += weight * load.gas_speed;
    }
}

/// One load per body, and the springs. `centres` are the bodies' centres between the sweeps, in
/// cells; with lever arms taken from there a uniform pressure has no torque. `free_solid` gives the
/// solid of a body that is free.
pub(super) fn body_loads(
    mesh: &Mesh,
    (cuts, facets): (&StepCuts, &[Facet]),
    centres: &[Point],
    free_solid: impl Fn(usize) -> Option<usize>,
    mut loads: &[Load],
) -> (Vec<BodyLoad>, Vec<Spring>) {
    let mut totals = vec![BodyLoad::default(); centres.len()];
    let first = cuts.sweeps[0].axis;
    let mut springs = Vec::new();
    for sweep in &cuts.sweeps {
        let k = sweep.axis as usize;
        for group in &sweep.groups {
            let mut spring = Spring::default();
            let pieces = group.pieces.start as usize..group.pieces.end as usize;
            for (piece, load) in sweep.pieces[pieces.clone()].iter().zip(&loads[pieces]) {
                let facet = &facets[piece.panel as usize];
                if facet.body == Facet::NO_BODY {
                    continue;
                }
                let (body, n) = (facet.body as usize, facet.normal);
                let arm = mesh.physical_vector(minus(facet.centre(first), centres[body]));
                let lever = if k == 0 { [1.0, 0.0, -arm[1]] } else { [0.0, 1.0, arm[0]] };
                let size = piece.area * mesh.spacing[1 - k] * mesh.depth();
                let area = lever.map(|component| size * component);

                let total = &mut totals[body];
                total.force = add_scaled(total.force, size * load.pressure, lever);
                total.power += size * load.pressure * piece.speed;
                if group.pocket == Some(Pocket::Vented) {
                    total.is_vented = true;
                    continue;
                }
                let (jacobian, tangent) = ([n[0], n[1], cross(arm, n)], [-n[1], n[0], dot(arm, n)]);
                total.wetted.force = add_scaled(total.wetted.force, load.pressure, area);
                total.normal_force =
                    add_scaled(total.normal_force, size * n[k] * load.pressure, jacobian);
                total.area = add_scaled(total.area, size * n[k], jacobian);
                total.add_to_means(k, size.abs(), load);
                if group.pocket.is_none() {
                    let damping = (size * n[k]).abs() * load.impedance;
                    add_outer(&mut total.wetted.damping, damping, jacobian);
                    add_outer(&mut total.sliding, damping, tangent);
                } else if group.pocket == Some(Pocket::Sealed) {
                    let volume = group.new_volume * mesh.grid.unit_volume();
                    spring.stiffness = load.impedance * load.sound_speed / volume;
                    let excess = load.gas_pressure - load.pressure;
                    total.pocket_excess = add_scaled(total.pocket_excess, excess, area);
                    match free_solid(body) {
                        Some(solid) => spring.add_wall(solid, area),
                        None => spring.prescribed_rate += size * piece.speed,
                    }
                    let mass = volume * load.impedance / load.sound_speed;
                    total.pocket_mass = total.pocket_mass.max(mass);
                }
            }
            if !spring.walls.is_empty() {
                springs.push(spring);
            }
        }
        loads = &loads[sweep.pieces.len()..];
    }
    if mesh.axial() || mesh.grid.dimensions == 1 {
        // Round the axis the sideways forces cancel.
        totals.iter_mut().for_each(|total| total.force[1..].fill(0.0));
    }
    (totals, springs)
}
