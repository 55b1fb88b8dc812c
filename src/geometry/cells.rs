//! The volumes, side areas and wall pieces of the cells that facets touch during one sweep.
//!
//! A facet hides everything below it in its line of cells, and the far side of the same body
//! gives that back. So a facet visits only the cells that it passes through, and a running sum
//! from the line's upper end carries its effect to the rest.

use std::ops::Range;

use super::plane::{self, floor};
use super::swept::{Beyond, Weight, beyond};
use super::{Facet, Mesh, Piece, SideKind};
use crate::grid::Axis;

/// Open fractions this near to 0 or 1 are round-off.
const ROUND_OFF: f64 = 1e-12;
/// Open fractions this far outside 0..1 mean that solids overlap.
const IMPOSSIBLE: f64 = 1e-9;
/// A cell with less gas than this is dry between sweeps. See `ListedCell::dries`.
pub(super) const TRACE: f64 = 1e-10;

/// Why some facets are not the walls of a flow.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flaw {
    /// Solids overlap in this cell, or an outline is turned inside out.
    Overlap([usize; 2]),
    /// This cell's face on a periodic side is more covered than the opposite one.
    Seam([usize; 2]),
}

/// A cell, by its line and its place along it. Volumes and areas are open fractions.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub line: u32,
    /// One past the last cell stands for all that lies beyond the upper side.
    pub place: u32,
    /// Before and after the sweep.
    pub volumes: [f64; 2],
    /// Of the lower and the upper face.
    pub areas: [f64; 2],
    pub pieces: Range<usize>,
    pub wet: bool,
    /// Whether the cells between this one and the last visited one below it are wet.
    pub wet_below: bool,
}

impl Cell {
    pub fn whole(line: u32, place: u32) -> Self {
        let (volumes, areas) = ([1.0; 2], [1.0; 2]);
        Self { line, place, volumes, areas, pieces: 0..0, wet: true, wet_below: true }
    }

    /// Its column and row.
    pub fn index(&self, axis: Axis) -> [u32; 2] {
        if axis == Axis::X { [self.place, self.line] } else { [self.line, self.place] }
    }
}

/// What one facet takes from one cell, or several do together.
#[derive(Clone, Copy, Default)]
struct Hidden {
    volumes: [f64; 2],
    areas: [f64; 2],
    /// From every cell below this one.
    below: f64,
    /// The area of wall that lies on the lower and the upper face throughout the sweep.
    flush: [f64; 2],
}

struct Visit {
    hidden: Hidden,
    piece: Piece,
}

/// The visits of a sweep, and for each its line, its place and its own number.
#[derive(Default)]
struct Visits {
    list: Vec<Visit>,
    keys: Vec<(u64, u32)>,
}

impl Visits {
    #[inline(always)]
    fn add(&mut self, [line, place]: [i32; 2], hidden: Hidden, piece: Piece) {
        self.keys.push((key(line as u32, place as u32), self.list.len() as u32));
        self.list.push(Visit { hidden, piece });
    }
}

fn key(line: u32, place: u32) -> u64 {
    u64::from(line) << 32 | u64::from(place)
}

fn possible(fraction: f64) -> bool {
    (fraction - 0.5).abs() <= 0.5 + IMPOSSIBLE
}

fn rounded(fraction: f64) -> f64 {
    let unless_shut = if fraction < ROUND_OFF { 0.0 } else { fraction };
    if fraction > 1.0 - ROUND_OFF { 1.0 } else { unless_shut }
}

/// One sweep of a step.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub mesh: &'a Mesh,
    pub axis: Axis,
    pub first: Axis,
    pub dt: f64,
}

/// The visited cells, sorted by line and place, and their pieces.
pub(super) struct Swept {
    pub cells: Vec<Cell>,
    pub pieces: Vec<Piece>,
}

impl Pass<'_> {
    /// The number of cells in a line.
    pub fn count(&self) -> u32 {
        self.mesh.grid.cells[self.axis as usize] as u32
    }

    pub fn radial(&self) -> bool {
        self.mesh.axial() && self.axis == Axis::Y
    }

    /// The kind of a cell's lower or upper face, if that is on a side of the domain.
    pub fn side(&self, cell: &Cell, end: usize) -> Option<SideKind> {
        let outermost = if end == 0 { cell.place == 0 } else { cell.place + 1 == self.count() };
        outermost.then(|| self.mesh.side(self.axis as usize, end, cell.line.into()))
    }

    pub fn sweep(&self, facets: &[Facet]) -> Result<Swept, Flaw> {
        let mut visits = Visits::default();
        visits.list.reserve(3 * facets.len() / 2);
        visits.keys.reserve(3 * facets.len() / 2);
        for (panel, facet) in facets.iter().enumerate() {
            self.visit(panel as u32, facet, &mut visits);
        }
        visits.keys.sort_unstable_by_key(|&(key, _)| key);

        // With room for the whole cells that merging draws in.
        let mut cells = Vec::with_capacity(3 * visits.keys.len() / 2);
        let mut pieces = Vec::with_capacity(visits.keys.len());
        let mut sums = Vec::new();
        for line in visits.keys.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
            let start = cells.len();
            sums.clear();
            for same in line.chunk_by(|a, b| a.0 == b.0) {
                let mut cell = Cell::whole((same[0].0 >> 32) as u32, same[0].0 as u32);
                let (mut sum, first_piece) = (Hidden::default(), pieces.len());
                for &(_, number) in same {
                    let Visit { hidden, piece } = &visits.list[number as usize];
                    for k in 0..2 {
                        sum.volumes[k] += hidden.volumes[k];
                        sum.areas[k] += hidden.areas[k];
                        sum.flush[k] += hidden.flush[k];
                    }
                    sum.below += hidden.below;
                    if piece.area != 0.0 {
                        pieces.push(*piece);
                    }
                }
                cell.pieces = first_piece..pieces.len();
                cells.push(cell);
                sums.push(sum);
            }
            self.open_line(&mut cells[start..], &sums, &mut pieces, facets)?;
            self.check_seam(&cells[start..])?;
        }
        Ok(Swept { cells, pieces })
    }

    /// The positions of a facet's ends along the line, before and after the sweep.
    fn positions(&self, facet: &Facet) -> [[f64; 2]; 2] {
        let k = self.axis as usize;
        let [a, b] = &facet.ends;
        [[a.start[k], b.start[k]], [a.end[k], b.end[k]]]
    }

    /// The grid line on which a facet lies throughout the sweep, if any.
    fn flush_line(&self, facet: &Facet) -> Option<f64> {
        let [[a, b], [c, d]] = self.positions(facet);
        (a == b && a == c && a == d && a == f64::from(floor(a))).then_some(a)
    }

    #[inline(always)]
    fn beyond_line(&self, [[a, b], [c, d]]: [[f64; 2]; 2], line: i32, weight: Weight) -> Beyond {
        let at = f64::from(line);
        let weight = if self.radial() { Weight::Radial(self.mesh.radius(at)) } else { weight };
        beyond([[a - at, b - at], [c - at, d - at]], weight)
    }

    fn visit(&self, panel: u32, facet: &Facet, visits: &mut Visits) {
        let (k, across) = (self.axis as usize, self.axis.across() as usize);
        let line = facet.cell[across];
        if line < 0 || line as usize >= self.mesh.grid.cells[across] {
            return;
        }
        let positions = self.positions(facet);
        let span = facet.span(self.axis, self.first);
        let flush = self.flush_line(facet).is_some();
        let [low, high] = if flush {
            [facet.cell[k]; 2]
        } else {
            let [[a, b], [c, d]] = positions;
            let (low, high) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
            [floor(low), plane::below(high)]
        };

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
            let nothing = Piece { panel, area: 0.0, speed: 0.0, share: 0.0 };
            return visits.add([line, count], Hidden { below, ..Hidden::default() }, nothing);
        }
        let speeds = [facet.ends[0].velocity[k], facet.ends[1].velocity[k]];
        let (slowest, fastest) = (speeds[0].min(speeds[1]), speeds[0].max(speeds[1]));
        let mut lower = self.beyond_line(positions, low.max(0), weight);
        for place in low.max(0)..=high.min(count - 1) {
            let upper = if place == high {
                Beyond::default()
            } else {
                self.beyond_line(positions, place + 1, weight)
            };
            let inside = plane::minus(lower.volume, upper.volume);
            let wall = lower.wall - upper.wall;
            let mut speed = slowest;
            if fastest > slowest && wall != 0.0 {
                // The limits only tame round-off in a very small piece.
                let swept = (inside[1] - inside[0]) * self.mesh.spacing[k];
                speed = (swept / (wall * self.dt)).clamp(slowest, fastest);
            }
            let mut scale = span;
            if self.radial() {
                scale /= self.mesh.radius(f64::from(place) + 0.5);
            }
            let hidden = Hidden {
                volumes: [scale * inside[0], scale * inside[1]],
                areas: [span * lower.face, span * upper.face],
                below: if place == low { below } else { 0.0 },
                flush: if flush { [below.max(0.0), (-below).max(0.0)] } else { [0.0; 2] },
            };
            let piece = Piece { panel, area: -span * wall * line_radius, speed, share: 0.0 };
            visits.add([line, place], hidden, piece);
            lower = upper;
        }
    }

    /// Sets the open fractions of one line's cells from what each cell's own facets hide.
    fn open_line(
        &self,
        cells: &mut [Cell],
        sums: &[Hidden],
        pieces: &mut [Piece],
        facets: &[Facet],
    ) -> Result<(), Flaw> {
        let mut open = 1.0;
        for (cell, hidden) in cells.iter_mut().zip(sums).rev() {
            cell.volumes = hidden.volumes.map(|volume| open - volume);
            cell.areas = hidden.areas.map(|area| open - area);
            open -= hidden.below;
            cell.wet_below = open > 0.5;
            if cell.place == self.count() {
                cell.wet = false;
                continue;
            }
            for end in 0..2 {
                // Two solids that touch along this face have both covered it. No gas reaches
                // the walls where they touch.
                let (doubled, flush) = (-cell.areas[end], hidden.flush[end]);
                if doubled > 0.0 && flush > 0.0 && doubled < flush + IMPOSSIBLE {
                    cell.areas[end] = 0.0;
                    let face = Some(f64::from(cell.place) + end as f64);
                    for piece in &mut pieces[cell.pieces.clone()] {
                        if self.flush_line(&facets[piece.panel as usize]) == face {
                            piece.area *= (1.0 - doubled / flush).max(0.0);
                        }
                    }
                }
            }
            let ([v0, v1], [a0, a1]) = (cell.volumes, cell.areas);
            if !(possible(v0) && possible(v1) && possible(a0) && possible(a1)) {
                return Err(Flaw::Overlap(cell.index(self.axis).map(|k| k as usize)));
            }
            (cell.volumes, cell.areas) = ([rounded(v0), rounded(v1)], [rounded(a0), rounded(a1)]);
            let inner = |end: usize| cell.areas[end] > 0.0 && self.side(cell, end).is_none();
            cell.wet = cell.volumes != [0.0; 2] || inner(0) || inner(1);
        }
        Ok(())
    }

    /// What leaves through a periodic side must find the same opening on the other.
    fn check_seam(&self, cells: &[Cell]) -> Result<(), Flaw> {
        let line = cells[0].line;
        if self.mesh.side(self.axis as usize, 0, line.into()) != SideKind::Periodic {
            return Ok(());
        }
        let places = [0, self.count() - 1];
        let [lower, upper] = [0, 1].map(|end| match find(cells, line, places[end]) {
            Ok(found) => cells[found].areas[end],
            Err(wet) => f64::from(u8::from(wet)),
        });
        if (lower - upper).abs() <= IMPOSSIBLE {
            return Ok(());
        }
        let covered = Cell::whole(line, places[usize::from(upper < lower)]);
        Err(Flaw::Seam(covered.index(self.axis).map(|k| k as usize)))
    }
}

/// Where a cell is among the visited ones; or, if it is not, whether it is wet.
pub(super) fn find(cells: &[Cell], line: u32, place: u32) -> Result<usize, bool> {
    let next = cells.partition_point(|cell| key(cell.line, cell.place) < key(line, place));
    match cells.get(next).filter(|cell| cell.line == line) {
        Some(cell) if cell.place == place => Ok(next),
        Some(cell) => Err(cell.wet_below),
        None => Err(true),
    }
}
