//! Shallow water in two layers of equal depth, each with its own velocity, after Liu and Zhang
//! (2024). Twin: `physics/two_layer/mod.wgsl`.
//!
//! ```text
//! h_t + (h u)_x = 0      (h u)_t + (h u² + p)_x = 0      w_t + (u w)_x = 0
//! p = g h²/2 + h w²      u = (u1 + u2)/2                 w = (u2 − u1)/2
//! ```
//!
//! `h` is the total depth. Users see (h, u1, u2). The solver works in the "primitives" (h, u, S),
//! because the shear S = w/h is constant through both fans and shocks.

mod grp;
mod riemann;
mod scheme;
#[cfg(test)]
mod tests;

pub(crate) use scheme::TwoLayerScheme;

use super::{
    Derived, Field, Fixed, Model, Pattern, RiemannSolution, Shaders, State, Trial, Unphysical, Wave,
};

const DRY_BED: &str = "the depth falls to zero, and this model has no dry bed";

/// The parameter of the equations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoLayer {
    pub g: f64,
}

/// Water of one shear, which acts like a gas whose density is the depth.
#[derive(Clone, Copy, Debug)]
struct Water {
    g: f64,
    shear: f64,
}

impl Water {
    /// The pressure, integrated over the depth, with the momentum that the shear carries.
    fn thrust(&self, h: f64) -> f64 {
        h * h * (0.5 * self.g + self.shear * self.shear * h)
    }

    fn celerity(&self, h: f64) -> f64 {
        (h * (self.g + 3.0 * self.shear * self.shear * h)).sqrt()
    }

    /// The integral of c/h from zero depth: the speed that the water gains in a fan to a dry bed.
    fn escape_speed(&self, h: f64) -> f64 {
        let root = (3.0 * self.shear * self.shear * h / self.g).sqrt();
        let factor = if root == 0.0 { 1.0 } else { root.asinh() / root };
        self.celerity(h) + (self.g * h).sqrt() * factor
    }

    /// The fundamental derivative 1 + (h/c) dc/dh: 3/2 without shear, and never above 2.
    fn steepening(&self, h: f64) -> f64 {
        let sheared = 3.0 * self.shear * self.shear * h;
        1.5 + 0.5 * sheared / (self.g + sheared)
    }

    /// The inverse of [`Water::thrust`].
    fn depth_at(&self, p: f64) -> f64 {
        let unsheared = (2.0 * p / self.g).sqrt();
        let sheared = 2.0 * self.shear * self.shear * unsheared / self.g;
        let mut h = if sheared > 1.0 { unsheared / sheared.cbrt() } else { unsheared };
        for _ in 0..5 {
            h -= (self.thrust(h) - p) / (h * (self.g + 3.0 * self.shear * self.shear * h));
        }
        h
    }
}

fn primitives_of(state: State) -> State {
    State::new([state[0], state[1] / state[0], state[2] / state[0]])
}

fn layer_values(primitives: State) -> State {
    let [h, u, shear, ..] = primitives.0;
    State::new([h, u - shear * h, u + shear * h])
}

impl TwoLayer {
    fn water(&self, primitives: State) -> Water {
        Water { g: self.g, shear: primitives[2] }
    }

    fn flux(&self, primitives: State) -> State {
        let [h, u, shear, ..] = primitives.0;
        State::new([h * u, h * u * u + self.water(primitives).thrust(h), h * u * shear])
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/two_layer/mod.wgsl");
        shaders.reals.push(("G", self.g));
    }

    /// Both waves between two sets of values, unless the bed falls dry.
    fn waves(&self, left: State, right: State) -> Option<[riemann::WaterWave; 2]> {
        let inner = |values| self.conserved(values, Fixed::UNIT).ok().map(primitives_of);
        riemann::solve(self, inner(left)?, inner(right)?, f64::EPSILON)
    }
}

impl Model for TwoLayer {
    fn fields(&self) -> Vec<Field> {
        let layer = |name, symbol| Field { symbol, ..Field::velocity(name) }.along(0);
        vec![Field::DEPTH, layer("u1", "u₁"), layer("u2", "u₂")]
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let [h, u1, u2, ..] = values.0;
        if h > 0.0 {
            return Ok(State::new([h, h * 0.5 * (u1 + u2), 0.5 * (u2 - u1)]));
        }
        let reason =
            format!("this model has no dry bed: the depth must be positive, but it is {h}");
        Err(Unphysical { variable: "h", reason })
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        let u = state[1] / state[0];
        State::new([state[0], u - state[2], u + state[2]])
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        vec![("mass", 0), ("momentum_x", 1), ("shear", 2)]
    }

    fn derived(&self) -> Vec<Derived> {
        let g = self.g;
        let shear = |State([_, u1, u2, ..]): State| 0.5 * (u2 - u1);
        vec![
            Derived::new(Field::VELOCITIES[0], |State([_, u1, u2, ..]), _| 0.5 * (u1 + u2)),
            Derived::new(Field::velocity("w"), move |values, _| shear(values)),
            Derived::new(Field::PRESSURE, move |values @ State([h, ..]), _| {
                Water { g, shear: shear(values) / h }.thrust(h)
            }),
        ]
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let waves = self.waves(left.0, right.0)?;
        Some(Box::new(move |ray| {
            layer_values(waves[usize::from(ray > waves[0].star[1])].sample(ray))
        }))
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        let pair = self.waves(left.0, right.0).ok_or(DRY_BED)?;
        let [first, last] =
            pair.map(|wave| Wave::shock_or_fan(wave.star[0] > wave.data[0], wave.head, wave.tail));
        let waves = vec![first, Wave::jump("contact", pair[0].star[1]), last];
        Ok(Pattern { waves, states: pair.map(|wave| layer_values(wave.star)).to_vec() })
    }

    fn solvers(&self) -> Vec<&'static str> {
        vec!["exact"]
    }

    fn trial(&self, _solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let waves = self.waves(left.0, right.0)?;
        let flux = self.flux(riemann::upwind_wave(&waves).sample(0.0));
        Some(Trial { flux, star: Some(layer_values(waves[0].star)), iterations: waves[0].steps })
    }
}
