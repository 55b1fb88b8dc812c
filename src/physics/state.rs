//! The numbers that are stored for one cell. Twin: `physics/state.wgsl`.

use std::ops::{Index, IndexMut};

/// Gives a type with a method `zip` the arithmetic of a vector.
macro_rules! vector_arithmetic {
    ($type:ty) => {
        vector_arithmetic!($type, Add add AddAssign add_assign +);
        vector_arithmetic!($type, Sub sub SubAssign sub_assign -);

        impl std::ops::Neg for $type {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                self.zip(self, |a, _| -a)
            }
        }

        impl std::ops::Mul<$type> for f64 {
            type Output = $type;
            #[inline(always)]
            fn mul(self, vector: $type) -> $type {
                vector.zip(vector, |a, _| self * a)
            }
        }

        impl std::ops::Div<f64> for $type {
            type Output = Self;
            #[inline(always)]
            fn div(self, divisor: f64) -> Self {
                self.zip(self, |a, _| a / divisor)
            }
        }
    };
    ($type:ty, $trait:ident $method:ident $assign_trait:ident $assign:ident $operator:tt) => {
        impl std::ops::$trait for $type {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, |a, b| a $operator b)
            }
        }

        impl std::ops::$assign_trait for $type {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = *self $operator other;
            }
        }
    };
}

pub(super) use vector_arithmetic;

/// The variables of a cell, a slope or a flux, as the backends store and move them. A model gives
/// them names, as [`Conserved`](super::euler::Conserved) does. Unused components are zero.
///
/// Every model puts the momentum (or velocity) along x in component 1 and that along y in
/// component 2. A sweep along y swaps the two, so that stages always see 1 as "along the line",
/// and a wall negates component 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub(crate) struct State(pub [f64; State::LEN]);

vector_arithmetic!(State);

impl State {
    /// The most components that a model may have: two vectors on a device.
    pub const LEN: usize = 8;
    pub const ZERO: Self = Self([0.0; Self::LEN]);
    pub const NAN: Self = Self([f64::NAN; Self::LEN]);

    /// Kahan's sum, whose rounding does not grow with the number of terms.
    pub fn compensated_sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let add = |(sum, lost): (Self, Self), term: Self| {
            let next = sum + (term - lost);
            (next, (next - sum) - (term - lost))
        };
        terms.into_iter().fold((Self::ZERO, Self::ZERO), add).0
    }

    /// The given leading components, then zeros.
    #[inline]
    pub fn new<const N: usize>(leading: [f64; N]) -> Self {
        Self::from_fn(|k| if k < N { leading[k] } else { 0.0 })
    }

    #[inline(always)]
    pub fn from_fn(mut at: impl FnMut(usize) -> f64) -> Self {
        Self([at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)])
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self::from_fn(|k| combine(self[k], other[k]))
    }

    /// The same state with the roles of x and y exchanged.
    #[inline]
    pub fn swapped(mut self) -> Self {
        self.0.swap(1, 2);
        self
    }

    /// A stored state as a sweep along `axis` sees it, or the reverse.
    #[inline]
    pub fn rotated(self, axis: usize) -> Self {
        if axis == 0 { self } else { self.swapped() }
    }

    /// The image of the state in a wall across the line.
    #[inline]
    pub fn mirrored(mut self) -> Self {
        self.0[1] = -self.0[1];
        self
    }
}

/// Takes a shorter list too, as checkpoints of version 1 have six components.
impl<'de> serde::Deserialize<'de> for State {
    fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        if !source.is_human_readable() {
            return serde::Deserialize::deserialize(source).map(Self);
        }
        let given: Vec<f64> = serde::Deserialize::deserialize(source)?;
        if given.len() > Self::LEN {
            return Err(serde::de::Error::invalid_length(given.len(), &"at most 8 components"));
        }
        Ok(Self::from_fn(|k| given.get(k).copied().unwrap_or(0.0)))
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
