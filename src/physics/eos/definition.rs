//! How a law tells the case reader, the schema and the tests about itself.

use super::{Eos, presets};

/// One `type` of `eos` in a case file.
pub(crate) struct Definition {
    pub name: &'static str,
    pub about: &'static str,
    pub parameters: &'static [Parameter],
    /// From the numbers of the parameters in order. An optional one that is left out adds none.
    pub build: fn(&[f64]) -> Eos,
    pub example: Example,
}

/// A constant of a law.
#[derive(Clone, Copy)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub about: &'static str,
    pub bound: Bound,
    pub need: Need,
}

/// The values that a parameter may take: words that complete "must be", and the test.
#[derive(Clone, Copy)]
pub(crate) struct Bound(pub &'static str, pub fn(f64) -> bool);

#[derive(Clone, Copy)]
pub(crate) enum Need {
    Required,
    /// Only the last parameter may be optional.
    Optional,
    /// A list of numbers, with its default.
    List(&'static [f64]),
}

/// A law and two of its states, on which `verify` and the tests try every solver and backend.
#[derive(Clone, Copy)]
pub(crate) struct Example {
    pub law: Sample,
    /// (ρ, p) inside and outside a blast.
    pub states: [[f64; 2]; 2],
    pub sound_speed: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Sample {
    Preset(&'static str),
    /// As [`Definition::build`] takes them.
    Constants(&'static [f64]),
}

impl Definition {
    /// The law of its [`Example`].
    pub fn sample(&self) -> Eos {
        match self.example.law {
            Sample::Preset(name) => presets::named(name).expect("an example names a preset"),
            Sample::Constants(given) => (self.build)(given),
        }
    }
}

impl Bound {
    pub const ANY: Self = Self("a number", |_| true);
    pub const POSITIVE: Self = Self("positive", |value| value > 0.0);
    pub const NOT_NEGATIVE: Self = Self("zero or more", |value| value >= 0.0);
}

impl Parameter {
    pub const GAMMA: Self =
        Self::new("gamma", Bound("above 1", |gamma| gamma > 1.0), "The ratio of specific heats.");
    pub const GAS_CONSTANT: Self =
        Self::new("R", Bound::POSITIVE, "The gas constant per unit mass.");
    pub const OPTIONAL_GAS_CONSTANT: Self = Self {
        about: "The gas constant per unit mass, which gives it a `T`.",
        need: Need::Optional,
        ..Self::GAS_CONSTANT
    };
    pub const CV: Self =
        Self::new("cv", Bound::POSITIVE, "The specific heat of the dilute gas at constant volume.");
    pub const COVOLUME: Self =
        Self::new("b", Bound::NOT_NEGATIVE, "The volume that a unit mass of molecules takes up.");
    pub const RHO0: Self = Self::new("rho0", Bound::POSITIVE, "The reference density.");

    pub const fn new(name: &'static str, bound: Bound, about: &'static str) -> Self {
        Self { name, about, bound, need: Need::Required }
    }

    pub const fn list(name: &'static str, default: &'static [f64], about: &'static str) -> Self {
        Self { name, about, bound: Bound::ANY, need: Need::List(default) }
    }
}
