//! Small changes of a gas, to first order about one state. Twin: `physics/tangent.wgsl`.

use super::state::vector_arithmetic;
use super::{Fluid, State};

/// A change of density, of the velocities along and across the line, and of pressure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Change {
    pub rho: f64,
    pub u: f64,
    pub v: f64,
    pub p: f64,
}

vector_arithmetic!(Change);

impl Change {
    pub const ZERO: Self = Self { rho: 0.0, u: 0.0, v: 0.0, p: 0.0 };

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            rho: combine(self.rho, other.rho),
            u: combine(self.u, other.u),
            v: combine(self.v, other.v),
            p: combine(self.p, other.p),
        }
    }

    /// Each part times that of `other`.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        self.zip(other, |a, b| a * b)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        let Self { rho, u, v, p } = self.times(other);
        (rho + v) + (u + p)
    }
}

/// The linear map between changes of the state (ρ, ρu, ρv, E) and [`Change`]s, at a fixed
/// composition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangent {
    pub state: State,
    pub gas: Fluid,
    /// ∂U/∂ρ at constant velocity and pressure.
    pub per_mass: State,
    /// ∂p/∂E at constant density and velocity.
    pub grueneisen: f64,
    /// What makes a change relative: the reciprocals of a density, two speeds and a pressure. A
    /// relative change of size ½ leaves a stiffened gas about half its density and its heat.
    pub scales: Change,
    /// Along the line, then across it.
    pub gravity: [f64; 2],
    /// Whether the law is one stiffened gas, whose range a relative change of ½ cannot leave.
    pub stiffened: bool,
    /// Whether the pressure also depends on the composition.
    pub mixed: bool,
}

impl Tangent {
    /// The change that leads to a nearby state of the same composition.
    #[inline(always)]
    pub fn change_to(&self, other: State) -> Change {
        let (change, [u, v]) = (other - self.state, self.gas.velocity);
        let (along, across) = (change[1] - u * change[0], change[2] - v * change[0]);
        let heat = change[3] - self.per_mass[3] * change[0] - (u * along + v * across);
        let volume = self.scales.rho;
        Change { rho: change[0], u: volume * along, v: volume * across, p: self.grueneisen * heat }
    }

    /// The same change in the conserved variables.
    #[inline(always)]
    pub fn conserved(&self, change: Change) -> State {
        let (along, across) = (self.gas.rho * change.u, self.gas.rho * change.v);
        let [u, v] = self.gas.velocity;
        let energy = (u * along + v * across) + change.p / self.grueneisen;
        change.rho * self.per_mass + State::new([0.0, along, across, energy])
    }
}
