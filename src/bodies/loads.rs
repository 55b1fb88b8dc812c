//! The force and torque of the gas on each body, summed from the pieces of a step.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::Load;
use super::algebra::{Matrix, Triple};
use crate::geometry::plane::{Point, cross, minus};
use crate::geometry::{Facet, Mesh, StepCuts};

/// What the gas does to one body during a step.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Wrench {
    /// The force, and the torque about the body's centre.
    pub force: Triple,
    /// How fast those fall as the body's velocity and rate of turning rise.
    pub resistance: Matrix,
    /// The rate at which the gas works on the wall.
    pub power: f64,
}

/// One wrench per body. `centres` are the bodies' centres between the sweeps, in cells; with arms
/// taken from there a uniform pressure has no torque.
pub(super) fn wrenches(
    mesh: &Mesh,
    cuts: &StepCuts,
    facets: &[Facet],
    centres: &[Point],
    loads: &[Load],
) -> Vec<Wrench> {
    let mut wrenches = vec![Wrench::default(); centres.len()];
    let first = cuts.sweeps[0].axis;
    let ring = if mesh.axial() { 2.0 * PI * mesh.spacing[1] } else { 1.0 };
    let pieces =
        cuts.sweeps.iter().flat_map(|sweep| sweep.pieces.iter().map(|piece| (sweep.axis, piece)));
    for ((axis, piece), load) in pieces.zip(loads) {
        let (facet, k) = (&facets[piece.panel as usize], axis as usize);
        let wrench = &mut wrenches[facet.body as usize];
        let arm = mesh.stretched(minus(facet.centre(first), centres[facet.body as usize]));
        let area = piece.area * mesh.spacing[1 - k] * ring;
        let push = area * load.pressure;
        wrench.force[k] += push;
        wrench.force[2] += push * if k == 0 { -arm[1] } else { arm[0] };
        wrench.power += push * piece.speed;

        let n = facet.normal;
        let lever = [n[0], n[1], cross(arm, n)];
        let resistance = (area * n[k]).abs() * load.resistance;
        for i in 0..3 {
            for j in 0..3 {
                wrench.resistance[i][j] += resistance * lever[i] * lever[j];
            }
        }
    }
    if mesh.axial() || mesh.grid.dimensions == 1 {
        // Round the axis the sideways forces cancel.
        wrenches.iter_mut().for_each(|wrench| wrench.force[1..].fill(0.0));
    }
    wrenches
}
