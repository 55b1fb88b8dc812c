//! Puts the closed faces into the lists of a step.

use std::collections::{BTreeMap, BTreeSet};

use super::Seals;
use super::faces::ClosedFace;
use crate::geometry::cells::{Cell, CutCells, SweepGeometry, find};
use crate::geometry::{
    CutError, Facet, Mesh, Panel, Piece, Stair, StepCuts, SweepCuts, Trajectory,
};

impl Seals {
    /// Each stair as its face and its side of that.
    fn stairs(&self) -> impl Iterator<Item = (&ClosedFace, usize)> {
        self.faces.iter().flat_map(|face| [(face, 0), (face, 1)])
    }

    /// The index of the first stair among the facets of a step.
    fn first_stair(&self, facets: &[Facet]) -> usize {
        facets.len() - 4 * self.faces.len()
    }

    /// A facet for each stair, and then one for the true wall that each stands for. They follow all
    /// other facets of a step.
    pub fn stair_facets(&self) -> impl Iterator<Item = Facet> {
        self.stairs().chain(self.stairs()).map(|(face, side)| {
            let is_outside = face.outside == Some(side);
            let order = if side == face.axis { [1, 0] } else { [0, 1] };
            Facet {
                ends: order.map(|end| Trajectory::stationary(face.corner(side, end))),
                cell: face.cells[side],
                // The outer side of a footing takes the place of the domain's wall.
                normal: face.inward(if is_outside { 1 - side } else { side }),
                body: if is_outside { Facet::NO_BODY } else { face.hits[side].body },
            }
        })
    }

    /// The cut cells of a sweep, with those beside closed faces among them. What was open of such a
    /// face becomes a piece of its stair.
    pub(in crate::geometry) fn cut_cells(
        &self,
        sweep: SweepGeometry,
        facets: &[Facet],
    ) -> Result<CutCells, CutError> {
        let first_stair = self.first_stair(facets);
        let mut cut = sweep.cut_cells(&facets[..first_stair])?;
        if self.faces.is_empty() {
            return Ok(cut);
        }
        let (cells, pieces, along) = (&mut cut.cells, &mut cut.pieces, sweep.axis as usize);
        let place = |face: &ClosedFace, side: usize| {
            [face.cells[side][1 - along] as u32, face.cells[side][along] as u32]
        };
        let is_inside = |&(face, side): &(&ClosedFace, usize)| face.outside != Some(side);
        let places = self.stairs().filter(is_inside).map(|(face, side)| place(face, side));
        let whole =
            BTreeSet::from_iter(places.filter(|&[line, k]| find(cells, line, k) == Err(true)));
        cells.extend(whole.into_iter().map(|[line, index]| Cell::whole(line, index)));
        cells.sort_by_key(|cell| (cell.line, cell.index));

        for (stair, (face, side)) in self.stairs().enumerate().filter(|(_, one)| is_inside(one)) {
            let ([line, index], end) = (place(face, side), 1 - side);
            // A moving body may have covered the cell.
            let Ok(found) = find(cells, line, index) else { continue };
            let cell = &mut cells[found];
            cell.sealed = true;
            if face.axis != along {
                cell.closed_across[end] = true;
                continue;
            }
            let weights = sweep.weights(cell);
            // The lists multiply a piece in a duct by the mean area of its cell.
            let unit = if sweep.mesh.sections.is_empty() { 1.0 } else { weights[1] };
            let area = std::mem::take(&mut cell.areas[end]) * weights[2 * end] / unit;
            let start = pieces.len();
            pieces.extend_from_within(cell.pieces.clone());
            pieces.push(piece(
                (first_stair + face.bearer(stair)) as u32,
                if end == 1 { area } else { -area },
            ));
            cell.pieces = start..pieces.len();
        }
        Ok(cut)
    }

    /// Stops the gas that panels hold from drifting along the outline near closed faces, where two
    /// panels that meet may belong to cells on opposite sides of a wall.
    pub(in crate::geometry) fn part_joints(&self, facets: &[Facet], panels: &mut [Panel]) {
        if self.faces.is_empty() {
            return;
        }
        for (number, facet) in facets[..self.first_stair(facets)].iter().enumerate() {
            // All along a thin body, so that a stream past it stays uniform.
            if !(self.bodies[facet.body as usize].is_thin || self.near.contains(&facet.cell)) {
                continue;
            }
            for (end, joint) in std::mem::take(&mut panels[number].joints).into_iter().enumerate() {
                if joint.weight != 0.0 {
                    panels[joint.panel as usize].joints[1 - end] = Default::default();
                }
            }
        }
    }

    /// Lists the stairs that have ribbons in this step. Any other is a wall along its face.
    ///
    /// Gas that runs into the true wall raises the pressure on it. On a stair that rise would act
    /// along the grid, and turn the speed of sliding gas into heat. So the stair gets no normal and
    /// bears only the gas's own pressure, and a second panel applies the rise along the true normal.
    pub(in crate::geometry) fn add_ribbons(
        &self,
        mesh: &Mesh,
        cuts: &mut StepCuts,
        facets: &[Facet],
    ) {
        if self.faces.is_empty() || cuts.sweeps.len() < 2 {
            return;
        }
        let first_stair = self.first_stair(facets);
        let moving = &facets[..first_stair - self.fixed_facets];
        let disturbed: BTreeSet<_> = moving.iter().map(|facet| facet.cell).collect();
        let steady = [0, 1].map(|stage| steady_slots(&cuts.sweeps[stage]));
        let slots_of = |(face, side): (&ClosedFace, usize)| {
            let cell = Some(face.cells[side]).filter(|cell| !disturbed.contains(cell))?;
            Some([*steady[0].get(&cell)?, *steady[1].get(&cell)?])
        };
        let slots: Vec<Option<[u32; 2]>> = self.stairs().map(slots_of).collect();
        let mut areas = vec![0.0; slots.len()];
        for piece in cuts.sweeps.iter().flat_map(|sweep| &sweep.pieces) {
            if let Some(stair) = (piece.panel as usize).checked_sub(first_stair) {
                areas[stair] = piece.area;
            }
        }

        let mut pieces = [Vec::new(), Vec::new()];
        for (stair, (face, side)) in self.stairs().enumerate() {
            let ribbons = self.ribbons[stair].map(|one| one.filter(|r| slots[r.partner].is_some()));
            let Some(own) = slots[stair].filter(|_| ribbons.iter().any(Option::is_some)) else {
                continue;
            };
            let panel = |stair: usize| (first_stair + stair) as u32;
            let (wall, normal) = (slots.len() + stair, face.hits[side].normal);
            cuts.panels[first_stair + stair].normal = [0.0; 2];
            cuts.panels[first_stair + face.bearer(stair)].normal = [0.0; 2];
            cuts.panels[first_stair + wall].normal = normal;
            let length =
                (areas[face.bearer(stair)] * normal[face.axis]).abs() * mesh.spacing[1 - face.axis];
            for (stage, sweep) in cuts.sweeps.iter().enumerate() {
                let k = sweep.axis as usize;
                let area = -length * normal[k] / mesh.spacing[1 - k];
                let added = [piece(panel(wall), area), piece(panel(stair), -area)];
                pieces[stage].extend(added.map(|piece| (own[stage], piece)));
            }

            let stage = usize::from(cuts.sweeps[0].axis as usize != face.axis);
            let listed = Stair {
                slot: own[stage],
                panel: panel(stair),
                partners: ribbons.map(|ribbon| panel(ribbon.map_or(stair, |r| r.partner))),
                areas: ribbons.map(|ribbon| ribbon.map_or([0.0; 2], |r| r.area)),
            };
            cuts.stairs[stage].push(listed);
            if stage > 0 {
                cuts.stairs[0].push(Stair { slot: own[0], areas: [[0.0; 2]; 2], ..listed });
            }
        }
        cuts.stairs.iter_mut().for_each(|stairs| stairs.sort_by_key(|stair| stair.slot));
        cuts.sweeps.iter_mut().zip(pieces).for_each(|(sweep, added)| add_pieces(sweep, added));
    }
}

fn piece(panel: u32, area: f64) -> Piece {
    Piece { panel, area, speed: 0.0, fraction: 0.0 }
}

/// Adds pieces to the groups of their slots.
fn add_pieces(sweep: &mut SweepCuts, mut added: Vec<(u32, Piece)>) {
    added.sort_by_key(|&(slot, _)| slot);
    let mut added = added.into_iter().peekable();
    let (mut pieces, mut offsets) = (Vec::new(), Vec::new());
    for group in &mut sweep.groups {
        let (start, old) = (pieces.len(), group.pieces.start as usize..group.pieces.end as usize);
        pieces.extend(&sweep.pieces[old.clone()]);
        while let Some((_, piece)) = added.next_if(|(slot, _)| group.cells.contains(slot)) {
            pieces.push(piece);
        }
        group.pieces = start as u32..pieces.len() as u32;
        if let Some(stencils) = &sweep.stencils {
            // The added pieces come in pairs of opposite area, so any common offset will do.
            offsets.extend(&stencils.pieces[old]);
            offsets.resize(pieces.len(), [0.0; 2]);
        }
    }
    sweep.pieces = pieces;
    if let Some(stencils) = &mut sweep.stencils {
        stencils.pieces = offsets;
    }
}

/// The slot of each listed cell that keeps its volume in a sweep, and is not in a pocket.
fn steady_slots(sweep: &SweepCuts) -> BTreeMap<[i32; 2], u32> {
    let first = sweep.pockets().last().map_or(0, |pocket| pocket.cells.end);
    let cells = (0..).zip(&sweep.cells).skip(first as usize);
    // A body that moves elsewhere in the line changes the rounding.
    let steady = cells.filter(|(_, cell)| (cell.new_volume / cell.old_volume - 1.0).abs() < 1e-9);
    steady.map(|(slot, cell)| (cell.index.map(|k| k as i32), slot)).collect()
}
