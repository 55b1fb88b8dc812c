//! The functions that formulas may call.

use std::f64::consts::{LN_2, LN_10};

use super::{Binary, Builder, Unary};

/// How a function is made of steps.
#[derive(Clone, Copy)]
pub(super) enum Function {
    Plain(Unary),
    Pair(Binary),
    /// Applied in turn to two or more arguments.
    Chain(Binary),
    Composed(usize, fn(&mut Builder, &[usize]) -> usize),
}

pub(super) const FUNCTIONS: [(&str, Function); 29] = {
    use Function::{Chain, Composed, Pair, Plain};
    [
        ("if", Composed(3, |b, x| b.choose(x[0], x[1], x[2]))),
        ("abs", Plain(Unary::Abs)),
        ("sign", Plain(Unary::Sign)),
        ("min", Chain(Binary::Min)),
        ("max", Chain(Binary::Max)),
        ("clamp", Composed(3, clamp)),
        ("floor", Plain(Unary::Floor)),
        ("ceil", Composed(1, ceil)),
        ("round", Composed(1, round)),
        ("mod", Composed(2, modulo)),
        ("sqrt", Plain(Unary::Sqrt)),
        ("cbrt", Plain(Unary::Cbrt)),
        ("hypot", Composed(2, hypot)),
        ("pow", Pair(Binary::Power)),
        ("exp", Plain(Unary::Exp)),
        ("log", Plain(Unary::Log)),
        ("ln", Plain(Unary::Log)),
        ("log2", Composed(1, |b, x| logarithm(b, x[0], LN_2, f64::log2))),
        ("log10", Composed(1, |b, x| logarithm(b, x[0], LN_10, f64::log10))),
        ("sin", Plain(Unary::Sin)),
        ("cos", Plain(Unary::Cos)),
        ("tan", Plain(Unary::Tan)),
        ("asin", Plain(Unary::Asin)),
        ("acos", Plain(Unary::Acos)),
        ("atan", Plain(Unary::Atan)),
        ("atan2", Pair(Binary::Atan2)),
        ("sinh", Plain(Unary::Sinh)),
        ("cosh", Plain(Unary::Cosh)),
        ("tanh", Plain(Unary::Tanh)),
    ]
};

fn clamp(builder: &mut Builder, x: &[usize]) -> usize {
    let raised = builder.binary(Binary::Max, x[0], x[1]);
    builder.binary(Binary::Min, raised, x[2])
}

fn ceil(builder: &mut Builder, x: &[usize]) -> usize {
    [Unary::Negate, Unary::Floor, Unary::Negate].into_iter().fold(x[0], |a, f| builder.unary(f, a))
}

/// Halves go away from zero.
fn round(builder: &mut Builder, x: &[usize]) -> usize {
    let [size, sign] = [Unary::Abs, Unary::Sign].map(|f| builder.unary(f, x[0]));
    let raised = builder.with_number(Binary::Add, size, 0.5);
    let whole = builder.unary(Unary::Floor, raised);
    builder.binary(Binary::Multiply, sign, whole)
}

/// The remainder has the sign of the divisor, so that a pattern repeats across zero.
fn modulo(builder: &mut Builder, x: &[usize]) -> usize {
    let ratio = builder.binary(Binary::Divide, x[0], x[1]);
    let count = builder.unary(Unary::Floor, ratio);
    let whole = builder.binary(Binary::Multiply, count, x[1]);
    builder.binary(Binary::Subtract, x[0], whole)
}

fn hypot(builder: &mut Builder, x: &[usize]) -> usize {
    let [a, b] = [x[0], x[1]].map(|side| builder.unary(Unary::Square, side));
    let sum = builder.binary(Binary::Add, a, b);
    builder.unary(Unary::Sqrt, sum)
}

/// `exact` serves constants, so that `log10(1000)` is 3 to the bit.
fn logarithm(builder: &mut Builder, a: usize, log_base: f64, exact: fn(f64) -> f64) -> usize {
    if let Some(value) = builder.known(a) {
        return builder.constant(exact(value));
    }
    let natural = builder.unary(Unary::Log, a);
    builder.with_number(Binary::Divide, natural, log_base)
}
