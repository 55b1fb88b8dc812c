//! Equations of state. Twins: `physics/eos/`.
//!
//! A law gives a [`Thermo`] from the density and either the energy or the pressure. Energies are
//! internal and per volume. To add a law, write its file and its twin, and list it in `laws!`.

mod covolume;
pub(crate) mod definition;
mod material;
mod mixture;
mod osborne;
pub(crate) mod presets;
mod radiation;
mod thermo;
mod van_der_waals;
pub(crate) mod vector;
mod virial;

#[cfg(test)]
mod tests;

pub(crate) use material::Curve;
pub(crate) use mixture::mixture_isochore;
pub(crate) use thermo::{Law, Limit, Mix, Properties, Thermo};

use super::{Shaders, Unphysical, find_root};

/// Makes the enum [`Eos`], the list [`definitions`], and the macro `with_law!`, which runs an
/// expression on whichever law an [`Eos`] holds. The first argument hands a `$` to that macro.
macro_rules! laws {
    ($d:tt $($file:ident::$law:ident,)*) => {
        $(pub(crate) use $file::$law;)*

        /// Any of the laws.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Eos {
            $($law($law),)*
        }

        $(impl From<$law> for Eos {
            fn from(law: $law) -> Self {
                Self::$law(law)
            }
        })*

        /// Every law that a case can give by its constants.
        pub(crate) fn definitions() -> impl Iterator<Item = &'static definition::Definition> {
            [$($file::TYPES),*].into_iter().flatten()
        }

        macro_rules! with_law {
            ($d eos:expr, $d name:ident => $d body:expr) => {
                match $d eos {
                    $($crate::physics::eos::Eos::$law($d name) => $d body,)*
                }
            };
        }
        pub(crate) use with_law;
    };
}

laws! { $
    material::Material,
    covolume::Covolume,
    van_der_waals::VanDerWaals,
    virial::Virial,
    osborne::Osborne,
    radiation::Radiation,
    mixture::Mixture,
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

    #[inline(always)]
    fn properties(&self) -> Properties {
        with_law!(self, law => law.properties())
    }

    fn in_mass_unit(&self, unit: f64) -> Self {
        with_law!(self, law => law.in_mass_unit(unit).into())
    }

    fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/eos/thermo.wgsl");
        let limits = [
            ("COLD", Limit::Cold),
            ("PACKED", Limit::Packed),
            ("UNSTABLE", Limit::Unstable),
            ("ANOMALOUS", Limit::Anomalous),
        ];
        shaders.counts.extend(limits.map(|(name, limit)| (name, limit as u32)));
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
        let properties = self.properties();
        properties.stiffened.filter(|_| properties.perfect).map(|[gamma, _]| gamma)
    }

    /// See [`Properties::locally_stiffened`].
    pub fn is_stiffened(&self) -> bool {
        self.properties().locally_stiffened
    }

    /// Which materials of a mixture have a local stiffened gas that changes with their density.
    #[inline]
    pub fn curved_parts(&self) -> [bool; 2] {
        let Self::Mixture(Mixture([first, second])) = self else { return [false; 2] };
        [!first.is_stiffened(), !second.is_stiffened()]
    }

    #[inline]
    pub fn is_mixture(&self) -> bool {
        matches!(self, Self::Mixture(_))
    }

    /// See [`Properties::condensed`].
    #[inline]
    pub fn is_condensed(&self) -> bool {
        self.properties().condensed
    }

    pub fn name(&self) -> &'static str {
        self.properties().name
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
        if self.properties().linear_in_density {
            return Some((p - background) / (pressure(1.0) - background));
        }
        // Small steps from the dilute side, so as not to step over the vapour's root.
        let as_ideal = p * DILUTE / pressure(DILUTE);
        let mut strides = (0..400).map(|k| as_ideal * 1e-6 * 1.05f64.powi(k));
        let beyond = strides.find(|&rho| pressure(rho) >= p);
        let root = beyond.and_then(|rho| find_root(|rho| pressure(rho) - p, 0.0, rho));
        Some(root.unwrap_or(f64::NAN))
    }
}
