//! What an equation of state says about one state. Twin: `physics/eos/thermo.wgsl`.

use crate::physics::Shaders;

/// An equation of state. Where a state is out of range the output is finite and has a [`Limit`].
/// No method has a default, so a new law must say what holds for it.
pub(crate) trait Law {
    fn at_energy(&self, rho: f64, energy: f64, mix: Mix) -> Thermo;

    fn at_pressure(&self, rho: f64, p: f64, mix: Mix) -> Thermo;

    /// The energy at and below which the law has no states.
    fn least_energy(&self, rho: f64, mix: Mix) -> f64;

    /// `None` if the law has no temperature.
    fn pressure_at(&self, rho: f64, temperature: f64, mix: Mix) -> Option<f64>;

    /// `None` if the law has no temperature.
    fn temperature(&self, rho: f64, p: f64, mix: Mix) -> Option<f64>;

    fn properties(&self) -> Properties;

    /// The same law for densities, pressures and energies per volume that are divided by `unit`.
    /// Its temperature need not be kept.
    fn in_mass_unit(&self, unit: f64) -> Self;

    /// Makes this the law of WGSL's `at_energy`, `at_pressure` and `least_energy`.
    fn add_to(&self, shaders: &mut Shaders);
}

/// What the schemes need to know of a law beside its states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Properties {
    /// The `type` in case files.
    pub name: &'static str,
    /// γ and p∞, if one stiffened gas describes all its states.
    pub stiffened: Option<[f64; 2]>,
    pub perfect: bool,
    /// Whether fluid of any one composition is exactly a stiffened gas.
    pub locally_stiffened: bool,
    /// Whether its range ends where the sound speed does, and not where the heat does.
    pub condensed: bool,
    /// The reciprocal of the largest density; 0 if there is none.
    pub covolume: f64,
    /// Whether the pressure at one temperature is linear in the density.
    pub linear_in_density: bool,
}

/// The second material's fractions of a mixture. Other laws ignore it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mix {
    pub mass: f64,
    pub volume: f64,
}

impl Mix {
    pub const PURE: Self = Self { mass: 0.0, volume: 0.0 };
}

/// How a state lies outside the range of a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// No thermal energy is left. A floor on the energy mends this one.
    Cold = 1,
    Packed,
    Unstable,
    Anomalous,
}

impl Limit {
    pub const fn reason(self) -> &'static str {
        match self {
            Self::Cold => "the pressure is at or below that of the matter without any heat",
            Self::Packed => "the density has reached the limit 1/b of the equation of state",
            Self::Unstable => {
                "the equation of state has no real sound speed there: the matter would split or boil"
            }
            Self::Anomalous => {
                "the equation of state has no pressure that rises with the temperature there"
            }
        }
    }
}

/// One state of a law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Thermo {
    pub p: f64,
    /// Internal energy per volume.
    pub energy: f64,
    /// The bulk modulus ρc².
    pub modulus: f64,
    /// Γ = ∂p/∂(energy) at fixed density.
    pub grueneisen: f64,
    /// A limit that only the law can see.
    pub beyond: Option<Limit>,
}

impl Thermo {
    pub(super) fn new(p: f64, energy: f64, modulus: f64, grueneisen: f64) -> Self {
        Self { p, energy, modulus, grueneisen, beyond: None }
    }

    pub(super) fn outside(limit: Limit) -> Self {
        Self { beyond: Some(limit), ..Self::new(0.0, 0.0, 0.0, 1.0) }
    }

    /// `None` if the state is within the range of its law.
    pub fn limit(&self) -> Option<Limit> {
        if self.beyond.is_some() {
            self.beyond
        } else if self.grueneisen <= 0.0 {
            Some(Limit::Anomalous)
        } else if self.modulus > 0.0 {
            None
        } else {
            Some(Limit::Unstable)
        }
    }

    /// γ and p∞ of the stiffened gas that is tangent to the law here, with the same sound speed.
    pub fn stiffened(&self) -> (f64, f64) {
        let gamma = 1.0 + self.grueneisen;
        (gamma, self.modulus / gamma - self.p)
    }
}
