//! Vectors of the processor's width, for the `cpu` backend.

mod exponential;
mod lanes;

use fearless_simd::{Level, Simd, SimdFloat, SimdFloatElement};

pub(crate) use lanes::{Lanes, Mask};

/// A number type that states are stored in.
pub(crate) trait Real: bytemuck::Pod + SimdFloatElement + Into<f64> + Send + Sync {
    /// As many as an instruction set takes at once.
    type Vector<S: Simd>: SimdFloat<S, Element = Self>;

    fn rounded(value: f64) -> Self;
}

impl Real for f32 {
    type Vector<S: Simd> = S::f32s;

    #[inline(always)]
    fn rounded(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    type Vector<S: Simd> = S::f64s;

    #[inline(always)]
    fn rounded(value: f64) -> Self {
        value
    }
}

/// The instruction sets that this machine can run, the best first.
pub(crate) fn instruction_sets() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let known = [
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("SSE2", Some(Level::baseline())),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let known =
        [(if cfg!(target_arch = "aarch64") { "NEON" } else { "portable vectors" }, Some(best))];
    known.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}
