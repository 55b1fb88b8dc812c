//! From the facets of a step to the lists that backends read.

use super::cells::{DRY_FRACTION, SweepGeometry};
use super::joints::join_panels;
use super::merge::Merger;
use super::stencils::{CellMap, add_stencils};
use super::{
    CutCell, CutError, Facet, Group, Mesh, Panel, Piece, Seals, SideKind, StepCuts, SweepCuts,
    WallOrder,
};
use crate::grid::Axis;

/// The lists for a step of length `dt`. Panels are numbered as the facets are, of which the last
/// are the stairs of `seals`.
pub(crate) fn cut(
    mesh: &Mesh,
    facets: &[Facet],
    seals: &Seals,
    first: Axis,
    dt: f64,
) -> Result<StepCuts, CutError> {
    let panel = |facet: &Facet| Panel {
        normal: facet.normal,
        velocity: facet.velocity(),
        owner: None,
        area: 0.0,
        joints: Default::default(),
    };
    let mut cuts = StepCuts { panels: facets.iter().map(panel).collect(), ..StepCuts::default() };
    let lists = |axis, panels: &mut [Panel]| {
        sweep_lists(SweepGeometry { mesh, axis, first, dt }, facets, seals, panels)
    };
    let (early, late) = mesh.threads.join(
        || lists(first, &mut cuts.panels),
        || (mesh.grid.dimensions > 1).then(|| lists(first.across(), &mut [])),
    );
    cuts.sweeps = [early].into_iter().chain(late).collect::<Result<_, _>>()?;
    weight_slip_transfer(&mut cuts);
    if mesh.method.order == WallOrder::Second {
        join_panels(mesh, facets, first, &mut cuts.panels);
        seals.part_joints(facets, &mut cuts.panels);
    }
    seals.add_ribbons(mesh, &mut cuts, facets);
    Ok(cuts)
}

/// The lists of one sweep. The first sweep also gives panels their owners.
fn sweep_lists(
    sweep: SweepGeometry,
    facets: &[Facet],
    seals: &Seals,
    panels: &mut [Panel],
) -> Result<SweepCuts, CutError> {
    let cut_cells = seals.cut_cells(sweep, facets)?;
    let shapes =
        (sweep.mesh.method.order == WallOrder::Second).then(|| sweep.shapes(&cut_cells, facets));
    let merger = Merger::run(sweep, cut_cells.cells);
    let mut lists = SweepCuts {
        axis: sweep.axis,
        groups: Vec::with_capacity(merger.cells.len()),
        // With room for ghosts.
        cells: Vec::with_capacity(2 * merger.cells.len()),
        pieces: Vec::with_capacity(cut_cells.pieces.len()),
        stencils: None,
    };
    let in_duct = !sweep.mesh.sections.is_empty();
    // The place in `merger.cells` of each listed cell.
    let mut ids = Vec::with_capacity(merger.cells.len());
    let mut roots: Vec<_> = merger.roots().map(|root| (root, merger.pocket(root))).collect();
    roots.sort_by_key(|(_, pocket)| pocket.is_none());
    for (root, pocket) in roots {
        ids.extend(merger.group(root));
        let members = &mut ids[lists.cells.len()..];
        members.sort_by(|&a, &b| merger.cells[b].volumes[0].total_cmp(&merger.cells[a].volumes[0]));
        let (first_cell, first_piece) = (lists.cells.len() as u32, lists.pieces.len() as u32);
        let (mut old_volume, mut new_volume, mut area_change) = (0.0, 0.0, 0.0);
        for cell in members.iter().map(|&id| &merger.cells[id]) {
            let [lower, mean, upper] = sweep.weights(cell);
            let listed = CutCell {
                index: cell.column_and_row(sweep.axis),
                old_volume: mean * cell.volumes[0],
                new_volume: mean * cell.volumes[1],
                areas: [lower * cell.areas[0], upper * cell.areas[1]],
                walled: [0, 1].map(|end| sweep.side(cell, end) == Some(SideKind::Wall)),
                closed: cell.areas.contains(&0.0),
                dries: cell.volumes[1] < DRY_FRACTION,
            };
            for piece in
                cut_cells.pieces[cell.pieces.clone()].iter().filter(|piece| piece.area != 0.0)
            {
                // In a duct a piston has the mean area of the cell that it is in.
                let area = if in_duct { mean * piece.area } else { piece.area };
                lists.pieces.push(Piece { area, ..*piece });
                area_change += area;
                let panel = piece.panel as usize;
                if sweep.axis == sweep.first && facets[panel].cell == listed.index.map(|k| k as i32)
                {
                    panels[panel].owner = Some(lists.cells.len() as u32);
                }
            }
            old_volume += listed.old_volume;
            new_volume += listed.new_volume;
            area_change += listed.areas[1] - listed.areas[0];
            lists.cells.push(listed);
        }
        lists.groups.push(Group {
            cells: first_cell..lists.cells.len() as u32,
            pieces: first_piece..lists.pieces.len() as u32,
            old_volume,
            new_volume,
            area_change: if sweep.radial() || in_duct { area_change } else { 0.0 },
            pocket,
        });
    }
    if let Some(shapes) = shapes {
        let map = CellMap::new(sweep, &merger.cells[..shapes.len()], &shapes);
        add_stencils(&mut lists, &map, (&merger.cells, &ids), facets);
    }
    Ok(lists)
}

/// Distributes each panel's slip transfer over its pieces. A panel has none unless the second sweep
/// can give back all that the first takes.
fn weight_slip_transfer(cuts: &mut StepCuts) {
    let mut areas = vec![[0.0; 2]; cuts.panels.len()];
    for (stage, sweep) in cuts.sweeps.iter().enumerate() {
        for group in &sweep.groups {
            for piece in &sweep.pieces[group.pieces.start as usize..group.pieces.end as usize] {
                areas[piece.panel as usize][stage] += piece.area;
                if group.pocket.is_some() {
                    cuts.panels[piece.panel as usize].owner = None;
                }
            }
        }
    }
    for (panel, areas) in cuts.panels.iter_mut().zip(&areas) {
        panel.area = areas[0];
        panel.owner = panel.owner.filter(|_| !areas.contains(&0.0));
    }
    for (stage, sweep) in cuts.sweeps.iter_mut().enumerate() {
        for piece in &mut sweep.pieces {
            if cuts.panels[piece.panel as usize].owner.is_some() {
                piece.fraction = piece.area / areas[piece.panel as usize][stage];
            }
        }
    }
}
