//! The virial gas of Saurel, Larini and Loraud (1994). Twin: `physics/eos/virial.wgsl`.

use super::{Law, Limit, Mix, Thermo};
use crate::physics::Shaders;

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
        let (mut share, mut x) = (1.0, self.omega * rho * (-alpha * dilute.ln()).exp());
        for _ in 0..24 {
            let [s0, s1, s2] = self.sums(x);
            let f = 1.0 + weight * s0;
            let slope = f - weight * alpha * s1;
            if slope <= 0.0 || f <= 0.0 {
                break;
            }
            let bend = slope + weight * alpha * (alpha * s2 - s1);
            let miss = 1.0 - share * f;
            let newton = 0.5 * (1.0 + share * f) * slope * slope;
            let halley = newton + 0.5 * miss * (bend * f - slope * slope);
            let step = (miss * f * slope / halley.max(0.5 * newton)).clamp(-0.7, 0.7);
            share *= step.exp();
            x *= (-alpha * step).exp();
            if step.abs() < 1e-5 {
                return Some([dilute * share, x]);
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
        let stiffness = ideal * (1.0 + s0 + s1 + grueneisen * by_temperature);
        Thermo::new(ideal * (1.0 + s0), ideal * (capacity + self.alpha * s0), stiffness, grueneisen)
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

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        let x = self.omega * rho / temperature.powf(self.alpha);
        Some(rho * self.gas_constant * temperature * (1.0 + self.sums(x)[0]))
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        let found = self.solve(rho, p / (rho * self.gas_constant), 1.0);
        Some(found.map_or(f64::NAN, |[temperature, _]| temperature))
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
