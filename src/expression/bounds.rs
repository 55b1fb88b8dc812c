//! Interval arithmetic: what a formula can do anywhere in a box.
//!
//! Cell averages use it to find the cells that a jump passes through, however small the feature,
//! without sampling the others.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{Binary, Expression, Step, Unary};

/// A range that holds every value of a quantity, up to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    pub least: f64,
    pub most: f64,
    /// Whether the quantity may jump or have a kink.
    pub rough: bool,
}

impl Bounds {
    const ANY: Self = Self { least: f64::NEG_INFINITY, most: f64::INFINITY, rough: false };

    /// From `a` to `b`, in either order.
    pub fn between(a: f64, b: f64) -> Self {
        Self::around([a, b])
    }

    fn around<const N: usize>(values: [f64; N]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            return Self::ANY;
        }
        let least = values.into_iter().fold(f64::INFINITY, f64::min);
        Self { least, most: values.into_iter().fold(least, f64::max), rough: false }
    }

    /// Whether the quantity is true (not zero) everywhere or nowhere; `None` if that is open.
    pub fn truth(self) -> Option<bool> {
        if self.holds_zero() { self.is_point().then_some(false) } else { Some(true) }
    }

    /// Whether the quantity has one value only.
    pub fn is_point(self) -> bool {
        self.least == self.most
    }

    fn holds_zero(self) -> bool {
        self.least <= 0.0 && self.most >= 0.0
    }

    fn of_truth(truth: Option<bool>) -> Self {
        match truth.map(f64::from) {
            Some(value) => Self::between(value, value),
            None => Self::between(0.0, 1.0).roughened(true),
        }
    }

    fn roughened(self, rough: bool) -> Self {
        Self { rough: (self.rough || rough) && !self.is_point(), ..self }
    }

    fn unary(self, operation: Unary) -> Self {
        let [first, last] = [self.least, self.most].map(|end| operation.apply(end));
        let ends = Self::between(first, last);
        let width = self.most - self.least;
        let bounds = match operation {
            Unary::Square | Unary::Abs | Unary::Cosh if self.holds_zero() => {
                Self::around([first, last, operation.apply(0.0)]).roughened(operation == Unary::Abs)
            }
            Unary::Sign | Unary::Floor => ends.roughened(true),
            // A sine bends away from its chord by no more than this.
            Unary::Sin | Unary::Cos => {
                let sag = width * width / 8.0;
                Self::between((ends.least - sag).max(-1.0), (ends.most + sag).min(1.0))
            }
            Unary::Tan if width > FRAC_PI_2 || first > last => Self::ANY,
            _ => ends,
        };
        bounds.roughened(self.rough)
    }

    fn binary(self, operation: Binary, other: Self) -> Self {
        let (a, b) = (self, other);
        let corners = || {
            let pairs =
                [(a.least, b.least), (a.least, b.most), (a.most, b.least), (a.most, b.most)];
            Self::around(pairs.map(|(a, b)| operation.apply(a, b)))
        };
        let decided =
            |always: bool, never: bool| Self::of_truth((always || never).then_some(always));
        let (below, above) = (a.most < b.least, a.least > b.most);
        let [a_is, b_is] = [a, b].map(Self::truth);
        let bounds = match operation {
            Binary::Divide if b.holds_zero() => Self::ANY,
            Binary::Power if a.least < 0.0 && (a.most >= 0.0 || !b.is_point()) => Self::ANY,
            Binary::Atan2 if a.holds_zero() && b.least <= 0.0 => {
                Self::between(-PI, PI).roughened(true)
            }
            Binary::Min if below => return a,
            Binary::Max if above => return a,
            Binary::Min | Binary::Max if below || above => return b,
            Binary::Min | Binary::Max => corners().roughened(true),
            Binary::Less => decided(below, a.least >= b.most),
            Binary::LessOrEqual => decided(a.most <= b.least, above),
            Binary::Equal => decided(a.is_point() && a == b, below || above),
            Binary::And => decided(
                a_is == Some(true) && b_is == Some(true),
                a_is == Some(false) || b_is == Some(false),
            ),
            Binary::Or => decided(
                a_is == Some(true) || b_is == Some(true),
                a_is == Some(false) && b_is == Some(false),
            ),
            _ => corners(),
        };
        bounds.roughened(a.rough || b.rough)
    }
}

impl Expression {
    /// The bounds of the value, given those of the variables.
    pub fn bounds(&self, variables: &[Bounds]) -> Bounds {
        self.fold(|step, bounds: &[Bounds]| match step {
            Step::Constant(bits) => Bounds::around([f64::from_bits(bits)]),
            Step::Variable(k) => variables[k],
            Step::Unary(operation, a) => bounds[a].unary(operation),
            Step::Binary(operation, a, b) => bounds[a].binary(operation, bounds[b]),
            Step::If(condition, a, b) => match (bounds[condition].truth(), bounds[a], bounds[b]) {
                (Some(true), a, _) => a,
                (Some(false), _, b) => b,
                (None, a, b) => Bounds::around([a.least, a.most, b.least, b.most]).roughened(true),
            },
        })
    }
}
