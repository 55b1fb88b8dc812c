//! The reductions over the cells as they are swept: the signals that set the next time step, the
//! repairs, and the first fault. Twin: `scheme/reduction.wgsl`.

use super::ExactSum;
use crate::physics::{Diagnostics, Site, Stages, Sweep};

/// The fault of a state that holds NaN or infinity. The scheme's own faults count from 1.
pub(crate) const NOT_FINITE: u8 = 31;

/// A reason to stop, and where it arose. The least is the one that is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fault {
    pub code: u8,
    pub row: usize,
    pub column: usize,
}

/// What is reduced over some cells. Merging is exact, so their order never matters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Reduction {
    /// In f32, because that is what a device can take the maximum of. Every backend rounds alike,
    /// so all take the same time steps.
    pub signals: [f32; 4],
    pub floors: u64,
    pub fallbacks: u64,
    /// The mass and the energy that floors added.
    pub added: [ExactSum; 2],
    /// The largest [`Diagnostics::tension`].
    pub tension: f32,
    pub fault: Option<Fault>,
}

impl Reduction {
    pub fn merge(&mut self, other: &Self) {
        self.raise(other.signals);
        self.floors += other.floors;
        self.fallbacks += other.fallbacks;
        self.added.iter_mut().zip(&other.added).for_each(|(sum, other)| sum.merge(other));
        self.tension = self.tension.max(other.tension);
        self.fault = self.fault.into_iter().chain(other.fault).min();
    }

    pub fn raise(&mut self, signals: [f32; 4]) {
        self.signals = std::array::from_fn(|k| self.signals[k].max(signals[k]));
    }

    /// Takes in what a floor added to this volume of fluid.
    pub fn weigh(&mut self, diagnostics: Diagnostics, volume: f64) {
        for (sum, added) in self.added.iter_mut().zip(diagnostics.added) {
            sum.add(added * volume as f32);
        }
    }

    pub fn add(&mut self, diagnostics: Diagnostics, [column, row]: [usize; 2]) {
        self.tension = self.tension.max(diagnostics.tension);
        self.floors += u64::from(diagnostics.floor);
        self.fallbacks += u64::from(diagnostics.fallback);
        if diagnostics.fault != 0 {
            let fault = Fault { code: diagnostics.fault, row, column };
            self.fault = Some(self.fault.map_or(fault, |earlier| earlier.min(fault)));
        }
    }
}

/// Takes in one wet cell, given as each direction's sweep would see it.
pub(super) fn inspect<S: Stages>(
    stages: &S,
    sites: &[Site],
    sweeps: &[Sweep],
    cell: [usize; 2],
    reduction: &mut Reduction,
) {
    let mut diagnostics = Diagnostics::default();
    let mut finite = sites[0].state.0.iter().all(|q| q.is_finite());
    for (site, sweep) in sites.iter().zip(sweeps) {
        let signals = stages.signals(site, sweep, &mut diagnostics).map(|signal| signal as f32);
        finite &= diagnostics.fault != 0 || signals.iter().all(|signal| signal.is_finite());
        reduction.raise(signals);
    }
    reduction.add(
        Diagnostics {
            fault: if finite { diagnostics.fault } else { NOT_FINITE },
            tension: diagnostics.tension,
            ..Diagnostics::default()
        },
        cell,
    );
}
