//! The stages of a sweep for the Euler equations. Twin: `physics/euler/scheme.wgsl`.

use super::cell::{FAULTS, composition};
use super::flux::{kinetic_energy, physical_flux};
use super::positivity::duct_push;
use super::{Cell, Euler, Face, Fit, Method, Profile, Settings, Solver};
use crate::physics::eos::Law;
use crate::physics::{Flags, Notes, Shaders, Site, Stages, State, Sweep, Update, Walls, Window};

/// The Godunov-type schemes: a linear solver on weak faces and a nonlinear one on strong faces.
#[derive(Clone, Debug)]
pub(crate) struct EulerScheme {
    pub euler: Euler,
    pub settings: Settings,
}

impl EulerScheme {
    /// The speed that limits the step along a line on which the cell moves at `u`.
    #[inline]
    fn signal_speed(&self, cell: &Cell, u: f64, spread: f64, c: f64) -> f64 {
        // Gas that spreads out loses its pressure faster than waves alone would take it.
        let spreading = cell.gas.gamma * (u * spread).max(0.0);
        // One step must not bring in more molecules than there is room for.
        let packing = self.euler.eos.covolume() * cell.w[0];
        let drift = if packing > 0.0 { u.abs() / (1.0 - packing).max(1e-3) } else { u.abs() };
        // The cell at the centre of a sphere has 1.5 times a plain cell's faces for its volume.
        let exposure = (0.5 * (cell.fixed.lower + cell.fixed.upper)).max(1.0);
        (drift + c) * exposure + spreading
    }

    /// Adds gravity to a cell that had the density `old_density`. `mass_flux` is the mean of its
    /// two faces', times dt/h, so the work done is the potential energy that the gas has lost.
    pub fn fall(&self, state: State, old_density: f64, mass_flux: f64, sweep: &Sweep) -> State {
        let pull = self.pull(Flags::default(), sweep);
        if pull == 0.0 || state[0] <= 0.0 {
            return state;
        }
        let mut fallen = state;
        fallen[1] += pull * sweep.dt * 0.5 * (old_density + state[0]);
        // In cold gas the small mismatch of that work and the kinetic energy could take all the heat.
        let spare = state[3]
            - kinetic_energy(state)
            - self.euler.eos.least_energy(state[0], composition(state));
        let least_work = kinetic_energy(fallen) - kinetic_energy(state) - 0.5 * spare.max(0.0);
        fallen[3] += (pull * sweep.h * mass_flux).max(least_work);
        fallen
    }

    /// The WGSL that does not depend on how fluxes are found.
    pub(super) fn shared_shaders(&self) -> Shaders {
        let (euler, settings) = (&self.euler, &self.settings);
        let gas = euler.eos.constant_fit().unwrap_or(Fit::perfect(2.0));
        let mut shaders = Shaders {
            files: vec![
                "physics/euler/fit.wgsl",
                "physics/euler/cell.wgsl",
                "physics/euler/mixture.wgsl",
                "physics/euler/riemann/exponent.wgsl",
                "physics/euler/face.wgsl",
                "physics/euler/flux.wgsl",
                "physics/euler/model.wgsl",
                "physics/euler/profile.wgsl",
                "physics/euler/weak.wgsl",
                "physics/euler/exact.wgsl",
                "physics/euler/grp.wgsl",
                "physics/euler/damping.wgsl",
                "physics/euler/positivity.wgsl",
                "physics/euler/scheme.wgsl",
                "physics/euler/walls.wgsl",
            ],
            reals: vec![
                ("GAMMA", gas.gamma),
                ("P_INF", gas.p_inf),
                ("PACKING", euler.eos.covolume()),
                ("GRAVITY_X", euler.gravity[0]),
                ("GRAVITY_Y", euler.gravity[1]),
                ("THRESHOLD", settings.threshold),
            ],
            counts: vec![
                ("METHOD", settings.method as u32),
                ("GRP", Method::Grp as u32),
                ("GRP_ACOUSTIC", Method::GrpAcoustic as u32),
                ("GODUNOV", Method::Godunov as u32),
                ("MUSCL_HANCOCK", Method::MusclHancock as u32),
            ],
            switches: vec![
                ("PERFECT", euler.eos.perfect().is_some()),
                ("CONSTANT_FIT", euler.eos.constant_fit().is_some()),
                ("CONDENSED", euler.eos.is_condensed()),
                ("MIXED", euler.eos.is_mixture()),
                ("FIRST_CURVED", euler.eos.curved_parts()[0]),
                ("SECOND_CURVED", euler.eos.curved_parts()[1]),
                ("OWN_DENSITIES", settings.solver != Solver::Exact),
                ("EXPONENT", self.reconstructs_exponent()),
                ("GRAVITY", euler.gravity != [0.0; 2]),
                ("CHARACTERISTIC", settings.characteristic),
                ("EVOLVED", settings.evolved),
                ("DAMPING", settings.damping),
            ],
            functions: Vec::new(),
        };
        euler.eos.add_to(&mut shaders);
        settings.limiter.add_to(&mut shaders);
        shaders
    }
}

impl Stages for EulerScheme {
    type Cell = Cell;
    type Profile = Profile;
    type Face = Face;

    fn components(&self) -> usize {
        if self.euler.eos.is_mixture() { 6 } else { 4 + usize::from(self.euler.tracer) }
    }

    fn evolves_slopes(&self) -> bool {
        self.settings.evolved
    }

    fn cell(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> Cell {
        self.floored_cell(site, sweep, notes)
    }

    fn profile(&self, cells: Window<Cell>, sweep: &Sweep) -> Profile {
        self.limited_profile([cells.at(-1), cells.at(0), cells.at(1)], sweep)
    }

    fn face(
        &self,
        left: (&Cell, &Profile),
        right: (&Cell, &Profile),
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> Face {
        self.godunov_face([left, right], sweep, notes)
    }

    fn update(
        &self,
        (cell, shape): (&Cell, &Profile),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        _notes: &mut Notes,
    ) -> Update {
        let (mut entering, mut leaving) = (lower.flux, upper.flux);
        // A share of the volume is carried along, but not compressed.
        entering[5] -= cell.w[5] * lower.swept;
        leaving[5] -= cell.w[5] * upper.swept;
        if cell.spread() != 0.0 {
            // With the wall's push taken from each flux first, gas at rest stays exactly at rest.
            let push = duct_push(cell, shape, sweep.lambda);
            entering = cell.fixed.lower * (entering - push);
            leaving = cell.fixed.upper * (leaving - push);
        }
        let moved = cell.state - (leaving - entering);
        let state = self.fall(moved, cell.w[0], 0.5 * (entering[0] + leaving[0]), sweep);
        Update { state, slope: upper.end - lower.end }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> [f64; 4] {
        // Floors are counted when a sweep applies them.
        let mut noted = Notes::default();
        let cell = self.floored_cell(site, sweep, &mut noted);
        notes.fault = notes.fault.max(noted.fault);
        let falling = (self.pull(site.flags, sweep).abs() * sweep.h).sqrt();
        [
            self.signal_speed(&cell, cell.w[1], cell.spread(), cell.c.max(falling)) / sweep.h,
            0.0,
            0.0,
            0.0,
        ]
    }

    fn faults(&self) -> &'static [&'static str] {
        &FAULTS
    }

    fn with_pressure(&self, mut state: State, p: f64) -> State {
        state[3] = kinetic_energy(state)
            + self.euler.eos.at_pressure(state[0], p, composition(state)).energy;
        state
    }

    fn walls(&self) -> Option<&dyn Walls> {
        Some(self)
    }

    fn excess(&self, cell: &Cell, face: &Face, sweep: &Sweep) -> State {
        let mut own = sweep.lambda * physical_flux(cell.gas, cell.w);
        own[4] = own[0] * cell.w[4];
        own[5] = face.swept * cell.w[5];
        face.flux - own
    }

    fn host_only(&self) -> Option<String> {
        let solver = self.settings.solver;
        (!solver.runs_on_gpu())
            .then(|| format!("the solver `{}` runs on the CPU only", solver.name()))
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.shared_shaders();
        shaders.files.push("physics/euler/godunov.wgsl");
        self.settings.solver.add_to(&self.euler.eos, &mut shaders);
        shaders
    }
}
