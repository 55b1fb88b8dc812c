//! The unit of mass that the shaders of a gas work in.
//!
//! A card may turn (a / b) / c into a / (b c), and flush tiny results to zero. No order of operations
//! then keeps the square of a density of 10⁻²⁴ within f32. But the equations keep their form when
//! every density and pressure is divided by one number, and a power of two changes no digit. States
//! are stored in the case's units, and divided as they are read.

/// Sizes up to 2 to this power, either way, are left alone, which spares the multiplications.
const ORDINARY_EXPONENT: f64 = 16.0;

/// The unit and its reciprocal must both be normal numbers in f32.
const LARGEST_EXPONENT: f64 = 120.0;

/// A power of two near `size`, or 1 if that is ordinary or unknown.
pub(crate) fn mass_unit(size: f64) -> f64 {
    let exponent = size.log2().round();
    if !exponent.is_finite() || exponent.abs() <= ORDINARY_EXPONENT {
        return 1.0;
    }
    2f64.powi(exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) as i32)
}

#[cfg(test)]
mod tests {
    use super::mass_unit;

    #[test]
    fn only_an_extreme_size_changes_the_unit() {
        for ordinary in [1.0, 550.0, 1e-4, 0.0, f64::INFINITY, f64::NAN] {
            assert_eq!(mass_unit(ordinary), 1.0, "{ordinary}");
        }
        assert_eq!(mass_unit(1e-24), 2f64.powi(-80));
        assert_eq!(mass_unit(1e300), 2f64.powi(120));
    }
}
