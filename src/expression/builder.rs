//! Collects the steps of a formula, folding constants and sharing repeated parts.

use std::collections::HashMap;

use super::{Binary, Expression, Step, Unary};

/// Whole powers up to this are multiplied out, which is exact for a negative base on any device.
const MOST_FACTORS: f64 = 64.0;

/// A formula under construction. Each method returns the place of the step with its result.
#[derive(Default)]
pub(super) struct Builder {
    steps: Vec<Step>,
    places: HashMap<Step, usize>,
}

impl Builder {
    /// Starts with the steps of `expression`, at their own places.
    pub fn extending(expression: &Expression) -> Self {
        let steps = expression.steps.to_vec();
        Self { places: steps.iter().copied().zip(0..).collect(), steps }
    }

    fn push(&mut self, step: Step) -> usize {
        *self.places.entry(step).or_insert_with(|| {
            self.steps.push(step);
            self.steps.len() - 1
        })
    }

    pub fn step(&self, place: usize) -> Step {
        self.steps[place]
    }

    /// The value at `place`, if it is a constant.
    pub fn known(&self, place: usize) -> Option<f64> {
        match self.steps[place] {
            Step::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: f64) -> usize {
        self.push(Step::Constant(value.to_bits()))
    }

    pub fn variable(&mut self, index: usize) -> usize {
        self.push(Step::Variable(index))
    }

    pub fn unary(&mut self, operation: Unary, a: usize) -> usize {
        match self.known(a) {
            Some(value) => self.constant(operation.apply(value)),
            None => self.push(Step::Unary(operation, a)),
        }
    }

    pub fn binary(&mut self, operation: Binary, a: usize, b: usize) -> usize {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        match (operation, self.known(a), self.known(b)) {
            (_, Some(a), Some(b)) => self.constant(operation.apply(a, b)),
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide, _, Some(1.0)) => a,
            (Add, Some(0.0), _) | (Multiply, Some(1.0), _) => b,
            (Multiply, ..) if a == b => self.unary(Unary::Square, a),
            (Power, _, Some(0.5)) => self.unary(Unary::Sqrt, a),
            (Power, _, Some(n)) if n.fract() == 0.0 && n.abs() <= MOST_FACTORS => {
                self.whole_power(a, n as i32)
            }
            _ => self.push(Step::Binary(operation, a, b)),
        }
    }

    /// `operation` with a number as its second operand.
    pub fn with_number(&mut self, operation: Binary, a: usize, b: f64) -> usize {
        let b = self.constant(b);
        self.binary(operation, a, b)
    }

    pub fn choose(&mut self, condition: usize, a: usize, b: usize) -> usize {
        match self.known(condition) {
            Some(0.0) => b,
            Some(value) if value.is_nan() => condition,
            Some(_) => a,
            None if a == b => a,
            None => self.push(Step::If(condition, a, b)),
        }
    }

    /// Adds a whole formula, whose variables are at these places.
    pub fn insert(&mut self, expression: &Expression, variables: &[usize]) -> usize {
        let mut places = Vec::with_capacity(expression.steps.len());
        for step in expression.steps.iter() {
            places.push(match step.with_operands(|operand| places[operand]) {
                Step::Constant(bits) => self.constant(f64::from_bits(bits)),
                Step::Variable(k) => variables[k],
                Step::Unary(operation, a) => self.unary(operation, a),
                Step::Binary(operation, a, b) => self.binary(operation, a, b),
                Step::If(condition, a, b) => self.choose(condition, a, b),
            });
        }
        places[places.len() - 1]
    }

    fn whole_power(&mut self, base: usize, exponent: i32) -> usize {
        let one = self.constant(1.0);
        if exponent < 0 {
            let power = self.whole_power(base, -exponent);
            return self.binary(Binary::Divide, one, power);
        }
        if exponent == 0 {
            return one;
        }
        let root = self.whole_power(base, exponent / 2);
        let square = self.unary(Unary::Square, root);
        self.binary(Binary::Multiply, square, if exponent % 2 == 1 { base } else { one })
    }

    /// The formula whose value is at `result`, without the steps that it does not need.
    pub fn finish(self, result: usize, arity: usize) -> Expression {
        let mut needed = vec![false; result + 1];
        needed[result] = true;
        for place in (0..=result).rev() {
            if needed[place] {
                self.steps[place].with_operands(|operand| {
                    needed[operand] = true;
                    operand
                });
            }
        }
        let mut moved_to = vec![0; result + 1];
        let mut steps = Vec::new();
        for place in (0..=result).filter(|&place| needed[place]) {
            moved_to[place] = steps.len();
            steps.push(self.steps[place].with_operands(|operand| moved_to[operand]));
        }
        Expression { steps: steps.into(), arity }
    }
}
