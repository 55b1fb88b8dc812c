//! What a backend is told about a run, and about each of its steps.

use std::sync::Arc;

use super::{Layout, Precision};
use crate::bodies::Load;
use crate::geometry::StepCuts;
use crate::grid::{Axis, Grid, Symmetry};
use crate::physics::{Fixed, Flags, Site, State, Sweep};
use crate::scheme::{Edges, Scheme, Splitting, Survey};

/// All that stays the same throughout a run.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub grid: Grid,
    pub scheme: Arc<dyn Scheme>,
    pub splitting: Splitting,
    pub layout: Layout,
    pub precision: Precision,
    pub cfl: f64,
    pub fixed_dt: Option<f64>,
    /// The cells that are sampled after every step.
    pub probes: Vec<[usize; 2]>,
}

/// One sweep of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pass {
    pub axis: Axis,
    /// Its place in the step, from 0.
    pub stage: usize,
    /// Its share of the time step.
    pub share: f64,
    /// The last pass also inspects the new states, unless an implicit stage follows it.
    pub last: bool,
}

/// Where a run stands as a step begins.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Moment {
    /// The steps taken so far.
    pub steps: u64,
    pub time: f64,
    pub signals: [f32; 4],
    /// See [`Sweep::scale`].
    pub scale: [f64; 6],
}

/// A step whose length is known.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    pub start: Moment,
    pub dt: f64,
    pub edges: &'a Edges,
    pub cuts: Option<&'a Arc<StepCuts>>,
}

/// What a step leaves for the host.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stepped {
    pub survey: Survey,
    /// For the pieces of each sweep in turn.
    pub loads: Vec<Load>,
    /// The conserved state at each probe; `None` in a body, or in rows that are held elsewhere.
    pub probes: Vec<Option<[f64; 6]>>,
}

impl Problem {
    /// The sweeps of the step that follows `steps` earlier ones.
    pub fn passes(&self, steps: u64) -> Vec<Pass> {
        let order: &[(Axis, f64)] = match self.splitting {
            _ if self.grid.dimensions == 1 => &[(Axis::X, 1.0)],
            Splitting::Strang => &[(Axis::X, 0.5), (Axis::Y, 1.0), (Axis::X, 0.5)],
            Splitting::Alternating if steps % 2 == 1 => &[(Axis::Y, 1.0), (Axis::X, 1.0)],
            Splitting::Alternating | Splitting::Sequential => &[(Axis::X, 1.0), (Axis::Y, 1.0)],
        };
        let last = self.scheme.implicit().is_none().then(|| order.len() - 1);
        let pass = |(stage, &(axis, share))| Pass { axis, stage, share, last: Some(stage) == last };
        order.iter().enumerate().map(pass).collect()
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
            scale: if axis == 0 { State(start.scale) } else { State(start.scale).swapped() },
            signals: start.signals.map(f64::from),
        })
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

    /// A stored cell, `place` cells along its line, as a sweep along `axis` sees it.
    #[inline]
    pub fn site(&self, axis: Axis, place: isize, state: State, fixed: Fixed, flags: Flags) -> Site {
        Site {
            state: if axis == Axis::X { state } else { state.swapped() },
            slope: State::ZERO,
            fixed: if self.is_radial(axis) { self.ring(place, flags) } else { fixed },
            flags,
            position: self.grid.coordinate(axis, place as f64 + 0.5),
        }
    }

    /// Adds a wet cell to `survey`.
    #[inline]
    pub fn inspect(
        &self,
        cell: [usize; 2],
        (state, slopes, fixed): (State, [State; 2], Fixed),
        sweeps: &[Sweep; 2],
        survey: &mut Survey,
    ) {
        let site = |axis| Site {
            slope: slopes[axis as usize],
            ..self.site(axis, cell[axis as usize] as isize, state, fixed, Flags::default())
        };
        let sites = [site(Axis::X), site(Axis::Y)];
        self.scheme.inspect(&sites[..self.grid.dimensions], sweeps, cell, survey);
    }
}
