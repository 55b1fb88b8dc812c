//! The primitive operations of formulas and their values on the host.
//!
//! Truth is 1 and falsehood 0. NaN passes through everything, comparisons included, except where
//! a condition has already decided the result, so that a mistake in a formula is never hidden.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unary {
    Negate,
    Square,
    Abs,
    Sign,
    Floor,
    Sqrt,
    Cbrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Atan2,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
}

impl Unary {
    #[inline]
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::Negate => -a,
            Self::Square => a * a,
            Self::Abs => a.abs(),
            Self::Sign if a == 0.0 => 0.0,
            Self::Sign => a.signum(),
            Self::Floor => a.floor(),
            Self::Sqrt => a.sqrt(),
            Self::Cbrt => a.cbrt(),
            Self::Exp => a.exp(),
            Self::Log => a.ln(),
            Self::Sin => a.sin(),
            Self::Cos => a.cos(),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Sinh => a.sinh(),
            Self::Cosh => a.cosh(),
            Self::Tanh => a.tanh(),
        }
    }
}

impl Binary {
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        let checked = |value: f64| if a.is_nan() || b.is_nan() { f64::NAN } else { value };
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => a.powf(b),
            Self::Min => checked(a.min(b)),
            Self::Max => checked(a.max(b)),
            Self::Atan2 => a.atan2(b),
            Self::Less => checked(f64::from(a < b)),
            Self::LessOrEqual => checked(f64::from(a <= b)),
            Self::Equal => checked(f64::from(a == b)),
            Self::And if a == 0.0 || b == 0.0 => 0.0,
            Self::And => checked(1.0),
            Self::Or if a.abs() > 0.0 || b.abs() > 0.0 => 1.0,
            Self::Or => checked(0.0),
        }
    }
}

/// `if(condition, a, b)`.
#[inline]
pub(super) fn choose(condition: f64, a: f64, b: f64) -> f64 {
    if condition.is_nan() {
        condition
    } else if condition == 0.0 {
        b
    } else {
        a
    }
}
