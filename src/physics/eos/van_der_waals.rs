//! The van der Waals gas, p = ρRT/(1 − bρ) − aρ² with e = c_v T − aρ.
//! Twin: `physics/eos/van_der_waals.wgsl`.

use super::{Law, Limit, Mix, Thermo};
use crate::physics::Shaders;

/// All four constants are per unit mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct VanDerWaals {
    pub a: f64,
    pub b: f64,
    pub gas_constant: f64,
    pub cv: f64,
}

impl Law for VanDerWaals {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        let free = 1.0 - self.b * rho;
        let attraction = self.a * rho * rho;
        if free <= 0.0 {
            return Thermo::outside(Limit::Packed);
        }
        if energy + attraction <= 0.0 {
            return Thermo::outside(Limit::Cold);
        }
        let crowding = 1.0 / free;
        let dilute = self.gas_constant / self.cv;
        let grueneisen = dilute * crowding;
        let thermal = grueneisen * (energy + attraction);
        let stiffness = (1.0 + dilute) * thermal * crowding - 2.0 * attraction;
        Thermo::new(thermal - attraction, energy, stiffness, grueneisen)
    }

    fn at_pressure(&self, rho: f64, p: f64, mix: Mix) -> Thermo {
        let attraction = self.a * rho * rho;
        let heat = (p + attraction) * (1.0 - self.b * rho) / (self.gas_constant / self.cv);
        self.at_energy(rho, heat - attraction, mix)
    }

    fn least_energy(&self, rho: f64, _: Mix) -> f64 {
        -self.a * rho * rho
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        let free = (1.0 - self.b * rho).max(1e-100);
        Some(rho * self.gas_constant * temperature / free - self.a * rho * rho)
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        Some((p + self.a * rho * rho) * (1.0 - self.b * rho) / (rho * self.gas_constant))
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/van_der_waals.wgsl");
        shaders.reals.extend([
            ("ATTRACTION", self.a),
            ("COVOLUME", self.b),
            ("DILUTE_GRUENEISEN", self.gas_constant / self.cv),
        ]);
    }
}
