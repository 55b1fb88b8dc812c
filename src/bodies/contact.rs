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
/// A vertex cannot be the first to touch an edge if one of its own edges heads there this steeply,
/// as a cosine. Without this a body would catch on the joint between two flush ones.
const STEEP: f64 = 0.7;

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
    pub fn survives(&self, start: &Touch, scene: (&Mesh, &[Solid], &[Move]), first: Axis) -> bool {
        let (mesh, solids, moves) = scene;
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
    let place = |solid: usize, point: u32| solids[solid].pose.points[point as usize];
    let mut found = Vec::new();
    for (number, solid) in solids.iter().enumerate().filter(|(_, solid)| !solid.pose.gone) {
        for &[axis, end] in solid.free().map_or(&[][..], |free| &free.sides) {
            for &Edge { ends: [vertex, _], .. } in &solid.shape.edges {
                let at = place(number, vertex);
                if (-2.0 * WALL_GIVE..REACH).contains(&depth(mesh, [axis, end], at))
                    && mesh.side(axis, end, at[1 - axis]) == SideKind::Wall
                {
                    let contact =
                        Contact { solid: number, vertex, target: Target::Side([axis, end]) };
                    found.extend(contact.touch(mesh, place).map(|touch| (contact, touch)));
                }
            }
        }
    }
    if solids.len() < 2 || solids.iter().all(|solid| solid.free().is_none()) {
        return found;
    }

    // How steeply the steeper of the two edges at the start of an edge heads in a direction.
    let heading = |(solid, edge): (usize, usize), direction: Point| {
        let [vertex, next] = solids[solid].shape.edges[edge].ends;
        let toward = |point| unit(mesh.stretched(minus(place(solid, point), place(solid, vertex))));
        let previous = solids[solid].shape.previous[vertex as usize];
        dot(toward(next), direction).max(dot(toward(previous), direction))
    };
    let ends = |(solid, edge): (usize, usize)| solids[solid].shape.edges[edge].ends;
    let family = |solid: usize| Some(solids[solid].free().map_or(u32::MAX, |_| solid as u32));
    let reach = mesh.spacing.map(|h| REACH + SKIN * mesh.finest() / h);
    near_edges(solids, place, family, reach, |a, b| {
        let corners = Target::Vertex(b.0, ends(b)[0]);
        for (own, target) in
            [(a, Target::Edge(b.0, ends(b))), (b, Target::Edge(a.0, ends(a))), (a, corners)]
        {
            let contact = Contact { solid: own.0, vertex: ends(own)[0], target };
            let Some(touch) = contact.touch(mesh, place) else { continue };
            let onward = || heading(own, touch.normal.map(|x| -x));
            let leading = match target {
                Target::Vertex(..) => onward() <= 1e-9 && heading(b, touch.normal) <= 1e-9,
                _ => touch.gap >= -SNAP * mesh.finest() && onward() <= STEEP,
            };
            if leading {
                found.push((contact, touch));
            }
        }
    });
    found
}
