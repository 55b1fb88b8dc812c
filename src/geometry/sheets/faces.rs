//! Finds the faces whose two cells a wall parts.

use std::collections::{BTreeMap, BTreeSet};

use super::Sealing;
use super::survey::{CellIndex, Survey, neighbour, passage, segment};
use super::tips::Chains;
use crate::geometry::plane::{Point, between, dot, minus};
use crate::geometry::{Mesh, SideKind};

/// Where the gas on one side of a closed face meets the true wall.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    facet: usize,
    /// In cells. Across a periodic side it is that copy of the point which is near the face's lower
    /// cell.
    pub at: Point,
    /// Physical, into the gas.
    pub normal: Point,
    pub body: u32,
    pub is_sheet: bool,
}

/// A face that nothing crosses. Each pair is for its lower and its upper side.
#[derive(Clone, Copy, Debug)]
pub(super) struct ClosedFace {
    pub axis: usize,
    pub cells: [CellIndex; 2],
    pub hits: [Hit; 2],
    /// If it is part of a wall side of the domain, the side of it that is outside.
    pub outside: Option<usize>,
}

impl ClosedFace {
    /// The unit vector from the face into the cell on this side.
    pub fn inward(&self, side: usize) -> Point {
        [0, 1].map(|k| if k == self.axis { 2.0 * side as f64 - 1.0 } else { 0.0 })
    }

    /// The stair whose panel takes the open area of one of this face's stairs. On a side of the
    /// domain that is the outer one, since the side bears that load and not the sheet.
    pub fn bearer(&self, stair: usize) -> usize {
        stair ^ usize::from(self.outside.is_some())
    }

    /// Its lower or upper end, in cells, as a corner of the cell on this side.
    pub fn corner(&self, side: usize, end: usize) -> Point {
        let offset = |k: usize| if k == self.axis { 1 - side } else { end };
        [0, 1].map(|k| f64::from(self.cells[side][k]) + offset(k) as f64)
    }
}

/// The faces to close, in a fixed order. Notes in `bodies` which of them close any.
pub(super) fn closed_faces(
    mesh: &Mesh,
    survey: &Survey,
    bodies: &mut [Sealing],
) -> Vec<ClosedFace> {
    let mut tried = BTreeSet::new();
    for cell in survey.walled_cells() {
        for axis in 0..mesh.grid.dimensions {
            tried.extend(neighbour(mesh, cell, axis, 0).map(|below| (axis, [below, cell])));
            tried.extend(neighbour(mesh, cell, axis, 1).map(|above| (axis, [cell, above])));
        }
    }
    tried.retain(|(_, cells)| cells[0] != cells[1] && cells.iter().all(|&c| survey.is_wet(c)));

    let (chains, mut faces) = (Chains::new(mesh, survey), Vec::new());
    for (axis, cells) in tried {
        let note = |sheet: usize| bodies[sheet].closes_faces = true;
        let Some(hits) = first_hits(survey, axis, cells, note) else { continue };
        if !hits.iter().any(|hit| hit.is_sheet) {
            // On a periodic side the two hits may lie on two copies of one body.
            let wraps = cells[1][axis] < cells[0][axis];
            let with_tips = !hits.iter().any(|hit| bodies[hit.body as usize].is_thin);
            if (wraps && dot(hits[0].normal, hits[1].normal) > 0.0)
                || chains.is_shortcut(hits.map(|hit| (hit.facet, hit.at)), with_tips)
            {
                continue;
            }
            if !cells.iter().any(|&cell| survey.has_sheet(cell)) {
                bodies[hits[0].body as usize].thin_at.get_or_insert(hits[0].at);
            }
        }
        faces.push(ClosedFace { axis, cells, hits, outside: None });
    }
    note_double_walls(&faces, bodies);
    for cell in survey.walled_cells().filter(|&cell| !survey.has_solid(cell)) {
        faces.extend((0..4).filter_map(|k| footing(mesh, survey, cell, k / 2, k % 2)));
    }
    faces
}

/// Finds the sheets that share more faces with another body than a joint of the two would.
fn note_double_walls(faces: &[ClosedFace], bodies: &mut [Sealing]) {
    const JOINT_FACES: usize = 3;
    let mut shared = BTreeMap::<_, usize>::new();
    for face in faces.iter().filter(|face| face.hits.iter().any(|hit| hit.is_sheet)) {
        let [a, b] = face.hits.map(|hit| hit.body as usize);
        *shared.entry((a.min(b), a.max(b))).or_default() += usize::from(a != b);
    }
    for ((body, other), _) in shared.into_iter().filter(|pair| pair.1 > JOINT_FACES) {
        bodies[body].backed_by = Some(other);
    }
}

/// A cell's face on a wall side, if an oblique sheet passes between the two. As a stair it lets
/// a ramp turn the gas from its foot on, and not all at once where it has risen half a cell.
fn footing(
    mesh: &Mesh,
    survey: &Survey,
    cell: CellIndex,
    axis: usize,
    end: usize,
) -> Option<ClosedFace> {
    if neighbour(mesh, cell, axis, end) != Err(SideKind::Wall) {
        return None;
    }
    let mut cells = [cell; 2];
    cells[end][axis] += 2 * end as i32 - 1;
    let hits = first_hits(survey, axis, cells, |_| {})?;
    let is_oblique = hits[1 - end].normal[1 - axis] != 0.0;
    is_oblique.then_some(ClosedFace { axis, cells, hits, outside: Some(end) })
}

/// The first wall on the way from each cell's point to the other's, if there is any. `note` is given
/// the body of every sheet on the way.
fn first_hits(
    survey: &Survey,
    axis: usize,
    cells: [CellIndex; 2],
    mut note: impl FnMut(usize),
) -> Option<[Hit; 2]> {
    // Zero unless the face is on a periodic side.
    let mut period = [0.0; 2];
    period[axis] = f64::from(cells[1][axis] - cells[0][axis] - 1);
    let [lower, upper] = cells.map(|cell| survey.point(cell));
    let paths = [[lower, minus(upper, period)], [minus(lower, period.map(|x| -x)), upper]];

    let mut nearest: [Option<(f64, Hit)>; 2] = [None; 2];
    for (cell, path) in cells.into_iter().zip(paths) {
        for &facet in survey.walls(cell) {
            let wall = &survey.facets[facet];
            let Some((along, faces_lower)) = passage(path, segment(wall)) else { continue };
            let (at, is_sheet) = (between(paths[0], along), facet >= survey.solid_count);
            if is_sheet {
                note(wall.body as usize);
            }
            let (side, away) = if faces_lower { (0, along) } else { (1, 1.0 - along) };
            if nearest[side].is_none_or(|(least, _)| away < least) {
                let hit = Hit { facet, at, normal: wall.normal, body: wall.body, is_sheet };
                nearest[side] = Some((away, hit));
            }
        }
    }
    // Rounding may hide one side of a wall that a point all but touches.
    let reverse = |side: usize| {
        nearest[1 - side].map(|(_, hit)| Hit { normal: hit.normal.map(|x| -x), ..hit })
    };
    let hit = |side: usize| nearest[side].map(|(_, hit)| hit).or_else(|| reverse(side));
    Some([hit(0)?, hit(1)?])
}
