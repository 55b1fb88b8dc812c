//! The small vector that holds one cell's variables. Twin: `physics/state.wgsl`.

use std::ops::{Add, AddAssign, Div, Index, IndexMut, Mul, Neg, Sub, SubAssign};

/// Up to six variables of a cell, a slope or a flux. Unused components are zero.
///
/// Every model puts the momentum (or velocity) along x in component 1 and that along y in
/// component 2. A sweep along y swaps the two, so that stages always see 1 as "along the line",
/// and a wall negates component 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct State(pub [f64; 6]);

impl State {
    pub const ZERO: Self = Self([0.0; 6]);

    /// The given leading components, then zeros.
    #[inline]
    pub fn new<const N: usize>(leading: [f64; N]) -> Self {
        Self::from_fn(|k| if k < N { leading[k] } else { 0.0 })
    }

    #[inline(always)]
    pub fn from_fn(mut at: impl FnMut(usize) -> f64) -> Self {
        Self([at(0), at(1), at(2), at(3), at(4), at(5)])
    }

    /// The same state with the roles of x and y exchanged.
    #[inline]
    pub fn swapped(mut self) -> Self {
        self.0.swap(1, 2);
        self
    }

    /// The image of the state in a wall across the line.
    #[inline]
    pub fn mirrored(mut self) -> Self {
        self.0[1] = -self.0[1];
        self
    }
}

impl Index<usize> for State {
    type Output = f64;
    #[inline]
    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

impl IndexMut<usize> for State {
    #[inline]
    fn index_mut(&mut self, k: usize) -> &mut f64 {
        &mut self.0[k]
    }
}

impl Add for State {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|k| self[k] + other[k])
    }
}

impl Sub for State {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|k| self[k] - other[k])
    }
}

impl Neg for State {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::from_fn(|k| -self[k])
    }
}

impl Mul<State> for f64 {
    type Output = State;
    #[inline]
    fn mul(self, state: State) -> State {
        State::from_fn(|k| self * state[k])
    }
}

impl Div<f64> for State {
    type Output = Self;
    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self::from_fn(|k| self[k] / divisor)
    }
}

impl AddAssign for State {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for State {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// What a cell carries beside its state and never changes: an area, a bottom or a stiffness.
///
/// For the Euler equations `lower` and `upper` are the face areas over the cell's mean area, and
/// `centre` is that mean. A wall's ghost cell has `lower` and `upper` exchanged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fixed {
    /// The value at the face toward lower coordinates.
    pub lower: f64,
    /// The value at the face toward higher coordinates.
    pub upper: f64,
    /// The cell's own value.
    pub centre: f64,
}

impl Fixed {
    /// What cells have when the case gives no fixed data.
    pub const UNIT: Self = Self { lower: 1.0, upper: 1.0, centre: 1.0 };
}
