//! Warnings about bodies, before the run.

use super::checks::{describe_point, rounded};
use super::solid::Solid;
use crate::geometry::plane::{Point, between, crossing, dot, length, minus, normal};
use crate::geometry::{Bounds, BoxTree, Clipper, Mesh, PARALLEL, Seals, Trajectory};
use crate::grid::Axis;

/// A cell holds one state, so a wall of fewer cells than this leaks unless it is sealed.
const MIN_THICKNESS: f64 = 2.0;
/// The most places at which the thickness of a solid is measured.
const MAX_SAMPLES: usize = 4000;
/// The most bodies that are named for one kind of warning.
const MAX_NAMED: usize = 3;
/// What becomes of a fixed solid that is too thin.
const SEALED: &str = "so it is sealed there like a sheet, along the faces of the cells";

/// A place where a solid is thinner than [`MIN_THICKNESS`].
#[derive(Clone, Copy)]
struct Thin {
    at: Point,
    cells: f64,
    parallel: bool,
}

/// The measurements of one body.
#[derive(Clone, Default)]
struct Thickness {
    samples: usize,
    thin: Vec<Thin>,
}

impl Thickness {
    fn is_mostly_thin(&self) -> bool {
        2 * self.thin.len() > self.samples
    }

    /// A typical thin place. Every sharp tip is thin on every grid, so those count only if they
    /// are most of the body.
    fn worst(mut self) -> Option<Thin> {
        if !self.is_mostly_thin() {
            self.thin.retain(|thin| thin.parallel);
        }
        self.thin.sort_by(|a, b| a.cells.total_cmp(&b.cells));
        self.thin.get(self.thin.len() / 2).copied()
    }
}

/// Measures a solid's thickness along the inward normal, wherever there is gas on both sides.
fn measure_thickness(mesh: &Mesh, solid: &Solid, thicknesses: &mut [Thickness]) {
    let (edges, points) = (&solid.polygons.edges, &solid.polygons.points);
    let tree = BoxTree::new(edges.iter().map(|edge| (Bounds::around(edge.on(points)), None)));
    let mut clipper = Clipper::new(mesh, Axis::X);
    clipper.add(edges, |point| Trajectory::stationary(points[point]), true);
    for facet in clipper.facets.iter().step_by(1 + clipper.facets.len() / MAX_SAMPLES) {
        // Off the middle, or the ray would often run exactly through a vertex opposite.
        let ends = facet.ends.map(|end| end.start);
        let (at, outward) = (between(ends, 0.47), normal(ends));
        if !mesh.contains(at, 0.0) {
            continue;
        }
        let ray =
            [1e-9, MIN_THICKNESS - 1e-6].map(|depth| [0, 1].map(|k| at[k] - depth * outward[k]));
        let mut nearest: Option<Thin> = None;
        tree.meeting(Bounds::around(ray), |edge| {
            let far = edges[edge].on(points);
            if let Some(exit) = crossing(ray, far, 0.0).filter(|&exit| mesh.contains(exit, 1e-9)) {
                let (cells, facing) = (length(minus(exit, at)), dot(normal(far), outward));
                if facing < 0.0 && nearest.is_none_or(|thin| cells < thin.cells) {
                    nearest = Some(Thin { at, cells, parallel: facing < PARALLEL });
                }
            }
        });
        thicknesses[facet.body as usize].samples += 1;
        thicknesses[facet.body as usize].thin.extend(nearest);
    }
}

/// For each of `count` bodies, whether it is part of this solid and too thin nearly all over.
pub(super) fn mostly_thin(mesh: &Mesh, solid: Option<&Solid>, count: usize) -> Vec<bool> {
    let mut thicknesses = vec![Thickness::default(); count];
    if let Some(solid) = solid {
        measure_thickness(mesh, solid, &mut thicknesses);
    }
    thicknesses.iter().map(Thickness::is_mostly_thin).collect()
}

/// Adds the first few of these messages, and counts the rest.
fn add_some(all: &mut Vec<String>, mut messages: Vec<String>, rest: &str) {
    let more = messages.len().saturating_sub(MAX_NAMED);
    messages.truncate(MAX_NAMED);
    all.append(&mut messages);
    all.extend((more > 0).then(|| format!("{more} more of the bodies {rest}")));
}

pub(super) fn warnings(
    mesh: &Mesh,
    solids: &[Solid],
    names: &[String],
    seals: &Seals,
) -> Vec<String> {
    let mut thicknesses = vec![Thickness::default(); names.len()];
    let (mut without_gas, mut crossing_sides) = (Vec::new(), Vec::new());
    for solid in solids.iter().filter(|solid| !solid.is_sheets) {
        measure_thickness(mesh, solid, &mut thicknesses);
        if let Some(side) =
            solid.free().and_then(|free| free.open_side_crossed(mesh, &solid.polygons.points, 1e-9))
        {
            crossing_sides.push(format!(
                "body {:?} starts across the open {side} side, where the pressure on its outer \
                 part is only an estimate",
                names[solid.polygons.edges[0].body as usize]
            ));
        }
    }
    let mut driven = vec![false; names.len()];
    for solid in solids.iter().filter(|solid| !solid.is_fixed()) {
        driven[solid.polygons.edges[0].body as usize] = true;
    }
    let mut thin = Vec::new();
    for (body, thickness) in thicknesses.into_iter().enumerate() {
        let (name, driven, sealing) = (&names[body], driven[body], seals.bodies[body]);
        if thickness.samples == 0 && !driven && !sealing.closes_faces {
            without_gas.push(format!(
                "body {name:?} touches no gas: it lies outside the domain or inside other bodies\n\
                 help: `machstem check` shows its extent; a drawing in millimetres needs `\"scale\": 0.001`"
            ));
        }
        let measured = thickness.worst().map(|Thin { at, cells, .. }| {
            let finer =
                |count: &usize| (*count as f64 * MIN_THICKNESS / cells - 1e-6).ceil() as u64;
            let grid: Vec<u64> =
                mesh.grid.cells[..mesh.grid.dimensions].iter().map(finer).collect();
            let fate = match driven {
                true => format!(
                    "and gas leaks through a moving wall thinner than {MIN_THICKNESS} cells"
                ),
                false => SEALED.into(),
            };
            format!(
                "body {name:?} is only {} cells thick near {}, {fate}; \"cells\": {grid:?} would \
                 resolve it",
                rounded(cells),
                describe_point(mesh, at),
            )
        });
        thin.extend(measured.or_else(|| {
            let at = describe_point(mesh, sealing.thin_at?);
            Some(format!("body {name:?} is under {MIN_THICKNESS} cells thick near {at}, {SEALED}"))
        }));
    }
    let double = names.iter().zip(&seals.bodies).filter_map(|(name, sealing)| {
        Some(format!(
            "no cell holds the gas between {name:?} and {:?}, so they act as one wall, and only the \
             sum of their forces is right; refine the grid until the gap is over a cell wide",
            names[sealing.backed_by?]
        ))
    });
    let mut all = Vec::new();
    add_some(&mut all, thin, "are too thin");
    add_some(&mut all, double.collect(), "have too narrow a gap behind them");
    add_some(&mut all, without_gas, "touch no gas");
    add_some(&mut all, crossing_sides, "start across an open side");
    all
}
