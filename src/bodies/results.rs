//! What results and messages show of the bodies.

use std::ops::Range;

use super::algebra::Vector3;
use super::solid::{Pose, Solid};
use super::state::{Bodies, Placement};
use super::{BodyRecord, SurfacePoint, warnings};
use crate::geometry::plane::Point;
use crate::geometry::{Coverage, Facet, Outline, StepCuts, WallOrder};
use crate::grid::Axis;

impl Bodies {
    /// What the user should know about these bodies on this grid.
    pub fn warnings(&self) -> Vec<String> {
        warnings::warnings(&self.mesh, &self.solids, &self.names, &self.seals)
    }

    /// The work that the gas has done on all walls so far, which is energy that it has lost.
    pub fn work(&self) -> f64 {
        self.work
    }

    pub fn records(&self) -> Vec<BodyRecord> {
        let record = |(placement, &[fx, fy, torque]): (&Placement, &Vector3)| {
            let (centre, angle, [u, v, omega]) = match *placement {
                Placement::Fixed(centre, _) => (centre, 0.0, [0.0; 3]),
                Placement::Moving(solid) => {
                    let solid = &self.solids[solid];
                    (
                        solid.centre(&self.mesh),
                        solid.pose.displacement[2],
                        solid.velocity(self.time),
                    )
                }
            };
            let position = self.position(centre);
            BodyRecord { position, angle, velocity: [u, v], omega, force: [fx, fy], torque }
        };
        self.placements.iter().zip(&self.forces).map(record).collect()
    }

    /// Each body's present outlines; none once it has left.
    pub fn outlines(&self) -> Vec<Vec<Outline>> {
        let outlines = |placement: &Placement| match placement {
            Placement::Fixed(_, outlines) => outlines.clone(),
            &Placement::Moving(solid) => match &self.solids[solid] {
                Solid { pose: Pose { removed: true, .. }, .. } => Vec::new(),
                Solid { polygons, pose, .. } => polygons.outlines(&self.mesh, &pose.points),
            },
        };
        self.placements.iter().map(outlines).collect()
    }

    /// The gas fraction of the volume of each cell in these rows; exactly 0 where the cell is dry.
    pub fn wet(&self, rows: Range<usize>) -> Vec<f64> {
        match self.coverage() {
            Some(coverage) => coverage.rows(rows),
            None => vec![f64::NAN; rows.len() * self.mesh.grid.cells[0]],
        }
    }

    /// Where the states of cut cells belong, if that is not their centres: each such cell, in order
    /// of rows, with the centroid of its gas.
    pub fn centroids(&self) -> Vec<([usize; 2], Point)> {
        if self.mesh.method.order == WallOrder::First {
            return Vec::new();
        }
        Coverage::centroids(&self.mesh, &self.facets(&self.at_rest(), Axis::X)).unwrap_or_default()
    }

    /// The lists of a step, with x first, in which nothing moves.
    pub fn lists_at_rest(&self) -> Option<StepCuts> {
        Some(self.lists(&self.at_rest(), Axis::X, self.time, 1.0).ok()?.1)
    }

    /// The middle of each stretch of wall that lies in one wet cell.
    pub fn surface(&self) -> Vec<SurfacePoint> {
        let point = |facet: &Facet| {
            let cell = facet.cell.map(|k| k as usize);
            let inside = (0..2).all(|k| cell[k] < self.mesh.grid.cells[k]);
            let (body, centre) = (facet.body as usize, facet.centre(Axis::X));
            let beside = self.mesh.moved(centre, facet.normal, 1e-7 * self.mesh.min_spacing());
            let cell = match self.seals.gas_cell(beside, cell) {
                // A moving wall is pushed by the cell that it cuts, on whichever side that lies.
                _ if matches!(self.placements[body], Placement::Moving(_)) => cell,
                found => found?,
            };
            (inside && self.coverage()?.is_wet(cell)).then(|| SurfacePoint {
                body,
                position: self.position(centre),
                normal: facet.normal,
                velocity: match self.placements[body] {
                    Placement::Fixed(..) => [0.0; 2],
                    Placement::Moving(solid) => {
                        self.solids[solid].wall_velocity(&self.mesh, centre, self.time)
                    }
                },
                cell,
                offset: [0, 1].map(|k| centre[k] - (cell[k] as f64 + 0.5)),
            })
        };
        let facets = self.facets(&self.at_rest(), Axis::X);
        let mut points: Vec<_> =
            facets.iter().chain(self.seals.sheet_facets()).filter_map(point).collect();
        points.sort_by_key(|point| point.body);
        points
    }

    /// The cell that holds the gas at a physical point of `cell`: a neighbour, if a thin wall hides
    /// the point from that cell's own gas. None if it is on a sheet, or in a gap that no cell holds.
    pub fn gas_cell(&self, at: Point, cell: [usize; 2]) -> Option<[usize; 2]> {
        let [x, y] = self.mesh.in_cells(at);
        let y = if self.mesh.grid.dimensions == 1 { 0.5 } else { y };
        self.seals.gas_cell([x, y], cell)
    }

    /// Each cell that a sheet or a thin solid passes through, and the physical point whose gas it
    /// holds.
    pub fn parted_cells(&self) -> impl Iterator<Item = ([usize; 2], Point)> {
        self.seals.parted_cells().map(|(cell, at)| (cell, self.mesh.physical(at)))
    }

    /// A point given in cells, as results show it: in 1-D, y is 0.
    fn position(&self, at: Point) -> Point {
        let [x, y] = self.mesh.physical(at);
        [x, if self.mesh.grid.dimensions == 1 { 0.0 } else { y }]
    }
}
