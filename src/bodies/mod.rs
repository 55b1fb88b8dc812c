//! Motion laws, loads and contact.

mod ahead;
mod algebra;
mod checks;
mod constraints;
mod contact;
mod exterior;
mod free;
mod history;
mod impulses;
mod loads;
mod results;
mod sealing;
mod solid;
mod state;
mod stepping;
#[cfg(test)]
mod tests;
mod time_step;
mod warnings;

pub(crate) use history::{BodyRow, LoadHistory};
pub(crate) use state::{Bodies, BodiesProgress};

use crate::expression::Expression;
use crate::geometry::{CutMethod, Outline, SideKind, sheet_line};
use crate::grid::{Grid, Sides};

/// A body as a case describes it.
#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub name: String,
    /// Simple and not empty, or a sheet's. Several only where a file draws several separate parts.
    pub outlines: Vec<Outline>,
    pub motion: Motion,
}

impl Body {
    /// Its points, if it is a sheet.
    pub fn sheet(&self) -> Option<&[[f64; 2]]> {
        sheet_line(&self.outlines.first()?.outer)
    }
}

/// How a body moves.
#[derive(Clone, Debug)]
pub(crate) enum Motion {
    Fixed,
    /// Expressions of `t`. The pivot moves with `velocity`; `None` is the centroid.
    Prescribed {
        velocity: [Expression; 2],
        omega: Expression,
        pivot: Option<[f64; 2]>,
    },
    /// `lock` is for x, y and the angle.
    Free {
        density: f64,
        velocity: [f64; 2],
        omega: f64,
        restitution: f64,
        lock: [bool; 3],
    },
    /// Expressions of `x`, `y` and `t`.
    Deforming {
        velocity: [Expression; 2],
    },
}

/// The domain that holds the bodies.
#[derive(Clone, Debug)]
pub(crate) struct Surroundings {
    pub grid: Grid,
    /// For each side, the kind of each boundary face along it.
    pub sides: Sides<Vec<SideKind>>,
    pub gravity: [f64; 2],
    /// In a 1-D duct, cylinder or sphere, the true area of each cell's lower face, its mean area
    /// and the area of its upper face. Otherwise empty.
    pub sections: Vec<[f64; 3]>,
    pub method: CutMethod,
}

/// The time step that the gas allows and what a sudden start of a wall would make of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepLimit {
    /// From the Courant number, or the case's fixed step.
    pub gas: f64,
    /// The time left to the next output: a step is never longer.
    pub remaining: f64,
    /// A wall of speed W limits the step to `cfl h / (sound_speed + shock_factor W)`.
    pub cfl: f64,
    pub sound_speed: f64,
    pub shock_factor: f64,
    /// The highest density of the gas at the start.
    pub density: f64,
}

/// The load on one piece of wall in a sweep.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Load {
    /// The wall pressure: the piece took the impulse `lambda area pressure hx hy`.
    pub pressure: f64,
    /// dp/du: how fast that pressure grows with the closing speed.
    pub impedance: f64,
    /// The pressure of the gas beside the wall. In a sealed pocket, this and the sound speed and
    /// impedance are those after the sweep.
    pub gas_pressure: f64,
    /// The velocity of that gas along the sweep.
    pub gas_speed: f64,
    pub sound_speed: f64,
}

/// A body at the end of a step, with the mean load of that step.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct BodyRecord {
    pub position: [f64; 2],
    pub angle: f64,
    pub velocity: [f64; 2],
    pub omega: f64,
    pub force: [f64; 2],
    pub torque: f64,
}

/// A point of a wall that touches gas, in order along its outline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SurfacePoint {
    pub body: usize,
    pub position: [f64; 2],
    pub normal: [f64; 2],
    pub velocity: [f64; 2],
    /// The wet cell that it bounds.
    pub cell: [usize; 2],
    /// From the centre of that cell, in cells.
    pub offset: [f64; 2],
}
