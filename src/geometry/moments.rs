//! Where in a cut cell the gas lies: what second-order walls need beside volumes and areas.
//!
//! This is the scanline fill of [`super::cells`] once more, for first moments. Points are in
//! cells from the cell's centre, along the sweep and then across it.

use super::Facet;
use super::cells::{Cell, CutCells, SweepGeometry};
use super::plane::{Point, minus};
use super::swept::{SweptMoments, swept_moments};

/// A volume or an area below this has no centroid that round-off would leave alone.
const NEGLIGIBLE: f64 = 1e-9;

/// The gas in one cell during a sweep.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Before and after the sweep.
    pub centroids: [Point; 2],
    /// How far across the line the open part of the lower and of the upper face lies.
    pub face_offsets: [f64; 2],
    /// Whether gas can pass each face, as `[along or across][lower or upper]`.
    pub open: [[bool; 2]; 2],
    /// Whether it holds gas at the start of the sweep.
    pub filled: bool,
    /// Whether it does at any time.
    pub wet: bool,
}

impl Shape {
    pub const WHOLE: Self = Self::uncut(true);
    pub const SOLID: Self = Self::uncut(false);

    const fn uncut(wet: bool) -> Self {
        let (centroids, face_offsets) = ([[0.0; 2]; 2], [0.0; 2]);
        Self { centroids, face_offsets, open: [[wet; 2]; 2], filled: wet, wet }
    }
}

/// The planar moments of a cell's gas.
#[derive(Clone, Copy)]
struct Moments {
    /// Of the volume before and after the sweep.
    volumes: [Point; 2],
    /// Of the lower and the upper face.
    faces: [f64; 2],
    /// The open lengths of the faces toward the lines below and above, before the sweep.
    widths: [f64; 2],
}

impl SweepGeometry<'_> {
    /// One for each cut cell.
    pub fn shapes(&self, cut: &CutCells, facets: &[Facet]) -> Vec<Shape> {
        let mut shapes = vec![Shape::SOLID; cut.cells.len()];
        let whole = Moments { volumes: [[0.0; 2]; 2], faces: [0.0; 2], widths: [1.0; 2] };
        let (mut below, mut line) = (whole, u32::MAX);
        for (cell, shape) in cut.cells.iter().zip(&mut shapes).rev() {
            if cell.line != line {
                (below, line) = (whole, cell.line);
            }
            let mut own = below;
            for &panel in &cut.panels[cell.panels.clone()] {
                self.block(&facets[panel as usize], cell, &mut own, &mut below);
            }
            if cell.wet {
                *shape = self.shape(cell, &own);
            }
        }
        shapes
    }

    /// Takes what a facet blocks from the moments of a cell, and from those of all below it.
    fn block(&self, facet: &Facet, cell: &Cell, own: &mut Moments, below: &mut Moments) {
        let (across, index) = (self.axis.across() as usize, f64::from(cell.index));
        let heights = facet.ends.map(|end| end.middle(self.first)[across] - f64::from(cell.line));
        let heights = [heights[0] - 0.5, heights[1] - 0.5];
        let [before, after] = self.positions(facet).map(|ends| minus(ends, [index; 2]));
        let depths = [before[0].clamp(0.0, 1.0), before[1].clamp(0.0, 1.0)];
        let span = facet.span(self.axis, self.first);
        if span == 0.0 {
            if heights[0].abs() == 0.5 {
                own.widths[usize::from(heights[0] > 0.0)] -= (depths[1] - depths[0]).abs();
            }
            return;
        }

        let [low, high] = self.reach(facet);
        let is_lowest = low >= cell.index as i32;
        for end in (0..2).filter(|&end| heights[end].abs() == 0.5) {
            let side = usize::from(heights[end] > 0.0);
            own.widths[side] -= span.signum() * depths[end];
            if is_lowest {
                below.widths[side] -= span.signum();
            }
        }
        if is_lowest {
            let moment = span * 0.5 * (heights[0] + heights[1]);
            for k in 0..2 {
                below.volumes[k][1] -= moment;
                below.faces[k] -= moment;
            }
        }

        let lower = swept_moments([before, after], heights);
        let upper = match high > cell.index as i32 {
            true => swept_moments([minus(before, [1.0; 2]), minus(after, [1.0; 2])], heights),
            false => SweptMoments::default(),
        };
        for k in 0..2 {
            let depth = 0.5 * (lower.volume[k] + upper.volume[k]);
            own.volumes[k][0] -= span * (lower.along[k] - upper.along[k] - depth);
            own.volumes[k][1] -= span * (lower.across[k] - upper.across[k]);
        }
        own.faces[0] -= span * lower.face;
        own.faces[1] -= span * upper.face;
    }

    fn shape(&self, cell: &Cell, moments: &Moments) -> Shape {
        // Round an axis the fractions are weighted by the radius, which adds their moment in y
        // over the radius of the cell's centre.
        let (mut volume_weights, mut face_weight) = ([0.0; 2], 0.0);
        if self.radial() {
            volume_weights[0] = 1.0 / self.mesh.radius(f64::from(cell.index) + 0.5);
        } else if self.mesh.axial() {
            face_weight = 1.0 / self.mesh.radius(f64::from(cell.line) + 0.5);
            volume_weights[1] = face_weight;
        }
        let offset = |moment: f64, size: f64| match size < NEGLIGIBLE {
            true => 0.0,
            false => (moment / size).clamp(-0.5, 0.5),
        };
        let centroid = |k: usize| {
            let [along, across] = moments.volumes[k];
            let volume = cell.volumes[k] - volume_weights[0] * along - volume_weights[1] * across;
            [offset(along, volume), offset(across, volume)]
        };
        let face_offset =
            |k: usize| offset(moments.faces[k], cell.areas[k] - face_weight * moments.faces[k]);
        let is_open = |[lower, upper]: [f64; 2]| [lower > NEGLIGIBLE, upper > NEGLIGIBLE];
        let widths = [0, 1].map(|k| if cell.closed_across[k] { 0.0 } else { moments.widths[k] });
        Shape {
            centroids: [centroid(0), centroid(1)],
            face_offsets: [face_offset(0), face_offset(1)],
            open: [is_open(cell.areas), is_open(widths)],
            filled: cell.volumes[0] > NEGLIGIBLE,
            wet: true,
        }
    }
}
