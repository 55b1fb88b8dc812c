//! Places the sheets, and has the faces closed that they and thin fixed solids part.

use super::solid::Solid;
use super::{Body, warnings};
use crate::geometry::plane::{Point, between, length, minus};
use crate::geometry::{Clipper, Edge, Mesh, SNAP, Seals, Trajectory, sheet_edges};
use crate::grid::Axis;

/// The centroid of a line of physical points, in cells.
pub(super) fn line_centroid(mesh: &Mesh, line: &[Point]) -> Point {
    let (mut total, mut moment) = (0.0, [0.0; 2]);
    for ends in line.windows(2) {
        let (size, middle) = (length(minus(ends[1], ends[0])), between([ends[0], ends[1]], 0.5));
        total += size;
        moment = [0, 1].map(|k| moment[k] + size * middle[k]);
    }
    mesh.in_cells(moment.map(|sum| sum / total))
}

/// Adds one solid for all sheets, which moving bodies collide with, and finds the closed faces.
pub(super) fn seal(mesh: &Mesh, bodies: &[Body], solids: &mut Vec<Solid>) -> Seals {
    let numbered = bodies.iter().enumerate();
    let lines: Vec<_> = numbered.filter_map(|(k, body)| Some((k, body.sheet()?))).collect();
    let fixed = solids.last().filter(|solid| solid.is_fixed());
    let sheets = (!lines.is_empty())
        .then(|| Solid::sheets(sheet_edges(mesh, &lines, fixed.map(|solid| &solid.polygons))));

    let facets = |solid: Option<&Solid>| {
        let mut clipper = Clipper::new(mesh, Axis::X);
        if let Some(Solid { polygons, .. }) = solid {
            clipper.add(&polygons.edges, |k| Trajectory::stationary(polygons.points[k]), true);
        }
        clipper.facets
    };
    let is_thin = warnings::mostly_thin(mesh, fixed, bodies.len());
    let seals = Seals::new(mesh, facets(fixed), facets(sheets.as_ref()), &is_thin);
    solids.extend(sheets.filter(|sheets| !sheets.polygons.edges.is_empty()));
    seals
}

/// Fails if a sheet would have no effect at all.
pub(super) fn check_sheets(mesh: &Mesh, bodies: &[Body], seals: &Seals) -> Result<(), String> {
    for (body, sealing) in bodies.iter().zip(&seals.bodies) {
        let Some(line) = body.sheet().filter(|_| !sealing.closes_faces) else { continue };
        let points: Vec<_> = line.iter().map(|&at| mesh.in_cells(at)).collect();
        let mut clipper = Clipper::new(mesh, Axis::X);
        let edges =
            Vec::from_iter((1..points.len() as u32).map(|k| Edge { ends: [k - 1, k], body: 0 }));
        clipper.add(&edges, |k| Trajectory::stationary(points[k]), true);
        let is_inside =
            clipper.facets.iter().any(|facet| mesh.contains(facet.centre(Axis::X), SNAP));
        let (cause, help) = if is_inside {
            (
                "closes no face: it passes between the centres of no two cells of gas",
                "it is too short, within half a cell of a side or a solid, or inside one; lengthen \
                 or move it, or refine the grid",
            )
        } else {
            (
                "lies outside the domain, or on its side",
                "check its points against `grid`; to close part of a side, make that part a `wall`",
            )
        };
        return Err(format!("sheet {:?} {cause}\nhelp: {help}", body.name));
    }
    Ok(())
}
