//! The Mie-Grüneisen laws, p = p_r(ρ) + Γ (ρe − ρe_r(ρ)) with a constant Γ = γ − 1.
//! Twins: `physics/eos/material.wgsl`, and `single.wgsl` for [`Law`].

use fearless_simd::Simd;

use super::definition::{Bound, Definition, Example, Parameter, Sample};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Eos, Law, Limit, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::{Lanes, Real};

const GRUENEISEN: Parameter =
    Parameter::new("grueneisen", Bound::POSITIVE, "The Grüneisen coefficient.");
const EXPONENT: Bound = Bound("positive and not 1", |eps| eps > 0.0 && eps != 1.0);

pub(super) const TYPES: &[Definition] = &[
    Definition {
        name: "ideal",
        about: "A perfect gas.",
        parameters: &[Parameter::GAMMA, Parameter::OPTIONAL_GAS_CONSTANT],
        build: |given| Eos::ideal(given[0], given.get(1).copied()),
        example: Example {
            law: Sample::Preset("air"),
            states: [[3.0, 4e5], [1.2, 1e5]],
            sound_speed: 400.0,
        },
    },
    Definition {
        name: "stiffened",
        about: "A liquid or solid: p = (gamma - 1) rho e - gamma p_inf.",
        parameters: &[
            Parameter::GAMMA,
            Parameter::new(
                "p_inf",
                Bound::NOT_NEGATIVE,
                "The tension at which the sound speed vanishes.",
            ),
        ],
        build: |given| Eos::stiffened(given[0], given[1]),
        example: Example {
            law: Sample::Preset("water"),
            states: [[1100.0, 1e9], [1000.0, 1e8]],
            sound_speed: 2500.0,
        },
    },
    Definition {
        name: "jwl",
        about: "Detonation products, by Jones, Wilkins and Lee.",
        parameters: &[
            Parameter::RHO0,
            GRUENEISEN,
            Parameter::new("A", Bound::ANY, "The pressure in A exp(-R1 rho0/rho)."),
            Parameter::new("B", Bound::ANY, "The pressure in B exp(-R2 rho0/rho)."),
            Parameter::new("R1", Bound::POSITIVE, "The rate in A exp(-R1 rho0/rho)."),
            Parameter::new("R2", Bound::POSITIVE, "The rate in B exp(-R2 rho0/rho)."),
        ],
        build: |given| {
            let [rho0, grueneisen, a, b, r1, r2] = std::array::from_fn(|k| given[k]);
            Eos::Material(Material {
                gamma: 1.0 + grueneisen,
                curve: Curve::Jwl { rho0, a, b, r1, r2 },
            })
        },
        example: Example {
            law: Sample::Preset("tnt"),
            states: [[1.7, 2.0], [1.0, 0.5]],
            sound_speed: 1.3,
        },
    },
    Definition {
        name: "cochran-chan",
        about: "An unreacted explosive or a metal, by Cochran and Chan.",
        parameters: &[
            Parameter::RHO0,
            GRUENEISEN,
            Parameter::new("A", Bound::ANY, "The pressure in the repulsion A (rho/rho0)^eps1."),
            Parameter::new("B", Bound::ANY, "The pressure in the attraction B (rho/rho0)^eps2."),
            Parameter::new("eps1", EXPONENT, "The exponent of the repulsion."),
            Parameter::new("eps2", EXPONENT, "The exponent of the attraction."),
        ],
        build: |given| {
            let [rho0, grueneisen, a, b, eps1, eps2] = std::array::from_fn(|k| given[k]);
            let curve = Curve::CochranChan { rho0, a, b, eps1, eps2 };
            Eos::Material(Material { gamma: 1.0 + grueneisen, curve })
        },
        example: Example {
            law: Sample::Preset("nitromethane"),
            states: [[1.4, 0.6], [1.134, 0.2]],
            sound_speed: 1.0,
        },
    },
];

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
        let modulus = (1.0 + self.grueneisen) * p + self.rigidity;
        let beyond = (self.floored && modulus <= 0.0).then_some(Limit::Cold);
        Thermo { beyond, ..Thermo::new(p, energy, modulus, self.grueneisen) }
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
                Curve::Ideal { .. } | Curve::Stiffened { .. } => true,
                Curve::CochranChan { .. } => false,
            },
        }
    }

    /// Declares the constants of this material as the first or the second.
    pub(super) fn declare(&self, index: usize, shaders: &mut Shaders) {
        let (code, constants) = match self.curve {
            Curve::Ideal { .. } => (0, [1.0, 0.0, 0.0, 2.0, 2.0]),
            Curve::Stiffened { p_inf } => (0, [1.0, p_inf, 0.0, 2.0, 2.0]),
            Curve::Jwl { rho0, a, b, r1, r2 } => (1, [rho0, a, b, r1, r2]),
            Curve::CochranChan { rho0, a, b, eps1, eps2 } => (2, [rho0, a, b, eps1, eps2]),
        };
        let [curve, gamma, names @ ..] = NAMES[index];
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

    #[inline(always)]
    fn properties(&self) -> Properties {
        let (name, p_inf) = match self.curve {
            Curve::Ideal { .. } => ("ideal", Some(0.0)),
            Curve::Stiffened { p_inf } => ("stiffened", Some(p_inf)),
            Curve::Jwl { .. } => ("jwl", None),
            Curve::CochranChan { .. } => ("cochran-chan", None),
        };
        Properties {
            name,
            stiffened: p_inf.map(|p_inf| [self.gamma, p_inf]),
            perfect: matches!(self.curve, Curve::Ideal { .. }),
            locally_stiffened: p_inf.is_some(),
            condensed: true,
            covolume: 0.0,
            linear_in_density: true,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        let mut scaled = *self;
        match &mut scaled.curve {
            Curve::Ideal { .. } => {}
            Curve::Stiffened { p_inf } => *p_inf /= unit,
            Curve::Jwl { rho0, a, b, .. } | Curve::CochranChan { rho0, a, b, .. } => {
                (*rho0, *a, *b) = (*rho0 / unit, *a / unit, *b / unit);
            }
        }
        scaled
    }

    fn add_to(&self, shaders: &mut Shaders) {
        self.declare(0, shaders);
        shaders.files.push("physics/eos/single.wgsl");
    }
}

/// A vector of [`Isochore`]s.
#[derive(Clone, Copy)]
pub(crate) struct Isochores<S: Simd, T: Real> {
    pub grueneisen: Lanes<S, T>,
    /// 1/Γ.
    pub heat: Lanes<S, T>,
    pub offset: Lanes<S, T>,
    pub rigidity: Lanes<S, T>,
}

impl<S: Simd, T: Real> Isochores<S, T> {
    /// p∞ and the base energy of the local stiffened gas, which do not depend on the pressure.
    #[inline(always)]
    pub fn stiffened(&self, volume: Lanes<S, T>) -> [Lanes<S, T>; 2] {
        let base = -(self.offset + self.rigidity) * self.heat * volume;
        [self.rigidity / (self.grueneisen + 1.0), base]
    }

    #[inline(always)]
    pub(super) fn at_energies(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let ([p_inf, base], grueneisen) = (self.stiffened(input.volume), self.grueneisen);
        let p = grueneisen * input.energy + self.offset;
        EosOutput { p, grueneisen, p_inf, base, cold: p.all(0.0) }
    }
}

#[inline(always)]
pub(super) fn material_isochore<S: Simd, T: Real>(
    material: &Material,
    rho: Lanes<S, T>,
) -> Isochores<S, T> {
    let (zero, grueneisen) = (rho.all(0.0), material.gamma - 1.0);
    // p_r, ρe_r and ρ dp_r/dρ
    let (p, energy, slope) = match material.curve {
        Curve::Ideal { .. } => (zero, zero, zero),
        Curve::Stiffened { p_inf } => (rho.all(-p_inf), rho.all(p_inf), zero),
        Curve::Jwl { rho0, a, b, r1, r2 } => {
            let ratio = (rho * (1.0 / rho0)).max(rho.all(1e-6));
            let (x1, x2) = (rho.all(r1) / ratio, rho.all(r2) / ratio);
            // `exp` stops short of zero, which the large factors would show.
            let vanished = rho.all(if size_of::<T>() == 4 { 87.0 } else { 708.0 });
            let a = Lanes::choose(x1.below(vanished), (-x1).exp() * a, zero);
            let b = Lanes::choose(x2.below(vanished), (-x2).exp() * b, zero);
            (a + b, (a * (1.0 / r1) + b * (1.0 / r2)) * ratio, a * x1 + b * x2)
        }
        Curve::CochranChan { rho0, a, b, eps1, eps2 } => {
            let ratio = (rho / rho0).max(rho.all(1e-20));
            let log = ratio.ln();
            let (hard, soft) = ((log * eps1).exp() * a, (log * eps2).exp() * b);
            let energy = (hard - ratio * a) * (1.0 / (eps1 - 1.0))
                - (soft - ratio * b) * (1.0 / (eps2 - 1.0));
            (hard - soft, energy, hard * eps1 - soft * eps2)
        }
    };
    Isochores {
        grueneisen: rho.all(grueneisen),
        heat: rho.all(1.0 / grueneisen),
        offset: p - energy * grueneisen,
        rigidity: slope - p * material.gamma,
    }
}

impl VectorLaw for Material {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let output = material_isochore(self, input.rho).at_energies(input);
        // The same gas to the bit in all cells lets the Riemann solver take its short cuts.
        match self.curve {
            Curve::Stiffened { p_inf } => {
                EosOutput { p_inf: output.p.all(p_inf), base: output.p.all(0.0), ..output }
            }
            _ => output,
        }
    }
}
