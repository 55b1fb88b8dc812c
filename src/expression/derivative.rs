//! Symbolic differentiation.

use super::builder::Builder;
use super::{Binary, Expression, Step, Unary};

impl Expression {
    /// The derivative by the variable at this place in the list. Jumps count for nothing, and at
    /// a kink it is the slope of one side, or zero for `abs`.
    pub fn derivative(&self, variable: usize) -> Self {
        let mut builder = Builder::extending(self);
        let mut rates: Vec<usize> = Vec::with_capacity(self.steps.len());
        for (place, &step) in self.steps.iter().enumerate() {
            rates.push(match step {
                Step::Constant(_) => builder.constant(0.0),
                Step::Variable(k) => builder.constant(f64::from(k == variable)),
                Step::Unary(operation, a) => {
                    let slope = builder.slope(operation, a, place);
                    builder.times(slope, rates[a])
                }
                Step::Binary(operation, a, b) => {
                    builder.rate(operation, [a, b], [rates[a], rates[b]], place)
                }
                Step::If(condition, a, b) => builder.choose(condition, rates[a], rates[b]),
            });
        }
        builder.finish(rates[rates.len() - 1], self.arity)
    }
}

impl Builder {
    /// A product that is zero if either factor is the constant zero, even where the other is
    /// infinite. That holds in each branch of `b` too, as on the flat side of `sqrt(max(x, 0))`.
    fn times(&mut self, a: usize, b: usize) -> usize {
        let (zero, step) = (self.constant(0.0), self.step(b));
        let mut product = |a, b| match a == zero || b == zero {
            true => zero,
            false => self.binary(Binary::Multiply, a, b),
        };
        let Step::If(condition, first, second) = step else { return product(a, b) };
        let [first, second] = [first, second].map(|branch| product(a, branch));
        self.choose(condition, first, second)
    }

    fn over(&mut self, numerator: f64, denominator: usize) -> usize {
        let numerator = self.constant(numerator);
        self.binary(Binary::Divide, numerator, denominator)
    }

    /// `1 + a²` or `1 - a²`.
    fn one_and_square(&mut self, operation: Binary, a: usize) -> usize {
        let (one, square) = (self.constant(1.0), self.unary(Unary::Square, a));
        self.binary(operation, one, square)
    }

    /// The slope of `operation` at `a`, where its value is `value`.
    fn slope(&mut self, operation: Unary, a: usize, value: usize) -> usize {
        match operation {
            Unary::Negate => self.constant(-1.0),
            Unary::Square => self.with_number(Binary::Multiply, a, 2.0),
            Unary::Abs => self.unary(Unary::Sign, a),
            Unary::Sign | Unary::Floor => self.constant(0.0),
            Unary::Sqrt => self.over(0.5, value),
            Unary::Cbrt => {
                let square = self.unary(Unary::Square, value);
                self.over(1.0 / 3.0, square)
            }
            Unary::Exp => value,
            Unary::Log => self.over(1.0, a),
            Unary::Sin => self.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                self.unary(Unary::Negate, sine)
            }
            Unary::Tan => self.one_and_square(Binary::Add, value),
            Unary::Asin | Unary::Acos => {
                let rest = self.one_and_square(Binary::Subtract, a);
                let root = self.unary(Unary::Sqrt, rest);
                self.over(if operation == Unary::Asin { 1.0 } else { -1.0 }, root)
            }
            Unary::Atan => {
                let sum = self.one_and_square(Binary::Add, a);
                self.over(1.0, sum)
            }
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            Unary::Tanh => self.one_and_square(Binary::Subtract, value),
        }
    }

    /// The rate of `operation`, whose value is `value`, from its operands and their rates.
    fn rate(
        &mut self,
        operation: Binary,
        [a, b]: [usize; 2],
        [da, db]: [usize; 2],
        value: usize,
    ) -> usize {
        match operation {
            _ if self.known(da) == Some(0.0) && self.known(db) == Some(0.0) => self.constant(0.0),
            Binary::Add | Binary::Subtract => self.binary(operation, da, db),
            Binary::Multiply => {
                let (first, second) = (self.times(da, b), self.times(a, db));
                self.binary(Binary::Add, first, second)
            }
            Binary::Divide => {
                let loss = self.times(value, db);
                let net = self.binary(Binary::Subtract, da, loss);
                self.binary(Binary::Divide, net, b)
            }
            Binary::Power => {
                let less = self.with_number(Binary::Subtract, b, 1.0);
                let (lowered, log) =
                    (self.binary(Binary::Power, a, less), self.unary(Unary::Log, a));
                let (by_base, by_exponent) = (self.times(b, lowered), self.times(value, log));
                let (first, second) = (self.times(by_base, da), self.times(by_exponent, db));
                self.binary(Binary::Add, first, second)
            }
            Binary::Min | Binary::Max => {
                let first_wins = self.binary(Binary::Equal, value, a);
                self.choose(first_wins, da, db)
            }
            Binary::Atan2 => {
                let (first, second) = (self.times(da, b), self.times(a, db));
                let turn = self.binary(Binary::Subtract, first, second);
                let [aa, bb] = [a, b].map(|side| self.unary(Unary::Square, side));
                let radius_sq = self.binary(Binary::Add, aa, bb);
                self.binary(Binary::Divide, turn, radius_sq)
            }
            Binary::Less | Binary::LessOrEqual | Binary::Equal | Binary::And | Binary::Or => {
                self.constant(0.0)
            }
        }
    }
}
