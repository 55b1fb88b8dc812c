//! The numerical machinery that all models share.

mod boundary;
mod clock;
pub(crate) mod cut;
mod edges;
mod line;
mod survey;
mod tridiagonal;

use std::any::Any;

pub(crate) use boundary::{Boundary, Condition, Part};
pub(crate) use clock::{Clock, Stall, power_of_two_below};
pub(crate) use edges::{Edges, Entry, Rule};
pub(crate) use line::Swept;
pub(crate) use survey::{Fault, NOT_FINITE, Survey};
pub(crate) use tridiagonal::solve_line;

use crate::physics::{Implicit, Shaders, Site, Stages, State, Sweep, Walls};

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
    /// Adds a wet cell to `survey`. It is given as each direction's sweep would see it.
    fn inspect(&self, sites: &[Site], sweeps: &[Sweep], cell: [usize; 2], survey: &mut Survey);
    /// How many cells on each side of a cell its update depends on.
    fn margin(&self) -> usize;
    fn components(&self) -> usize;
    fn evolves_slopes(&self) -> bool;
    fn rate(&self, signals: [f32; 4]) -> f64;
    fn faults(&self) -> &'static [&'static str];
    fn with_pressure(&self, state: State, p: f64) -> State;
    fn walls(&self) -> Option<&dyn Walls>;
    fn host_only(&self) -> Option<String>;
    fn implicit(&self) -> Option<&dyn Implicit>;
    fn shaders(&self) -> Shaders;
}

impl<S: Stages> Scheme for S {
    fn sweep_line(&self, sites: &[Site], sweep: &Sweep, swept: &mut Swept) {
        line::sweep_line(self, sites, sweep, swept);
    }

    fn inspect(&self, sites: &[Site], sweeps: &[Sweep], cell: [usize; 2], survey: &mut Survey) {
        survey::inspect(self, sites, sweeps, cell, survey);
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

    fn rate(&self, signals: [f32; 4]) -> f64 {
        Stages::rate(self, signals.map(f64::from))
    }

    fn faults(&self) -> &'static [&'static str] {
        Stages::faults(self)
    }

    fn with_pressure(&self, state: State, p: f64) -> State {
        Stages::with_pressure(self, state, p)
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

    fn shaders(&self) -> Shaders {
        Stages::shaders(self)
    }
}
