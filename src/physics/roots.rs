//! The root of a function of one variable, for the exact solutions on the host.

/// The root of `f` between `a` and `b`, to round-off; `None` unless `f` changes sign there.
///
/// Regula falsi with Anderson and Björck's weights, and a halving whenever that makes slow
/// progress. `f` may be infinite, but not NaN.
pub(crate) fn find_root(mut f: impl FnMut(f64) -> f64, mut a: f64, mut b: f64) -> Option<f64> {
    let (mut fa, mut fb) = (f(a), f(b));
    if fa == 0.0 {
        return Some(a);
    }
    if fa.is_nan() || fb.is_nan() || (fb != 0.0 && (fa > 0.0) == (fb > 0.0)) {
        return None;
    }
    let mut checkpoint = f64::INFINITY;
    for step in 0.. {
        let width = (b - a).abs();
        let resolution = 2.0 * f64::EPSILON * b.abs() + f64::MIN_POSITIVE;
        if fb == 0.0 || width <= 2.0 * resolution {
            break;
        }
        let fraction = fb / (fb - fa);
        let slow = step % 4 == 0 && width > 0.5 * std::mem::replace(&mut checkpoint, width);
        let fraction = if slow || !(fraction > 0.0 && fraction < 1.0) { 0.5 } else { fraction };
        let x = b + (a - b) * fraction.max(resolution / width);
        let fx = f(x);
        if fx.is_nan() {
            return None;
        }
        if (fx > 0.0) == (fb > 0.0) {
            let weight = 1.0 - fx / fb;
            fa *= if weight > 0.0 { weight } else { 0.5 };
        } else {
            (a, fa) = (b, fb);
        }
        (b, fb) = (x, fx);
    }
    Some(b)
}

#[cfg(test)]
mod tests {
    use super::find_root;

    #[test]
    fn finds_smooth_flat_and_walled_roots() {
        let root = find_root(|x| x * x - 2.0, 0.0, 1e6).unwrap();
        assert!((root - 2f64.sqrt()).abs() < 2e-15);
        assert!((find_root(|x| (x - 1.0).powi(5), -3.0, 2.0).unwrap() - 1.0).abs() < 2e-15);
        let walled = |x: f64| if x < 1.0 { x - 0.9 } else { f64::INFINITY };
        assert!((find_root(walled, 0.0, 50.0).unwrap() - 0.9).abs() < 2e-15);
        assert_eq!(find_root(|x| x * x + 1.0, -1.0, 1.0), None);
    }
}
