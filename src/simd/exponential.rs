//! Exponentials and logarithms of vectors, good to a few units in the last place.
//! Twin: `maths/double.wgsl`.

use std::f64::consts::{LOG2_E, SQRT_2};

use fearless_simd::Simd;

use super::Real;
use super::lanes::Lanes;

/// ln 2 in two parts, the first short enough that its multiples are exact in f32.
const LN2: [f64; 2] = [0.693_359_375, -2.121_944_400_546_905_8e-4];

/// 1/n!
const EXP_SERIES: [f64; 15] = {
    let (mut terms, mut n) = ([1.0; 15], 1);
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// 2/(2n + 1)
const LOG_SERIES: [f64; 10] = {
    let (mut terms, mut n) = ([0.0; 10], 0);
    while n < terms.len() {
        terms[n] = 2.0 / (2 * n + 1) as f64;
        n += 1;
    }
    terms
};

impl<S: Simd, T: Real> Lanes<S, T> {
    /// The polynomial of an even number of terms, as two chains that the processor runs together.
    #[inline(always)]
    fn series(self, terms: &[f64]) -> Self {
        let (square, last) = (self * self, terms.len() - 2);
        let (mut even, mut odd) = (self.all(terms[last]), self.all(terms[last + 1]));
        for pair in (0..last / 2).rev() {
            even = even.mul_add(square, self.all(terms[2 * pair]));
            odd = odd.mul_add(square, self.all(terms[2 * pair + 1]));
        }
        odd.mul_add(self, even)
    }

    /// r and 2ⁿ such that this is r + n ln 2, once it is held where 2ⁿ is a normal number.
    #[inline(always)]
    fn reduced(self) -> (Self, Self) {
        let bounded = self.within(self.all(if size_of::<T>() == 4 { 87.0 } else { 708.0 }));
        let doublings = (bounded * LOG2_E).nearest_whole();
        let head = doublings.mul_add(self.all(-LN2[0]), bounded);
        (doublings.mul_add(self.all(-LN2[1]), head), doublings.power_of_two())
    }

    /// The argument is held where the result is a normal number.
    #[inline(always)]
    pub fn exp(self) -> Self {
        let (rest, scale) = self.reduced();
        rest.series(&EXP_SERIES[..if size_of::<T>() == 4 { 8 } else { 14 }]) * scale
    }

    /// eˣ − 1, which keeps its digits near 0.
    #[inline(always)]
    pub fn exp_m1(self) -> Self {
        let (rest, scale) = self.reduced();
        let sum = rest.series(&EXP_SERIES[1..=if size_of::<T>() == 4 { 8 } else { 14 }]);
        sum.mul_add(rest * scale, scale - 1.0)
    }

    /// Of positive, normal numbers.
    #[inline(always)]
    pub fn ln(self) -> Self {
        let doublings = (self * SQRT_2).binary_exponent();
        let mantissa = self * (-doublings).power_of_two();
        let s = (mantissa - 1.0) / (mantissa + 1.0);
        let sum = (s * s).series(&LOG_SERIES[..if size_of::<T>() == 4 { 6 } else { 10 }]);
        doublings.mul_add(self.all(LN2[0]), s.mul_add(sum, doublings * LN2[1]))
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;

    /// The largest relative errors of `exp`, `ln` and `exp_m1`, in units of `epsilon`.
    fn errors<S: Simd, T: Real>(simd: S, reach: f64, epsilon: f64) -> [f64; 3] {
        let mut worst = [0.0f64; 3];
        for k in -4000..=4000 {
            let x: f64 = T::rounded(reach * (f64::from(k) / 4000.0).powi(3)).into();
            let y: f64 = T::rounded(x.exp()).into();
            let [exp, ln] = [Lanes::<S, T>::splat(simd, x).exp(), Lanes::splat(simd, y).ln()];
            worst[0] = worst[0].max((exp.largest() / x.exp() - 1.0).abs());
            worst[1] = worst[1].max((ln.largest() - y.ln()).abs() / y.ln().abs().max(1e-30));
            let less = Lanes::<S, T>::splat(simd, x).exp_m1().largest();
            worst[2] = worst[2].max((less - x.exp_m1()).abs() / x.exp_m1().abs().max(1e-30));
        }
        worst.map(|error| error / epsilon)
    }

    #[test]
    fn they_agree_with_the_standard_library() {
        for (name, level) in crate::simd::instruction_sets() {
            let worst = dispatch!(level, simd => [
                errors::<_, f32>(simd, 85.0, f32::EPSILON.into()),
                errors::<_, f64>(simd, 700.0, f64::EPSILON),
            ]);
            assert!(worst.as_flattened().iter().all(|&error| error < 3.0), "{name}: {worst:?}");
        }
    }
}
