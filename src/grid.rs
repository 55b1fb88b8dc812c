//! The uniform grid: directions, sides, cell positions and volumes.

use std::f64::consts::PI;
use std::ops::Range;

/// A direction of the grid. As an index, x is 0 and y is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn across(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }
}

/// What the grid's plane stands for. The radius is x in 1-D and y in 2-D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symmetry {
    Planar,
    Cylindrical,
    Spherical,
    Axial,
}

/// One value for each side of the domain, as `[axis][0 for the lower end, 1 for the upper]`.
pub(crate) type Sides<T> = [[T; 2]; 2];

/// Equal cells over a box, stored row by row. A 1-D grid is one row with y from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    /// 1 or 2.
    pub dimensions: usize,
    pub cells: [usize; 2],
    pub lower: [f64; 2],
    pub upper: [f64; 2],
    pub symmetry: Symmetry,
}

impl Grid {
    /// The directions that are swept.
    pub fn axes(&self) -> &'static [Axis] {
        &[Axis::X, Axis::Y][..self.dimensions]
    }

    /// The number of cells along each direction that is swept.
    pub fn counts(&self) -> &[usize] {
        &self.cells[..self.dimensions]
    }

    pub fn cell_count(&self) -> usize {
        self.cells[0] * self.cells[1]
    }

    pub fn spacing(&self) -> [f64; 2] {
        [0, 1].map(|k| (self.upper[k] - self.lower[k]) / self.cells[k] as f64)
    }

    /// The coordinate that lies `cells` cell widths from the lower side.
    pub fn coordinate(&self, axis: Axis, cells: f64) -> f64 {
        let k = axis as usize;
        self.lower[k] + (self.upper[k] - self.lower[k]) * cells / self.cells[k] as f64
    }

    pub fn centre(&self, [i, j]: [usize; 2]) -> [f64; 2] {
        [self.coordinate(Axis::X, i as f64 + 0.5), self.coordinate(Axis::Y, j as f64 + 0.5)]
    }

    /// The cell that holds a point, or the nearest one.
    pub fn cell_at(&self, point: [f64; 2]) -> [usize; 2] {
        let spacing = self.spacing();
        [0, 1].map(|k| (((point[k] - self.lower[k]) / spacing[k]) as usize).min(self.cells[k] - 1))
    }

    /// Up to `most` indices along a direction, evenly spread and with both ends.
    pub fn spread(&self, axis: usize, most: usize) -> impl Iterator<Item = usize> + use<> {
        let (cells, count) = (self.cells[axis], self.cells[axis].min(most));
        (0..count).map(move |k| k * (cells - 1) / (count - 1).max(1))
    }

    /// The true volume of a whole cell: a ring or a shell where there is symmetry.
    pub fn volume(&self, cell: [usize; 2]) -> f64 {
        let [x, y] = self.centre(cell);
        let [hx, hy] = self.spacing();
        match self.symmetry {
            Symmetry::Planar => hx * hy,
            Symmetry::Cylindrical => 2.0 * PI * x * hx,
            Symmetry::Spherical => 4.0 * PI * (x * x + hx * hx / 12.0) * hx,
            Symmetry::Axial => 2.0 * PI * y * hx * hy,
        }
    }

    /// [`Self::volume`] as a polynomial of the radius, lowest power first.
    pub fn volume_polynomial(&self) -> [f64; 3] {
        let [hx, hy] = self.spacing();
        match self.symmetry {
            Symmetry::Planar => [hx * hy, 0.0, 0.0],
            Symmetry::Cylindrical => [0.0, 2.0 * PI * hx, 0.0],
            Symmetry::Spherical => [PI * hx * hx * hx / 3.0, 0.0, 4.0 * PI * hx],
            Symmetry::Axial => [0.0, 2.0 * PI * hx * hy, 0.0],
        }
    }

    /// The true volume of what the cut-cell lists call a volume of 1.
    pub fn unit_volume(&self) -> f64 {
        let [hx, hy] = self.spacing();
        hx * hy * if self.symmetry == Symmetry::Axial { 2.0 * PI * hy } else { 1.0 }
    }
}

/// The rows of a grid in consecutive ranges that each take little memory.
pub(crate) fn bands([columns, rows]: [usize; 2]) -> impl Iterator<Item = Range<usize>> {
    const BAND_CELLS: usize = 1 << 16;
    let height = (BAND_CELLS / columns).max(1);
    (0..rows).step_by(height).map(move |start| start..rows.min(start + height))
}
