//! The numerical machinery that all models share.

pub(crate) mod boundaries;
mod clock;
pub(crate) mod cut;
mod exact_sum;
mod line;
mod reduction;
mod ribbons;
mod tridiagonal;

use std::any::Any;

pub(crate) use boundaries::{Boundaries, Boundary, Rule};
pub(crate) use clock::{Clock, Stall, power_of_two_below};
pub(crate) use exact_sum::ExactSum;
pub(crate) use line::Swept;
pub(crate) use reduction::{Fault, NOT_FINITE, Reduction};
pub(crate) use tridiagonal::solve_line;

use crate::physics::{Implicit, Outlet, Shaders, Site, Stages, State, StepLimit, Sweep, Walls};

/// The order of the sweeps in 2-D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splitting {
    /// xy in one step and yx in the next, which is Strang splitting over the two.
    Alternating,
    /// Half a step in x, a whole one in y, half in x. Not with bodies.
    Strang,
    /// xy in every step: first order in time.
    Sequential,
}

/// Any [`Stages`], with its types hidden: what a case holds and a backend runs.
/// Methods without a comment are those of [`Stages`].
pub(crate) trait Scheme: Any + std::fmt::Debug + Send + Sync {
    /// Updates all of `sites` but the [`Scheme::margin`] at each end.
    fn sweep_line(&self, sites: &[Site], sweep: &Sweep, swept: &mut Swept);
    /// Adds a wet cell to `reduction`. It is given as each direction's sweep would see it.
    fn inspect(
        &self,
        sites: &[Site],
        sweeps: &[Sweep],
        cell: [usize; 2],
        reduction: &mut Reduction,
    );
    /// How many cells on each side of a cell its update depends on.
    fn margin(&self) -> usize;
    fn components(&self) -> usize;
    fn evolves_slopes(&self) -> bool;
    fn keeps_uniform_flow(&self) -> bool;
    /// The reciprocal of the time step at Courant number 1, from the largest signals.
    fn rate(&self, signals: [f32; 4]) -> f64;
    fn faults(&self) -> &'static [&'static str];
    fn step_limit(&self) -> Option<&dyn StepLimit>;
    fn outlet(&self) -> Option<&dyn Outlet>;
    fn walls(&self) -> Option<&dyn Walls>;
    fn host_only(&self) -> Option<String>;
    fn implicit(&self) -> Option<&dyn Implicit>;
    fn fit_units(&mut self, typical: State);
    fn shaders(&self) -> Shaders;
}

impl<S: Stages> Scheme for S {
    fn sweep_line(&self, sites: &[Site], sweep: &Sweep, swept: &mut Swept) {
        line::sweep_line(self, sites, sweep, swept);
    }

    fn inspect(
        &self,
        sites: &[Site],
        sweeps: &[Sweep],
        cell: [usize; 2],
        reduction: &mut Reduction,
    ) {
        reduction::inspect(self, sites, sweeps, cell, reduction);
    }

    fn margin(&self) -> usize {
        self.reach() + 1
    }

    fn components(&self) -> usize {
        Stages::components(self)
    }

    fn evolves_slopes(&self) -> bool {
        Stages::evolves_slopes(self)
    }

    fn keeps_uniform_flow(&self) -> bool {
        Stages::keeps_uniform_flow(self)
    }

    fn rate(&self, signals: [f32; 4]) -> f64 {
        let signals = signals.map(f64::from);
        Stages::step_limit(self).map_or(signals[0], |limit| limit.rate(signals))
    }

    fn faults(&self) -> &'static [&'static str] {
        Stages::faults(self)
    }

    fn step_limit(&self) -> Option<&dyn StepLimit> {
        Stages::step_limit(self)
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        Stages::outlet(self)
    }

    fn walls(&self) -> Option<&dyn Walls> {
        Stages::walls(self)
    }

    fn host_only(&self) -> Option<String> {
        Stages::host_only(self)
    }

    fn implicit(&self) -> Option<&dyn Implicit> {
        Stages::implicit(self)
    }

    fn fit_units(&mut self, typical: State) {
        Stages::fit_units(self, typical);
    }

    fn shaders(&self) -> Shaders {
        Stages::shaders(self)
    }
}
