//! The stiffened gas that approximates any law near one state (Wang and Li), matched to the true
//! sound speed. Twin: `physics/euler/stiffened.wgsl`.

use super::Primitive;
use crate::physics::eos::{Eos, Law, Mix, Thermo};

/// ρe = (p + γ p∞)/(γ − 1) + `base` ρ, so that ρc² = γ (p + p∞).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stiffened {
    pub gamma: f64,
    pub p_inf: f64,
    /// A constant of the specific energy. It is in the energy flux but not in any wave.
    pub base: f64,
}

impl Stiffened {
    pub const fn perfect(gamma: f64) -> Self {
        Self { gamma, p_inf: 0.0, base: 0.0 }
    }

    /// The tangent to a law.
    pub fn tangent(rho: f64, thermo: &Thermo) -> Self {
        let (gamma, p_inf) = thermo.stiffened();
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

impl Eos {
    /// The one stiffened gas that serves all states, if the law is ideal or stiffened.
    #[inline]
    pub(crate) fn as_stiffened(&self) -> Option<Stiffened> {
        self.properties().stiffened.map(|[gamma, p_inf]| Stiffened { gamma, p_inf, base: 0.0 })
    }

    /// The stiffened gas that approximates the law at `w`; `None` if `w` is out of range.
    pub(super) fn local_gas(&self, w: Primitive, mix: Mix) -> Option<Stiffened> {
        if w.rho <= 0.0 {
            return None;
        }
        if let Some(gas) = self.as_stiffened() {
            return (w.p + gas.p_inf > 0.0).then_some(gas);
        }
        let thermo = self.at_pressure(w.rho, w.p, mix);
        thermo.limit().is_none().then(|| Stiffened::tangent(w.rho, &thermo))
    }
}
