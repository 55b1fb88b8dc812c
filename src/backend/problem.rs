//! What a backend is told about a run, and about each of its steps.

use std::sync::Arc;

use super::{Layout, Precision};
use crate::bodies::Load;
use crate::geometry::{StepCuts, WallOrder};
use crate::grid::{Axis, Grid, Symmetry};
use crate::physics::{Fixed, Flags, Site, State, Sweep};
use crate::scheme::{Boundaries, Reduction, Scheme, Splitting};

/// All that stays the same throughout a run.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub grid: Grid,
    pub scheme: Arc<dyn Scheme>,
    pub splitting: Splitting,
    pub walls: WallOrder,
    pub layout: Layout,
    /// See [`Model::has_areas`](crate::physics::Model::has_areas).
    pub areas: bool,
    pub precision: Precision,
    pub cfl: f64,
    pub fixed_dt: Option<f64>,
    /// The cells that are sampled after every step.
    pub probes: Vec<[usize; 2]>,
}

/// One pass over all the cells. A step is a list of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pass {
    pub kind: PassKind,
    /// The direction of the lines that it works along.
    pub axis: Axis,
    /// Its fraction of the time step.
    pub fraction: f64,
    /// Which of the [`Problem::ORDERS`] lists it is in, and its index there.
    pub order: usize,
    pub index: usize,
    /// The last pass also inspects the new states and updates what cells accumulate.
    pub last: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PassKind {
    Sweep,
    /// See [`Implicit`](crate::physics::Implicit).
    Implicit,
}

/// Where a run stands as a step begins.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Moment {
    /// The steps taken so far.
    pub steps: u64,
    pub time: f64,
    pub signals: [f32; 4],
    /// See [`Sweep::scale`].
    pub scale: State,
}

/// A step whose length is known.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    pub start: Moment,
    pub dt: f64,
    pub boundaries: &'a Boundaries,
    pub cuts: Option<&'a Arc<StepCuts>>,
}

/// What a step leaves for the host.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stepped {
    pub reduction: Reduction,
    /// For the pieces of each sweep in turn.
    pub loads: Vec<Load>,
    /// For the pockets of each sweep in turn, what repairs added: a state times a volume of the
    /// lists. Every rank updates every group, so these and the loads need no merging.
    pub pocket_repairs: Vec<State>,
    /// The conserved state at each probe; `None` in a body, or in rows that are held elsewhere.
    pub probes: Vec<Option<State>>,
    /// The new [`Boundaries::memory`]; zero for the faces of rows that are held elsewhere.
    pub memory: Vec<[f64; 2]>,
}

impl Problem {
    /// Steps take turns between this many lists of passes.
    pub const ORDERS: u64 = 2;

    /// The passes of the step that follows `steps` earlier ones.
    pub fn passes(&self, steps: u64) -> Vec<Pass> {
        let order = (steps % Self::ORDERS) as usize;
        let sweep = |&axis: &Axis, fraction| (PassKind::Sweep, axis, fraction);
        let mut list: Vec<_> = self.grid.axes().iter().map(|axis| sweep(axis, 1.0)).collect();
        match self.splitting {
            Splitting::Alternating if order == 1 => list.reverse(),
            Splitting::Alternating | Splitting::Sequential => {}
            Splitting::Strang => {
                let outer = &self.grid.axes()[..list.len() - 1];
                list.splice(..outer.len(), outer.iter().map(|axis| sweep(axis, 0.5)));
                list.extend(outer.iter().rev().map(|axis| sweep(axis, 0.5)));
            }
        }
        list.extend(self.scheme.implicit().map(|_| (PassKind::Implicit, Axis::X, 1.0)));
        let count = list.len();
        let pass = |(index, (kind, axis, fraction))| Pass {
            kind,
            axis,
            fraction,
            order,
            index,
            last: index + 1 == count,
        };
        list.into_iter().enumerate().map(pass).collect()
    }

    /// A sweep of length `dt` along each direction.
    pub fn sweeps(&self, start: &Moment, dt: f64) -> [Sweep; 2] {
        let spacing = self.grid.spacing();
        [0, 1].map(|axis| Sweep {
            axis,
            h: spacing[axis],
            dt,
            lambda: dt / spacing[axis],
            time: start.time,
            fresh: start.steps == 0,
            epsilon: self.precision.epsilon(),
            scale: start.scale.rotated(axis),
            signals: start.signals.map(f64::from),
        })
    }

    /// Whether a sweep leaves a cell as it is if the cells round it hold the same state, and that
    /// state does not move along a radius. In 1-D it would not pay to look.
    pub fn keeps_uniform_flow(&self) -> bool {
        let stores_more = self.layout.fixed || self.layout.slopes > 0;
        self.scheme.keeps_uniform_flow() && !stores_more && self.grid.dimensions > 1
    }

    pub fn is_radial(&self, axis: Axis) -> bool {
        axis == Axis::Y && self.grid.symmetry == Symmetry::Axial
    }

    /// The face areas of a row of rings, over their mean. The row may be a ghost's.
    pub fn ring(&self, row: isize, flags: Flags) -> Fixed {
        let (rows, mirrored) = (self.grid.cells[1] as isize, flags.has(Flags::MIRRORED));
        let image = if row < 0 { -1 - row } else { 2 * rows - 1 - row };
        let source = if mirrored { image } else { row }.clamp(0, rows - 1);
        let half = 0.5 / (self.grid.lower[1] / self.grid.spacing()[1] + source as f64 + 0.5);
        let half = if mirrored { -half } else { half };
        Fixed { lower: 1.0 - half, upper: 1.0 + half, centre: 1.0 }
    }

    /// A stored cell, `index` cells along its line, as a sweep along `axis` sees it.
    #[inline]
    pub fn site(&self, axis: Axis, index: isize, state: State, fixed: Fixed, flags: Flags) -> Site {
        Site {
            state: state.rotated(axis as usize),
            slope: State::ZERO,
            fixed: if self.is_radial(axis) { self.ring(index, flags) } else { fixed },
            flags,
            position: self.grid.coordinate(axis, index as f64 + 0.5),
        }
    }

    /// Adds a wet cell to `reduction`.
    #[inline]
    pub fn inspect(
        &self,
        cell: [usize; 2],
        (state, slopes, fixed): (State, [State; 2], Fixed),
        sweeps: &[Sweep; 2],
        reduction: &mut Reduction,
    ) {
        let site = |axis| Site {
            slope: slopes[axis as usize],
            ..self.site(axis, cell[axis as usize] as isize, state, fixed, Flags::default())
        };
        let sites = [site(Axis::X), site(Axis::Y)];
        self.scheme.inspect(&sites[..self.grid.dimensions], sweeps, cell, reduction);
    }
}
