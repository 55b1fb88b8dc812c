//! The contract between a scheme for one model and the sweep that all backends run.
//! Twin: `scheme/contract.wgsl`.

use std::fmt::Debug;

use super::{Fixed, Implicit, Outlet, State, Tangent};

/// What the sweep knows about a cell's place among boundaries and bodies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags(pub u8);

impl Flags {
    /// Inside a body. The cell holds a valid state that means nothing.
    pub const DRY: Self = Self(1);
    /// Cut by a body or merged with a cut cell, and so updated with its group.
    pub const CUT: Self = Self(2);
    /// A body closes one of its two faces, so it gets no slope.
    pub const CLOSED: Self = Self(4);
    /// Beyond a side of the domain that is not periodic.
    pub const GHOST: Self = Self(8);
    /// A ghost that is the mirror image of a cell; forces along the line act reversed on it.
    pub const MIRRORED: Self = Self(16);

    /// Gives the shaders the same flags.
    pub fn add_to(shaders: &mut Shaders) {
        let flags = [
            ("DRY", Self::DRY),
            ("CUT", Self::CUT),
            ("CLOSED", Self::CLOSED),
            ("GHOST", Self::GHOST),
            ("MIRRORED", Self::MIRRORED),
        ];
        shaders.counts.extend(flags.map(|(name, flag)| (name, flag.0.into())));
    }

    /// Whether any of these flags is set.
    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }
}

impl std::ops::BitOr for Flags {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// One cell as the sweep hands it over, rotated so that component 1 lies along the line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub state: State,
    /// The slope along this line kept from the last step; zero unless slopes evolve.
    pub slope: State,
    pub fixed: Fixed,
    pub flags: Flags,
    /// The coordinate of the cell's centre along the line.
    pub position: f64,
}

/// What is the same for every cell of a sweep.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sweep {
    /// 0 along x, 1 along y.
    pub axis: usize,
    /// The cell width along the line.
    pub h: f64,
    pub dt: f64,
    /// `dt / h`.
    pub lambda: f64,
    /// The time at the start of the step.
    pub time: f64,
    /// True in the run's first step, when no slopes have been kept yet.
    pub fresh: bool,
    /// The machine epsilon of the precision that states are stored in.
    pub epsilon: f64,
    /// The largest size of each conserved component at the start, so that floors have no units.
    pub scale: State,
    /// The largest [`Stages::signals`] over the grid at the start of the step.
    pub signals: [f64; 4],
}

/// What a stage had to do or could not do. The sweep counts and reports it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Diagnostics {
    /// A cell's state was raised to a floor.
    pub floor: bool,
    /// The mass and the energy per volume that the floor added.
    pub added: [f32; 2],
    /// From [`Stages::signals`]: −p, if the pressure is negative beyond rounding.
    pub tension: f32,
    /// A face fell back to a safer flux.
    pub fallback: bool,
    /// Zero, or one plus the index in [`Stages::faults`] of the reason to stop the run.
    pub fault: u8,
}

impl Diagnostics {
    /// Notes a floor that added this mass and energy per volume.
    pub fn add_floor(&mut self, mass: f64, energy: f64) {
        self.floor = true;
        self.added = [self.added[0] + mass as f32, self.added[1] + energy as f32];
    }

    /// Whether a stage of a sweep has something to report.
    pub fn any(&self) -> bool {
        self.floor | self.fallback | (self.fault != 0)
    }
}

/// A cell's state after a sweep, and the slope to keep if slopes evolve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Update {
    pub state: State,
    pub slope: State,
}

/// A cell and its neighbours along the line, as far as [`Stages::reach`].
#[derive(Clone, Copy)]
pub(crate) struct Window<'a, Cell>(pub &'a [Cell]);

impl<'a, Cell> Window<'a, Cell> {
    /// The cell `offset` cells further along the line; 0 is the cell itself.
    pub fn at(self, offset: isize) -> &'a Cell {
        &self.0[(self.0.len() / 2).wrapping_add_signed(offset)]
    }
}

/// The WGSL twin of a scheme: the files to join and what to generate ahead of them. A name that
/// is given twice, or that the files use and nothing gives, is an error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shaders {
    /// Paths below `shaders/`, such as `physics/euler/exact.wgsl`. A file is joined only once.
    pub files: Vec<&'static str>,
    /// Each becomes `const NAME: real`.
    pub reals: Vec<(&'static str, f64)>,
    /// Each becomes `const NAME: u32`.
    pub counts: Vec<(&'static str, u32)>,
    /// Each becomes `const NAME: bool`.
    pub switches: Vec<(&'static str, bool)>,
    /// Users' expressions, already written as WGSL functions.
    pub functions: Vec<String>,
}

/// A scheme for one model, as the four pointwise stages of a sweep along a line.
///
/// It declares its optional parts by returning them from [`Stages::step_limit`],
/// [`Stages::outlet`], [`Stages::walls`] and [`Stages::implicit`]. Its shaders must define the
/// functions of those.
pub(crate) trait Stages: Debug + Send + Sync + 'static {
    /// A cell in the variables that the other stages want.
    type Cell: Copy;
    /// How the variables vary inside a cell.
    type Reconstruction: Copy;
    /// What crosses a face: one flux, or one to each side, and whatever else the update needs.
    type Face: Copy;

    /// How many leading components of the state are stored.
    fn components(&self) -> usize;

    /// How many neighbours on each side a reconstruction reads, from 1 to 3.
    fn reach(&self) -> usize {
        1
    }

    /// Whether each cell keeps a slope per direction from one step to the next.
    fn evolves_slopes(&self) -> bool {
        false
    }

    /// Whether it has no source, and nothing that depends on the place or the time, so that a
    /// device may pass over the cells of a uniform flow.
    fn keeps_uniform_flow(&self) -> bool {
        false
    }

    /// Stage 1: conserved to primitive variables.
    fn cell(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Self::Cell;

    /// Stage 2: a limited reconstruction from a cell and its neighbours.
    fn reconstruct(&self, cells: Window<Self::Cell>, sweep: &Sweep) -> Self::Reconstruction;

    /// Stage 3: the solution at the face between two cells.
    fn face(
        &self,
        left: (&Self::Cell, &Self::Reconstruction),
        right: (&Self::Cell, &Self::Reconstruction),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Self::Face;

    /// Stage 4: the new state from the two faces and the cell's sources.
    fn update(
        &self,
        cell: (&Self::Cell, &Self::Reconstruction),
        faces: [&Self::Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update;

    /// Four non-negative numbers whose maxima over all cells and directions set the time step.
    ///
    /// The first is normally the fastest wave speed along the line over `sweep.h`. This is called
    /// on every new state, so it is also the place to report a fault in a state that has gone bad.
    /// Of `sweep` it may read only `axis`, `h`, `epsilon` and `scale`, and the result must not
    /// depend on the site's `position`.
    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4];

    /// The limit of the time step, if it is not simply that of the first signal.
    fn step_limit(&self) -> Option<&dyn StepLimit> {
        None
    }

    /// Why a run may stop, in the user's terms; see [`Diagnostics::fault`].
    fn faults(&self) -> &'static [&'static str] {
        &[]
    }

    /// The physics of a side at a given pressure, if the model has a pressure.
    fn outlet(&self) -> Option<&dyn Outlet> {
        None
    }

    /// The physics of walls, if the scheme works with bodies.
    fn walls(&self) -> Option<&dyn Walls> {
        None
    }

    /// For a cut cell: `lambda` times (the flux through `face` less the flux of the cell's own
    /// state). It must be exactly zero in uniform flow. Only schemes with [`Walls`] are asked.
    fn excess(&self, _cell: &Self::Cell, _face: &Self::Face, _sweep: &Sweep) -> State {
        State::ZERO
    }

    /// The part of the step that is solved along the whole line at once, if there is one.
    fn implicit(&self) -> Option<&dyn Implicit> {
        None
    }

    /// Why the scheme has no WGSL twin, in the user's terms, if it has none.
    fn host_only(&self) -> Option<String> {
        None
    }

    /// Takes note of the rough size of each conserved component, before any run. A scheme whose
    /// states may lie far from 1 chooses a [`mass_unit`](super::mass_unit) from it.
    fn fit_units(&mut self, _typical: State) {}

    /// The WGSL twin of all the above.
    fn shaders(&self) -> Shaders;
}

/// A limit of the time step that is made of several signals.
pub(crate) trait StepLimit: Send + Sync {
    /// The reciprocal of the time step at Courant number 1, from the largest signals.
    fn rate(&self, signals: [f64; 4]) -> f64;
}

/// A fluid as a wall meets it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fluid {
    pub rho: f64,
    /// Along the line, then across it.
    pub velocity: [f64; 2],
    pub p: f64,
    pub c: f64,
    /// The internal energy per volume that the fluid could lose and still be valid;
    /// zero if the model has no energy equation.
    pub spare_energy: f64,
}

/// What cut cells need of a model whose flux is `u U` plus a pressure term.
pub(crate) trait Walls: Send + Sync {
    fn fluid(&self, state: State, sweep: &Sweep) -> Fluid;

    /// The pressure on a wall that the fluid approaches at speed `closing`, and the speed of the
    /// wave that carries the news into the fluid (the sound speed, if `closing` is negative).
    fn wall_pressure(&self, state: State, fluid: &Fluid, closing: f64) -> [f64; 2];

    /// A source of momentum along the line and of energy, as a change of state.
    fn source(&self, momentum: f64, work: f64) -> State;

    /// A group's state after the floors that the sweep applies, and counts, as it reads a cell.
    fn floored(&self, state: State, sweep: &Sweep) -> State;

    /// Adds to a group's new `state` the terms that are not fluxes: gravity, and the source
    /// α div u of a volume fraction. `compression` is the relative change of the group's density
    /// by its walls, −dt div u.
    fn add_sources(&self, old: State, state: State, compression: f64, sweep: &Sweep) -> State;

    /// A state after its volume has changed by `ratio` at constant entropy and velocity, and the
    /// mean pressure ∫ p dV / ΔV on the way. None if that is outside the equation of state's range.
    fn expanded(&self, state: State, ratio: f64, sweep: &Sweep) -> Option<(State, f64)>;

    /// What second-order walls need of a state. None if it is too near a floor to be given a
    /// gradient, or if the model's walls are of first order only.
    fn tangent_at(&self, _state: State, _sweep: &Sweep) -> Option<Tangent> {
        None
    }

    /// Whether a state is within the range of the equation of state, and needs no floor.
    fn admits(&self, _state: State, _sweep: &Sweep) -> bool {
        true
    }

    /// From 0 for two states of one composition to 1 if an interface lies between them.
    fn interface_between(&self, _a: State, _b: State) -> f64 {
        0.0
    }
}
