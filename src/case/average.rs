//! Means over cells: Gauss's rule where the data are smooth, and bisection where they jump.
//!
//! Points are placed outward from the middle of the domain and every sum is of symmetric pairs,
//! so data with a mirror or diagonal symmetry keep it to the bit.

use std::convert::Infallible;
use std::ops::Range;

use crate::expression::{Bounds, Expression};
use crate::grid::{Grid, Symmetry};
use crate::physics::State;

/// Where the two Gauss points lie, in widths from the middle: 1/√12.
const GAUSS: f64 = 0.288_675_134_594_812_9;
/// How often a cell is split into more than one piece that a jump passes through. Closing in on a
/// single jump, or on a speck, is free.
const BRANCHINGS: u32 = 4;
/// In 1-D, smooth data are taken in about this many pieces at least, since that costs nothing.
const PIECES_IN_1D: f64 = 4096.0;

/// How data behave over a box, with whatever was learnt that makes sampling them cheaper.
#[derive(Clone, Copy)]
pub(super) enum Texture<Plan> {
    Uniform(Plan),
    Smooth(Plan),
    Rough,
}

/// Something to take means of.
pub(super) trait Integrand {
    type Plan;
    type Flaw;

    /// Whether the data depend on the cell as well as on the point.
    fn varies_by_cell(&self) -> bool {
        false
    }

    fn texture(&self, region: [Bounds; 2], cell: [usize; 2]) -> Texture<Self::Plan>;

    /// The data at a point; `plan` is that of a box around it, unless the box is rough.
    fn at(
        &self,
        plan: Option<&Self::Plan>,
        point: [f64; 2],
        cell: [usize; 2],
    ) -> Result<State, Self::Flaw>;
}

/// A formula of the two coordinates, as the first component.
impl Integrand for Expression {
    type Plan = ();
    type Flaw = Infallible;

    fn texture(&self, region: [Bounds; 2], _: [usize; 2]) -> Texture<()> {
        match self.bounds(&region) {
            bounds if bounds.is_point() => Texture::Uniform(()),
            bounds if bounds.rough => Texture::Rough,
            _ => Texture::Smooth(()),
        }
    }

    fn at(&self, _: Option<&()>, point: [f64; 2], _: [usize; 2]) -> Result<State, Infallible> {
        Ok(State::new([self.evaluate(&point)]))
    }
}

/// A box, as `[axis][end]` in cell widths from the middle of the domain.
type Patch = [[f64; 2]; 2];

/// A mean, and the volume that it is taken over.
#[derive(Clone, Copy)]
struct Share {
    mean: State,
    weight: f64,
}

impl Share {
    /// A component that is the same in both stays exactly so.
    fn join(self, other: Self) -> Self {
        let weight = self.weight + other.weight;
        let (a, b) = (self.weight / weight, other.weight / weight);
        let (p, q) = (self.mean, other.mean);
        let mean = State::from_fn(|k| if p[k] == q[k] { p[k] } else { a * p[k] + b * q[k] });
        Self { mean, weight }
    }
}

/// Takes means over the cells of a grid, weighted by the radius where there is symmetry.
#[derive(Clone, Debug)]
pub(super) struct Averager {
    grid: Grid,
    /// Whether a cell takes the value at its centre instead.
    centres: bool,
    middle: [f64; 2],
    spacing: [f64; 2],
    /// A power of two above every coordinate. Offsets are rounded to its last digit, so that
    /// adding them to the middle is as exact on one side as on the other.
    ceiling: [f64; 2],
    /// A jump this near to the side of a box, in cell widths, is taken to lie on it.
    margin: [f64; 2],
}

impl Averager {
    pub fn new(grid: &Grid, centres: bool) -> Self {
        let (lower, upper, spacing) = (grid.lower, grid.upper, grid.spacing());
        let ceiling = [0, 1].map(|k| lower[k].abs().max(upper[k].abs()).log2().ceil().exp2());
        let middle = [0, 1].map(|k| 0.5 * lower[k] + 0.5 * upper[k]);
        let margin = [0, 1].map(|k| (8.0 * f64::EPSILON * ceiling[k] / spacing[k]).min(0.01));
        Self { grid: grid.clone(), centres, middle, spacing, ceiling, margin }
    }

    fn position(&self, axis: usize, offset: f64) -> f64 {
        let distance =
            (offset.abs() * self.spacing[axis] + self.ceiling[axis]) - self.ceiling[axis];
        self.middle[axis] + distance.copysign(offset)
    }

    fn patch(&self, columns: Range<usize>, row: usize) -> Patch {
        let offsets = |k: usize, ends: [usize; 2]| {
            ends.map(|end| end as f64 - 0.5 * self.grid.cells[k] as f64)
        };
        [offsets(0, [columns.start, columns.end]), offsets(1, [row, row + 1])]
    }

    fn middle_of(&self, patch: Patch) -> [f64; 2] {
        [0, 1].map(|k| self.position(k, 0.5 * (patch[k][0] + patch[k][1])))
    }

    pub fn centre(&self, [i, j]: [usize; 2]) -> [f64; 2] {
        self.middle_of(self.patch(i..i + 1, j))
    }

    /// The coordinates of a cell's lower and upper face along x, each a hair inside the cell.
    pub fn inner_faces(&self, i: usize) -> [f64; 2] {
        let inside = self.inside(self.patch(i..i + 1, 0))[0];
        [inside.least, inside.most]
    }

    fn inside(&self, patch: Patch) -> [Bounds; 2] {
        [0, 1].map(|k| {
            let [lower, upper] = [patch[k][0] + self.margin[k], patch[k][1] - self.margin[k]];
            Bounds::between(self.position(k, lower), self.position(k, upper))
        })
    }

    /// Hands over the means of some cells of a row, in order, in runs that share one value.
    pub fn along<I: Integrand>(
        &self,
        data: &I,
        columns: Range<usize>,
        row: usize,
        take: &mut impl FnMut(Range<usize>, State),
    ) -> Result<(), I::Flaw> {
        let (patch, first) = (self.patch(columns.clone(), row), [columns.start, row]);
        let texture = match columns.len() > 1 && data.varies_by_cell() {
            true => Texture::Rough,
            false => data.texture(self.inside(patch), first),
        };
        match &texture {
            Texture::Uniform(plan) => {
                take(columns, data.at(Some(plan), self.middle_of(patch), first)?);
            }
            Texture::Rough if columns.len() > 1 => {
                let half = columns.start + columns.len() / 2;
                self.along(data, columns.start..half, row, take)?;
                self.along(data, half..columns.end, row, take)?;
            }
            _ => {
                for i in columns {
                    let (patch, cell) = (self.patch(i..i + 1, row), [i, row]);
                    let mean = match self.centres {
                        true => data.at(None, self.middle_of(patch), cell)?,
                        false => self.over(data, &texture, patch, cell, BRANCHINGS)?.mean,
                    };
                    take(i..i + 1, mean);
                }
            }
        }
        Ok(())
    }

    /// The data at a point of a cell, if they vary smoothly over all of the cell.
    pub fn if_smooth<I: Integrand>(
        &self,
        data: &I,
        point: [f64; 2],
        [i, j]: [usize; 2],
    ) -> Option<State> {
        match data.texture(self.inside(self.patch(i..i + 1, j)), [i, j]) {
            Texture::Smooth(plan) => data.at(Some(&plan), point, [i, j]).ok(),
            Texture::Uniform(_) | Texture::Rough => None,
        }
    }

    /// The mean of a formula of the two coordinates over one cell.
    pub fn mean(&self, formula: &Expression, [i, j]: [usize; 2]) -> f64 {
        let mut mean = f64::NAN;
        let Ok(()) = self.along(formula, i..i + 1, j, &mut |_, state| mean = state[0]);
        mean
    }

    fn over<I: Integrand>(
        &self,
        data: &I,
        texture: &Texture<I::Plan>,
        patch: Patch,
        cell: [usize; 2],
        branchings: u32,
    ) -> Result<Share, I::Flaw> {
        let width = |k: usize| patch[k][1] - patch[k][0];
        let divisible = branchings > 0 && (0..2).all(|k| width(k) > 8.0 * self.margin[k]);
        let coarse =
            self.grid.dimensions == 1 && width(0) * PIECES_IN_1D > self.grid.cells[0] as f64;
        match texture {
            Texture::Uniform(plan) => {
                let mean = data.at(Some(plan), self.middle_of(patch), cell)?;
                self.gauss(patch, |_| Ok(mean))
            }
            Texture::Smooth(_) if coarse => {
                let [a, b] = halves(patch, 0).map(|half| self.over(data, texture, half, cell, 0));
                Ok(a?.join(b?))
            }
            Texture::Smooth(plan) => self.gauss(patch, |point| data.at(Some(plan), point, cell)),
            Texture::Rough if divisible => self.split(data, patch, cell, branchings),
            Texture::Rough => self.gauss(patch, |point| data.at(None, point, cell)),
        }
    }

    fn split<I: Integrand>(
        &self,
        data: &I,
        patch: Patch,
        cell: [usize; 2],
        branchings: u32,
    ) -> Result<Share, I::Flaw> {
        let survey = |patch| (data.texture(self.inside(patch), cell), patch);
        let is_rough = |piece: &(Texture<_>, Patch)| matches!(piece.0, Texture::Rough);
        let mean = |piece: &(Texture<_>, Patch), rough_pieces: usize| {
            self.over(data, &piece.0, piece.1, cell, branchings - u32::from(rough_pieces > 1))
        };
        let mut axis = 0;
        if self.grid.dimensions == 2 {
            let [[a, b], [c, d]] = halves(patch, 0).map(|half| halves(half, 1).map(survey));
            let rough = [&a, &b, &c, &d].map(is_rough);
            // A jump that runs along one direction is closed in on across it only.
            axis = match rough {
                [true, true, false, false] | [false, false, true, true] => 0,
                [true, false, true, false] | [false, true, false, true] => 1,
                _ => {
                    let count = rough.into_iter().filter(|&rough| rough).count();
                    let rising = mean(&a, count)?.join(mean(&d, count)?);
                    return Ok(rising.join(mean(&b, count)?.join(mean(&c, count)?)));
                }
            };
        }
        let pieces = halves(patch, axis).map(survey);
        let count = pieces.iter().filter(|piece| is_rough(piece)).count();
        Ok(mean(&pieces[0], count)?.join(mean(&pieces[1], count)?))
    }

    fn gauss<E>(
        &self,
        patch: Patch,
        value: impl Fn([f64; 2]) -> Result<State, E>,
    ) -> Result<Share, E> {
        let [width, height] = patch.map(|[lower, upper]| upper - lower);
        let [xs, ys] = [0, 1].map(|k| {
            let [lower, upper] = patch[k];
            let (middle, reach) = (0.5 * (lower + upper), GAUSS * (upper - lower));
            [middle - reach, middle + reach].map(|offset| self.position(k, offset))
        });
        let sample = |x: f64, y: f64| {
            let radial = match self.grid.symmetry {
                Symmetry::Planar => 1.0,
                Symmetry::Cylindrical => x / self.ceiling[0],
                Symmetry::Spherical => (x / self.ceiling[0]).powi(2),
                Symmetry::Axial => y / self.ceiling[1],
            };
            Ok(Share { mean: value([x, y])?, weight: radial * (width * height) })
        };
        if self.grid.dimensions == 1 {
            return Ok(sample(xs[0], self.middle[1])?.join(sample(xs[1], self.middle[1])?));
        }
        let rising = sample(xs[0], ys[0])?.join(sample(xs[1], ys[1])?);
        Ok(rising.join(sample(xs[0], ys[1])?.join(sample(xs[1], ys[0])?)))
    }
}

fn halves(patch: Patch, axis: usize) -> [Patch; 2] {
    let middle = 0.5 * (patch[axis][0] + patch[axis][1]);
    let mut halves = [patch; 2];
    (halves[0][axis][1], halves[1][axis][0]) = (middle, middle);
    halves
}
