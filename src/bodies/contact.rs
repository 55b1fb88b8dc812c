//! Where free bodies are about to touch each other, other bodies or the domain's walls.

use super::free::{WALL_GIVE, depth};
use super::solid::{Law, Move, Solid};
use crate::geometry::plane::{Point, between, dot, foot, length, minus, normal, unit};
use crate::geometry::{Bounds, BoxTree, Edge, Mesh, SNAP, SideKind, Track};
use crate::grid::Axis;

/// The gap that bodies keep between them, in cells. Without it a body that slides along an oblique
/// one would cut into it between the two sweeps.
const SKIN: f64 = 0.25;
/// More than two walls can close on each other in one step, in cells.
const REACH: f64 = 1.5;
/// The sine of the most that two walls turn toward each other in one step.
const MOST_TURN: f64 = 0.7;

/// What a vertex may touch. Solids and their points are given by number.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Side([usize; 2]),
    Edge(usize, [u32; 2]),
    Vertex(usize, u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub solid: usize,
    pub vertex: u32,
    pub target: Target,
}

/// A contact at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Touch {
    /// The vertex, in cells.
    pub at: Point,
    /// From the target toward the vertex.
    pub normal: Point,
    /// Physical.
    pub gap: f64,
    /// The share of the way along an edge at which it is nearest.
    pub along: f64,
}

impl Contact {
    /// The solid that the vertex meets; none for a side of the domain.
    pub fn other(&self) -> Option<usize> {
        match self.target {
            Target::Side(_) => None,
            Target::Edge(solid, _) | Target::Vertex(solid, _) => Some(solid),
        }
    }

    /// The gap to keep, physically.
    pub fn skin(&self, mesh: &Mesh) -> f64 {
        self.other().map_or(0.0, |_| SKIN * mesh.finest())
    }

    /// Measures the contact with each solid's points at `place`. There is none once a vertex has
    /// slid off its edge, or between vertices that coincide.
    pub fn touch(&self, mesh: &Mesh, place: impl Fn(usize, u32) -> Point) -> Option<Touch> {
        let at = place(self.solid, self.vertex);
        let from_vertex = |solid, point| mesh.stretched(minus(place(solid, point), at));
        match self.target {
            Target::Side([axis, end]) => {
                let mut normal = [0.0; 2];
                normal[axis] = 1.0 - 2.0 * end as f64;
                let gap = depth(mesh, [axis, end], at) * mesh.spacing[axis];
                Some(Touch { at, normal, gap, along: 0.0 })
            }
            Target::Edge(solid, ends) => {
                let edge = ends.map(|end| from_vertex(solid, end));
                let along = foot(edge, [0.0; 2]);
                (-1e-9..=1.0 + 1e-9).contains(&along).then(|| {
                    let normal = normal(edge);
                    Touch { at, normal, gap: -dot(normal, edge[0]), along }
                })
            }
            Target::Vertex(solid, point) => {
                let apart = from_vertex(solid, point).map(|x| -x);
                let gap = length(apart);
                (gap > SNAP * mesh.finest()).then(|| Touch {
                    at,
                    normal: unit(apart),
                    gap,
                    along: 0.0,
                })
            }
        }
    }

    /// The speed at which the gap opens through the solids that are not free.
    pub fn given_speed(&self, touch: &Touch, solids: &[Solid], moves: &[Move]) -> f64 {
        let velocity = |solid: usize, point: u32| match solids[solid].law {
            Law::Free(_) => [0.0; 2],
            _ => solids[solid].track(&moves[solid], point as usize).velocity,
        };
        let target = match self.target {
            Target::Side(_) => [0.0; 2],
            Target::Edge(solid, ends) => between(ends.map(|end| velocity(solid, end)), touch.along),
            Target::Vertex(solid, point) => velocity(solid, point),
        };
        dot(touch.normal, minus(velocity(self.solid, self.vertex), target))
    }

    /// Whether these moves keep enough of the gap at `start`, between the sweeps and after them.
    pub fn survives(
        &self,
        start: &Touch,
        mesh: &Mesh,
        solids: &[Solid],
        moves: &[Move],
        first: Axis,
    ) -> bool {
        let least = match self.target {
            Target::Side([axis, _]) => -WALL_GIVE * mesh.spacing[axis],
            _ => 0.25 * start.gap.min(self.skin(mesh)),
        };
        let keeps = |moment: &dyn Fn(Track) -> Point| {
            let place =
                |solid: usize, point| moment(solids[solid].track(&moves[solid], point as usize));
            let limit = least.min(start.gap) - 1e-9 * mesh.finest();
            self.touch(mesh, place).is_none_or(|touch| touch.gap >= limit)
        };
        keeps(&|track| track.middle(first)) && keeps(&|track| track.end)
    }
}

/// Visits pairs of edges that lie within `reach` cells of each other, as the solid and the edge.
/// `place` gives each solid's points; solids of one `family` are not paired.
pub(super) fn near_edges(
    solids: &[Solid],
    place: impl Fn(usize, u32) -> Point,
    family: impl Fn(usize) -> Option<u32>,
    reach: Point,
    mut visit: impl FnMut((usize, usize), (usize, usize)),
) {
    let mut order: Vec<usize> = (0..solids.len()).filter(|&k| !solids[k].pose.gone).collect();
    order.sort_by_cached_key(|&k| z_order(solids[k].pose.points[0]));
    let edges: Vec<(usize, usize)> = (order.into_iter())
        .flat_map(|solid| (0..solids[solid].shape.edges.len()).map(move |edge| (solid, edge)))
        .collect();
    let leaf = |&(solid, edge): &(usize, usize)| {
        let ends = solids[solid].shape.edges[edge].ends.map(|end| place(solid, end));
        (Bounds::around(ends).widened(reach.map(|cells| 0.5 * cells)), family(solid))
    };
    BoxTree::new(edges.iter().map(leaf)).pairs(|a, b| visit(edges[a], edges[b]));
}

/// A cell's place on a space-filling curve, so that solids near in a list are near in space.
fn z_order(at: Point) -> u64 {
    let [x, y] = at.map(|cells| u64::from(cells as u32));
    (0..24).map(|bit| (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1)).sum()
}

/// The contacts that could close during the next step, as they are now.
pub(super) fn find(mesh: &Mesh, solids: &[Solid]) -> Vec<(Contact, Touch)> {
    let mut found = Vec::new();
    find_with_walls(mesh, solids, &mut found);
    if solids.len() > 1 && solids.iter().any(|solid| solid.free().is_some()) {
        find_between_solids(mesh, solids, &mut found);
    }
    found
}

fn find_with_walls(mesh: &Mesh, solids: &[Solid], found: &mut Vec<(Contact, Touch)>) {
    let place = |solid: usize, point: u32| solids[solid].pose.points[point as usize];
    for (number, solid) in solids.iter().enumerate().filter(|(_, solid)| !solid.pose.gone) {
        for &[axis, end] in solid.free().map_or(&[][..], |free| &free.sides) {
            for &Edge { ends: [vertex, _], .. } in &solid.shape.edges {
                let at = place(number, vertex);
                if (-2.0 * WALL_GIVE..REACH).contains(&depth(mesh, [axis, end], at))
                    && mesh.side(axis, end, at[1 - axis]) == SideKind::Wall
                {
                    let target = Target::Side([axis, end]);
                    let contact = Contact { solid: number, vertex, target };
                    found.extend(contact.touch(mesh, place).map(|touch| (contact, touch)));
                }
            }
        }
    }
}

/// What a solid could do in one step.
struct Freedom {
    /// Along each axis, whether any of its points can move.
    moves: [bool; 2],
    /// The largest angle by which an edge can turn.
    turn: f64,
}

impl Freedom {
    fn of(solid: &Solid, mesh: &Mesh) -> Self {
        match &solid.law {
            Law::Fixed => Self { moves: [false; 2], turn: 0.0 },
            Law::Free(free) if free.lock[2] => {
                Self { moves: [!free.lock[0], !free.lock[1]], turn: 0.0 }
            }
            Law::Deforming(_) => Self { moves: [true; 2], turn: MOST_TURN },
            // The time step keeps the farthest vertex from moving a cell.
            _ => Self { moves: [true; 2], turn: mesh.finest() / solid.radius },
        }
    }
}

/// A vertex, then the far ends of its two edges.
type Corner = [Point; 3];

/// The cosine between a direction and the edge of a corner that heads most nearly that way.
fn heading(mesh: &Mesh, [vertex, next, previous]: Corner, direction: Point) -> f64 {
    let cosine = |end| dot(unit(mesh.stretched(minus(end, vertex))), direction);
    cosine(next).max(cosine(previous))
}

/// Whether two sets of points lie on opposite sides of a line across this axis.
fn lie_apart(first: &[Point], second: &[Point], axis: usize) -> bool {
    let [a, b] = [first, second].map(|points| Bounds::around(points.iter().copied()));
    a.upper[axis] <= b.lower[axis] + SNAP || b.upper[axis] <= a.lower[axis] + SNAP
}

/// Keeps only the contacts that could be the first to close. The skin of any other would stop a
/// body that is merely sliding past, such as a shot whose nose is leaving the muzzle.
fn find_between_solids(mesh: &Mesh, solids: &[Solid], found: &mut Vec<(Contact, Touch)>) {
    let place = |solid: usize, point: u32| solids[solid].pose.points[point as usize];
    let ends = |(solid, edge): (usize, usize)| solids[solid].shape.edges[edge].ends;
    let corner = |edge: (usize, usize)| -> Corner {
        let [vertex, next] = ends(edge);
        [vertex, next, solids[edge.0].shape.previous[vertex as usize]].map(|k| place(edge.0, k))
    };
    let freedoms: Vec<Freedom> = solids.iter().map(|solid| Freedom::of(solid, mesh)).collect();
    let family = |solid: usize| Some(solids[solid].free().map_or(u32::MAX, |_| solid as u32));
    let reach = mesh.spacing.map(|h| REACH + SKIN * mesh.finest() / h);
    near_edges(solids, place, family, reach, |a, b| {
        let (first, second) = (&freedoms[a.0], &freedoms[b.0]);
        let turn = (first.turn + second.turn).clamp(1e-6, MOST_TURN);
        let mut consider = |own: (usize, usize), other: (usize, usize), target: Target| {
            let contact = Contact { solid: own.0, vertex: ends(own)[0], target };
            let Some(touch) = contact.touch(mesh, place) else { return };
            let (here, there) = (corner(own), corner(other));
            let onward = || heading(mesh, here, touch.normal.map(|x| -x));
            let (leading, there) = match target {
                Target::Vertex(..) => {
                    (onward() <= 1e-9 && heading(mesh, there, touch.normal) <= 1e-9, &there[..])
                }
                _ => (touch.gap >= -SNAP * mesh.finest() && onward() <= turn, &there[..2]),
            };
            let passing =
                |k: usize| !first.moves[k] && !second.moves[k] && lie_apart(&here, there, k);
            if leading && !passing(0) && !passing(1) {
                found.push((contact, touch));
            }
        };
        consider(a, b, Target::Edge(b.0, ends(b)));
        consider(b, a, Target::Edge(a.0, ends(a)));
        consider(a, b, Target::Vertex(b.0, ends(b)[0]));
    });
}
