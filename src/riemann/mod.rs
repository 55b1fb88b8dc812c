//! Exact solutions of Riemann problems, and how each solver of the library fares on them.
//!
//! ```
//! use machstem::riemann::Problem;
//!
//! let sod = Problem::gas("air", &[("rho", 1.0), ("p", 1.0)], &[("rho", 0.125), ("p", 0.1)])?;
//! let solution = sod.solve()?;
//! assert_eq!(solution.variables, ["rho", "u", "p"]);
//! assert_eq!(solution.waves[2].kind, "shock");
//! assert!((solution.sample(0.5)[2] - 0.30313).abs() < 1e-5);
//! # Ok::<(), machstem::Error>(())
//! ```

mod compare;
mod problem;

pub use compare::Comparison;
pub use problem::Problem;
pub(crate) use problem::json_or_name;

use crate::error::{Error, Result};
pub use crate::physics::Wave;
use crate::physics::{RiemannSolution, State};

/// The exact solution of a [`Problem`].
#[derive(serde::Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// The names of the values in each state.
    pub variables: Vec<&'static str>,
    /// From left to right.
    pub waves: Vec<Wave>,
    /// The left state, the state after each wave but the last, and the right state.
    pub states: Vec<Vec<f64>>,
    /// Which construction gave the waves, if the model has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub construction: Option<String>,
    #[serde(skip)]
    on_ray: RiemannSolution,
}

impl Solution {
    /// The values where x/t is `ray`, for a jump at x = 0.
    pub fn sample(&self, ray: f64) -> Vec<f64> {
        (self.on_ray)(ray).0[..self.variables.len()].to_vec()
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut shown = out.debug_struct("Solution");
        shown.field("waves", &self.waves).field("states", &self.states).finish_non_exhaustive()
    }
}

impl Problem {
    /// # Errors
    /// [`Error::Run`] if the model has no solution between these states, with the reason.
    pub fn solve(&self) -> Result<Solution> {
        let (model, [left, right]) = (&self.model, self.sides);
        let pattern = model.pattern(left, right).map_err(Error::Run)?;
        let unsteady =
            || Error::Input("with a source, the solution is not a function of x/t".into());
        let on_ray = model.riemann(left, right).ok_or_else(unsteady)?;
        let variables = model.variables();
        let values = |state: &State| state.0[..variables.len()].to_vec();
        let states: Vec<_> =
            [&[left.0], &pattern.states[..], &[right.0]].concat().iter().map(values).collect();
        let speeds = pattern.waves.iter().flat_map(|wave| &wave.speeds);
        if !states.iter().flatten().chain(speeds).all(|number| number.is_finite()) {
            return Err(Error::Run(
                "the solution is beyond the range of f64; use other units".into(),
            ));
        }
        let construction = model.construction(left, right);
        Ok(Solution { variables, waves: pattern.waves, states, construction, on_ray })
    }
}
