//! Equations of state. Twins: `physics/eos/`.
//!
//! Every law answers two questions, [`Law::at_energy`] and [`Law::at_pressure`], with a [`Thermo`].
//! Energies are internal and per volume.

mod covolume;
mod material;
mod mixture;
mod osborne;
pub(crate) mod presets;
mod radiation;
mod thermo;
mod van_der_waals;
mod virial;

#[cfg(test)]
mod tests;

pub(crate) use covolume::Covolume;
pub(crate) use material::{Curve, Material};
pub(crate) use mixture::{Mixture, TRACE};
pub(crate) use osborne::Osborne;
pub(crate) use radiation::Radiation;
pub(crate) use thermo::{Law, Limit, Mix, Thermo};
pub(crate) use van_der_waals::VanDerWaals;
pub(crate) use virial::Virial;

use super::{Shaders, Unphysical, find_root};

/// Any of the laws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Eos {
    /// The ideal, stiffened, JWL and Cochran-Chan laws.
    Material(Material),
    Covolume(Covolume),
    VanDerWaals(VanDerWaals),
    Virial(Virial),
    Osborne(Osborne),
    Radiation(Radiation),
    Mixture(Mixture),
}

macro_rules! with_law {
    ($eos:expr, $law:ident => $body:expr) => {
        match $eos {
            Eos::Material($law) => $body,
            Eos::Covolume($law) => $body,
            Eos::VanDerWaals($law) => $body,
            Eos::Virial($law) => $body,
            Eos::Osborne($law) => $body,
            Eos::Radiation($law) => $body,
            Eos::Mixture($law) => $body,
        }
    };
}

impl Law for Eos {
    #[inline]
    fn at_energy(&self, rho: f64, energy: f64, mix: Mix) -> Thermo {
        with_law!(self, law => law.at_energy(rho, energy, mix))
    }

    fn at_pressure(&self, rho: f64, p: f64, mix: Mix) -> Thermo {
        with_law!(self, law => law.at_pressure(rho, p, mix))
    }

    #[inline]
    fn least_energy(&self, rho: f64, mix: Mix) -> f64 {
        with_law!(self, law => law.least_energy(rho, mix))
    }

    fn pressure_at(&self, rho: f64, temperature: f64, mix: Mix) -> Option<f64> {
        with_law!(self, law => law.pressure_at(rho, temperature, mix))
    }

    fn temperature(&self, rho: f64, p: f64, mix: Mix) -> Option<f64> {
        with_law!(self, law => law.temperature(rho, p, mix))
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/thermo.wgsl");
        with_law!(self, law => law.add_to(shaders));
    }
}

impl Eos {
    /// A perfect gas, with a temperature if it has a gas constant.
    pub const fn ideal(gamma: f64, gas_constant: Option<f64>) -> Self {
        Self::Material(Material { gamma, curve: Curve::Ideal { gas_constant } })
    }

    pub const fn stiffened(gamma: f64, p_inf: f64) -> Self {
        Self::Material(Material { gamma, curve: Curve::Stiffened { p_inf } })
    }

    /// The ratio of specific heats, if this is a perfect gas.
    pub fn perfect(&self) -> Option<f64> {
        match *self {
            Self::Material(Material { gamma, curve: Curve::Ideal { .. } }) => Some(gamma),
            _ => None,
        }
    }

    /// Whether each state is exactly a stiffened gas, so that the local fit has no error.
    pub fn is_stiffened(&self) -> bool {
        match self {
            Self::Material(material) => material.is_stiffened(),
            Self::Mixture(mixture) => mixture.0.iter().all(Material::is_stiffened),
            _ => false,
        }
    }

    /// Which materials of a mixture have a fit that changes with their density.
    #[inline]
    pub fn curved_parts(&self) -> [bool; 2] {
        let Self::Mixture(Mixture([first, second])) = self else { return [false; 2] };
        [!first.is_stiffened(), !second.is_stiffened()]
    }

    #[inline]
    pub fn is_mixture(&self) -> bool {
        matches!(self, Self::Mixture(_))
    }

    /// Whether the law's range ends where the sound speed does, and not where the heat does.
    #[inline]
    pub fn is_condensed(&self) -> bool {
        matches!(self, Self::Material(_) | Self::Osborne(_) | Self::Mixture(_))
    }

    /// The reciprocal of the largest density; 0 if there is none.
    #[inline]
    pub fn covolume(&self) -> f64 {
        match self {
            Self::Covolume(Covolume { b, .. }) | Self::VanDerWaals(VanDerWaals { b, .. }) => *b,
            _ => 0.0,
        }
    }

    /// The `type` in case files.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Material(material) => match material.curve {
                Curve::Ideal { .. } => "ideal",
                Curve::Stiffened { .. } => "stiffened",
                Curve::Jwl { .. } => "jwl",
                Curve::CochranChan { .. } => "cochran-chan",
            },
            Self::Covolume(_) => "covolume",
            Self::VanDerWaals(_) => "van-der-waals",
            Self::Virial(_) => "virial",
            Self::Osborne(_) => "osborne",
            Self::Radiation(_) => "radiation",
            Self::Mixture(_) => "mixture",
        }
    }

    /// The state at a density and pressure that a user gave, or why the law has none.
    pub fn checked(&self, rho: f64, p: f64, mix: Mix) -> Result<Thermo, Unphysical> {
        let refuse = |variable, reason| Err(Unphysical { variable, reason });
        if !(rho > 0.0 && rho.is_finite()) {
            return refuse("rho", format!("the density must be positive, but it is {rho}"));
        }
        if !p.is_finite() || (self.perfect().is_some() && p <= 0.0) {
            return refuse("p", format!("the pressure must be positive, but it is {p}"));
        }
        let thermo = self.at_pressure(rho, p, mix);
        let Some(limit) = thermo.limit() else { return Ok(thermo) };
        let (law, why) = (self.name(), limit.reason());
        refuse(
            if limit == Limit::Packed { "rho" } else { "p" },
            format!("rho = {rho} with p = {p} is outside the range of the {law} law: {why}"),
        )
    }

    /// The least density with this pressure and temperature; `None` if there is no temperature,
    /// and NaN if no density will do.
    pub fn density_at(&self, p: f64, temperature: f64, mix: Mix) -> Option<f64> {
        const DILUTE: f64 = 1e-30;
        let background = self.pressure_at(0.0, temperature, mix)?;
        let pressure = |rho| self.pressure_at(rho, temperature, mix).unwrap_or(f64::NAN);
        if matches!(self, Self::Material(_) | Self::Radiation(_) | Self::Mixture(_)) {
            return Some((p - background) / (pressure(1.0) - background));
        }
        // Small strides from the dilute side, so as not to step over the vapour's root.
        let as_ideal = p * DILUTE / pressure(DILUTE);
        let mut strides = (0..400).map(|k| as_ideal * 1e-6 * 1.05f64.powi(k));
        let beyond = strides.find(|&rho| pressure(rho) >= p);
        let root = beyond.and_then(|rho| find_root(|rho| pressure(rho) - p, 0.0, rho));
        Some(root.unwrap_or(f64::NAN))
    }
}
