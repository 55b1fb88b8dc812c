//! The Mie-Grüneisen laws, p = p_r(ρ) + Γ (ρe − ρe_r(ρ)) with a constant Γ = γ − 1.
//! Twins: `physics/eos/material.wgsl`, and `single.wgsl` for [`Law`].

use super::{Law, Limit, Mix, Thermo};
use crate::physics::Shaders;

/// The reference curve p_r(ρ) of a [`Material`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Curve {
    Ideal {
        gas_constant: Option<f64>,
    },
    Stiffened {
        p_inf: f64,
    },
    /// A exp(−R₁ ρ₀/ρ) + B exp(−R₂ ρ₀/ρ)
    Jwl {
        rho0: f64,
        a: f64,
        b: f64,
        r1: f64,
        r2: f64,
    },
    /// A (ρ/ρ₀)^ε₁ − B (ρ/ρ₀)^ε₂
    CochranChan {
        rho0: f64,
        a: f64,
        b: f64,
        eps1: f64,
        eps2: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    /// 1 + Γ.
    pub gamma: f64,
    pub curve: Curve,
}

/// A law at one density: p = Γ ρe + `offset` and ρc² = (1 + Γ) p + `rigidity`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Isochore {
    pub grueneisen: f64,
    pub offset: f64,
    pub rigidity: f64,
    /// Whether losing the sound speed counts as [`Limit::Cold`].
    pub floored: bool,
}

impl Isochore {
    fn thermo(self, p: f64, energy: f64) -> Thermo {
        let stiffness = (1.0 + self.grueneisen) * p + self.rigidity;
        let beyond = (self.floored && stiffness <= 0.0).then_some(Limit::Cold);
        Thermo { beyond, ..Thermo::new(p, energy, stiffness, self.grueneisen) }
    }

    pub fn at_energy(self, energy: f64) -> Thermo {
        self.thermo(self.grueneisen * energy + self.offset, energy)
    }

    pub fn at_pressure(self, p: f64) -> Thermo {
        self.thermo(p, (p - self.offset) / self.grueneisen)
    }

    pub fn least_energy(self) -> f64 {
        self.at_pressure(-self.rigidity / (1.0 + self.grueneisen)).energy
    }
}

/// The names of the WGSL constants of the first and second material.
const NAMES: [[&str; 7]; 2] = [
    ["CURVE_1", "GAMMA_1", "RHO0_1", "A_1", "B_1", "RATE_A_1", "RATE_B_1"],
    ["CURVE_2", "GAMMA_2", "RHO0_2", "A_2", "B_2", "RATE_A_2", "RATE_B_2"],
];

impl Material {
    pub fn is_stiffened(&self) -> bool {
        matches!(self.curve, Curve::Ideal { .. } | Curve::Stiffened { .. })
    }

    #[inline]
    pub(super) fn isochore(&self, rho: f64) -> Isochore {
        // p_r, ρe_r and ρ dp_r/dρ
        let (p, energy, slope) = match self.curve {
            Curve::Ideal { .. } => (0.0, 0.0, 0.0),
            Curve::Stiffened { p_inf } => (-p_inf, p_inf, 0.0),
            Curve::Jwl { rho0, a, b, r1, r2 } => {
                // Both terms have long vanished at this volume; the cap keeps 0 × ∞ away.
                let volume = rho0 / rho.max(1e-6 * rho0);
                let (x1, x2) = (r1 * volume, r2 * volume);
                let (a, b) = (a * (-x1).exp(), b * (-x2).exp());
                (a + b, a / x1 + b / x2, a * x1 + b * x2)
            }
            Curve::CochranChan { rho0, a, b, eps1, eps2 } => {
                let ratio = (rho / rho0).max(1e-20);
                let log = ratio.ln();
                let (hard, soft) = (a * (eps1 * log).exp(), b * (eps2 * log).exp());
                let energy = (hard - a * ratio) / (eps1 - 1.0) - (soft - b * ratio) / (eps2 - 1.0);
                (hard - soft, energy, eps1 * hard - eps2 * soft)
            }
        };
        let grueneisen = self.gamma - 1.0;
        Isochore {
            grueneisen,
            offset: p - grueneisen * energy,
            rigidity: slope - self.gamma * p,
            floored: match self.curve {
                // Dilute products are a perfect gas, which round-off can chill.
                Curve::Jwl { rho0, .. } => rho < 0.1 * rho0,
                _ => self.is_stiffened(),
            },
        }
    }

    /// Declares the constants of this material as the first or the second.
    pub(super) fn declare(&self, place: usize, shaders: &mut Shaders) {
        let (code, constants) = match self.curve {
            Curve::Ideal { .. } => (0, [1.0, 0.0, 0.0, 2.0, 2.0]),
            Curve::Stiffened { p_inf } => (0, [1.0, p_inf, 0.0, 2.0, 2.0]),
            Curve::Jwl { rho0, a, b, r1, r2 } => (1, [rho0, a, b, r1, r2]),
            Curve::CochranChan { rho0, a, b, eps1, eps2 } => (2, [rho0, a, b, eps1, eps2]),
        };
        let [curve, gamma, names @ ..] = NAMES[place];
        shaders.files.push("physics/eos/material.wgsl");
        shaders.counts.push((curve, code));
        shaders.reals.push((gamma, self.gamma));
        shaders.reals.extend(names.into_iter().zip(constants));
    }

    pub(super) fn gas_constant(&self) -> Option<f64> {
        if let Curve::Ideal { gas_constant } = self.curve { gas_constant } else { None }
    }
}

impl Law for Material {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        self.isochore(rho).at_energy(energy)
    }

    fn at_pressure(&self, rho: f64, p: f64, _: Mix) -> Thermo {
        self.isochore(rho).at_pressure(p)
    }

    fn least_energy(&self, rho: f64, _: Mix) -> f64 {
        self.isochore(rho).least_energy()
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        Some(rho * self.gas_constant()? * temperature)
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        Some(p / (rho * self.gas_constant()?))
    }

    fn add_to(&self, shaders: &mut Shaders) {
        self.declare(0, shaders);
        shaders.files.push("physics/eos/single.wgsl");
    }
}
