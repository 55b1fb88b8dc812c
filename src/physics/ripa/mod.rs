//! The Ripa model: shallow water with a temperature field. Twin: `physics/ripa/mod.wgsl`.
//!
//! Its Godunov and van Leer schemes are those of [`super::jump`].

mod balance;
mod central;
mod indicators;
mod relaxation;
mod semi_implicit;
#[cfg(test)]
mod tests;

pub(crate) use central::{Central, CentralFlux};
pub(crate) use relaxation::{Relaxation, Speeds};
pub(crate) use semi_implicit::SemiImplicit;

use super::jump::{Medium, Solution, Stream};
use super::{
    Derived, Dimension, Field, Fixed, Kept, Model, Pattern, RiemannSolution, State, Trial,
    Unphysical,
};

/// What frames show as θ where there is no water.
const DRY_THETA: f64 = 1.0;

/// ```text
/// h_t + div(h u) = 0,    (h u)_t + div(h u u) + grad p = −g θ h grad z,    (h θ)_t + div(h θ u) = 0
/// ```
///
/// with depth h, velocity u, temperature θ, bottom z and p = g θ h² / 2. With constant θ these are
/// the shallow-water equations under gravity g θ. The state is (h, hu, hv, hθ).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ripa {
    pub medium: Medium,
    dimensions: usize,
    /// Whether the scheme is [`Central`], which keeps what the indicators need.
    indicators: bool,
}

impl Ripa {
    pub fn new(g: f64, dimensions: usize, indicators: bool) -> Self {
        Self { medium: Medium::layer(g), dimensions, indicators }
    }

    /// (h, u, v, θ) from the values, which leave out v in 1-D.
    fn primitive_of(self, values: State) -> State {
        if self.dimensions == 1 {
            State::new([values[0], values[1], 0.0, values[2]])
        } else {
            values
        }
    }

    fn values_of(self, primitive: State) -> State {
        let [h, u, v, theta, ..] = primitive.0;
        let theta = if theta == 0.0 { DRY_THETA } else { theta };
        if self.dimensions == 1 { State::new([h, u, theta]) } else { State::new([h, u, v, theta]) }
    }

    /// The primitive variables and the bottom.
    fn side(self, (values, fixed): (State, Fixed)) -> (State, f64) {
        (if values[0] > 0.0 { self.primitive_of(values) } else { State::ZERO }, fixed.centre)
    }

    fn solve(self, left: (State, Fixed), right: (State, Fixed)) -> Solution {
        Solution::new(self.medium, self.side(left), self.side(right))
    }
}

impl Model for Ripa {
    fn fields(&self) -> Vec<Field> {
        let theta = Field::new("theta", "Temperature", "θ", Dimension::Other);
        [&[Field::DEPTH], &Field::VELOCITIES[..self.dimensions], &[theta]].concat()
    }

    fn conserved(&self, values: State, _: Fixed) -> Result<State, Unphysical> {
        let primitive = self.primitive_of(values);
        let [h, _, _, theta, ..] = primitive.0;
        if h < 0.0 {
            let reason = format!(
                "the depth must not be negative, but it is {h}; \
                 for a lake with a shore write \"max(1 - bottom, 0)\""
            );
            return Err(Unphysical { variable: "h", reason });
        }
        if h > 0.0 && theta <= 0.0 {
            let reason = format!("theta must be positive where there is water, but it is {theta}");
            return Err(Unphysical { variable: "theta", reason });
        }
        Ok(self.medium.state_of(primitive))
    }

    fn values(&self, state: State, _: Fixed) -> State {
        let mut primitive = if state[0] == 0.0 { State::ZERO } else { state / state[0] };
        primitive[0] = state[0];
        self.values_of(primitive)
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        let momenta = &[("momentum_x", 1), ("momentum_y", 2)][..self.dimensions];
        [&[("mass", 0)], momenta, &[("h_theta", 3)]].concat()
    }

    fn derived(&self) -> Vec<Derived> {
        let model = *self;
        let derive = |field, of: fn(Medium, Stream, f64, f64) -> f64| {
            Derived::new(field, move |values, fixed| {
                let (primitive, bottom) = model.side((values, fixed));
                let [_, u, v, ..] = primitive.0;
                of(model.medium, model.medium.stream_of(primitive, bottom), u.hypot(v), bottom)
            })
        };
        let surface = Field::new("surface", "Surface", "η", Dimension::Other);
        let froude = Field::new("froude", "Froude number", "Fr", Dimension::One);
        vec![
            derive(Field { ground: Some("bottom"), ..surface }, |_, stream, _, bottom| {
                stream.r + bottom
            }),
            derive(Field::new("bottom", "Bottom", "z", Dimension::Other), |_, _, _, bottom| bottom),
            derive(Field::SPEED, |_, _, speed, _| speed),
            derive(
                froude,
                |_, stream, speed, _| if stream.c > 0.0 { speed / stream.c } else { 0.0 },
            ),
            derive(Field::PRESSURE, |medium, stream, _, _| medium.pressure(stream)),
        ]
    }

    fn leading_field(&self) -> &'static str {
        "surface"
    }

    fn indicators(&self) -> Vec<Field> {
        if self.indicators { indicators::FIELDS.to_vec() } else { Vec::new() }
    }

    fn indicate(&self, directions: &[Kept]) -> State {
        indicators::indicate(directions)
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
        vec!["exact", "relaxation", "rusanov", "central-upwind"]
    }

    fn trial(&self, solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let (medium, a, b) = (self.medium, self.side(left), self.side(right));
        let flux = match solver {
            "exact" => medium.exact_fluxes(a, b, f64::EPSILON).left,
            "relaxation" => {
                let own = State::new([0.0, medium.pressure(medium.stream_of(a.0, a.1))]);
                Speeds::Two.solve(medium, a, b, f64::EPSILON).fluxes.left + own
            }
            "rusanov" => CentralFlux::Rusanov.solve(medium, a, b).fluxes.left,
            "central-upwind" => CentralFlux::Upwind.solve(medium, a, b).fluxes.left,
            _ => return None,
        };
        Some(Trial { flux, star: None, iterations: 0 })
    }
}
