//! Slope limiters. Twin: `physics/limiter.wgsl`.

use super::Shaders;

/// How a slope is made from the differences to a cell's two neighbours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limiter {
    /// The least of the central difference and `alpha` times each one-sided one.
    /// `alpha` = 1 is minmod and 2 is the monotonised central limiter.
    Minmod {
        alpha: f64,
    },
    /// The harmonic mean.
    VanLeer,
    Superbee,
    /// No slope: first order.
    Flat,
}

/// The argument of least size if all have one sign, else zero.
pub(crate) fn minmod(a: f64, b: f64, c: f64) -> f64 {
    a.min(b).min(c).max(0.0) + a.max(b).max(c).min(0.0)
}

impl Limiter {
    /// The change across a cell, from the changes `behind` and `ahead` of it.
    pub fn slope(self, behind: f64, ahead: f64) -> f64 {
        self.limit(behind, 0.5 * (behind + ahead), ahead)
    }

    /// As [`Limiter::slope`], with `middle` in place of the central difference.
    pub fn limit(self, behind: f64, middle: f64, ahead: f64) -> f64 {
        match self {
            Self::Minmod { alpha } => minmod(alpha * behind, middle, alpha * ahead),
            Self::VanLeer => {
                let least = minmod(behind, ahead, ahead);
                let most = behind.abs().max(ahead.abs());
                if least == 0.0 { 0.0 } else { 2.0 * least * (most / (most + least.abs())) }
            }
            Self::Superbee => {
                let most = if behind.abs() > ahead.abs() { behind } else { ahead };
                minmod(2.0 * behind, most, 2.0 * ahead)
            }
            Self::Flat => 0.0,
        }
    }

    /// The kind and `alpha`, as `limit_with` takes them in WGSL.
    pub fn code(self) -> (u32, f64) {
        match self {
            Self::Minmod { alpha } => (0, alpha),
            Self::VanLeer => (1, 2.0),
            Self::Superbee => (2, 2.0),
            Self::Flat => (3, 0.0),
        }
    }

    /// Makes this the limiter of WGSL's `limited_slope` and `limit`.
    pub fn add_to(self, shaders: &mut Shaders) {
        let (kind, alpha) = self.code();
        shaders.files.push("physics/limiter.wgsl");
        shaders.counts.push(("LIMITER", kind));
        shaders.reals.push(("ALPHA", alpha));
    }
}
