//! Isentropic flow in a duct whose area may jump (Cuong and Thanh 2017).
//! Twin: `physics/nozzle/mod.wgsl`.

use super::jump::{Medium, Solution};
use super::{
    Derived, Dimension, Field, Fixed, Model, Pattern, RiemannSolution, State, Trial, Unphysical,
};

/// ```text
/// (a ρ)_t + (a ρ u)_x = 0,    (a ρ u)_t + (a (ρ u² + p))_x = p a_x,    p = κ ρ^γ
/// ```
///
/// with density ρ, velocity u and area a(x). The state is (ρ, ρu) and the values are (ρ, u, p), of
/// which p follows from ρ. Its schemes are those of [`super::jump`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nozzle {
    pub medium: Medium,
}

impl Nozzle {
    pub fn new(kappa: f64, gamma: f64) -> Self {
        Self { medium: Medium::gas(kappa, gamma) }
    }

    fn values_of(self, primitive: State) -> State {
        let [rho, u, ..] = primitive.0;
        State::new([rho, u, self.medium.kappa * rho.powf(self.medium.gamma)])
    }

    fn solve(self, left: (State, Fixed), right: (State, Fixed)) -> Solution {
        Solution::new(self.medium, side(left), side(right))
    }
}

/// The primitive variables and the area.
fn side((values, fixed): (State, Fixed)) -> (State, f64) {
    let u = if values[0] > 0.0 { values[1] } else { 0.0 };
    (State::new([values[0], u]), fixed.centre)
}

impl Model for Nozzle {
    fn fields(&self) -> Vec<Field> {
        vec![Field::DENSITY, Field::VELOCITIES[0], Field::PRESSURE]
    }

    fn conserved(&self, values: State, _: Fixed) -> Result<State, Unphysical> {
        let [rho, u, ..] = values.0;
        if rho < 0.0 {
            let reason = format!("the density must not be negative, but it is {rho}");
            return Err(Unphysical { variable: "rho", reason });
        }
        Ok(State::new([rho, rho * u]))
    }

    fn values(&self, state: State, _: Fixed) -> State {
        let u = if state[0] == 0.0 { 0.0 } else { state[1] / state[0] };
        self.values_of(State::new([state[0], u]))
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        vec![("mass", 0), ("momentum_x", 1)]
    }

    fn has_areas(&self) -> bool {
        true
    }

    fn derived(&self) -> Vec<Derived> {
        let medium = self.medium;
        let stream = move |values, fixed| {
            let (primitive, area) = side((values, fixed));
            medium.stream_of(primitive, area)
        };
        vec![
            Derived::new(Field::MACH, move |values, fixed| {
                let stream = stream(values, fixed);
                if stream.c > 0.0 { stream.u.abs() / stream.c } else { 0.0 }
            }),
            Derived::new(
                Field::new("mass_flow", "Mass flow", "aρu", Dimension::Other),
                move |values, fixed| {
                    let stream = stream(values, fixed);
                    fixed.centre * stream.r * stream.u
                },
            ),
            Derived::new(Field::new("area", "Area", "a", Dimension::Other), |_, fixed| {
                fixed.centre
            }),
        ]
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let (model, solution) = (*self, self.solve(left, right));
        Some(Box::new(move |ray| model.values_of(solution.sample(ray))))
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        Ok(self.solve(left, right).pattern().map(|w| self.values_of(w)))
    }

    fn construction(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<String> {
        Some(self.solve(left, right).construction())
    }

    fn solvers(&self) -> Vec<&'static str> {
        vec!["exact"]
    }

    fn trial(&self, _: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let flux = self.medium.exact_fluxes(side(left), side(right), f64::EPSILON).left;
        Some(Trial { flux, star: None, iterations: 0 })
    }
}
