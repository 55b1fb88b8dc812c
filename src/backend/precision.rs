//! The two kinds of number that states are stored in.

/// The floating-point type of a run's stored state.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum Precision {
    /// About 7 digits: fast, and enough below Mach 100.
    F32,
    /// About 16 digits.
    F64,
}

impl Precision {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::F32 { "f32" } else { "f64" }
    }

    pub(crate) fn bytes(self) -> usize {
        if self == Self::F32 { 4 } else { 8 }
    }

    pub(crate) fn epsilon(self) -> f64 {
        if self == Self::F32 { f32::EPSILON.into() } else { f64::EPSILON }
    }

    /// The value as it would be stored.
    pub(crate) fn round(self, value: f64) -> f64 {
        if self == Self::F32 { f64::from(value as f32) } else { value }
    }
}
