//! The choices that a case can make about the scheme.

use super::Solver;
use crate::physics::Limiter;

/// How the state at a strong face is advanced to the middle of the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// With the exact time derivative of the generalized Riemann problem.
    Grp,
    /// With the derivative of the equations linearised about the Riemann solution.
    GrpAcoustic,
    /// Not at all, and without slopes: first order.
    Godunov,
    /// Each cell advances its own face values before the Riemann problem is solved.
    MusclHancock,
}

/// A scheme for the Euler equations. [`Default`] is the one that runs when a case is silent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub method: Method,
    /// The solver on strong faces.
    pub solver: Solver,
    pub limiter: Limiter,
    /// Whether the limiter acts on wave strengths or on ρ, u and p.
    pub characteristic: bool,
    /// Whether slopes are kept from step to step. Only with a GRP method and `threshold` 0.
    pub evolved: bool,
    /// The relative pressure jump from which a face is strong. 0 makes every face strong.
    pub threshold: f64,
    /// Whether odd-even ripples and the noise behind slow shocks are damped.
    pub damping: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Grp,
            solver: Solver::Exact,
            limiter: Limiter::Minmod { alpha: 2.0 },
            characteristic: true,
            evolved: false,
            threshold: 0.1,
            damping: true,
        }
    }
}

impl Settings {
    /// The scheme as Ben-Artzi and Falcovitz print it: the defaults for `slopes: "evolved"`.
    pub fn as_printed() -> Self {
        Self {
            method: Method::Grp,
            solver: Solver::Exact,
            limiter: Limiter::Minmod { alpha: 1.5 },
            characteristic: false,
            evolved: true,
            threshold: 0.0,
            damping: false,
        }
    }
}
