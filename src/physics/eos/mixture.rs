//! Two materials at one pressure: the closure of Allaire, Clerc and Kokh (2002).
//! Twin: `physics/eos/mixture.wgsl`.

use fearless_simd::prelude::*;

use super::definition::Definition;
use super::material::{Isochore, Isochores, material_isochore};
use super::vector::{EosInput, EosOutput, VectorLaw};
use super::{Law, Material, Mix, Properties, Thermo};
use crate::physics::Shaders;
use crate::simd::{Lanes, Real};

/// A case names a mixture by its two materials, which the case reader does itself.
pub(super) const TYPES: &[Definition] = &[];

/// Below this volume fraction, a material's density is mostly round-off and is faded out.
pub(crate) const TRACE: f64 = 1e-3;

/// Energies add by volume, so 1/Γ does too, and the sum is again linear in the pressure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mixture(pub [Material; 2]);

#[inline]
fn part(material: &Material, mass: f64, volume: f64) -> [f64; 3] {
    if volume == 0.0 {
        return [0.0; 3];
    }
    let law = material.isochore(mass / volume.max(TRACE));
    let weight = volume / law.grueneisen;
    [weight, weight * law.offset, weight * law.rigidity]
}

impl Mixture {
    /// The gas constant of two perfect gases at one temperature.
    fn gas_constant(&self, mix: Mix) -> Option<f64> {
        Some(
            1.0 / ((1.0 - mix.volume) / self.0[0].gas_constant()?
                + mix.volume / self.0[1].gas_constant()?),
        )
    }

    #[inline]
    fn isochore(&self, rho: f64, mix: Mix) -> Isochore {
        let first = part(&self.0[0], rho * (1.0 - mix.mass), 1.0 - mix.volume);
        let second = part(&self.0[1], rho * mix.mass, mix.volume);
        let grueneisen = 1.0 / (first[0] + second[0]);
        Isochore {
            grueneisen,
            offset: grueneisen * (first[1] + second[1]),
            rigidity: grueneisen * (first[2] + second[2]),
            floored: true,
        }
    }
}

impl Law for Mixture {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, mix: Mix) -> Thermo {
        self.isochore(rho, mix).at_energy(energy)
    }

    fn at_pressure(&self, rho: f64, p: f64, mix: Mix) -> Thermo {
        self.isochore(rho, mix).at_pressure(p)
    }

    fn least_energy(&self, rho: f64, mix: Mix) -> f64 {
        self.isochore(rho, mix).least_energy()
    }

    fn pressure_at(&self, rho: f64, temperature: f64, mix: Mix) -> Option<f64> {
        Some(rho * self.gas_constant(mix)? * temperature)
    }

    fn temperature(&self, rho: f64, p: f64, mix: Mix) -> Option<f64> {
        Some(p / (rho * self.gas_constant(mix)?))
    }

    #[inline(always)]
    fn properties(&self) -> Properties {
        Properties {
            name: "mixture",
            stiffened: None,
            perfect: false,
            locally_stiffened: self.0.iter().all(Material::is_stiffened),
            condensed: true,
            covolume: 0.0,
            linear_in_density: true,
        }
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        Self(self.0.map(|material| material.in_mass_unit(unit)))
    }

    fn add_to(&self, shaders: &mut Shaders) {
        self.0[0].declare(0, shaders);
        self.0[1].declare(1, shaders);
        shaders.files.push("physics/eos/mixture.wgsl");
        shaders.reals.push(("TRACE", TRACE));
    }
}

#[inline(always)]
pub(crate) fn mixture_isochore<S: Simd, T: Real>(
    mixture: &Mixture,
    rho: Lanes<S, T>,
    [mass, volume]: [Lanes<S, T>; 2],
) -> Isochores<S, T> {
    let (zero, one) = (rho.all(0.0), rho.all(1.0));
    let [mut heat, mut offset, mut rigidity] = [zero; 3];
    for (material, [mass, volume]) in
        mixture.0.iter().zip([[one - mass, one - volume], [mass, volume]])
    {
        if zero.below(volume).any_true() {
            let law = material_isochore(material, rho * mass / volume.max(rho.all(TRACE)));
            let weight = volume * law.heat;
            heat = heat + weight;
            offset = offset + weight * law.offset;
            rigidity = rigidity + weight * law.rigidity;
        }
    }
    let grueneisen = heat.recip();
    Isochores { grueneisen, heat, offset: grueneisen * offset, rigidity: grueneisen * rigidity }
}

impl VectorLaw for Mixture {
    #[inline(always)]
    fn at_energies<S: Simd, T: Real>(&self, input: &EosInput<S, T>) -> EosOutput<S, T> {
        mixture_isochore(self, input.rho, input.mix).at_energies(input)
    }
}
