//! The Noble-Abel gas, p (1 − bρ) = (γ − 1) ρe. Twin: `physics/eos/covolume.wgsl`.

use fearless_simd::Simd;

use super::definition::{Definition, Example, Parameter, Sample};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Eos, Law, Limit, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::Real;

pub(super) const TYPES: &[Definition] = &[Definition {
    name: "covolume",
    about: "A dense, hot gas: p (1 - b rho) = (gamma - 1) rho e.",
    parameters: &[Parameter::GAMMA, Parameter::COVOLUME, Parameter::OPTIONAL_GAS_CONSTANT],
    build: |given| {
        Eos::Covolume(Covolume {
            gamma: given[0],
            b: given[1],
            gas_constant: given.get(2).copied(),
        })
    },
    example: Example {
        law: Sample::Constants(&[1.4, 0.3]),
        states: [[1.0, 1.0], [0.4, 0.3]],
        sound_speed: 1.4,
    },
}];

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

    fn least_energy(&self, _: f64, _: Mix) -> f64 {
        0.0
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        Some(rho * self.gas_constant? * temperature / (1.0 - self.b * rho).max(1e-100))
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        Some(p * (1.0 - self.b * rho) / (rho * self.gas_constant?))
    }

    #[inline(always)]
    fn properties(&self) -> Properties {
        Properties {
            name: "covolume",
            stiffened: None,
            perfect: false,
            locally_stiffened: false,
            condensed: false,
            covolume: self.b,
            linear_in_density: false,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        Self { b: self.b * unit, ..*self }
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/covolume.wgsl");
        shaders.reals.extend([("COVOLUME_GAMMA", self.gamma), ("COVOLUME", self.b)]);
    }
}

impl VectorLaw for Covolume {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let EosInput { rho, energy, .. } = *input;
        let (free, zero) = (rho * -self.b + 1.0, rho.all(0.0));
        let crowding = free.recip();
        let grueneisen = crowding * (self.gamma - 1.0);
        let p = grueneisen * energy;
        input.tangent(
            [p, p * crowding * self.gamma, grueneisen],
            zero.below(free) & zero.below(energy),
        )
    }
}
