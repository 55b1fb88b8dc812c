//! A sum of f32 values without rounding, so that their order cannot matter.
//! Twin: `publish_amount` in `scheme/reduction.wgsl`.

/// A fixed-point number in two's complement, lowest word first. Its unit is the least f32, 2⁻¹⁴⁹.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ExactSum(pub [u32; Self::WORDS]);

impl ExactSum {
    /// Enough for the 277 bits that f32 spans, and for carries.
    pub const WORDS: usize = 10;

    /// From the sums of the words of several numbers.
    pub fn carried(sums: [u64; Self::WORDS]) -> Self {
        let mut carry = 0;
        Self(sums.map(|sum| {
            let total = sum + carry;
            carry = total >> 32;
            total as u32
        }))
    }

    fn negated(self) -> Self {
        Self::carried(std::array::from_fn(|k| u64::from(!self.0[k]) + u64::from(k == 0)))
    }

    pub fn merge(&mut self, other: &Self) {
        if *other != Self::default() {
            *self = Self::carried(std::array::from_fn(|k| {
                u64::from(self.0[k]) + u64::from(other.0[k])
            }));
        }
    }

    /// A value that is not finite counts as the largest that is.
    pub fn add(&mut self, value: f32) {
        let bits = value.abs().to_bits().min(f32::MAX.to_bits());
        let (exponent, fraction) = (bits >> 23, bits & 0x7f_ffff);
        let (mantissa, position) = (fraction | u32::from(exponent > 0) << 23, exponent.max(1) - 1);
        let mut sums = [0; Self::WORDS];
        sums[position as usize / 32] = u64::from(mantissa) << (position % 32);
        let size = Self::carried(sums);
        self.merge(&if value < 0.0 { size.negated() } else { size });
    }

    pub fn value(self) -> f64 {
        if self.0[Self::WORDS - 1] >> 31 != 0 {
            return -self.negated().value();
        }
        let units =
            self.0.iter().rev().fold(0.0, |sum, &word| sum * 2f64.powi(32) + f64::from(word));
        units * 2f64.powi(-149)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_lost_beside_a_large_value() {
        for small in [1e-42f32, -3.5e-20, 0.1, -7.0] {
            let mut sum = ExactSum::default();
            [3e38, small, -1e38, small, -3e38, 1e38].into_iter().for_each(|value| sum.add(value));
            assert_eq!(sum.value(), 2.0 * f64::from(small));
        }
    }
}
