//! Where free bodies are about to touch each other, other bodies or the domain's walls.

use super::free::{WALL_TOLERANCE, depth};
use super::loads::Spring;
use super::solid::{MotionLaw, Solid, StepMotion};
use crate::geometry::plane::{Point, between, dot, foot, length, minus, normal, unit};
use crate::geometry::{Bounds, BoxTree, Edge, Mesh, SNAP, SideKind, Trajectory};
use crate::grid::Axis;

/// The gap that bodies keep between them, in cells. Without it a body that slides along an oblique
/// one would cut into it between the two sweeps.
const CLEARANCE: f64 = 0.25;
/// The gap that is kept instead by a piston, in cells: trapped gas needs a volume.
pub(super) const MIN_GAP: f64 = 1e-4;
/// Contacts are sought within this many cells, which is more than a gap can close in one step.
const SEARCH_RADIUS: f64 = 1.5;
/// The sine of the largest relative rotation of two walls in one step.
const MAX_ROTATION: f64 = 0.7;

/// What a vertex may touch. Solids and their points are given by index.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    DomainWall([usize; 2]),
    Edge(usize, [u32; 2]),
    Vertex(usize, u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub solid: usize,
    pub vertex: u32,
    pub target: Target,
    /// The gap to keep, in physical units.
    pub clearance: f64,
    /// Whether it is a piston's, which trapped gas may turn back before it closes.
    pub is_tight: bool,
}

/// The geometry of a contact at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Separation {
    /// The vertex, in cells.
    pub at: Point,
    /// From the target toward the vertex.
    pub normal: Point,
    /// In physical units.
    pub gap: f64,
    /// The nearest point of a target edge, from 0 at its start to 1 at its end.
    pub along: f64,
}

impl Contact {
    /// The solid that the vertex meets; none for a side of the domain.
    pub fn other(&self) -> Option<usize> {
        match self.target {
            Target::DomainWall(_) => None,
            Target::Edge(solid, _) | Target::Vertex(solid, _) => Some(solid),
        }
    }

    /// The vertex's solid and the other; its own twice at a side of the domain.
    pub fn solids(&self) -> [usize; 2] {
        [self.solid, self.other().unwrap_or(self.solid)]
    }

    /// Measures the contact with each solid's points at `position`. There is none once a vertex has
    /// slid off its edge, or between vertices that coincide.
    pub fn separation(
        &self,
        mesh: &Mesh,
        position: impl Fn(usize, u32) -> Point,
    ) -> Option<Separation> {
        let at = position(self.solid, self.vertex);
        let from_vertex = |solid, point| mesh.physical_vector(minus(position(solid, point), at));
        match self.target {
            Target::DomainWall([axis, end]) => {
                let mut normal = [0.0; 2];
                normal[axis] = 1.0 - 2.0 * end as f64;
                let gap = depth(mesh, [axis, end], at) * mesh.spacing[axis];
                Some(Separation { at, normal, gap, along: 0.0 })
            }
            Target::Edge(solid, ends) => {
                let edge = ends.map(|end| from_vertex(solid, end));
                let along = foot(edge, [0.0; 2]);
                (-1e-9..=1.0 + 1e-9).contains(&along).then(|| {
                    let normal = normal(edge);
                    Separation { at, normal, gap: -dot(normal, edge[0]), along }
                })
            }
            Target::Vertex(solid, point) => {
                let apart = from_vertex(solid, point).map(|x| -x);
                let gap = length(apart);
                (gap > SNAP * mesh.min_spacing()).then(|| Separation {
                    at,
                    normal: unit(apart),
                    gap,
                    along: 0.0,
                })
            }
        }
    }

    /// The part of the separation speed that is due to bodies that are not free.
    pub fn prescribed_speed(
        &self,
        separation: &Separation,
        solids: &[Solid],
        motions: &[StepMotion],
    ) -> f64 {
        let velocity = |solid: usize, point: u32| match solids[solid].law {
            MotionLaw::Free(_) => [0.0; 2],
            _ => solids[solid].trajectory(&motions[solid], point as usize).velocity,
        };
        let target = match self.target {
            Target::DomainWall(_) => [0.0; 2],
            Target::Edge(solid, ends) => {
                between(ends.map(|end| velocity(solid, end)), separation.along)
            }
            Target::Vertex(solid, point) => velocity(solid, point),
        };
        dot(separation.normal, minus(velocity(self.solid, self.vertex), target))
    }

    /// Whether these motions keep enough of the gap at `start`, between the sweeps and after them.
    pub fn is_respected(
        &self,
        start: &Separation,
        mesh: &Mesh,
        solids: &[Solid],
        motions: &[StepMotion],
        first: Axis,
    ) -> bool {
        let least = match self.target {
            Target::DomainWall([axis, _]) => -WALL_TOLERANCE * mesh.spacing[axis],
            _ => 0.25 * start.gap.min(self.clearance),
        };
        let keeps = |moment: &dyn Fn(Trajectory) -> Point| {
            let position = |solid: usize, point| {
                moment(solids[solid].trajectory(&motions[solid], point as usize))
            };
            let limit = least.min(start.gap) - 1e-9 * mesh.min_spacing();
            self.separation(mesh, position).is_none_or(|separation| separation.gap >= limit)
        };
        keeps(&|trajectory| trajectory.middle(first)) && keeps(&|trajectory| trajectory.end)
    }
}

/// Visits pairs of edges that lie within `reach` cells of each other, as the solid and the edge.
/// `position` gives each solid's points; solids of one `family` are not paired.
pub(super) fn near_edges(
    solids: &[Solid],
    position: impl Fn(usize, u32) -> Point,
    family: impl Fn(usize) -> Option<u32>,
    reach: Point,
    mut visit: impl FnMut((usize, usize), (usize, usize)),
) {
    let mut order: Vec<usize> = (0..solids.len()).filter(|&k| !solids[k].pose.removed).collect();
    order.sort_by_cached_key(|&k| z_order(solids[k].pose.points[0]));
    let edges: Vec<(usize, usize)> = (order.into_iter())
        .flat_map(|solid| (0..solids[solid].polygons.edges.len()).map(move |edge| (solid, edge)))
        .collect();
    let leaf = |&(solid, edge): &(usize, usize)| {
        let ends = solids[solid].polygons.edges[edge].ends.map(|end| position(solid, end));
        (Bounds::around(ends).widened(reach.map(|cells| 0.5 * cells)), family(solid))
    };
    BoxTree::new(edges.iter().map(leaf)).pairs(|a, b| visit(edges[a], edges[b]));
}

/// A cell's Morton code (its position on the Z-order curve), so that solids near in a list are near
/// in space.
fn z_order(at: Point) -> u64 {
    let [x, y] = at.map(|cells| u64::from(cells as u32));
    (0..24).map(|bit| (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1)).sum()
}

/// The contacts that could close during the next step, as they are now.
pub(super) fn find(
    mesh: &Mesh,
    solids: &[Solid],
    springs: &[Spring],
) -> Vec<(Contact, Separation)> {
    let mut found = Vec::new();
    find_with_walls(mesh, solids, springs, &mut found);
    if solids.len() > 1 && solids.iter().any(|solid| solid.free().is_some()) {
        find_between_solids(mesh, solids, &mut found);
    }
    found
}

fn find_with_walls(
    mesh: &Mesh,
    solids: &[Solid],
    springs: &[Spring],
    found: &mut Vec<(Contact, Separation)>,
) {
    let position = |solid: usize, point: u32| solids[solid].pose.points[point as usize];
    for (number, solid) in solids.iter().enumerate().filter(|(_, solid)| !solid.pose.removed) {
        for &[axis, end] in solid.free().map_or(&[][..], |free| &free.sides) {
            for &Edge { ends: [vertex, _], .. } in &solid.polygons.edges {
                let at = position(number, vertex);
                if (-2.0 * WALL_TOLERANCE..SEARCH_RADIUS).contains(&depth(mesh, [axis, end], at))
                    && mesh.side(axis, end, at[1 - axis]) == SideKind::Wall
                {
                    let target = Target::DomainWall([axis, end]);
                    let is_tight = springs
                        .iter()
                        .flat_map(|spring| &spring.walls)
                        .any(|wall| wall.0 == number);
                    let cells = if is_tight { depth(mesh, [axis, end], at) } else { 0.0 };
                    let clearance = cells.clamp(0.0, MIN_GAP) * mesh.spacing[axis];
                    let contact = Contact { solid: number, vertex, target, clearance, is_tight };
                    found.extend(
                        contact.separation(mesh, position).map(|separation| (contact, separation)),
                    );
                }
            }
        }
    }
}

/// Bounds on the motion of a solid in one step.
struct MotionRange {
    /// Along each axis, whether any of its points can move.
    moves: [bool; 2],
    /// The largest angle by which an edge can turn.
    turn: f64,
}

impl MotionRange {
    fn of(solid: &Solid, mesh: &Mesh) -> Self {
        match &solid.law {
            MotionLaw::Fixed => Self { moves: [false; 2], turn: 0.0 },
            MotionLaw::Free(free) if free.lock[2] => {
                Self { moves: [!free.lock[0], !free.lock[1]], turn: 0.0 }
            }
            MotionLaw::Deforming(_) => Self { moves: [true; 2], turn: MAX_ROTATION },
            // The time step keeps the farthest vertex from moving a cell.
            _ => Self { moves: [true; 2], turn: mesh.min_spacing() / solid.radius },
        }
    }
}

/// A vertex, then the far ends of its two edges.
type Corner = [Point; 3];

/// The cosine between a direction and the edge of a corner that heads most nearly that way.
fn heading(mesh: &Mesh, [vertex, next, previous]: Corner, direction: Point) -> f64 {
    let cosine = |end| dot(unit(mesh.physical_vector(minus(end, vertex))), direction);
    cosine(next).max(cosine(previous))
}

/// Whether two sets of points lie on opposite sides of a line across this axis.
fn lie_apart(first: &[Point], second: &[Point], axis: usize) -> bool {
    let [a, b] = [first, second].map(|points| Bounds::around(points.iter().copied()));
    a.upper[axis] <= b.lower[axis] + SNAP || b.upper[axis] <= a.lower[axis] + SNAP
}

/// Keeps only the contacts that could be the first to close. The clearance of any other would stop
/// a body that is merely sliding past, such as a shot whose nose is leaving the muzzle.
fn find_between_solids(mesh: &Mesh, solids: &[Solid], found: &mut Vec<(Contact, Separation)>) {
    let position = |solid: usize, point: u32| solids[solid].pose.points[point as usize];
    let ends = |(solid, edge): (usize, usize)| solids[solid].polygons.edges[edge].ends;
    let corner = |edge: (usize, usize)| -> Corner {
        let [vertex, next] = ends(edge);
        [vertex, next, solids[edge.0].polygons.previous[vertex as usize]]
            .map(|k| position(edge.0, k))
    };
    let ranges: Vec<MotionRange> =
        solids.iter().map(|solid| MotionRange::of(solid, mesh)).collect();
    let family = |solid: usize| Some(solids[solid].free().map_or(u32::MAX, |_| solid as u32));
    let reach = mesh.spacing.map(|h| SEARCH_RADIUS + CLEARANCE * mesh.min_spacing() / h);
    near_edges(solids, position, family, reach, |a, b| {
        let (first, second) = (&ranges[a.0], &ranges[b.0]);
        let turn = (first.turn + second.turn).clamp(1e-6, MAX_ROTATION);
        let mut consider = |own: (usize, usize), other: (usize, usize), target: Target| {
            let (vertex, clearance) = (ends(own)[0], CLEARANCE * mesh.min_spacing());
            let mut contact = Contact { solid: own.0, vertex, target, clearance, is_tight: false };
            let Some(separation) = contact.separation(mesh, position) else { return };
            // Bodies that meet head-on, and move in one sweep only, cannot cut into each other.
            let is_head_on = |&k: &usize| {
                separation.normal[1 - k].abs() < 1e-9
                    && contact.solids().iter().all(|&solid| solids[solid].moves_only_along(k))
            };
            if let Some(k) = (0..2).find(is_head_on) {
                (contact.clearance, contact.is_tight) = (MIN_GAP * mesh.spacing[k], true);
            }
            let (here, there) = (corner(own), corner(other));
            let onward = || heading(mesh, here, separation.normal.map(|x| -x));
            let (leading, there) = match target {
                Target::Vertex(..) => (
                    onward() <= 1e-9 && heading(mesh, there, separation.normal) <= 1e-9,
                    &there[..],
                ),
                _ => {
                    (separation.gap >= -SNAP * mesh.min_spacing() && onward() <= turn, &there[..2])
                }
            };
            let passing =
                |k: usize| !first.moves[k] && !second.moves[k] && lie_apart(&here, there, k);
            if leading && !passing(0) && !passing(1) {
                found.push((contact, separation));
            }
        };
        consider(a, b, Target::Edge(b.0, ends(b)));
        consider(b, a, Target::Edge(a.0, ends(a)));
        consider(a, b, Target::Vertex(b.0, ends(b)[0]));
    });
}
