//! What a case says about the sides of the domain.

use crate::expression::Expression;

/// The condition on a stretch of one side. Expressions are of `x`, `y` and `t`, in that order.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// A slip wall, or the axis.
    Wall,
    /// Ghost cells copy the cell at the edge.
    Outflow,
    /// Always on both ends of a direction, and over the whole of each.
    Periodic,
    /// Ghost cells hold the initial state of the cell at the edge.
    Held,
    /// Ghost cells take these values, one for each of the model's variables, at their centres.
    Inflow(Vec<Expression>),
    /// As `Outflow`, with this pressure.
    Pressure(Expression),
}

/// A condition, and where on its side it holds.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Non-zero at the middle of each boundary face that the part covers. It may not use `t`.
    pub place: Option<Expression>,
    pub condition: Condition,
}

/// One side. Later parts are painted over earlier ones, and what none covers is `Outflow`.
pub(crate) type Boundary = Vec<Part>;
