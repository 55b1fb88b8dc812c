//! The grid as the geometry sees it: in cell units, with the kind of each boundary face.

use std::f64::consts::PI;

use super::plane::Point;
use crate::grid::{Axis, Grid, Sides, Symmetry};
use crate::threads::Threads;

/// What a side of the domain is to a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SideKind {
    Wall,
    Open,
    Periodic,
}

/// How accurate the flow is at the walls of bodies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum WallOrder {
    /// A group of cut cells has one state.
    First,
    /// It also has a gradient.
    #[default]
    Second,
}

/// What the scheme asks of the cut cells.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CutMethod {
    pub order: WallOrder,
    /// Whether the Courant number is above [`Self::SHORT_STEPS`], so that more cells must merge.
    pub long_steps: bool,
}

impl CutMethod {
    /// The largest Courant number at which groups of half a cell are stable.
    pub const SHORT_STEPS: f64 = 0.5;
}

/// A grid, its sides and its cross-sections.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub grid: Grid,
    pub spacing: [f64; 2],
    sides: Sides<Vec<SideKind>>,
    /// In a 1-D duct, cylinder or sphere, the lower, mean and upper area of each cell.
    pub sections: Vec<[f64; 3]>,
    pub method: CutMethod,
    /// For making the lists of two sweeps side by side.
    pub threads: Threads,
}

impl Mesh {
    pub fn new(
        grid: Grid,
        sides: Sides<Vec<SideKind>>,
        sections: Vec<[f64; 3]>,
        method: CutMethod,
    ) -> Self {
        Self { spacing: grid.spacing(), grid, sides, sections, method, threads: Threads::default() }
    }

    pub fn in_cells(&self, point: Point) -> Point {
        [0, 1].map(|k| (point[k] - self.grid.lower[k]) / self.spacing[k])
    }

    pub fn physical(&self, [x, y]: Point) -> Point {
        [self.grid.coordinate(Axis::X, x), self.grid.coordinate(Axis::Y, y)]
    }

    /// The physical vector for one given in cells.
    pub fn physical_vector(&self, [x, y]: Point) -> Point {
        [x * self.spacing[0], y * self.spacing[1]]
    }

    /// Where a point given in cells is after moving at a physical `velocity` for `time`.
    pub fn moved(&self, at: Point, velocity: Point, time: f64) -> Point {
        [0, 1].map(|k| at[k] + velocity[k] * time / self.spacing[k])
    }

    /// The shortest side of a cell, among the directions that are swept.
    pub fn min_spacing(&self) -> f64 {
        self.spacing[..self.grid.dimensions].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The number of cells along an axis, as a coordinate.
    pub fn extent(&self, axis: usize) -> f64 {
        self.grid.cells[axis] as f64
    }

    /// Whether a point lies more than `margin` cells inside every side.
    pub fn contains(&self, point: Point, margin: f64) -> bool {
        (0..2).all(|k| point[k] > margin && point[k] < self.extent(k) - margin)
    }

    pub fn axial(&self) -> bool {
        self.grid.symmetry == Symmetry::Axial
    }

    /// What turns the lists' areas and volumes into true ones, beside the spacings: 2π hy in axial
    /// symmetry, where they are weighted by the radius in cells.
    pub fn depth(&self) -> f64 {
        if self.axial() { 2.0 * PI * self.spacing[1] } else { 1.0 }
    }

    /// The distance from the axis of symmetry, in cells, at the coordinate `y`.
    pub fn radius(&self, y: f64) -> f64 {
        y + self.grid.lower[1] / self.spacing[1]
    }

    /// The kind of the face at one end of an axis, `along` cells along that side. Beyond its
    /// corners a side goes on as it ends.
    pub fn side(&self, axis: usize, end: usize, along: f64) -> SideKind {
        let faces = &self.sides[axis][end];
        faces.get(along as usize).or(faces.last()).copied().unwrap_or(SideKind::Wall)
    }
}
