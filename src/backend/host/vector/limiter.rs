//! Slope limiters. Twin: `physics/limiter.rs`.

use fearless_simd::Simd;

use crate::physics::Limiter;
use crate::simd::{Lanes, Real};

/// Half the change across cells, from the changes `behind` and `ahead` of them.
#[inline(always)]
pub(super) fn half_slope<S: Simd, T: Real>(
    limiter: Limiter,
    behind: Lanes<S, T>,
    ahead: Lanes<S, T>,
) -> Lanes<S, T> {
    // One of these is the lesser change, if both have one sign. Otherwise they are zero.
    let zero = behind.all(0.0);
    let (falling, rising) = (behind.max(ahead).min(zero), behind.min(ahead).max(zero));
    match limiter {
        Limiter::Minmod { alpha } => {
            ((behind + ahead) * 0.25).max(falling * (0.5 * alpha)).min(rising * (0.5 * alpha))
        }
        Limiter::VanLeer => {
            let least = falling + rising;
            let most = behind.abs().max(ahead.abs());
            Lanes::choose(zero.below(least.abs()), least * (most / (most + least.abs())), zero)
        }
        Limiter::Superbee => {
            let most = Lanes::choose(ahead.abs().below(behind.abs()), behind, ahead);
            (most * 0.5).max(falling).min(rising)
        }
        Limiter::Flat => zero,
    }
}
