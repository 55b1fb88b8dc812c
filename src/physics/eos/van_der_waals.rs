//! The van der Waals gas, p = ρRT/(1 − bρ) − aρ² with e = c_v T − aρ.
//! Twin: `physics/eos/van_der_waals.wgsl`.

use fearless_simd::Simd;

use super::definition::{Bound, Definition, Example, Parameter, Sample};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Eos, Law, Limit, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::Real;

pub(super) const TYPES: &[Definition] = &[Definition {
    name: "van-der-waals",
    about: "p = rho R T / (1 - b rho) - a rho^2, with all constants per unit mass.",
    parameters: &[
        Parameter::new("a", Bound::NOT_NEGATIVE, "The attraction between molecules."),
        Parameter::COVOLUME,
        Parameter::GAS_CONSTANT,
        Parameter::CV,
    ],
    build: |given| {
        let [a, b, gas_constant, cv] = std::array::from_fn(|k| given[k]);
        Eos::VanDerWaals(VanDerWaals { a, b, gas_constant, cv })
    },
    example: Example {
        law: Sample::Preset("saurel-van-der-waals-dense"),
        states: [[100.0, 1.2e8], [40.0, 3e7]],
        sound_speed: 1400.0,
    },
}];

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
        let modulus = (1.0 + dilute) * thermal * crowding - 2.0 * attraction;
        Thermo::new(thermal - attraction, energy, modulus, grueneisen)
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

    #[inline(always)]
    fn properties(&self) -> Properties {
        Properties {
            name: "van-der-waals",
            stiffened: None,
            perfect: false,
            locally_stiffened: false,
            condensed: false,
            covolume: self.b,
            linear_in_density: false,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        Self { a: self.a * unit, b: self.b * unit, ..*self }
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

impl VectorLaw for VanDerWaals {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let EosInput { rho, energy, .. } = *input;
        let (free, zero) = (rho * -self.b + 1.0, rho.all(0.0));
        let (crowding, attraction) = (free.recip(), rho * self.a * rho);
        let dilute = self.gas_constant / self.cv;
        let grueneisen = crowding * dilute;
        let thermal = grueneisen * (energy + attraction);
        let modulus = thermal * crowding * (1.0 + dilute) - attraction * 2.0;
        let valid = zero.below(free) & zero.below(thermal);
        EosOutput {
            cold: -attraction,
            ..input.tangent([thermal - attraction, modulus, grueneisen], valid)
        }
    }
}
