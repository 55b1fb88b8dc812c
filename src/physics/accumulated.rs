//! Fields that each cell accumulates from its pressure, at the end of every step.
//! Twin: `physics/accumulated.wgsl`.
//!
//! To add one, give it an entry in [`ALL`]. A new [`Accumulation`] also needs a line in the twin.

use fearless_simd::Simd;

use super::{Dimension, Field, Shaders};
use crate::simd::{Lanes, Real};

/// How a value takes in the pressure p of one step. p₀ is the cell's initial pressure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Accumulation {
    /// p₀ itself.
    Initial,
    /// The largest p.
    Maximum,
    /// The integral of max(p − p₀, 0) over time.
    PositiveIntegral,
}

/// Each field, with a group: a case that asks for one field of a group gets them all. Checkpoints
/// store them in this order, so a new field comes last, in a new group.
const ALL: &[(Field, Accumulation, u8)] = &[
    (
        Field::new("peak_pressure", "Peak pressure", "p", Dimension::Pressure),
        Accumulation::Maximum,
        0,
    ),
    (Field::new("impulse", "Impulse", "I", Dimension::Impulse), Accumulation::PositiveIntegral, 0),
];

// A device keeps them, with p₀, in one vector of four.
const _: () = assert!(ALL.len() < 4);

impl Accumulation {
    pub fn start(self, p: f64) -> f64 {
        match self {
            Self::Initial | Self::Maximum => p,
            Self::PositiveIntegral => 0.0,
        }
    }

    #[inline]
    pub fn accumulate(self, value: f64, p: f64, initial: f64, dt: f64) -> f64 {
        match self {
            Self::Initial => value,
            Self::Maximum => value.max(p),
            Self::PositiveIntegral => value + (p - initial).max(0.0) * dt,
        }
    }

    /// As [`Self::accumulate`], for a vector of cells.
    #[inline(always)]
    pub fn accumulate_lanes<S: Simd, T: Real>(
        self,
        [value, p, initial]: [Lanes<S, T>; 3],
        dt: f64,
    ) -> Lanes<S, T> {
        match self {
            Self::Initial => value,
            Self::Maximum => value.max(p),
            Self::PositiveIntegral => value + (p - initial).max(p.all(0.0)) * dt,
        }
    }
}

/// The fields that a run accumulates, as a set of groups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Accumulated(u8);

impl Accumulated {
    pub const EVERY: Self = Self(u8::MAX);

    /// The groups of the fields that are wanted.
    pub fn new(wanted: impl Fn(&str) -> bool) -> Self {
        Self(
            ALL.iter()
                .filter(|entry| wanted(entry.0.name))
                .fold(0, |set, entry| set | 1 << entry.2),
        )
    }

    #[inline]
    fn entries(self) -> impl Iterator<Item = &'static (Field, Accumulation, u8)> {
        ALL.iter().filter(move |entry| self.0 & 1 << entry.2 != 0)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn fields(self) -> impl Iterator<Item = Field> {
        self.entries().map(|entry| entry.0)
    }

    /// One for each number that a cell stores: the fields, and then p₀.
    #[inline]
    pub fn accumulations(self) -> impl Iterator<Item = Accumulation> {
        let initial = (!self.is_empty()).then_some(Accumulation::Initial);
        self.entries().map(|entry| entry.1).chain(initial)
    }

    /// How many numbers a cell stores.
    #[inline]
    pub fn len(self) -> usize {
        self.accumulations().count()
    }

    pub fn add_to(self, shaders: &mut Shaders) {
        let codes = self.accumulations().zip(0..).map(|(one, k)| (one as u32) << (8 * k));
        shaders.files.push("physics/accumulated.wgsl");
        shaders.counts.extend([
            ("ACCUMULATED", self.len() as u32),
            ("ACCUMULATIONS", codes.sum()),
            ("MAXIMUM", Accumulation::Maximum as u32),
            ("POSITIVE_INTEGRAL", Accumulation::PositiveIntegral as u32),
        ]);
    }
}
