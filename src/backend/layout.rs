//! The numbers that are kept for each cell, and their order as rows pass to and from a backend.

use crate::physics::{Accumulated, Fixed, Flags, State};

/// A cell's record: its state; a slope for each direction; what it accumulates; its
/// fixed data; its flags. All but the state are there only if the case needs them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub components: usize,
    /// The number of directions, if slopes evolve; otherwise 0.
    pub slopes: usize,
    pub accumulated: Accumulated,
    pub fixed: bool,
    pub flags: bool,
}

impl Layout {
    #[inline]
    pub fn slope_at(&self, axis: usize) -> usize {
        (1 + axis) * self.components
    }

    #[inline]
    pub fn accumulated_at(&self) -> usize {
        self.slope_at(self.slopes)
    }

    /// Also the count of the numbers that a checkpoint must hold: the rest follow from the case.
    #[inline]
    pub fn fixed_at(&self) -> usize {
        self.accumulated_at() + self.accumulated.len()
    }

    /// Also the count of the real numbers.
    #[inline]
    pub fn flags_at(&self) -> usize {
        self.fixed_at() + 3 * usize::from(self.fixed)
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.flags_at() + usize::from(self.flags)
    }

    #[inline]
    pub fn state(&self, record: &[f64]) -> State {
        State::from_fn(|k| if k < self.components { record[k] } else { 0.0 })
    }

    #[inline]
    pub fn fixed(&self, record: &[f64]) -> Fixed {
        match record[self.fixed_at()..] {
            [lower, upper, centre, ..] if self.fixed => Fixed { lower, upper, centre },
            _ => Fixed::UNIT,
        }
    }

    #[inline]
    pub fn is_dry(&self, record: &[f64]) -> bool {
        self.flags && Flags(record[self.flags_at()] as u8).has(Flags::DRY)
    }
}
