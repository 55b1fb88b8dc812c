//! A field averaged down to at most the pixels of its picture.

use std::io;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::grid::{Grid, bands};
use crate::output::coarsen::{Means, average_down, overlaps};

/// Gives all columns of some rows of a field.
pub(super) type Rows<'a> = dyn FnMut(Range<usize>) -> io::Result<Vec<f64>> + 'a;

/// Values on equal cells over a box, row by row from the lowest. NaN where there is no gas.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Raster {
    pub size: [usize; 2],
    pub lower: [f64; 2],
    pub upper: [f64; 2],
    pub extrema: Option<Extrema>,
    #[serde(skip)]
    pub values: Vec<f64>,
}

/// What a series needs to know of each raster to choose its range.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Extrema {
    pub range: [f64; 2],
    pub min_positive: f64,
    /// Differences under this are rounding.
    pub noise: f64,
}

impl Extrema {
    pub fn of(values: &[f64], noise: f64) -> Option<Self> {
        let (mut low, mut high, mut min_positive) = (f64::MAX, f64::MIN, f64::MAX);
        for &value in values.iter().filter(|value| value.is_finite()) {
            if value < low || value > high || (value > 0.0 && value < min_positive) {
                (low, high) = (low.min(value), high.max(value));
                min_positive = if value > 0.0 { min_positive.min(value) } else { min_positive };
            }
        }
        (low <= high).then_some(Self { range: [low, high], min_positive, noise })
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            range: [self.range[0].min(other.range[0]), self.range[1].max(other.range[1])],
            min_positive: self.min_positive.min(other.min_positive),
            noise: self.noise.max(other.noise),
        }
    }

    pub fn span(&self) -> f64 {
        self.range[1] - self.range[0]
    }
}

impl Raster {
    /// The cells that touch `view`, averaged onto at most `limit` cells. `extrema` is left empty.
    pub fn reduce(
        grid: &Grid,
        view: [[f64; 2]; 2],
        limit: [usize; 2],
        rows: &mut Rows,
    ) -> io::Result<Self> {
        let spacing = grid.spacing();
        let window = [0, 1].map(|k| {
            let [start, end] = view[k].map(|edge| (edge - grid.lower[k]) / spacing[k]);
            let start = (start as usize).min(grid.cells[k] - 1);
            start..(end.ceil() as usize).clamp(start + 1, grid.cells[k])
        });
        let size = [0, 1].map(|k| window[k].len().min(limit[k]));
        let mut values = Vec::with_capacity(size[0] * size[1]);
        // Rows are averaged first, which leaves fewer to be averaged along.
        let mut means = Means::new(window[0].len());
        let mut fractions = overlaps(window[1].len(), size[1]);
        for band in bands([grid.cells[0], window[1].len()]) {
            let band = rows(window[1].start + band.start..window[1].start + band.end)?;
            for (row, (fraction, ends)) in band.chunks(grid.cells[0]).zip(&mut fractions) {
                let row = &row[window[0].clone()];
                means.add_row(row, fraction);
                if ends {
                    values.extend(average_down(&Vec::from_iter(means.take()), size[0]));
                }
                if fraction < 1.0 {
                    means.add_row(row, 1.0 - fraction);
                }
            }
        }
        let edge = |k: usize, cell: usize| grid.lower[k] + spacing[k] * cell as f64;
        let lower = [0, 1].map(|k| edge(k, window[k].start));
        let upper = [0, 1].map(|k| edge(k, window[k].end));
        Ok(Self { size, lower, upper, extrema: None, values })
    }

    /// The position of the middle of a column or row, which may be fractional or outside.
    pub fn position(&self, axis: usize, index: f64) -> f64 {
        self.lower[axis]
            + (self.upper[axis] - self.lower[axis]) * (index + 0.5) / self.size[axis] as f64
    }

    /// The two columns or rows round a position, and the weight of the second.
    pub fn bracket(&self, axis: usize, position: f64) -> (usize, usize, f64) {
        let fraction = (position - self.lower[axis]) / (self.upper[axis] - self.lower[axis]);
        let last = self.size[axis] - 1;
        let index = (fraction * self.size[axis] as f64 - 0.5).clamp(0.0, last as f64);
        (index as usize, (index as usize + 1).min(last), index.fract())
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.size[0]..][..self.size[0]]
    }

    /// Carries the gas's values a few cells into the bodies, so that colours and lines run on
    /// smoothly until the true outline covers them.
    pub fn extend_into_bodies(&mut self) {
        const LAYERS: usize = 4;
        let [columns, rows] = self.size;
        let mut dry: Vec<_> = (0..self.values.len()).filter(|&k| self.values[k].is_nan()).collect();
        for _ in 0..LAYERS {
            let mean_of_neighbours = |&cell: &usize| {
                let (i, j) = (cell % columns, cell / columns);
                let neighbours = [
                    (i > 0).then(|| cell - 1),
                    (i + 1 < columns).then(|| cell + 1),
                    (j > 0).then(|| cell - columns),
                    (j + 1 < rows).then(|| cell + columns),
                ];
                let known = neighbours.into_iter().flatten().map(|k| self.values[k]);
                let add = |[sum, count]: [f64; 2], value| [sum + value, count + 1.0];
                let [sum, count] = known.filter(|value| !value.is_nan()).fold([0.0; 2], add);
                (count > 0.0).then_some((cell, sum / count))
            };
            let filled: Vec<_> = dry.iter().filter_map(mean_of_neighbours).collect();
            filled.into_iter().for_each(|(cell, value)| self.values[cell] = value);
            dry.retain(|&cell| self.values[cell].is_nan());
        }
    }

    /// Adds the image in the lower side, with its values multiplied by `sign`.
    pub fn mirror(&mut self, sign: f64) {
        let image = self.values.chunks(self.size[0]).rev().flatten().map(|value| sign * value);
        self.values = image.chain(self.values.iter().copied()).collect();
        self.lower[1] = 2.0 * self.lower[1] - self.upper[1];
        self.size[1] *= 2;
    }

    pub fn transposed(&self) -> Self {
        let [columns, rows] = self.size;
        let values =
            (0..columns).flat_map(|i| (0..rows).map(move |j| self.values[j * columns + i]));
        let [lower, upper] = [self.lower, self.upper].map(|[x, y]| [y, x]);
        Self {
            size: [rows, columns],
            lower,
            upper,
            extrema: self.extrema,
            values: values.collect(),
        }
    }
}
