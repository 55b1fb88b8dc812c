//! Sheets as edges in cell units: each line is traced there and back, with the gas on the right.

use crate::geometry::edge::snapped;
use crate::geometry::plane::{Point, Segment, between, crossing, distance, foot, length, minus};
use crate::geometry::{Bounds, BoxTree, Edge, Mesh, Polygons, SNAP};

/// A sheet that ends within this many cells of another wall is joined to it. A drawn circle, for
/// one, lies a little inside the true one.
const MAX_GAP: f64 = 0.25;
/// How far a joined end reaches through that wall, in cells.
const OVERLAP: f64 = 1e-3;

/// The edges of some sheets, each given as its body and its physical points. `solids` are the fixed
/// ones.
pub(crate) fn sheet_edges(
    mesh: &Mesh,
    sheets: &[(usize, &[Point])],
    solids: Option<&Polygons>,
) -> Polygons {
    let in_cells = |(_, points): &(usize, &[Point])| {
        let mut line: Vec<Point> = points.iter().map(|&at| snapped(mesh.in_cells(at))).collect();
        line.dedup();
        line
    };
    let mut lines: Vec<Vec<Point>> = sheets.iter().map(in_cells).collect();
    close_gaps(&mut lines, solids);

    let mut polygons = Polygons::default();
    for (&(body, _), line) in sheets.iter().zip(lines).filter(|(_, line)| line.len() > 1) {
        let (first, count) = (polygons.points.len() as u32, 2 * line.len() as u32 - 2);
        polygons.points.extend(line.iter().chain(line[1..line.len() - 1].iter().rev()));
        for k in 0..count {
            let ends = [first + k, first + (k + 1) % count];
            polygons.edges.push(Edge { ends, body: body as u32 });
            polygons.previous.push(first + (k + count - 1) % count);
        }
    }
    polygons
}

/// A stretch of wall that the end of a sheet may be joined to.
struct Wall {
    segment: Segment,
    /// For a sheet: its number, and how far along it this lies from each of its ends.
    on_sheet: Option<(usize, [f64; 2])>,
}

fn walls(lines: &[Vec<Point>], solids: Option<&Polygons>) -> Vec<Wall> {
    let edges = solids.iter().flat_map(|solid| solid.edges.iter().map(|e| e.on(&solid.points)));
    let mut walls: Vec<_> = edges.map(|segment| Wall { segment, on_sheet: None }).collect();
    for (number, line) in lines.iter().enumerate() {
        let segments = || line.windows(2).map(|ends| [ends[0], ends[1]]);
        let size = |[a, b]: Segment| length(minus(b, a));
        let (mut before, mut after) = (0.0, segments().map(size).sum::<f64>());
        for segment in segments() {
            after -= size(segment);
            walls.push(Wall { segment, on_sheet: Some((number, [before, after])) });
            before += size(segment);
        }
    }
    walls
}

/// Extends each end that stops just short of a wall to the nearest point of it.
fn close_gaps(lines: &mut [Vec<Point>], solids: Option<&Polygons>) {
    let walls = walls(lines, solids);
    let tree = BoxTree::new(walls.iter().map(|wall| (Bounds::around(wall.segment), None)));
    for (number, line) in lines.iter_mut().enumerate().filter(|(_, line)| line.len() > 1) {
        for end in 0..2 {
            let (tip, last) = (line[0], [line[0], line[1]]);
            let mut near = Vec::new();
            tree.meeting(Bounds::around([tip]).widened([MAX_GAP; 2]), |k| {
                let is_own =
                    |(sheet, along): (usize, [f64; 2])| sheet == number && along[end] < 1.0;
                if !walls[k].on_sheet.is_some_and(is_own) {
                    near.push((distance(walls[k].segment, tip), walls[k].segment));
                }
            });
            if let Some((gap, wall)) = near.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
                && (1e-3 * SNAP..MAX_GAP).contains(&gap)
                && crossing(last, wall, 0.0).is_none()
            {
                let nearest = between(wall, foot(wall, tip).clamp(0.0, 1.0));
                line.insert(0, between([tip, nearest], 1.0 + OVERLAP / gap));
            }
            line.reverse();
        }
    }
}
