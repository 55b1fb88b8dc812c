//! Osborne's law for metals, as Glaister (1988) gives it. Twin: `physics/eos/osborne.wgsl`.

use super::{Law, Limit, Mix, Thermo};
use crate::physics::Shaders;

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

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/osborne.wgsl");
        shaders.reals.extend([("RHO0", self.rho0), ("PHI0", self.phi0)]);
        shaders.reals.extend(["OSBORNE_A1", "OSBORNE_A2"].into_iter().zip(self.a));
        shaders.reals.extend(["OSBORNE_B0", "OSBORNE_B1", "OSBORNE_B2"].into_iter().zip(self.b));
        shaders.reals.extend(["OSBORNE_C0", "OSBORNE_C1"].into_iter().zip(self.c));
    }
}
