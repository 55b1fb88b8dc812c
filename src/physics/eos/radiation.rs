//! A perfect gas in equilibrium with black-body radiation (Kuang and Tang, 2017).
//! Twin: `physics/eos/radiation.wgsl`.

use fearless_simd::Simd;

use super::definition::{Bound, Definition, Example, Parameter, Sample};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Eos, Law, Limit, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::Real;

pub(super) const TYPES: &[Definition] = &[Definition {
    name: "radiation",
    about: "A perfect gas with cv = 1 in equilibrium with radiation; `p` is that of both.",
    parameters: &[
        // Beyond this bound the law is not convex.
        Parameter {
            bound: Bound("above 1 and at most 14.39", |g| g > 1.0 && g <= 14.39),
            ..Parameter::GAMMA
        },
        Parameter::new(
            "a",
            Bound::NOT_NEGATIVE,
            "The radiation constant: its energy per volume is a T^4.",
        ),
    ],
    build: |given| Eos::Radiation(Radiation { gamma: given[0], a: given[1] }),
    example: Example {
        law: Sample::Constants(&[1.6, 1.0]),
        states: [[1.0, 4.0], [0.5, 1.0]],
        sound_speed: 2.4,
    },
}];

/// With c_v = 1: p = (γ − 1) ρT + aT⁴/3 and ρe = ρT + aT⁴.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Radiation {
    pub gamma: f64,
    pub a: f64,
}

/// The T of `linear` T + `quartic` T⁴ = `total`.
#[inline]
fn quartic_root(linear: f64, quartic: f64, total: f64) -> f64 {
    // In units of the root without radiation, y + k y⁴ = 1.
    let unit = total / linear;
    let k = quartic / linear * unit * unit * unit;
    // Right in both limits and within 18% between, so two steps of order four reach round-off.
    let mut y = 1.0 / (1.0 + k).sqrt().sqrt();
    for _ in 0..2 {
        let cubic = k * y * y * y;
        let (f, slope, bend) = ((1.0 + cubic) * y - 1.0, y * (1.0 + 4.0 * cubic), 6.0 * cubic * y);
        let square = slope * slope;
        let below = slope * (square - 2.0 * f * bend) + (2.0 / 3.0) * f * f * bend;
        y -= y * f * (square - f * bend) / below;
    }
    unit * y
}

impl Radiation {
    /// r, the energy of the radiation over that of the gas.
    pub fn ratio(&self, rho: f64, temperature: f64) -> f64 {
        self.a * temperature * temperature * temperature / rho
    }

    /// A = γ − 1 + 4r/3, the Grüneisen coefficient, and C = c²/T.
    pub fn coefficients(&self, r: f64) -> [f64; 3] {
        let g = self.gamma - 1.0;
        let a = g + (4.0 / 3.0) * r;
        let grueneisen = a / (1.0 + 4.0 * r);
        [a, grueneisen, g + grueneisen * a]
    }

    #[inline]
    fn at_temperature(&self, rho: f64, temperature: f64) -> Thermo {
        let r = self.ratio(rho, temperature);
        let [_, grueneisen, c] = self.coefficients(r);
        let heat = rho * temperature;
        let p = heat * (self.gamma - 1.0 + r * (1.0 / 3.0));
        Thermo::new(p, heat * (1.0 + r), heat * c, grueneisen)
    }

    pub fn temperature_of(&self, rho: f64, p: f64) -> f64 {
        quartic_root((self.gamma - 1.0) * rho, self.a / 3.0, p)
    }
}

impl Law for Radiation {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, _: Mix) -> Thermo {
        if energy <= 0.0 {
            return Thermo::outside(Limit::Cold);
        }
        Thermo { energy, ..self.at_temperature(rho, quartic_root(rho, self.a, energy)) }
    }

    fn at_pressure(&self, rho: f64, p: f64, _: Mix) -> Thermo {
        if p <= 0.0 {
            return Thermo::outside(Limit::Cold);
        }
        Thermo { p, ..self.at_temperature(rho, self.temperature_of(rho, p)) }
    }

    fn least_energy(&self, _: f64, _: Mix) -> f64 {
        0.0
    }

    fn pressure_at(&self, rho: f64, temperature: f64, _: Mix) -> Option<f64> {
        Some(temperature * ((self.gamma - 1.0) * rho + self.a * temperature.abs().powi(3) / 3.0))
    }

    fn temperature(&self, rho: f64, p: f64, _: Mix) -> Option<f64> {
        Some(self.temperature_of(rho, p))
    }

    #[inline(always)]
    fn properties(&self) -> Properties {
        Properties {
            name: "radiation",
            stiffened: None,
            perfect: false,
            locally_stiffened: false,
            condensed: false,
            covolume: 0.0,
            linear_in_density: true,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        Self { a: self.a / unit, ..*self }
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/radiation.wgsl");
        shaders.reals.extend([("GAS_GAMMA", self.gamma), ("RADIATION_ROOT", self.a.cbrt())]);
    }
}

impl VectorLaw for Radiation {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        let EosInput { volume, energy, .. } = *input;
        // In units of the temperature without radiation, y + k y⁴ = 1.
        let unit = energy * volume;
        let k = unit * self.a * unit * volume * unit;
        let mut y = (k + 1.0).sqrt().sqrt().recip();
        for _ in 0..2 {
            let cubic = k * y * y * y;
            let (f, slope, bend) =
                ((cubic + 1.0) * y - 1.0, y * (cubic * 4.0 + 1.0), cubic * y * 6.0);
            let (square, bent) = (slope * slope, f * bend);
            let below = slope * (square - bent * 2.0) + f * bent * (2.0 / 3.0);
            y = y - y * f * (square - bent) / below;
        }
        let (r, heat, g) = (k * y * y * y, energy * y, self.gamma - 1.0);
        let a = r * (4.0 / 3.0) + g;
        let grueneisen = a / (r * 4.0 + 1.0);
        let p = heat * (r * (1.0 / 3.0) + g);
        input.tangent([p, heat * (grueneisen * a + g), grueneisen], p.all(0.0).below(energy))
    }
}
