//! How a model describes the solution of a Riemann problem to the `riemann` command.

use super::State;

/// One wave of the solution of a Riemann problem.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Wave {
    /// `shock`, `rarefaction`, `contact`, `vacuum`, or a kind of the model's own.
    pub kind: &'static str,
    /// The speeds of its left and right edges, which are equal for a jump.
    pub speeds: [f64; 2],
}

impl Wave {
    pub(crate) fn jump(kind: &'static str, speed: f64) -> Self {
        Self { kind, speeds: [speed; 2] }
    }

    /// A rarefaction between two speeds, given in either order.
    pub(crate) fn fan(a: f64, b: f64) -> Self {
        Self { kind: "rarefaction", speeds: [a.min(b), a.max(b)] }
    }

    /// A shock, or else a rarefaction, between the speeds of its `head` and its `tail`.
    pub(crate) fn shock_or_fan(shock: bool, head: f64, tail: f64) -> Self {
        if shock { Self::jump("shock", head) } else { Self::fan(head, tail) }
    }
}

/// The waves from left to right, and the model's values between each wave and the next.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub waves: Vec<Wave>,
    pub states: Vec<State>,
}

impl Pattern {
    /// The same waves, with the states in other variables.
    pub fn map(self, convert: impl Fn(State) -> State) -> Self {
        Self { states: self.states.into_iter().map(convert).collect(), ..self }
    }
}

/// What one solver makes of a Riemann problem.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial {
    /// The flux through x = 0, on its left side if there are two.
    pub flux: State,
    /// Its estimate of the first of [`Pattern::states`], if it returns one.
    pub star: Option<State>,
    /// Zero for a formula.
    pub iterations: u32,
}
