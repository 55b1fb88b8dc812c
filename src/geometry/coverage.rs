//! How much of each cell is gas, for the start of a run and for its frames.

use std::ops::Range;

use super::cells::{Cell, DRY_FRACTION, SweepGeometry, find};
use super::plane::Point;
use super::{CutError, Facet, Mesh};
use crate::grid::Axis;

/// The cells that walls touch at one moment. The rest follow from those.
pub(crate) struct Coverage {
    cells: Vec<Cell>,
    columns: usize,
}

impl Coverage {
    /// From facets that stand still.
    pub fn new(mesh: &Mesh, facets: &[Facet]) -> Result<Self, CutError> {
        Ok(Self { cells: Self::sweep(mesh).cut_cells(facets)?.cells, columns: mesh.grid.cells[0] })
    }

    fn sweep(mesh: &Mesh) -> SweepGeometry<'_> {
        SweepGeometry { mesh, axis: Axis::X, first: Axis::X, dt: 1.0 }
    }

    fn fraction(cell: &Cell) -> f64 {
        if cell.volumes[0] < DRY_FRACTION { 0.0 } else { cell.volumes[0] }
    }

    /// Each cell that is partly gas, in order of rows, and the physical centroid of that gas.
    pub fn centroids(mesh: &Mesh, facets: &[Facet]) -> Result<Vec<([usize; 2], Point)>, CutError> {
        let sweep = Self::sweep(mesh);
        let cut = sweep.cut_cells(facets)?;
        let cells = cut.cells.iter().zip(sweep.shapes(&cut, facets));
        let partial = cells.filter(|(cell, shape)| shape.filled && cell.volumes[0] < 1.0);
        Ok(Vec::from_iter(partial.map(|(cell, shape)| {
            let at = [0, 1].map(|k| cell.centre()[k] + shape.centroids[0][k]);
            ([cell.index as usize, cell.line as usize], mesh.physical(at))
        })))
    }

    pub fn is_wet(&self, [column, row]: [usize; 2]) -> bool {
        let found = find(&self.cells, row as u32, column as u32);
        found.map_or_else(|wet| wet, |found| Self::fraction(&self.cells[found]) > 0.0)
    }

    /// Whether any cell is wet: gas either meets a wall in a cut cell, or fills the grid.
    pub fn has_gas(&self) -> bool {
        self.cells.iter().any(|cell| cell.wet) || self.is_wet([0, 0])
    }

    /// The cells that walls touch, row by row, with their gas fractions.
    pub fn cut_cells(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        let inside = self.cells.iter().filter(|cell| (cell.index as usize) < self.columns);
        inside.map(|cell| ([cell.index as usize, cell.line as usize], Self::fraction(cell)))
    }

    /// The gas fraction of every cell in these rows.
    pub fn rows(&self, rows: Range<usize>) -> Vec<f64> {
        let mut fractions = vec![1.0; rows.len() * self.columns];
        let [start, end] = [rows.start, rows.end]
            .map(|row| self.cells.partition_point(|cell| (cell.line as usize) < row));
        for line in self.cells[start..end].chunk_by(|a, b| a.line == b.line) {
            let row = &mut fractions[(line[0].line as usize - rows.start) * self.columns..];
            let mut next = 0;
            for cell in line {
                let index = cell.index as usize;
                if !cell.wet_below {
                    row[next..index].fill(0.0);
                }
                if index < self.columns {
                    row[index] = Self::fraction(cell);
                }
                next = index + 1;
            }
        }
        fractions
    }
}
