//! The equation of state. Twin: `physics/euler/eos.wgsl`.

/// A stiffened gas, p = (γ − 1) e − γ p∞, with e the internal energy per volume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Eos {
    pub gamma: f64,
    pub p_inf: f64,
    /// R in p = ρ R T, if the gas has a temperature.
    pub gas_constant: Option<f64>,
}

/// The stiffened gas that has the fluid's sound speed at one state: ρ c² = γ (p + p∞).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fit {
    pub gamma: f64,
    pub p_inf: f64,
}

impl Eos {
    pub const fn ideal(gamma: f64, gas_constant: Option<f64>) -> Self {
        Self { gamma, p_inf: 0.0, gas_constant }
    }

    pub fn pressure(&self, _rho: f64, energy: f64) -> f64 {
        (self.gamma - 1.0) * energy - self.gamma * self.p_inf
    }

    pub fn internal_energy(&self, _rho: f64, p: f64) -> f64 {
        (p + self.gamma * self.p_inf) * (1.0 / (self.gamma - 1.0))
    }

    /// The internal energy at which the sound speed vanishes.
    pub fn cold_energy(&self, _rho: f64) -> f64 {
        self.p_inf
    }

    pub fn fit(&self, _rho: f64, _p: f64) -> Fit {
        Fit { gamma: self.gamma, p_inf: self.p_inf }
    }
}

impl Fit {
    pub fn sound_speed(self, rho: f64, p: f64) -> f64 {
        (self.gamma * (p + self.p_inf) / rho).sqrt()
    }
}
