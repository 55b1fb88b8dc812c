//! The virial gas of Saurel, Larini and Loraud (1994). Twin: `physics/eos/virial.wgsl`.

use fearless_simd::prelude::*;

use super::definition::{Bound, Definition, Example, Parameter, Sample};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Eos, Law, Limit, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::{Lanes, Real};

pub(super) const TYPES: &[Definition] = &[Definition {
    name: "virial",
    about: "p = rho R T (1 + k1 x + ... + k5 x^5), with x = omega rho / T^alpha.",
    parameters: &[
        Parameter::new("omega", Bound::POSITIVE, "The factor in x."),
        Parameter::new(
            "alpha",
            Bound("from 0 to 1", |alpha| (0.0..=1.0).contains(&alpha)),
            "The exponent of the temperature in x.",
        ),
        Parameter::list("coefficients", &super::presets::VIRIAL_COEFFICIENTS, "k1 to k5."),
        Parameter::GAS_CONSTANT,
        Parameter::CV,
    ],
    build: |given| {
        let [omega, alpha, coefficients @ .., gas_constant, cv]: [f64; 9] =
            std::array::from_fn(|k| given[k]);
        Eos::Virial(Virial { omega, alpha, coefficients, gas_constant, cv })
    },
    example: Example {
        law: Sample::Preset("saurel-virial"),
        states: [[1200.0, 5e9], [700.0, 1.5e9]],
        sound_speed: 3200.0,
    },
}];

/// p = ρRT s and e = c_v T + αRT (s − 1), where s = 1 + Σ kₙxⁿ and x = ωρ/T^α.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Virial {
    pub omega: f64,
    pub alpha: f64,
    /// k₁ to k₅.
    pub coefficients: [f64; 5],
    pub gas_constant: f64,
    pub cv: f64,
}

impl Virial {
    /// Σ nᵏ kₙxⁿ for k = 0, 1, 2: s − 1 and its derivatives by ln x.
    #[inline]
    fn sums(&self, x: f64) -> [f64; 3] {
        let (k, square) = (self.coefficients, x * x);
        let fourth = square * square;
        let [a, b, c, d, e] =
            [k[0] * x, k[1] * square, k[2] * x * square, k[3] * fourth, k[4] * x * fourth];
        [
            (a + b) + (c + d) + e,
            (a + 2.0 * b) + (3.0 * c + 4.0 * d) + 5.0 * e,
            (a + 4.0 * b) + (9.0 * c + 16.0 * d) + 25.0 * e,
        ]
    }

    /// T and x such that T (1 + weight (s − 1)) = `dilute`, by Halley's method in logarithms.
    fn solve(&self, rho: f64, dilute: f64, weight: f64) -> Option<[f64; 2]> {
        let alpha = self.alpha;
        let (mut fraction, mut x) = (1.0, self.omega * rho * (-alpha * dilute.ln()).exp());
        for _ in 0..24 {
            let [s0, s1, s2] = self.sums(x);
            let f = 1.0 + weight * s0;
            let slope = f - weight * alpha * s1;
            if slope <= 0.0 || f <= 0.0 {
                break;
            }
            let bend = slope + weight * alpha * (alpha * s2 - s1);
            let miss = 1.0 - fraction * f;
            let newton = 0.5 * (1.0 + fraction * f) * slope * slope;
            let halley = newton + 0.5 * miss * (bend * f - slope * slope);
            let step = (miss * f * slope / halley.max(0.5 * newton)).clamp(-0.7, 0.7);
            fraction *= step.exp();
            x *= (-alpha * step).exp();
            if step.abs() < 1e-5 {
                return Some([dilute * fraction, x]);
            }
        }
        None
    }

    fn thermo(&self, rho: f64, dilute: f64, weight: f64) -> Thermo {
        if dilute <= 0.0 {
            return Thermo::outside(Limit::Cold);
        }
        let Some([temperature, x]) = self.solve(rho, dilute, weight) else {
            return Thermo::outside(Limit::Anomalous);
        };
        let [s0, s1, _] = self.sums(x);
        let ideal = rho * self.gas_constant * temperature;
        let capacity = self.cv / self.gas_constant;
        let by_temperature = 1.0 + s0 - self.alpha * s1;
        let grueneisen = by_temperature / (capacity + self.alpha * (by_temperature - 1.0));
        let modulus = ideal * (1.0 + s0 + s1 + grueneisen * by_temperature);
        Thermo::new(ideal * (1.0 + s0), ideal * (capacity + self.alpha * s0), modulus, grueneisen)
    }
}

impl Law for Virial {
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        let weight = self.alpha * self.gas_constant / self.cv;
        Thermo { energy, ..self.thermo(rho, energy / (rho * self.cv), weight) }
    }

    fn at_pressure(&self, rho: f64, p: f64, _: Mix) -> Thermo {
        Thermo { p, ..self.thermo(rho, p / (rho * self.gas_constant), 1.0) }
    }

    fn least_energy(&self, _: f64, _: Mix) -> f64 {
        0.0
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        let x = self.omega * rho / temperature.powf(self.alpha);
        Some(rho * self.gas_constant * temperature * (1.0 + self.sums(x)[0]))
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        let found = self.solve(rho, p / (rho * self.gas_constant), 1.0);
        Some(found.map_or(f64::NAN, |[temperature, _]| temperature))
    }

    #[inline(always)]
    fn properties(&self) -> Properties {
        Properties {
            name: "virial",
            stiffened: None,
            perfect: false,
            locally_stiffened: false,
            condensed: false,
            covolume: 0.0,
            linear_in_density: false,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        Self { omega: self.omega * unit, ..*self }
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/virial.wgsl");
        shaders.reals.extend([
            ("VIRIAL_OMEGA", self.omega),
            ("VIRIAL_ALPHA", self.alpha),
            ("GAS_CONSTANT", self.gas_constant),
            ("HEAT_CAPACITY", self.cv),
        ]);
        let names = ["VIRIAL_1", "VIRIAL_2", "VIRIAL_3", "VIRIAL_4", "VIRIAL_5"];
        shaders.reals.extend(names.into_iter().zip(self.coefficients));
    }
}

/// s − 1 and its two derivatives by ln x.
#[inline(always)]
fn virial_sums<S: Simd, T: Real>(k: &[f64; 5], x: Lanes<S, T>) -> [Lanes<S, T>; 3] {
    let square = x * x;
    let fourth = square * square;
    let [a, b, c, d, e] =
        [x * k[0], square * k[1], x * k[2] * square, fourth * k[3], x * k[4] * fourth];
    [
        (a + b) + (c + d) + e,
        (a + b * 2.0) + (c * 3.0 + d * 4.0) + e * 5.0,
        (a + b * 4.0) + (c * 9.0 + d * 16.0) + e * 25.0,
    ]
}

impl VectorLaw for Virial {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let (rho, alpha, capacity) = (input.rho, self.alpha, self.cv / self.gas_constant);
        let (zero, weight) = (rho.all(0.0), alpha / capacity);
        let dilute = input.energy * input.volume * (1.0 / self.cv);
        // Halley's method in logarithms, for the temperature as a fraction of `dilute`.
        let (mut fraction, mut x) = (rho.all(1.0), rho * self.omega * (dilute.ln() * -alpha).exp());
        let mut valid = rho.all(1e-30).below(dilute);
        let mut open = valid;
        for _ in 0..6 {
            let [s0, s1, s2] = virial_sums(&self.coefficients, x);
            let f = s0 * weight + 1.0;
            let slope = f - s1 * (weight * alpha);
            valid &= !open | (zero.below(slope) & zero.below(f));
            open &= valid;
            let bend = slope + (s2 * alpha - s1) * (weight * alpha);
            let (miss, mean) = (-(fraction * f) + 1.0, (fraction * f + 1.0) * 0.5);
            let newton = mean * slope * slope;
            let halley = newton + miss * 0.5 * (bend * f - slope * slope);
            let step = (miss * f * slope / halley.max(newton * 0.5)).within(rho.all(0.7));
            // A lane that has converged stays as it is, whatever its neighbours need.
            let step = Lanes::choose(open, step, zero);
            (fraction, x) = (fraction * step.exp(), x * (step * -alpha).exp());
            open &= !step.abs().below(rho.all(1e-5));
            if !open.any_true() {
                break;
            }
        }
        let [s0, s1, _] = virial_sums(&self.coefficients, x);
        let ideal = input.energy * fraction * (1.0 / capacity);
        let by_temperature = s0 - s1 * alpha + 1.0;
        let grueneisen = by_temperature / ((by_temperature - 1.0) * alpha + capacity);
        let modulus = ideal * (s0 + s1 + grueneisen * by_temperature + 1.0);
        input.tangent([ideal * (s0 + 1.0), modulus, grueneisen], valid & !open)
    }
}
