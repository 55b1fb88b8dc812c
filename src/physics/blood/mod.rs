//! Blood flow in an elastic artery, after Sheng, Zhang and Zheng. Twin: `physics/blood/mod.wgsl`.
//!
//! ```text
//! A_t + (A u)_x = 0
//! (A u)_t + (A u²)_x + (A/ρ) p_x = b(x, t)        p = k(x) (√(A/Aₑ) − 1)
//! ```
//!
//! `A` is the area of the cross-section, `Aₑ` its value at rest, `k` the stiffness of the wall and
//! `b` a forcing. In 2-D a second velocity `v` is carried along. Values are (A, u, v).

mod grp;
mod riemann;
mod scheme;
#[cfg(test)]
mod tests;

pub(crate) use scheme::BloodScheme;

use super::{
    Derived, Dimension, Field, Fixed, Model, Pattern, RiemannSolution, Shaders, State, Trial,
    Unphysical, Wave,
};
use crate::expression::Expression;
use riemann::VesselWave;

const COLLAPSE: &str = "the vessel collapses: the flow draws its area down to zero";

/// The parameters of the equations.
#[derive(Clone, Debug)]
pub(crate) struct Blood {
    pub dimensions: usize,
    /// The ends of the domain in x, outside which the forcing need not be defined.
    pub ends: [f64; 2],
    pub density: f64,
    pub rest_area: f64,
    /// `None` if it varies; it is then the cells' fixed data.
    pub stiffness: Option<f64>,
    /// Of `x` and `t`.
    pub forcing: Option<Expression>,
}

/// The artery at one place.
#[derive(Clone, Copy, Debug)]
struct Vessel {
    density: f64,
    rest_area: f64,
    stiffness: f64,
}

impl Vessel {
    /// The radius over the radius at rest.
    fn stretch(&self, area: f64) -> f64 {
        (area / self.rest_area).sqrt()
    }

    fn pulse_speed(&self, area: f64) -> f64 {
        (self.stiffness * self.stretch(area) / (2.0 * self.density)).sqrt()
    }

    /// The flux, less a term that depends only on the stiffness, so that it vanishes at rest.
    fn flux(&self, values: State) -> State {
        let [area, u, v, ..] = values.0;
        let swelling = area * self.stretch(area) - self.rest_area;
        let thrust = self.stiffness * swelling / (3.0 * self.density);
        State::new([area * u, area * u * u + thrust, area * u * v])
    }

    /// The momentum that a unit rise in stiffness takes beside [`Vessel::flux`]; zero at rest.
    fn taper_load(&self, area: f64) -> f64 {
        (area * (2.0 * self.stretch(area) - 3.0) + self.rest_area) / (3.0 * self.density)
    }
}

impl Blood {
    /// The vessel where the fixed data have this value.
    fn vessel(&self, fixed: f64) -> Vessel {
        let stiffness = self.stiffness.unwrap_or(fixed);
        Vessel { density: self.density, rest_area: self.rest_area, stiffness }
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/blood/mod.wgsl");
        shaders.reals.extend([("LEFT_END", self.ends[0]), ("RIGHT_END", self.ends[1])]);
        shaders.reals.push(("DENSITY", self.density));
        shaders.reals.push(("REST_AREA", self.rest_area));
        shaders.reals.push(("STIFFNESS", self.stiffness.unwrap_or(0.0)));
        shaders.switches.push(("TAPERED", self.stiffness.is_none()));
    }

    /// Both waves of a Riemann problem, or why there are none.
    fn waves(&self, left: State, right: State) -> Result<(Vessel, [VesselWave; 2]), &'static str> {
        let uniform = self.stiffness.filter(|_| self.forcing.is_none());
        let vessel = self
            .vessel(uniform.ok_or("the exact solution needs a constant stiffness and no forcing")?);
        Ok((vessel, riemann::solve(&vessel, left, right, f64::EPSILON).ok_or(COLLAPSE)?))
    }
}

impl Model for Blood {
    fn fields(&self) -> Vec<Field> {
        let area = Field::new("A", "Area", "A", Dimension::Other);
        [&[area], &Field::VELOCITIES[..self.dimensions]].concat()
    }

    fn conserved(&self, values: State, _fixed: Fixed) -> Result<State, Unphysical> {
        let [area, u, v, ..] = values.0;
        if area > 0.0 {
            return Ok(State::new([area, area * u, area * v]));
        }
        let reason =
            format!("the vessel is collapsed: its area must be positive, but it is {area}");
        Err(Unphysical { variable: "A", reason })
    }

    fn values(&self, state: State, _fixed: Fixed) -> State {
        State::new([state[0], state[1] / state[0], state[2] / state[0]])
    }

    fn totals(&self) -> Vec<(&'static str, usize)> {
        [("mass", 0), ("momentum_x", 1), ("momentum_y", 2)][..=self.dimensions].to_vec()
    }

    fn derived(&self) -> Vec<Derived> {
        let model = self.clone();
        let discharge = Field::new("discharge", "Discharge", "Q", Dimension::Other);
        vec![
            Derived::new(Field::PRESSURE, move |State([area, ..]), fixed| {
                let vessel = model.vessel(fixed.centre);
                vessel.stiffness * (vessel.stretch(area) - 1.0)
            }),
            Derived::new(Field::SPEED, |State([_, u, v, ..]), _| u.hypot(v)),
            Derived::new(discharge, |State([area, u, ..]), _| area * u),
        ]
    }

    fn riemann(&self, left: (State, Fixed), right: (State, Fixed)) -> Option<RiemannSolution> {
        let (_, waves) = self.waves(left.0, right.0).ok()?;
        Some(Box::new(move |ray| waves[usize::from(ray > waves[0].star[1])].sample(ray)))
    }

    fn pattern(&self, left: (State, Fixed), right: (State, Fixed)) -> Result<Pattern, String> {
        let (_, pair) = self.waves(left.0, right.0)?;
        let waves = pair.map(|wave| Wave::shock_or_fan(wave.ratio > 1.0, wave.head, wave.tail));
        Ok(Pattern { waves: waves.to_vec(), states: vec![pair[0].star] })
    }

    fn solvers(&self) -> Vec<&'static str> {
        vec!["exact"]
    }

    fn trial(&self, _solver: &str, left: (State, Fixed), right: (State, Fixed)) -> Option<Trial> {
        let (vessel, waves) = self.waves(left.0, right.0).ok()?;
        let flux = vessel.flux(riemann::upwind_wave(&waves).sample(0.0));
        Some(Trial { flux, star: Some(waves[0].star), iterations: waves[0].steps })
    }
}
