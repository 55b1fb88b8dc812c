//! Osborne's law for metals, as Glaister (1988) gives it. Twin: `physics/eos/osborne.wgsl`.

use fearless_simd::Simd;

use super::definition::{Bound, Definition, Example, Parameter, Sample};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Eos, Law, Limit, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::Real;

pub(super) const TYPES: &[Definition] = &[Definition {
    name: "osborne",
    about: "A metal: p = (A + B E + C E^2) / (E + phi0), with E = rho0 e and z = rho/rho0 - 1.",
    parameters: &[
        Parameter::RHO0,
        Parameter::new("a1", Bound::ANY, "In A = z (a1 + a2 |z|)."),
        Parameter::new("a2", Bound::ANY, "In A = z (a1 + a2 |z|)."),
        Parameter::new("b0", Bound::ANY, "In B = b0 + b1 z + b2 z^2."),
        Parameter::new("b1", Bound::ANY, "In B = b0 + b1 z + b2 z^2."),
        Parameter::new("b2", Bound::ANY, "In B = b0 + b1 z + b2 z^2."),
        Parameter::new("c0", Bound::ANY, "In C = c0 + c1 z."),
        Parameter::new("c1", Bound::ANY, "In C = c0 + c1 z."),
        Parameter::new("phi0", Bound::POSITIVE, "The energy per volume in the denominator."),
    ],
    build: |given| {
        let [rho0, a1, a2, b0, b1, b2, c0, c1, phi0] = std::array::from_fn(|k| given[k]);
        Eos::Osborne(Osborne { rho0, a: [a1, a2], b: [b0, b1, b2], c: [c0, c1], phi0 })
    },
    example: Example {
        law: Sample::Preset("copper"),
        states: [[13.0, 21.0], [10.0, 6.0]],
        sound_speed: 1.8,
    },
}];

/// With z = ρ/ρ₀ − 1 and E = ρ₀e, p = (A + BE + CE²)/(E + φ₀), where A = z (a₁ + a₂|z|),
/// B = b₀ + b₁z + b₂z² and C = c₀ + c₁z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Osborne {
    pub rho0: f64,
    pub a: [f64; 2],
    pub b: [f64; 3],
    pub c: [f64; 2],
    pub phi0: f64,
}

impl Osborne {
    /// A, B and C.
    fn terms(&self, z: f64) -> [f64; 3] {
        let Self { a, b, c, .. } = self;
        [z * (a[0] + a[1] * z.abs()), b[0] + z * (b[1] + b[2] * z), c[0] + c[1] * z]
    }
}

impl Law for Osborne {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        let ratio = rho / self.rho0;
        let volume = self.rho0 / rho;
        let (z, e) = (ratio - 1.0, energy * volume);
        if e + self.phi0 <= 0.0 {
            return Thermo::outside(Limit::Unstable);
        }
        let [a, b, c] = self.terms(z);
        let inverse = 1.0 / (e + self.phi0);
        let p = (a + e * (b + c * e)) * inverse;
        let grueneisen = (b + 2.0 * c * e - p) * inverse * volume;
        let by_z = self.a[0]
            + 2.0 * self.a[1] * z.abs()
            + e * (self.b[1] + 2.0 * self.b[2] * z + self.c[1] * e);
        Thermo::new(p, energy, ratio * by_z * inverse + grueneisen * p, grueneisen)
    }

    fn at_pressure(&self, rho: f64, p: f64, mix: Mix) -> Thermo {
        let ratio = rho / self.rho0;
        let [a, b, c] = self.terms(ratio - 1.0);
        let (linear, constant) = (b - p, p * self.phi0 - a);
        let discriminant = linear * linear + 4.0 * c * constant;
        if discriminant <= 0.0 || (linear <= 0.0 && c <= 0.0) {
            return Thermo::outside(Limit::Anomalous);
        }
        let sum = linear.abs() + discriminant.sqrt();
        let e = if linear > 0.0 { 2.0 * constant / sum } else { sum / (2.0 * c) };
        self.at_energy(rho, e * ratio, mix)
    }

    fn least_energy(&self, rho: f64, _: Mix) -> f64 {
        -self.phi0 * rho / self.rho0
    }

    fn pressure_at(&self, _: f64, _: f64, _: Mix) -> Option<f64> {
        None
    }

    fn temperature(&self, _: f64, _: f64, _: Mix) -> Option<f64> {
        None
    }

    #[inline(always)]
    fn properties(&self) -> Properties {
        Properties {
            name: "osborne",
            stiffened: None,
            perfect: false,
            locally_stiffened: false,
            condensed: true,
            covolume: 0.0,
            linear_in_density: false,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        Self {
            rho0: self.rho0 / unit,
            a: self.a.map(|a| a / unit / unit),
            b: self.b.map(|b| b / unit),
            c: self.c,
            phi0: self.phi0 / unit,
        }
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/osborne.wgsl");
        shaders.reals.extend([("RHO0", self.rho0), ("PHI0", self.phi0)]);
        shaders.reals.extend(["OSBORNE_A1", "OSBORNE_A2"].into_iter().zip(self.a));
        shaders.reals.extend(["OSBORNE_B0", "OSBORNE_B1", "OSBORNE_B2"].into_iter().zip(self.b));
        shaders.reals.extend(["OSBORNE_C0", "OSBORNE_C1"].into_iter().zip(self.c));
    }
}

impl VectorLaw for Osborne {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let (ratio, volume) = (input.rho / self.rho0, input.volume * self.rho0);
        let (z, e) = (ratio - 1.0, input.energy * volume);
        let a = z * (z.abs() * self.a[1] + self.a[0]);
        let (b, c) = (z * (z * self.b[2] + self.b[1]) + self.b[0], z * self.c[1] + self.c[0]);
        let inverse = (e + self.phi0).recip();
        let p = (a + e * (b + c * e)) * inverse;
        let grueneisen = (b + c * e * 2.0 - p) * inverse * volume;
        let by_z = z.abs() * (2.0 * self.a[1])
            + e * (z * (2.0 * self.b[2]) + e * self.c[1] + self.b[1])
            + self.a[0];
        let modulus = ratio * by_z * inverse + grueneisen * p;
        input.tangent([p, modulus, grueneisen], p.all(0.0).below(inverse))
    }
}
