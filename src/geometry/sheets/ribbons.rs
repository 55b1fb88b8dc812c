//! Joins the stairs of an oblique wall by ribbons.
//!
//! Stairs alone would stall gas that slides along the wall. At each end of a stair, the true gas
//! also fills the sliver between that corner and the wall, of signed height h. A ribbon carries the
//! flow h u · t of that sliver on to the next stair, where t is the wall's tangent. In a uniform
//! stream the two ribbons of a stair then take away exactly what runs into it.

use std::collections::BTreeMap;

use super::faces::ClosedFace;
use super::survey::{CellIndex, Survey, neighbour};
use crate::geometry::plane::{Point, dot, minus};
use crate::geometry::{Mesh, SideKind};

/// The link from one end of a stair to the next stair.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ribbon {
    /// The stair itself where the wall leaves through an open side.
    pub partner: usize,
    /// Times a velocity and a time, the volume that flows to the partner, in the lists' units.
    pub area: Point,
}

/// A stair, and its lower or upper end.
type End = (usize, usize);

struct Staircase<'a> {
    mesh: &'a Mesh,
    survey: &'a Survey,
    faces: &'a [ClosedFace],
    /// The stair on each cell's lower or upper face along each axis.
    stairs: BTreeMap<(CellIndex, usize, usize), usize>,
}

/// The ribbons at the two ends of each stair.
pub(super) fn join(mesh: &Mesh, survey: &Survey, faces: &[ClosedFace]) -> Vec<[Option<Ribbon>; 2]> {
    let place = |stair: usize| {
        let (face, side) = (&faces[stair / 2], stair % 2);
        ((face.cells[side], face.axis, 1 - side), stair)
    };
    let stairs = (0..2 * faces.len()).map(place).collect();
    let staircase = Staircase { mesh, survey, faces, stairs };
    (0..2 * faces.len()).map(|stair| [0, 1].map(|end| staircase.ribbon((stair, end)))).collect()
}

impl Staircase<'_> {
    fn ribbon(&self, own: End) -> Option<Ribbon> {
        let other = self.next(own).filter(|_| self.mesh.grid.dimensions == 2)?;
        let stairs = [own.0, other.0];
        // A wall along the grid is merely moved onto the faces.
        let is_along_grid = |&stair: &usize| {
            let face = &self.faces[stair / 2];
            face.hits[stair % 2].normal[1 - face.axis].abs() < 1e-12
        };
        if !stairs.iter().all(|&stair| self.follows_wall(stair)) || stairs.iter().all(is_along_grid)
        {
            return None;
        }
        let area = match other == own {
            true => self.sliver(own),
            false => minus(self.sliver(own), self.sliver(other)).map(|x| 0.5 * x),
        };
        Some(Ribbon { partner: other.0, area })
    }

    /// Whether the sliver beside a stair is known. It is not where a sheet meets a solid.
    fn follows_wall(&self, stair: usize) -> bool {
        let (face, side) = (&self.faces[stair / 2], stair % 2);
        let has = |kind: fn(&Survey, CellIndex) -> bool| {
            face.cells.iter().any(|&cell| kind(self.survey, cell))
        };
        face.outside != Some(side)
            && !(has(Survey::has_sheet) && has(Survey::has_solid))
            && dot(face.hits[side].normal, face.inward(side)) > 0.0
    }

    /// Turns about an end of a stair, through the gas, to the next stair. At the rim of a wall that
    /// is the other side of the same face.
    fn next(&self, (stair, end): End) -> Option<End> {
        let face = &self.faces[stair / 2];
        // The corner is at these ends of the cell, along x and y.
        let mut corner = [0, 1].map(|k| if k == face.axis { 1 - stair % 2 } else { end });
        let (mut cell, mut axis) = (face.cells[stair % 2], 1 - face.axis);
        for _ in 0..4 {
            if let Some(&found) = self.stairs.get(&(cell, axis, corner[axis])) {
                return Some((found, corner[1 - axis]));
            }
            cell = match neighbour(self.mesh, cell, axis, corner[axis]) {
                Ok(next) => Some(next).filter(|&next| self.survey.is_wet(next))?,
                Err(side) => return (side == SideKind::Open).then_some((stair, end)),
            };
            (corner[axis], axis) = (1 - corner[axis], 1 - axis);
        }
        None
    }

    /// h t at an end of a stair, with t pointing away from the stair, over the volume of a cell.
    fn sliver(&self, (stair, end): End) -> Point {
        let (mesh, face, side) = (self.mesh, &self.faces[stair / 2], stair % 2);
        let (corner, hit) = (face.corner(0, end), &face.hits[side]);
        let [near, far] = [side, 1 - side].map(|side| {
            dot(face.hits[side].normal, mesh.physical_vector(minus(corner, face.hits[side].at)))
        });
        // No gas flows in the thickness of a solid.
        let height = if hit.is_sheet { near } else { near.max(0.0) - far.max(0.0) };
        let mut size = height / (mesh.spacing[0] * mesh.spacing[1]);
        if mesh.axial() {
            size *=
                mesh.radius(corner[1] - 0.5 * height * hit.normal[1] / mesh.spacing[1]).max(0.0);
        }
        let tangent = [-hit.normal[1], hit.normal[0]];
        let points_away = (tangent[1 - face.axis] > 0.0) == (end == 1);
        tangent.map(|x| if points_away { size * x } else { -size * x })
    }
}
