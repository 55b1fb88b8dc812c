//! Users' formulas: parsed once, then evaluated on the host or written out as WGSL.

mod bounds;
mod builder;
mod derivative;
mod functions;
mod operations;
mod over_time;
mod parse;
#[cfg(test)]
mod tests;
mod tokens;
mod wgsl;

use std::sync::Arc;

pub(crate) use bounds::Bounds;
use builder::Builder;
use operations::{Binary, Unary, choose};
pub(crate) use parse::{Scope, is_reserved};
pub(crate) use tokens::{Fault, is_name};

/// One step of a formula. Operands are the places of earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    /// The bits of the number, so that equal steps can be found by hashing.
    Constant(u64),
    Variable(usize),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    If(usize, usize, usize),
}

impl Step {
    /// The same step with each operand replaced.
    fn with_operands(self, mut new: impl FnMut(usize) -> usize) -> Self {
        match self {
            Self::Constant(_) | Self::Variable(_) => self,
            Self::Unary(operation, a) => Self::Unary(operation, new(a)),
            Self::Binary(operation, a, b) => Self::Binary(operation, new(a), new(b)),
            Self::If(condition, a, b) => Self::If(new(condition), new(a), new(b)),
        }
    }
}

/// A formula of a fixed list of variables, with the case's constants already filled in.
///
/// It is a flat list of steps, the last of which is the result, so that nothing but the parser
/// recurses and every pass over it takes linear time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Expression {
    steps: Arc<[Step]>,
    /// How many variables were declared.
    arity: usize,
}

impl Expression {
    /// A formula of no variables. [`Expression::with_arity`] gives it some for WGSL.
    pub fn constant(value: f64) -> Self {
        Self { steps: [Step::Constant(value.to_bits())].into(), arity: 0 }
    }

    /// The same formula as a function of `arity` variables, which include all that it uses.
    pub fn with_arity(self, arity: usize) -> Self {
        Self { arity, ..self }
    }

    /// The value, if it depends on no variable.
    pub fn as_constant(&self) -> Option<f64> {
        match *self.steps {
            [Step::Constant(bits)] => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The value, given the variables in the order that they were declared to the parser.
    pub fn evaluate(&self, variables: &[f64]) -> f64 {
        self.fold(|step, values: &[f64]| match step {
            Step::Constant(bits) => f64::from_bits(bits),
            Step::Variable(k) => variables[k],
            Step::Unary(operation, a) => operation.apply(values[a]),
            Step::Binary(operation, a, b) => operation.apply(values[a], values[b]),
            Step::If(condition, a, b) => choose(values[condition], values[a], values[b]),
        })
    }

    /// Whether the variable at this place in the list occurs.
    pub fn uses(&self, variable: usize) -> bool {
        self.steps.contains(&Step::Variable(variable))
    }

    /// This formula with another in place of each of its variables.
    pub fn of(&self, arguments: &[&Self]) -> Self {
        let mut builder = Builder::default();
        let arity = arguments.iter().map(|argument| argument.arity).max().unwrap_or(0);
        let variables: Vec<_> = (0..arity).map(|k| builder.variable(k)).collect();
        let arguments: Vec<_> = arguments.iter().map(|a| builder.insert(a, &variables)).collect();
        let result = builder.insert(self, &arguments);
        builder.finish(result, arity)
    }

    /// A formula that the program itself spells out, such as `"p / (R * T)"`.
    pub fn spelt(text: &'static str, variables: &[&str]) -> Self {
        let scope = Scope { variables, constants: &Default::default() };
        Self::parse(text, scope).expect("the program's own formulas are valid")
    }

    /// Works out each step from the results of those before it, and returns the last.
    fn fold<T: Copy + Default>(&self, next: impl Fn(Step, &[T]) -> T) -> T {
        let run = |results: &mut [T]| {
            for (place, &step) in self.steps.iter().enumerate() {
                results[place] = next(step, results);
            }
            results[self.steps.len() - 1]
        };
        match self.steps.len() {
            1 => next(self.steps[0], &[]),
            ..=16 => run(&mut [T::default(); 16]),
            17..=64 => run(&mut [T::default(); 64]),
            count => run(&mut vec![T::default(); count]),
        }
    }
}
