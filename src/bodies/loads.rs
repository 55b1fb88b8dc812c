//! The force and torque of the gas on each body, summed from the pieces of a step.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::Load;
use super::algebra::{Matrix3, Vector3};
use crate::geometry::plane::{Point, cross, minus};
use crate::geometry::{Facet, Mesh, StepCuts};

/// What the gas does to one body during a step.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct FluidLoad {
    /// The force, and the torque about the body's centre.
    pub force: Vector3,
    /// The damping matrix D = -dF/dU = Σ Z A J Jᵀ, for the body's velocities U = (u, v, ω). Each
    /// piece has the impedance Z, the area A and J = (n, r × n), with r its lever arm.
    #[serde(rename = "resistance")]
    pub damping: Matrix3,
    /// The rate at which the gas works on the wall.
    pub power: f64,
}

/// One load per body. `centres` are the bodies' centres between the sweeps, in cells; with lever
/// arms taken from there a uniform pressure has no torque.
pub(super) fn fluid_loads(
    mesh: &Mesh,
    cuts: &StepCuts,
    facets: &[Facet],
    centres: &[Point],
    loads: &[Load],
) -> Vec<FluidLoad> {
    let mut fluid_loads = vec![FluidLoad::default(); centres.len()];
    let first = cuts.sweeps[0].axis;
    let depth = if mesh.axial() { 2.0 * PI * mesh.spacing[1] } else { 1.0 };
    let pieces =
        cuts.sweeps.iter().flat_map(|sweep| sweep.pieces.iter().map(|piece| (sweep.axis, piece)));
    for ((axis, piece), load) in pieces.zip(loads) {
        let (facet, k) = (&facets[piece.panel as usize], axis as usize);
        let total = &mut fluid_loads[facet.body as usize];
        let arm = mesh.physical_vector(minus(facet.centre(first), centres[facet.body as usize]));
        let area = piece.area * mesh.spacing[1 - k] * depth;
        let force = area * load.pressure;
        total.force[k] += force;
        total.force[2] += force * if k == 0 { -arm[1] } else { arm[0] };
        total.power += force * piece.speed;

        let n = facet.normal;
        let jacobian = [n[0], n[1], cross(arm, n)];
        let damping = (area * n[k]).abs() * load.resistance;
        for i in 0..3 {
            for j in 0..3 {
                total.damping[i][j] += damping * jacobian[i] * jacobian[j];
            }
        }
    }
    if mesh.axial() || mesh.grid.dimensions == 1 {
        // Round the axis the sideways forces cancel.
        fluid_loads.iter_mut().for_each(|total| total.force[1..].fill(0.0));
    }
    fluid_loads
}
