//! The scalars that the flow carries. Twin: `physics/euler/scalars.wgsl`.
//!
//! A passive scalar Y is given per mass and stored per volume, and obeys (ρY)_t + (ρYu)_x = 0.
//! To add one, give it an entry in [`PASSIVE`] and a key in `case/models/euler.rs`.

use std::ops::Range;

use super::{Cell, EulerScheme, Linear, Scalars, Stiffened};
use crate::physics::eos::Mix;
use crate::physics::{Dimension, Field, Shaders, Sweep};

/// Every passive scalar. A case carries those that it gives a value to.
const PASSIVE: &[Field] = &[Field::new("tracer", "Tracer", "c", Dimension::One)];

/// A mixture's two scalars come first: the second material's mass, and its volume fraction.
pub(crate) const SECOND_MASS: usize = 0;
pub(crate) const FRACTION: usize = 1;

/// The list of scalars of one case.
#[derive(Clone, Debug, Default)]
pub(crate) struct Carried {
    mixture: bool,
    passive: Vec<Field>,
}

impl Carried {
    pub fn new(mixture: bool, wanted: impl Fn(&str) -> bool) -> Self {
        Self { mixture, passive: PASSIVE.iter().copied().filter(|f| wanted(f.name)).collect() }
    }

    /// Where the passive scalars lie in [`Scalars`].
    #[inline]
    pub fn passive(&self) -> Range<usize> {
        let first = if self.mixture { FRACTION + 1 } else { 0 };
        first..first + self.passive.len()
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.passive().end
    }

    /// The scalars that users see, each with its index.
    pub(super) fn fields(&self) -> impl Iterator<Item = (Field, usize)> {
        let fraction = Field::new("fraction", "Volume fraction", "α", Dimension::One);
        let passive = self.passive.iter().copied().zip(self.passive());
        self.mixture.then_some((fraction, FRACTION)).into_iter().chain(passive)
    }

    /// The names of the conserved scalars, each with its index.
    pub(super) fn totals(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let passive = self.passive.iter().map(|field| field.name).zip(self.passive());
        self.mixture.then_some(("second_mass", SECOND_MASS)).into_iter().chain(passive)
    }

    /// The composition that scalars per mass describe.
    #[inline]
    pub fn mix(&self, scalars: Scalars) -> Mix {
        if self.mixture {
            Mix { mass: scalars[SECOND_MASS], volume: scalars[FRACTION] }
        } else {
            Mix::PURE
        }
    }

    /// Stored scalars per mass. The volume fraction is the same in both forms.
    #[inline(always)]
    pub(super) fn per_mass(&self, rho: f64, amounts: Scalars) -> Scalars {
        let mut scalars = (1.0 / rho) * amounts;
        if self.mixture {
            scalars[SECOND_MASS] = (amounts[SECOND_MASS] / rho).clamp(0.0, 1.0);
            scalars[FRACTION] = amounts[FRACTION].clamp(0.0, 1.0);
        }
        scalars
    }

    /// The inverse of [`Self::per_mass`].
    #[inline]
    pub(super) fn per_volume(&self, rho: f64, scalars: Scalars) -> Scalars {
        self.fluxes(rho, 1.0, scalars)
    }

    /// What these fluxes of mass and of volume carry with them.
    #[inline]
    pub(super) fn fluxes(&self, mass: f64, volume: f64, scalars: Scalars) -> Scalars {
        let mut carried = mass * scalars;
        if self.mixture {
            carried[FRACTION] = volume * scalars[FRACTION];
        }
        carried
    }

    /// The composition of a stored state.
    #[inline]
    pub(super) fn composition(&self, rho: f64, amounts: Scalars) -> Mix {
        self.mix(self.per_mass(rho, amounts))
    }

    pub(super) fn add_to(&self, shaders: &mut Shaders) {
        shaders.files.push("physics/euler/scalars.wgsl");
        shaders.switches.push(("MIXED", self.mixture));
        let counts =
            [("SCALARS", self.count()), ("SECOND_MASS", SECOND_MASS), ("FRACTION", FRACTION)];
        shaders.counts.extend(counts.map(|(name, count)| (name, count as u32)));
    }
}

/// What the flow brings to a face by mid-step: its scalars per mass, and the gas that has them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    pub scalars: Scalars,
    pub gas: Stiffened,
}

impl EulerScheme {
    /// The limited slopes of the passive scalars.
    #[inline]
    pub(super) fn scalar_slopes(&self, cells: [&Cell; 3]) -> Scalars {
        let mut slopes = Scalars::ZERO;
        for k in self.euler.carried.passive() {
            let [before, here, after] = cells.map(|cell| cell.scalars[k]);
            slopes[k] = self.settings.limiter.slope(here - before, after - here);
        }
        slopes
    }

    /// What arrives at the cell's upper (`sign` 1) or lower (−1) face.
    #[inline(always)]
    pub(super) fn arrival(
        &self,
        cell: &Cell,
        linear: &Linear,
        sign: f64,
        sweep: &Sweep,
    ) -> Arrival {
        let mut arrival = Arrival { scalars: cell.scalars, gas: cell.gas };
        for k in self.euler.carried.passive() {
            let slope = linear.scalar_slopes[k];
            arrival.scalars[k] += 0.5 * sign * slope;
            arrival.scalars[k] += 0.5 * sweep.lambda * (-cell.w.u * slope);
        }
        if self.euler.eos.is_mixture() {
            let mix;
            (mix, arrival.gas) = self.arriving_mixture(cell, linear, sign, sweep);
            (arrival.scalars[SECOND_MASS], arrival.scalars[FRACTION]) = (mix.mass, mix.volume);
        } else if self.reconstructs_exponent() {
            arrival.gas = super::riemann::exponent::face_gas(cell, linear, sign);
        }
        arrival
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_scalars_at_once_fit_into_a_state() {
        assert!(Carried::new(true, |_| true).count() <= Scalars::LEN);
    }
}
