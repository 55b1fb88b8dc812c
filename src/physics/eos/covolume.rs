//! The Noble-Abel gas, p (1 − bρ) = (γ − 1) ρe. Twin: `physics/eos/covolume.wgsl`.

use super::{Law, Limit, Mix, Thermo};
use crate::physics::Shaders;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Covolume {
    pub gamma: f64,
    /// The volume that a unit mass of molecules takes up.
    pub b: f64,
    pub gas_constant: Option<f64>,
}

impl Law for Covolume {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        let free = 1.0 - self.b * rho;
        if free <= 0.0 {
            return Thermo::outside(Limit::Packed);
        }
        if energy <= 0.0 {
            return Thermo::outside(Limit::Cold);
        }
        let crowding = 1.0 / free;
        let grueneisen = (self.gamma - 1.0) * crowding;
        let p = grueneisen * energy;
        Thermo::new(p, energy, self.gamma * p * crowding, grueneisen)
    }

    fn at_pressure(&self, rho: f64, p: f64, mix: Mix) -> Thermo {
        self.at_energy(rho, p * (1.0 - self.b * rho) / (self.gamma - 1.0), mix)
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        Some(rho * self.gas_constant? * temperature / (1.0 - self.b * rho).max(1e-100))
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        Some(p * (1.0 - self.b * rho) / (rho * self.gas_constant?))
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/covolume.wgsl");
        shaders.reals.extend([("COVOLUME_GAMMA", self.gamma), ("COVOLUME", self.b)]);
    }
}
