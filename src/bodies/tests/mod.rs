//! Bodies in a gas of uniform pressure, which needs no flow solver.

mod lists;
mod motion;
mod stencils;

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::sync::Arc;

use super::{Bodies, Body, Load, Motion, StepLimit, Surroundings};
use crate::expression::{Expression, Scope};
use crate::geometry::plane::Point;
use crate::geometry::{Outline, SideKind, StepCuts};
use crate::grid::{Axis, Grid, Symmetry};

/// The unit square, or the unit interval if there is one row.
fn unit_box(cells: [usize; 2], kind: SideKind) -> Surroundings {
    let dimensions = if cells[1] == 1 { 1 } else { 2 };
    let grid =
        Grid { dimensions, cells, lower: [0.0; 2], upper: [1.0; 2], symmetry: Symmetry::Planar };
    let sides = [1, 0].map(|along| [0, 1].map(|_| vec![kind; cells[along]]));
    Surroundings {
        grid,
        sides,
        gravity: [0.0; 2],
        sections: Vec::new(),
        method: Default::default(),
    }
}

fn axial(mut surroundings: Surroundings) -> Surroundings {
    surroundings.grid.symmetry = Symmetry::Axial;
    surroundings.sides[1][0].fill(SideKind::Wall);
    surroundings
}

fn rectangle([x0, y0]: Point, [x1, y1]: Point) -> Vec<Point> {
    vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

/// Vertices at equal angles round a centre, the first at `angle`.
fn star([x, y]: Point, radii: &[f64], angle: f64) -> Vec<Point> {
    let vertex = |(k, radius): (usize, &f64)| {
        let (sin, cos) = (angle + TAU * k as f64 / radii.len() as f64).sin_cos();
        [x + radius * cos, y + radius * sin]
    };
    radii.iter().enumerate().map(vertex).collect()
}

fn body(name: &str, outer: Vec<Point>, motion: Motion) -> Body {
    Body { name: name.into(), outlines: vec![Outline { outer, holes: Vec::new() }], motion }
}

fn formula(text: &str, variables: &[&str]) -> Expression {
    Expression::parse(text, Scope { variables, constants: &BTreeMap::new() }).unwrap()
}

fn prescribed([u, v, omega]: [&str; 3]) -> Motion {
    let [u, v, omega] = [u, v, omega].map(|text| formula(text, &["t"]));
    Motion::Prescribed { velocity: [u, v], omega, pivot: None }
}

fn deforming(velocity: [&str; 2]) -> Motion {
    Motion::Deforming { velocity: velocity.map(|text| formula(text, &["x", "y", "t"])) }
}

fn free(density: f64, [u, v, omega]: [f64; 3], restitution: f64) -> Motion {
    Motion::Free { density, velocity: [u, v], omega, restitution, lock: [false; 3] }
}

/// Bodies and a clock.
struct Run {
    bodies: Bodies,
    grid: Grid,
    pressure: f64,
    time: f64,
    steps: usize,
}

impl Run {
    /// In a vacuum.
    fn new(bodies: &[Body], surroundings: Surroundings) -> Self {
        let grid = surroundings.grid.clone();
        let bodies = Bodies::new(bodies, surroundings).unwrap();
        Self { bodies, grid, pressure: 0.0, time: 0.0, steps: 0 }
    }

    fn step(&mut self) -> Result<(f64, Arc<StepCuts>), String> {
        let gas = 0.5 * self.grid.spacing()[0].min(self.grid.spacing()[1]);
        let limit = StepLimit {
            gas,
            remaining: 1.0,
            cfl: 0.5,
            sound_speed: 1.0,
            shock_factor: 1.2,
            density: 0.0,
        };
        let (dt, cuts) = self.bodies.plan(self.time, limit, [Axis::X, Axis::Y][self.steps % 2])?;
        let pieces = cuts.sweeps.iter().map(|sweep| sweep.pieces.len()).sum();
        let load = Load { pressure: self.pressure, gas_pressure: self.pressure, ..Load::default() };
        self.bodies.finish(&vec![load; pieces]);
        (self.time, self.steps) = (self.time + dt, self.steps + 1);
        Ok((dt, cuts))
    }

    fn until(&mut self, end: f64) -> Result<(), String> {
        while self.time < end {
            self.step()?;
        }
        Ok(())
    }

    fn wet(&self) -> Vec<f64> {
        self.bodies.wet(0..self.grid.cells[1])
    }

    /// The true volume of the solids inside the domain.
    fn solid_volume(&self) -> f64 {
        let columns = self.grid.cells[0];
        let solid =
            |(k, wet): (usize, f64)| (1.0 - wet) * self.grid.volume([k % columns, k / columns]);
        self.wet().into_iter().enumerate().map(solid).sum()
    }
}
