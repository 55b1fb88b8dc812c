//! Which panels meet along an outline, so that the gas they hold can drift from one to the next.

use super::plane::{Point, length, minus};
use super::{Facet, Joint, Mesh, Panel, SideKind};
use crate::grid::Axis;

/// A panel shorter than this many cells is stepped over.
const SHORTEST: f64 = 1e-6;
/// The ends of two panels meet if they are this near.
const NEAR: f64 = 4.0 * SHORTEST;

/// An end of a panel that its neighbour in the list does not meet.
#[derive(Clone, Copy)]
struct LooseEnd {
    panel: usize,
    at: Point,
}

impl LooseEnd {
    /// An order in which near points are near, even if many lie on one grid line.
    fn rank(&self) -> f64 {
        self.at[0] + 0.618 * self.at[1]
    }
}

/// Joins the panels that have a slip transfer.
pub(super) fn join_panels(mesh: &Mesh, facets: &[Facet], first: Axis, panels: &mut [Panel]) {
    let is_near = |a: Point, b: Point| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= NEAR;
    let weight = |at: Point| if mesh.axial() { mesh.radius(at[1]) } else { 1.0 };
    let join = |panels: &mut [Panel], before: usize, after: usize, at: Point| {
        panels[before].joints[1] = Joint { panel: after as u32, weight: weight(at) };
        panels[after].joints[0] = Joint { panel: before as u32, weight: weight(at) };
    };

    // Nearly all follow each other in the list. The rest close a ring, pass from one outline to
    // another, or cross a side.
    let (mut loose, mut last) = ([Vec::new(), Vec::new()], None::<LooseEnd>);
    for (panel, facet) in facets.iter().enumerate() {
        let [start, end] = facet.middle(first);
        if panels[panel].owner.is_none() || length(minus(end, start)) < SHORTEST {
            continue;
        }
        match last.replace(LooseEnd { panel, at: end }) {
            Some(before) if is_near(before.at, start) => join(panels, before.panel, panel, start),
            before => {
                loose[0].push(LooseEnd { panel, at: start });
                loose[1].extend(before);
            }
        }
    }
    loose[1].extend(last);

    for (end, list) in loose.iter_mut().enumerate() {
        for LooseEnd { panel, at } in list {
            for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                if (at[axis] - side as f64 * mesh.extent(axis)).abs() > NEAR {
                    continue;
                }
                match mesh.side(axis, side, at[1 - axis]) {
                    SideKind::Periodic => at[axis] = 0.0,
                    SideKind::Open => {
                        panels[*panel].joints[end] =
                            Joint { panel: *panel as u32, weight: weight(*at) };
                    }
                    SideKind::Wall => {}
                }
            }
        }
    }

    let [mut starts, ends] = loose;
    starts.sort_by(|a, b| a.rank().total_cmp(&b.rank()));
    for end in ends {
        let from = starts.partition_point(|start| start.rank() < end.rank() - 2.0 * NEAR);
        let is_free = |panel: usize, end: usize| panels[panel].joints[end].weight == 0.0;
        let found = (starts[from..].iter())
            .take_while(|start| start.rank() <= end.rank() + 2.0 * NEAR)
            .find(|start| is_near(start.at, end.at) && is_free(start.panel, 0));
        if let Some(start) = found.filter(|_| is_free(end.panel, 1)) {
            join(panels, end.panel, start.panel, start.at);
        }
    }
}
