//! What a case says about the sides of the domain.

use super::rule::Rule;
use crate::expression::Expression;

/// The condition on a stretch of one side. Expressions are of `x`, `y` and `t`, in that order.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub rule: Rule,
    /// What becomes [`Ghost::given`](crate::physics::Ghost::given).
    pub state: Option<GivenState>,
    /// What becomes [`Ghost::numbers`](crate::physics::Ghost::numbers): at most four, each evaluated
    /// at the middle of the face.
    pub numbers: Vec<Number>,
}

#[derive(Clone, Debug)]
pub(crate) enum GivenState {
    /// The initial state of the cell at the edge.
    Initial,
    /// A formula for each of the model's variables, evaluated at the centre of each ghost cell.
    Formulas(Vec<Expression>),
}

#[derive(Clone, Debug)]
pub(crate) struct Number {
    /// Its key in the case.
    pub key: &'static str,
    /// If it must be positive, what a message calls it.
    pub positive: Option<&'static str>,
    pub formula: Expression,
}

/// A condition, and where on its side it holds.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Non-zero at the middle of each boundary face that the part covers. It may not use `t`.
    pub region: Option<Expression>,
    pub condition: Condition,
}

/// One side. Later parts are painted over earlier ones, and what none covers is an outflow.
pub(crate) type Boundary = Vec<Part>;

impl Condition {
    /// One that needs no data.
    pub const fn plain(rule: Rule) -> Self {
        Self { rule, state: None, numbers: Vec::new() }
    }

    /// Those of the given state, if it has any.
    pub fn formulas(&self) -> &[Expression] {
        match &self.state {
            Some(GivenState::Formulas(formulas)) => formulas,
            Some(GivenState::Initial) | None => &[],
        }
    }

    pub fn keeps_initial_state(&self) -> bool {
        matches!(self.state, Some(GivenState::Initial))
    }

    /// Whether its faces keep something from step to step.
    pub fn remembers(&self) -> bool {
        matches!(self.rule, Rule::Open(rule) if rule.remember.is_some())
    }

    /// The formulas of its state and numbers that depend on the time.
    pub fn timed_formulas(&self) -> impl Iterator<Item = &Expression> {
        let numbers = self.numbers.iter().map(|number| &number.formula);
        self.formulas().iter().chain(numbers).filter(|formula| formula.uses(2))
    }

    /// Whether its data must be evaluated again in every step.
    pub fn is_timed(&self) -> bool {
        self.timed_formulas().next().is_some()
    }
}

impl Number {
    /// Its value at (x, y, t), or why that will not do.
    pub fn evaluate(&self, at: &[f64; 3]) -> Result<f64, String> {
        match (self.formula.evaluate(at), self.positive) {
            (value, _) if !value.is_finite() => Err(format!("`{}` comes out as {value}", self.key)),
            (value, Some(what)) if value <= 0.0 => {
                Err(format!("{what} must be positive, but it is {value}"))
            }
            (value, _) => Ok(value),
        }
    }
}
