//! Writes a formula as a WGSL function. None of the user's own text reaches the shader.

use super::{Binary, Expression, Step, Unary};

impl Expression {
    /// A WGSL function `name` that takes one `real` per variable and returns a `real`.
    pub fn to_wgsl(&self, name: &str) -> String {
        let parameters: Vec<_> = (0..self.arity).map(|k| format!("given{k}: real")).collect();
        let mut text = format!("fn {name}({}) -> real {{\n", parameters.join(", "));
        for (place, &step) in self.steps.iter().enumerate() {
            let value = match step {
                Step::Constant(bits) => number(f64::from_bits(bits), place, &mut text),
                Step::Variable(k) => format!("given{k}"),
                Step::Unary(operation, a) => unary(operation, &format!("s{a}")),
                Step::Binary(operation, a, b) => {
                    binary(operation, &format!("s{a}"), &format!("s{b}"))
                }
                Step::If(condition, a, b) => format!("select(s{b}, s{a}, (s{condition} != 0.0))"),
            };
            text += &format!("    let s{place}: real = {value};\n");
        }
        text + &format!("    return s{};\n}}\n", self.steps.len() - 1)
    }
}

/// A literal past the range of f32 would not compile, so such a number is built as the shader runs.
fn number(value: f64, place: usize, text: &mut String) -> String {
    if value.abs() <= f64::from(f32::MAX) {
        return format!("{value:e}");
    }
    let size = value.abs().min(f64::MAX);
    let exponent = size.log2().floor().min(1023.0) as i32;
    *text += &format!("    var exponent{place} = {exponent};\n");
    format!("ldexp(real({:e}), exponent{place})", (size / 2f64.powi(exponent)).copysign(value))
}

/// Only `exp`, `log`, `pow`, `sin`, `cos` and `atan` exist in both precisions; the rest is made
/// of them.
fn unary(operation: Unary, a: &str) -> String {
    match operation {
        Unary::Negate => format!("-{a}"),
        Unary::Square => format!("{a} * {a}"),
        Unary::Abs => format!("abs({a})"),
        Unary::Sign => {
            format!("{} - {}", truth(&format!("{a} > 0.0")), truth(&format!("{a} < 0.0")))
        }
        Unary::Floor => format!("floor({a})"),
        Unary::Sqrt => format!("sqrt({a})"),
        Unary::Cbrt => {
            let root = format!("real_pow({}, 1.0 / 3.0)", safe_size(a));
            format!("({}) * {root}", unary(Unary::Sign, a))
        }
        Unary::Exp => format!("real_exp({a})"),
        Unary::Log => format!("real_log({a})"),
        Unary::Sin => format!("real_sin({a})"),
        Unary::Cos => format!("real_cos({a})"),
        Unary::Tan => format!("real_sin({a}) / real_cos({a})"),
        Unary::Asin => format!("2.0 * real_atan({a} / (1.0 + sqrt((1.0 - {a}) * (1.0 + {a}))))"),
        Unary::Acos => format!("{:e} - {}", std::f64::consts::FRAC_PI_2, unary(Unary::Asin, a)),
        Unary::Atan => format!("real_atan({a})"),
        Unary::Sinh => format!("0.5 * (real_exp({a}) - real_exp(-{a}))"),
        Unary::Cosh => format!("0.5 * (real_exp({a}) + real_exp(-{a}))"),
        Unary::Tanh => format!("1.0 - 2.0 / (real_exp(clamp(2.0 * {a}, -80.0, 80.0)) + 1.0)"),
    }
}

fn binary(operation: Binary, a: &str, b: &str) -> String {
    match operation {
        Binary::Add => format!("{a} + {b}"),
        Binary::Subtract => format!("{a} - {b}"),
        Binary::Multiply => format!("{a} * {b}"),
        Binary::Divide => format!("{a} / {b}"),
        // `pow` is undefined for a base that is negative or zero, whatever the exponent.
        Binary::Power => {
            let odd = truth(&format!("({a} < 0.0) && ({b} != 2.0 * floor(0.5 * {b}))"));
            let power = format!("(1.0 - 2.0 * {odd}) * real_pow({}, {b})", safe_size(a));
            format!("select({power}, real(0.0), ({a} == 0.0) && ({b} != 0.0))")
        }
        Binary::Min => format!("min({a}, {b})"),
        Binary::Max => format!("max({a}, {b})"),
        Binary::Atan2 => atan2(a, b),
        Binary::Less => truth(&format!("{a} < {b}")),
        Binary::LessOrEqual => truth(&format!("{a} <= {b}")),
        Binary::Equal => truth(&format!("{a} == {b}")),
        Binary::And => truth(&format!("({a} != 0.0) && ({b} != 0.0)")),
        Binary::Or => truth(&format!("({a} != 0.0) || ({b} != 0.0)")),
    }
}

/// The angle within one octant, then reflected into the others.
fn atan2(y: &str, x: &str) -> String {
    let (pi, half_pi) = (std::f64::consts::PI, std::f64::consts::FRAC_PI_2);
    let longer = safe_size(&format!("max(abs({x}), abs({y}))"));
    let octant = format!("real_atan(min(abs({x}), abs({y})) / {longer})");
    let quadrant =
        format!("abs({half_pi:e} * {} - {octant})", truth(&format!("abs({y}) > abs({x})")));
    let half = format!("abs({pi:e} * {} - {quadrant})", truth(&format!("{x} < 0.0")));
    format!("(1.0 - 2.0 * {}) * {half}", truth(&format!("{y} < 0.0")))
}

/// The size of `a`, or 1 where it is zero.
fn safe_size(a: &str) -> String {
    format!("select(abs({a}), real(1.0), ({a} == 0.0))")
}

fn truth(condition: &str) -> String {
    format!("select(real(0.0), real(1.0), ({condition}))")
}
