//! The stiffened gas that stands in for any law near one state (Wang and Li), matched to the true
//! sound speed. Twin: `physics/euler/fit.wgsl`.

use crate::physics::State;
use crate::physics::eos::{Curve, Eos, Law, Material, Mix, Thermo};

/// ρe = (p + γ p∞)/(γ − 1) + `base` ρ, so that ρc² = γ (p + p∞).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fit {
    pub gamma: f64,
    pub p_inf: f64,
    /// A constant of the specific energy. It is in the energy flux but not in any wave.
    pub base: f64,
}

impl Fit {
    pub const fn perfect(gamma: f64) -> Self {
        Self { gamma, p_inf: 0.0, base: 0.0 }
    }

    /// The tangent to a law.
    pub fn touching(rho: f64, thermo: &Thermo) -> Self {
        let (gamma, p_inf) = thermo.fit();
        Self { gamma, p_inf, base: 0.0 }.through(rho, thermo.p, thermo.energy)
    }

    /// The same waves, with this internal energy at this state.
    pub fn through(self, rho: f64, p: f64, energy: f64) -> Self {
        Self { base: (energy - Self { base: 0.0, ..self }.internal_energy(rho, p)) / rho, ..self }
    }

    pub fn internal_energy(self, rho: f64, p: f64) -> f64 {
        (p + self.gamma * self.p_inf) * (1.0 / (self.gamma - 1.0)) + self.base * rho
    }

    pub fn sound_speed(self, rho: f64, p: f64) -> f64 {
        (self.gamma * (p + self.p_inf) / rho).sqrt()
    }

    pub fn has_waves_of(self, other: Self) -> bool {
        self.gamma == other.gamma && self.p_inf == other.p_inf
    }
}

/// The composition held in primitive variables.
pub(super) fn mix_of(w: State) -> Mix {
    Mix { mass: w[4], volume: w[5] }
}

impl Eos {
    /// The one fit that serves all states of an ideal or stiffened gas.
    pub(crate) fn constant_fit(&self) -> Option<Fit> {
        let Self::Material(Material { gamma, curve }) = *self else { return None };
        match curve {
            Curve::Ideal { .. } => Some(Fit::perfect(gamma)),
            Curve::Stiffened { p_inf } => Some(Fit { gamma, p_inf, base: 0.0 }),
            _ => None,
        }
    }

    /// The fit at these primitive variables; `None` if they are out of range.
    pub(super) fn fit(&self, w: State) -> Option<Fit> {
        if w[0] <= 0.0 {
            return None;
        }
        if let Some(gas) = self.constant_fit() {
            return (w[3] + gas.p_inf > 0.0).then_some(gas);
        }
        let thermo = self.at_pressure(w[0], w[3], mix_of(w));
        thermo.limit().is_none().then(|| Fit::touching(w[0], &thermo))
    }
}
