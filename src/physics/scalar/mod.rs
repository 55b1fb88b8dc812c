//! A scalar conservation law whose flux the user types. Twin: `physics/scalar/mod.wgsl`.
//!
//! ```text
//! u_t + f(u)_x + g(u)_y = 0
//! ```
//!
//! The fluxes need not be convex.

mod entropy;
mod scheme;
mod speeds;
#[cfg(test)]
mod tests;

pub(crate) use scheme::ScalarScheme;

use super::{Dimension, Field, Fixed, Model, Pattern, RiemannSolution, State, Trial, Unphysical};
use crate::expression::Expression;
use entropy::EntropySolution;

/// The flux along one direction.
#[derive(Clone, Debug)]
pub(crate) struct Flux {
    value: Expression,
    derivative: Expression,
}

impl Flux {
    /// From a formula whose only variable is u.
    pub fn new(value: Expression) -> Self {
        Self { derivative: value.derivative(0), value }
    }

    fn at(&self, u: f64) -> f64 {
        self.value.evaluate(&[u])
    }

    /// The speed at which the value `u` travels.
    fn speed(&self, u: f64) -> f64 {
        self.derivative.evaluate(&[u])
    }
}

/// The law: one flux per direction of the grid.
#[derive(Clone, Debug)]
pub(crate) struct Scalar {
    pub fluxes: Vec<Flux>,
}

impl Scalar {
    fn entropy_solution(&self, left: State, right: State) -> EntropySolution {
        EntropySolution::new(&self.fluxes[0], left[0], right[0])
    }
}

impl Model for Scalar {
    fn fields(&self) -> Vec<Field> {
        vec![Field::new("u", "", "u", Dimension::Other)]
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let u = values[0];
        if self.fluxes.iter().all(|flux| flux.at(u).is_finite()) {
            return Ok(values);
        }
        Err(Unphysical { variable: "u", reason: format!("the flux has no value at u = {u}") })
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        state
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        vec![("mass", 0)]
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let solution = self.entropy_solution(left.0, right.0);
        Some(Box::new(move |ray| State::new([solution.sample(ray)])))
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        Ok(self.entropy_solution(left.0, right.0).pattern())
    }

    fn solvers(&self) -> Vec<&'static str> {
        vec!["exact"]
    }

    fn trial(&self, _solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let solution = self.entropy_solution(left.0, right.0);
        let flux = State::new([self.fluxes[0].at(solution.sample(0.0))]);
        Some(Trial { flux, star: solution.pattern().states.first().copied(), iterations: 0 })
    }
}
