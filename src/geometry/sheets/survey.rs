//! The fixed walls in each cell, and the point of its gas that the cell stands for.

use std::collections::BTreeMap;

use crate::geometry::plane::{
    Point, Segment, between, cross, distance, dot, foot, length, minus, normal,
};
use crate::geometry::{Coverage, Facet, Mesh, SNAP, SideKind};

/// A column and a row.
pub(super) type CellIndex = [i32; 2];

/// Points are shifted by this, in cells, so that no wall at a round place or angle passes through
/// one.
const SHIFT: Point = [1.1e-5, 1.7e-5];
/// How far a corner of a cell is moved into it to be tried as its point.
const INSET: f64 = 1e-3;
/// The same for the middle of a facet, which finds the gas of the thinnest sliver.
const LIFT: f64 = 1e-7;
/// A point this far from every wall of a thin solid will do, even if another is farther.
const CLEARANCE: f64 = 0.02;
/// A point nearer to a wall than this, in cells, is on it.
const ON_WALL: f64 = 1e-8;
/// The most facets of a cell whose middles are tried.
const MAX_MIDDLES: usize = 4;

/// A cell with walls in it.
#[derive(Default)]
struct Walled {
    /// Indices in `facets`, ascending.
    walls: Vec<usize>,
    point: Point,
    /// Whether one of the walls is a sheet or a thin solid.
    is_parted: bool,
}

/// The fixed walls, sorted into the wet cells.
pub(super) struct Survey {
    /// Those of the solids, and then of the sheets.
    pub facets: Vec<Facet>,
    pub solid_count: usize,
    cells: BTreeMap<CellIndex, Walled>,
    coverage: Coverage,
    counts: CellIndex,
}

/// A facet's ends, with the gas on the right.
pub(super) fn segment(facet: &Facet) -> Segment {
    facet.ends.map(|end| end.start)
}

/// The fraction of the way along `path` at which it crosses a wall, and whether it comes from the
/// wall's gas side. Of two walls that share an end, a path through that end crosses exactly one.
pub(super) fn passage([from, to]: Segment, wall: Segment) -> Option<(f64, bool)> {
    let [before, after] = [from, to].map(|at| cross(minus(wall[1], wall[0]), minus(at, wall[0])));
    let [first, second] = wall.map(|end| cross(minus(to, from), minus(end, from)) > 0.0);
    (first != second && (before < 0.0) != (after < 0.0))
        .then(|| (before / (before - after), before < 0.0))
}

/// The cell behind a cell's lower or upper face along an axis, also across a periodic side; or the
/// kind of the side that is there.
pub(super) fn neighbour(
    mesh: &Mesh,
    mut cell: CellIndex,
    axis: usize,
    end: usize,
) -> Result<CellIndex, SideKind> {
    let (count, next) = (mesh.grid.cells[axis] as i32, cell[axis] + 2 * end as i32 - 1);
    cell[axis] = next.rem_euclid(count);
    match mesh.side(axis, end, cell[1 - axis].into()) {
        kind if cell[axis] != next && kind != SideKind::Periodic => Err(kind),
        _ => Ok(cell),
    }
}

fn centre(cell: CellIndex) -> Point {
    [0, 1].map(|k| f64::from(cell[k]) + 0.5 + SHIFT[k])
}

impl Survey {
    /// None if the solids bound no valid region of gas.
    pub fn new(
        mesh: &Mesh,
        mut facets: Vec<Facet>,
        sheets: Vec<Facet>,
        is_thin: &[bool],
    ) -> Option<Self> {
        let (coverage, solid_count) = (Coverage::new(mesh, &facets).ok()?, facets.len());
        facets.extend(sheets);
        let counts = mesh.grid.cells.map(|count| count as i32);
        let mut survey = Self { facets, solid_count, cells: BTreeMap::new(), coverage, counts };
        let mut cells = BTreeMap::<_, Walled>::new();
        for (number, facet) in survey.facets.iter().enumerate() {
            cells.entry(facet.cell).or_default().walls.push(number);
        }
        cells.retain(|&cell, _| survey.is_wet(cell));
        for (&cell, walled) in &mut cells {
            let is_thin = |&wall: &usize| is_thin[survey.facets[wall].body as usize];
            walled.point =
                survey.choose_point(cell, &walled.walls, walled.walls.iter().all(is_thin));
        }
        survey.cells = cells;
        Some(survey)
    }

    /// False outside the domain.
    pub fn is_wet(&self, cell: CellIndex) -> bool {
        (0..2).all(|k| (0..self.counts[k]).contains(&cell[k]))
            && self.coverage.is_wet(cell.map(|k| k as usize))
    }

    pub fn walled_cells(&self) -> impl Iterator<Item = CellIndex> {
        self.cells.keys().copied()
    }

    /// The indices of the facets in a wet cell.
    pub fn walls(&self, cell: CellIndex) -> &[usize] {
        self.cells.get(&cell).map_or(&[], |walled| &walled.walls)
    }

    pub fn has_solid(&self, cell: CellIndex) -> bool {
        self.walls(cell).first().is_some_and(|&wall| wall < self.solid_count)
    }

    pub fn has_sheet(&self, cell: CellIndex) -> bool {
        self.walls(cell).last().is_some_and(|&wall| wall >= self.solid_count)
    }

    pub fn sheet_facets(&self) -> &[Facet] {
        &self.facets[self.solid_count..]
    }

    /// The point whose gas a wet cell holds.
    pub fn point(&self, cell: CellIndex) -> Point {
        self.cells.get(&cell).map_or(centre(cell), |walled| walled.point)
    }

    /// The centre of a whole cell. In a cut one, of a few points in its gas the farthest from the
    /// walls, which for a straight plate lies in the larger part.
    fn choose_point(&self, cell: CellIndex, walls: &[usize], is_thin: bool) -> Point {
        let segments: Vec<_> = walls.iter().map(|&wall| segment(&self.facets[wall])).collect();
        let mut solid = segments[..walls.partition_point(|&wall| wall < self.solid_count)].to_vec();
        solid.sort_by(|a, b| length(minus(b[1], b[0])).total_cmp(&length(minus(a[1], a[0]))));
        let Some(&longest) = solid.first() else { return centre(cell) };

        // A point is in the gas if the first wall on the way to the longest one faces it.
        let is_in_gas = |&at: &Point| {
            let path = [at, between(longest, 0.47)];
            let crossed = solid[1..].iter().filter_map(|&wall| passage(path, wall));
            let faces = cross(minus(longest[1], longest[0]), minus(at, longest[0])) < 0.0;
            crossed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(faces, |first| first.1)
        };
        let (middle, reach) = (centre(cell), 0.5 - INSET);
        let inner = [[0.0, 0.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]]
            .map(|[x, y]| [middle[0] + x * reach, middle[1] + y * reach]);
        let lifted = solid.iter().take(MAX_MIDDLES).map(|&wall| {
            let (at, outward) = (between(wall, 0.47), normal(wall));
            [0, 1].map(|k| at[k] + LIFT * outward[k])
        });
        let clearance =
            |at| segments.iter().map(|&wall| distance(wall, at)).fold(f64::INFINITY, f64::min);
        // So that a thin plate ends at the nearest grid line, as a sheet does, no corner comes first.
        let edges = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
            .map(|[x, y]| [middle[0] + x * reach, middle[1] + y * reach]);
        for central in [&[middle][..], &edges].into_iter().filter(|_| is_thin) {
            let tried = central.iter().copied().filter(is_in_gas).map(|at| (clearance(at), at));
            if let Some((CLEARANCE.., at)) = tried.max_by(|a, b| a.0.total_cmp(&b.0)) {
                return at;
            }
        }
        let tried = inner.into_iter().filter(is_in_gas).chain(lifted).map(|at| (clearance(at), at));
        tried.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(middle, |best| best.1)
    }

    /// Marks the cells that hold a wall of one of these bodies.
    pub fn mark_parted(&mut self, is_thin: impl Fn(usize) -> bool) {
        for walled in self.cells.values_mut() {
            walled.is_parted = walled.walls.iter().any(|&k| is_thin(self.facets[k].body as usize));
        }
    }

    pub fn parted_cells(&self) -> impl Iterator<Item = (CellIndex, Point)> {
        let parted = self.cells.iter().filter(|(_, walled)| walled.is_parted);
        parted.map(|(&cell, walled)| (cell, walled.point))
    }

    /// For a point of a parted cell, the nearest cell whose own point no wall hides from it. A point
    /// on or in a solid stands for the gas at the nearest face. None if the point lies on a sheet,
    /// or in a gap that no cell holds.
    pub fn gas_cell(&self, mut at: Point, cell: CellIndex) -> Option<CellIndex> {
        if !self.cells.get(&cell).is_some_and(|walled| walled.is_parted) {
            return Some(cell);
        }
        let around = || (0..9).map(|k| [cell[0] + k % 3 - 1, cell[1] + k / 3 - 1]);
        let walls = around().flat_map(|near| self.walls(near));
        let nearest = walls.map(|&k| (distance(segment(&self.facets[k]), at), k));
        let (gap, nearest) = nearest.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (wall, outward) =
            (segment(&self.facets[nearest]), normal(segment(&self.facets[nearest])));
        if nearest >= self.solid_count && gap < ON_WALL {
            return None;
        }
        if nearest < self.solid_count && dot(minus(at, wall[0]), outward) < ON_WALL {
            let on_face = between(wall, foot(wall, at).clamp(INSET, 1.0 - INSET));
            at = [0, 1].map(|k| on_face[k] + SNAP * outward[k]);
        }
        let is_in_sight = |&other: &CellIndex| {
            let mut walls = around().flat_map(|near| self.walls(near));
            let path = [at, self.point(other)];
            self.is_wet(other) && walls.all(|&k| passage(path, segment(&self.facets[k])).is_none())
        };
        let remoteness = |other| if other == cell { 0.0 } else { length(minus(centre(other), at)) };
        around().filter(is_in_sight).min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)))
    }
}
