//! The volumes, side areas and wall pieces of the cells that facets touch during one sweep.
//!
//! This is a scanline fill. A facet blocks everything below it in its line of cells, with the sign
//! of its normal, so the two sides of a body cancel outside it. A facet therefore contributes only
//! to the cells that it passes through, and a running sum from the line's upper end does the rest.

use std::ops::Range;

use super::plane::{self, Point, floor};
use super::swept::{SweptIntegrals, Weight, swept_integrals};
use super::{Facet, Mesh, Piece, SideKind};
use crate::grid::Axis;

/// Open fractions this near to 0 or 1 are round-off.
const ROUND_OFF: f64 = 1e-12;
/// Open fractions this far outside 0..1 mean that solids overlap.
const OVERLAP_TOLERANCE: f64 = 1e-9;
/// A cell with less gas than this is dry between sweeps. See `CutCell::dries`.
pub(super) const DRY_FRACTION: f64 = 1e-10;

/// Why some facets do not bound a valid fluid region.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CutError {
    /// Solids overlap in this cell, or an outline is turned inside out.
    Overlap([usize; 2]),
    /// This cell's face on a periodic side is more covered than the opposite one.
    PeriodicMismatch([usize; 2]),
}

/// A cell, by its line and its index along it. Volumes and areas are open fractions.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub line: u32,
    /// One past the last cell stands for all that lies beyond the upper side.
    pub index: u32,
    /// Before and after the sweep.
    pub volumes: [f64; 2],
    /// Of the lower and the upper face.
    pub areas: [f64; 2],
    /// Whether a thin wall closes any of its four faces.
    pub sealed: bool,
    /// Whether one closes the faces toward the line below and the line above.
    pub closed_across: [bool; 2],
    pub pieces: Range<usize>,
    /// The facets that pass through it, as a range of [`CutCells::panels`].
    pub panels: Range<usize>,
    pub wet: bool,
    /// Whether the cells between this one and the last cut one below it are wet.
    pub wet_below: bool,
}

impl Cell {
    pub fn whole(line: u32, index: u32) -> Self {
        let (volumes, areas) = ([1.0; 2], [1.0; 2]);
        Self {
            line,
            index,
            volumes,
            areas,
            closed_across: [false; 2],
            sealed: false,
            pieces: 0..0,
            panels: 0..0,
            wet: true,
            wet_below: true,
        }
    }

    /// Along the sweep and across it.
    pub fn centre(&self) -> Point {
        [f64::from(self.index) + 0.5, f64::from(self.line) + 0.5]
    }

    /// Its column and row.
    pub fn column_and_row(&self, axis: Axis) -> [u32; 2] {
        if axis == Axis::X { [self.index, self.line] } else { [self.line, self.index] }
    }
}

/// The fractions of one cell that one facet blocks, or several together.
#[derive(Clone, Copy, Default)]
struct Blocked {
    volumes: [f64; 2],
    areas: [f64; 2],
    /// The fraction blocked in every cell below this one.
    below: f64,
    /// The area of wall that lies on the lower and the upper face throughout the sweep.
    flush: [f64; 2],
}

/// What one facet adds to one cell.
struct Contribution {
    blocked: Blocked,
    piece: Piece,
}

/// The contributions of a sweep, and for each a sort key (line, index) and its position in `list`.
#[derive(Default)]
struct Contributions {
    list: Vec<Contribution>,
    keys: Vec<(u64, u32)>,
}

impl Contributions {
    #[inline(always)]
    fn add(&mut self, [line, index]: [i32; 2], blocked: Blocked, piece: Piece) {
        self.keys.push((key(line as u32, index as u32), self.list.len() as u32));
        self.list.push(Contribution { blocked, piece });
    }
}

fn key(line: u32, index: u32) -> u64 {
    u64::from(line) << 32 | u64::from(index)
}

fn is_fraction(fraction: f64) -> bool {
    (fraction - 0.5).abs() <= 0.5 + OVERLAP_TOLERANCE
}

fn snap_fraction(fraction: f64) -> f64 {
    let unless_closed = if fraction < ROUND_OFF { 0.0 } else { fraction };
    if fraction > 1.0 - ROUND_OFF { 1.0 } else { unless_closed }
}

/// The geometry of one sweep of a step.
#[derive(Clone, Copy)]
pub(super) struct SweepGeometry<'a> {
    pub mesh: &'a Mesh,
    pub axis: Axis,
    pub first: Axis,
    pub dt: f64,
}

/// The cut cells, sorted by line and index, and their pieces.
pub(super) struct CutCells {
    pub cells: Vec<Cell>,
    pub pieces: Vec<Piece>,
    pub panels: Vec<u32>,
}

impl SweepGeometry<'_> {
    /// The number of cells in a line.
    pub fn count(&self) -> u32 {
        self.mesh.grid.cells[self.axis as usize] as u32
    }

    pub fn radial(&self) -> bool {
        self.mesh.axial() && self.axis == Axis::Y
    }

    /// The kind of a cell's lower or upper face, if that is on a side of the domain.
    pub fn side(&self, cell: &Cell, end: usize) -> Option<SideKind> {
        let outermost = if end == 0 { cell.index == 0 } else { cell.index + 1 == self.count() };
        outermost.then(|| self.mesh.side(self.axis as usize, end, cell.line.into()))
    }

    /// Whether a cell has an open face on an open side, or lies along one.
    pub fn is_on_open_side(&self, cell: &Cell) -> bool {
        let across = self.axis.across() as usize;
        let outermost_lines = [0, self.mesh.grid.cells[across] as u32 - 1];
        (0..2).any(|end| {
            (cell.areas[end] > 0.0 && self.side(cell, end) == Some(SideKind::Open))
                || (across < self.mesh.grid.dimensions
                    && cell.line == outermost_lines[end]
                    && self.mesh.side(across, end, cell.index.into()) == SideKind::Open)
        })
    }

    /// What a cell's open fractions are multiplied by: for its lower face, its volume and its upper
    /// face.
    pub fn weights(&self, cell: &Cell) -> [f64; 3] {
        let mesh = self.mesh;
        if self.radial() {
            [0.0, 0.5, 1.0].map(|offset| mesh.radius(f64::from(cell.index) + offset))
        } else if mesh.axial() {
            [mesh.radius(f64::from(cell.line) + 0.5); 3]
        } else {
            mesh.sections.get(cell.index as usize).copied().unwrap_or([1.0; 3])
        }
    }

    pub fn cut_cells(&self, facets: &[Facet]) -> Result<CutCells, CutError> {
        let mut contributions = Contributions::default();
        contributions.list.reserve(3 * facets.len() / 2);
        contributions.keys.reserve(3 * facets.len() / 2);
        for (panel, facet) in facets.iter().enumerate() {
            self.add_facet(panel as u32, facet, &mut contributions);
        }
        contributions.keys.sort_unstable_by_key(|&(key, _)| key);

        // With room for the whole cells that merging adds.
        let mut cells = Vec::with_capacity(3 * contributions.keys.len() / 2);
        let mut pieces = Vec::with_capacity(contributions.keys.len());
        let mut panels = Vec::with_capacity(contributions.keys.len());
        let mut sums = Vec::new();
        for line in contributions.keys.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
            let start = cells.len();
            sums.clear();
            for same in line.chunk_by(|a, b| a.0 == b.0) {
                let mut cell = Cell::whole((same[0].0 >> 32) as u32, same[0].0 as u32);
                let (mut sum, first_piece) = (Blocked::default(), pieces.len());
                for &(_, number) in same {
                    let Contribution { blocked, piece } = &contributions.list[number as usize];
                    for k in 0..2 {
                        sum.volumes[k] += blocked.volumes[k];
                        sum.areas[k] += blocked.areas[k];
                        sum.flush[k] += blocked.flush[k];
                    }
                    sum.below += blocked.below;
                    panels.push(piece.panel);
                    if piece.area != 0.0 {
                        pieces.push(*piece);
                    }
                }
                cell.pieces = first_piece..pieces.len();
                cell.panels = panels.len() - same.len()..panels.len();
                cells.push(cell);
                sums.push(sum);
            }
            self.set_open_fractions(&mut cells[start..], &sums, &mut pieces, facets)?;
            self.check_periodic(&cells[start..])?;
        }
        Ok(CutCells { cells, pieces, panels })
    }

    /// The positions of a facet's ends along the line, before and after the sweep.
    pub fn positions(&self, facet: &Facet) -> [[f64; 2]; 2] {
        let k = self.axis as usize;
        let [a, b] = &facet.ends;
        [[a.start[k], b.start[k]], [a.end[k], b.end[k]]]
    }

    /// A facet's midpoint halfway through the sweep, along the line and across it.
    pub fn middle_of(&self, facet: &Facet) -> Point {
        let [[a, b], [c, d]] = self.positions(facet);
        [0.25 * ((a + b) + (c + d)), facet.centre(self.first)[self.axis.across() as usize]]
    }

    /// The lowest and the highest cell of its line that a facet passes through.
    #[inline(always)]
    pub fn reach(&self, facet: &Facet) -> [i32; 2] {
        if self.flush_line(facet).is_some() {
            return [facet.cell[self.axis as usize]; 2];
        }
        let [[a, b], [c, d]] = self.positions(facet);
        [floor(a.min(b).min(c.min(d))), plane::below(a.max(b).max(c.max(d)))]
    }

    /// The grid line on which a facet lies throughout the sweep, if any.
    fn flush_line(&self, facet: &Facet) -> Option<f64> {
        let [[a, b], [c, d]] = self.positions(facet);
        (a == b && a == c && a == d && a == f64::from(floor(a))).then_some(a)
    }

    #[inline(always)]
    fn integrals_beyond(
        &self,
        [[a, b], [c, d]]: [[f64; 2]; 2],
        line: i32,
        weight: Weight,
    ) -> SweptIntegrals {
        let at = f64::from(line);
        let weight = if self.radial() { Weight::Radial(self.mesh.radius(at)) } else { weight };
        swept_integrals([[a - at, b - at], [c - at, d - at]], weight)
    }

    fn add_facet(&self, panel: u32, facet: &Facet, contributions: &mut Contributions) {
        let (k, across) = (self.axis as usize, self.axis.across() as usize);
        let line = facet.cell[across];
        if line < 0 || line as usize >= self.mesh.grid.cells[across] {
            return;
        }
        let positions = self.positions(facet);
        let span = facet.span(self.axis, self.first);
        let flush = self.flush_line(facet).is_some();
        let [low, high] = self.reach(facet);

        let mut line_radius = 1.0;
        let mut weight = Weight::Planar;
        let mut below = span;
        if self.mesh.axial() && self.axis == Axis::X {
            line_radius = self.mesh.radius(f64::from(line) + 0.5);
            let radii =
                facet.ends.map(|end| self.mesh.radius(end.middle(self.first)[1]) / line_radius);
            weight = Weight::Axial(radii);
            below *= 0.5 * (radii[0] + radii[1]);
        }

        let count = self.count() as i32;
        if low >= count {
            let nothing = Piece { panel, area: 0.0, speed: 0.0, fraction: 0.0 };
            return contributions.add(
                [line, count],
                Blocked { below, ..Blocked::default() },
                nothing,
            );
        }
        let speeds = [facet.ends[0].velocity[k], facet.ends[1].velocity[k]];
        let (slowest, fastest) = (speeds[0].min(speeds[1]), speeds[0].max(speeds[1]));
        let mut lower = self.integrals_beyond(positions, low.max(0), weight);
        for index in low.max(0)..=high.min(count - 1) {
            let upper = if index == high {
                SweptIntegrals::default()
            } else {
                self.integrals_beyond(positions, index + 1, weight)
            };
            let inside = plane::minus(lower.volume, upper.volume);
            let wall = lower.wall - upper.wall;
            let mut speed = slowest;
            if fastest > slowest && wall != 0.0 {
                // speed = swept volume / (wall area × dt). The clamp only limits round-off
                // in a very small piece.
                let swept = (inside[1] - inside[0]) * self.mesh.spacing[k];
                speed = (swept / (wall * self.dt)).clamp(slowest, fastest);
            }
            let mut scale = span;
            if self.radial() {
                scale /= self.mesh.radius(f64::from(index) + 0.5);
            }
            let blocked = Blocked {
                volumes: [scale * inside[0], scale * inside[1]],
                areas: [span * lower.face, span * upper.face],
                below: if index == low { below } else { 0.0 },
                flush: if flush { [below.max(0.0), (-below).max(0.0)] } else { [0.0; 2] },
            };
            let piece = Piece { panel, area: -span * wall * line_radius, speed, fraction: 0.0 };
            contributions.add([line, index], blocked, piece);
            lower = upper;
        }
    }

    /// Sets the open fractions of one line's cells from what each cell's own facets block.
    fn set_open_fractions(
        &self,
        cells: &mut [Cell],
        sums: &[Blocked],
        pieces: &mut [Piece],
        facets: &[Facet],
    ) -> Result<(), CutError> {
        let mut open = 1.0;
        for (cell, blocked) in cells.iter_mut().zip(sums).rev() {
            cell.volumes = blocked.volumes.map(|volume| open - volume);
            cell.areas = blocked.areas.map(|area| open - area);
            open -= blocked.below;
            cell.wet_below = open > 0.5;
            if cell.index == self.count() {
                cell.wet = false;
                continue;
            }
            for end in 0..2 {
                // Two solids that touch along this face have both covered it. No gas reaches
                // the walls where they touch.
                let (doubled, flush) = (-cell.areas[end], blocked.flush[end]);
                if doubled > 0.0 && flush > 0.0 && doubled < flush + OVERLAP_TOLERANCE {
                    cell.areas[end] = 0.0;
                    let face = Some(f64::from(cell.index) + end as f64);
                    for piece in &mut pieces[cell.pieces.clone()] {
                        if self.flush_line(&facets[piece.panel as usize]) == face {
                            piece.area *= (1.0 - doubled / flush).max(0.0);
                        }
                    }
                }
            }
            let ([v0, v1], [a0, a1]) = (cell.volumes, cell.areas);
            if !(is_fraction(v0) && is_fraction(v1) && is_fraction(a0) && is_fraction(a1)) {
                return Err(CutError::Overlap(cell.column_and_row(self.axis).map(|k| k as usize)));
            }
            (cell.volumes, cell.areas) =
                ([snap_fraction(v0), snap_fraction(v1)], [snap_fraction(a0), snap_fraction(a1)]);
            let inner = |end: usize| cell.areas[end] > 0.0 && self.side(cell, end).is_none();
            cell.wet = cell.volumes != [0.0; 2] || inner(0) || inner(1);
        }
        Ok(())
    }

    /// What leaves through a periodic side must find the same opening on the other.
    fn check_periodic(&self, cells: &[Cell]) -> Result<(), CutError> {
        let line = cells[0].line;
        if self.mesh.side(self.axis as usize, 0, line.into()) != SideKind::Periodic {
            return Ok(());
        }
        let indices = [0, self.count() - 1];
        let [lower, upper] = [0, 1].map(|end| match find(cells, line, indices[end]) {
            Ok(found) => cells[found].areas[end],
            Err(wet) => f64::from(u8::from(wet)),
        });
        if (lower - upper).abs() <= OVERLAP_TOLERANCE {
            return Ok(());
        }
        let covered = Cell::whole(line, indices[usize::from(upper < lower)]);
        Err(CutError::PeriodicMismatch(covered.column_and_row(self.axis).map(|k| k as usize)))
    }
}

/// The position of a cell among the cut ones; or, if it is not cut, whether it is wet.
pub(super) fn find(cells: &[Cell], line: u32, index: u32) -> Result<usize, bool> {
    let next = cells.partition_point(|cell| key(cell.line, cell.index) < key(line, index));
    match cells.get(next).filter(|cell| cell.line == line) {
        Some(cell) if cell.index == index => Ok(next),
        Some(cell) => Err(cell.wet_below),
        None => Err(true),
    }
}
