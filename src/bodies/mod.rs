//! Motion laws, loads and contact.

use std::ops::Range;
use std::sync::Arc;

use crate::expression::Expression;
use crate::geometry::{Outline, StepCuts};
use crate::grid::{Axis, Grid, Sides};

/// A body as a case describes it.
#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub name: String,
    /// Simple and not empty. Several only where a file draws several separate parts.
    pub outlines: Vec<Outline>,
    pub motion: Motion,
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

/// What a side of the domain is to a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SideKind {
    Wall,
    Open,
    Periodic,
}

/// Where the bodies live.
#[derive(Clone, Debug)]
pub(crate) struct Surroundings {
    pub grid: Grid,
    /// For each side, the kind of each boundary face along it.
    pub sides: Sides<Vec<SideKind>>,
    pub gravity: [f64; 2],
    /// In a 1-D duct, cylinder or sphere, the true area of each cell's lower face, its mean area
    /// and the area of its upper face. Otherwise empty.
    pub sections: Vec<[f64; 3]>,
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
}

/// What one piece of wall felt in a sweep.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    /// The wall pressure: the piece took the impulse `lambda area pressure hx hy`.
    pub pressure: f64,
    /// How fast that pressure grows with the closing speed.
    pub resistance: f64,
}

/// A body's row in `bodies.csv`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
}

/// All that changes about the bodies during a run.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct BodiesProgress {}

/// The bodies of a run. Errors are messages for the user.
pub(crate) struct Bodies {}

impl Bodies {
    pub fn new(_bodies: &[Body], _surroundings: Surroundings) -> Result<Self, String> {
        Ok(Self {})
    }
    /// What the user should know about these bodies on this grid.
    pub fn warnings(&self) -> Vec<String> {
        Vec::new()
    }
    /// False if all are fixed, so that the lists depend only on the first axis.
    pub fn moves(&self) -> bool {
        false
    }
    /// Chooses the step from `time` and builds its lists. The step is exactly
    /// `limit.gas.min(limit.remaining)` unless the bodies need a shorter one.
    pub fn plan(
        &mut self,
        _time: f64,
        _limit: StepLimit,
        _first: Axis,
    ) -> Result<(f64, Arc<StepCuts>), String> {
        Err(String::new())
    }
    /// Ends the planned step. `loads` has one entry per piece, the first sweep's and then the second's.
    pub fn finish(&mut self, _loads: &[Load]) {}
    pub fn records(&self) -> Vec<BodyRecord> {
        Vec::new()
    }
    /// Each body's present outlines; none once it has left.
    pub fn outlines(&self) -> Vec<Vec<Outline>> {
        Vec::new()
    }
    /// The gas fraction of the volume of each cell in these rows; exactly 0 where the cell is dry.
    pub fn wet(&self, _rows: Range<usize>) -> Vec<f64> {
        Vec::new()
    }
    pub fn surface(&self) -> Vec<SurfacePoint> {
        Vec::new()
    }
    pub fn progress(&self) -> BodiesProgress {
        BodiesProgress {}
    }
    pub fn restore(&mut self, _progress: BodiesProgress) -> Result<(), String> {
        Ok(())
    }
}
