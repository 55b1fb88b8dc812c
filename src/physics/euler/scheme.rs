//! The stages of a sweep for the Euler equations. Twin: `physics/euler/scheme.wgsl`.

use super::damping::{odd_even_damping, shock_damping};
use super::exact::{Side, sample_exact};
use super::flux::{kinetic_energy, physical_flux};
use super::grp::{Evolution, grp_acoustic, grp_nonlinear};
use super::positivity::{duct_push, guarded_flux, safe_flux};
use super::profile::{Cell, Profile};
use super::weak::{solve_weak, strong_share};
use super::{Euler, Method, Settings};
use crate::physics::{Flags, Notes, Shaders, Site, Stages, State, Sweep, Update, Walls, Window};

/// The Godunov-type schemes: a linear solver on weak faces and a nonlinear one on strong faces.
#[derive(Clone, Debug)]
pub(crate) struct EulerScheme {
    pub euler: Euler,
    pub settings: Settings,
}

/// What crosses a face.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Face {
    /// Times dt/h.
    pub flux: State,
    /// The primitive variables on the face at the end of the step, if slopes evolve.
    pub end: State,
}

impl EulerScheme {
    /// The nonlinear solution at a face.
    fn solve_strong(
        &self,
        (a, pa): (&Cell, &Profile),
        (b, pb): (&Cell, &Profile),
        sweep: &Sweep,
    ) -> Evolution {
        let eos = &self.euler.eos;
        let mut values = [a.w + 0.5 * pa.slope, b.w - 0.5 * pb.slope];
        if self.settings.method == Method::MusclHancock {
            let later = [values[0] + pa.advance, values[1] + pb.advance];
            let valid = |w: State, cell: &Cell| w[0] > 0.0 && w[3] + cell.gas.p_inf > 0.0;
            if valid(later[0], a) && valid(later[1], b) {
                values = later;
            }
        }
        let side = |sign, w: State| Side::new(sign, w, eos.fit(w[0], w[3]));
        let sides = [side(-1.0, values[0]), side(1.0, values[1])];
        let (slopes, spread) = ([pa.slope, pb.slope], 0.5 * (a.spread() + b.spread()));
        let mut face = match self.settings.method {
            Method::Grp => grp_nonlinear(sides, slopes, spread, 0.5 * sweep.lambda),
            Method::GrpAcoustic => {
                let value = sample_exact(&sides[0], &sides[1]);
                grp_acoustic(value, eos.fit(value[0], value[3]), slopes, spread)
            }
            Method::Godunov | Method::MusclHancock => {
                return Evolution { value: sample_exact(&sides[0], &sides[1]), rate: State::ZERO };
            }
        };
        // Uniform gravity is an accelerating frame: at first it changes the velocity alone.
        face.rate[1] += 0.5 * (self.pull(a.flags, sweep) + self.pull(b.flags, sweep)) * sweep.h;
        face
    }

    /// Adds gravity to a cell that had the density `old_density`. `mass_flux` is the mean of its
    /// two faces', times dt/h, so the work done is the potential energy that the gas has lost.
    pub(super) fn fall(
        &self,
        state: State,
        old_density: f64,
        mass_flux: f64,
        sweep: &Sweep,
    ) -> State {
        let pull = self.pull(Flags::default(), sweep);
        if pull == 0.0 || state[0] <= 0.0 {
            return state;
        }
        let mut fallen = state;
        fallen[1] += pull * sweep.dt * 0.5 * (old_density + state[0]);
        // In cold gas the small mismatch of that work and the kinetic energy could take all the heat.
        let spare = state[3] - kinetic_energy(state) - self.euler.eos.cold_energy(state[0]);
        let least_work = kinetic_energy(fallen) - kinetic_energy(state) - 0.5 * spare.max(0.0);
        fallen[3] += (pull * sweep.h * mass_flux).max(least_work);
        fallen
    }
}

impl Stages for EulerScheme {
    type Cell = Cell;
    type Profile = Profile;
    type Face = Face;

    fn components(&self) -> usize {
        4 + usize::from(self.euler.tracer)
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
        let ((a, pa), (b, pb)) = (left, right);
        if (a.flags | b.flags).has(Flags::DRY) || a.fixed.upper == 0.0 {
            return Face::default();
        }
        let eos = &self.euler.eos;
        let (start_l, start_r) = (a.w + 0.5 * pa.slope, b.w - 0.5 * pb.slope);
        let (l, r) = (start_l + pa.advance, start_r + pb.advance);
        let (weak, jump) = solve_weak(a, l, b, r);
        let bar = self.settings.threshold * (l[3] + a.gas.p_inf).min(r[3] + b.gas.p_inf);
        let share = strong_share(jump, bar);
        let mut face = Face { flux: physical_flux(eos, weak), end: State::ZERO };
        if share > 0.0 {
            let Evolution { value, rate } = self.solve_strong(left, right, sweep);
            let strong = physical_flux(eos, value + 0.5 * sweep.lambda * rate);
            face.flux = if share < 1.0 { face.flux + share * (strong - face.flux) } else { strong };
            face.end = value + sweep.lambda * rate;
        }
        // Beside a body the pressure is only first order, which would drag gas along the wall.
        if self.settings.damping && !(pa.near_body || pb.near_body) {
            face.flux -= odd_even_damping(a, start_l, b, start_r);
        }
        face.flux = sweep.lambda * face.flux;
        if self.settings.damping && share > 0.0 {
            face.flux += share * shock_damping(a, b) * (safe_flux(left, right) - face.flux);
        }
        face.flux = guarded_flux(left, right, face.flux, sweep.lambda, notes);
        // The tracer rides on the mass flux, so that a uniform one stays uniform.
        face.flux[4] = face.flux[0] * if face.flux[0] >= 0.0 { l[4] } else { r[4] };
        face
    }

    fn update(
        &self,
        (cell, shape): (&Cell, &Profile),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        _notes: &mut Notes,
    ) -> Update {
        let (mut entering, mut leaving) = (lower.flux, upper.flux);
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

    fn signals(&self, site: &Site, sweep: &Sweep, _notes: &mut Notes) -> [f64; 4] {
        let cell = self.floored_cell(site, sweep, &mut Notes::default());
        // Gas that spreads out loses its pressure faster than waves alone would take it.
        let spreading = cell.gas.gamma * (cell.w[1] * cell.spread()).max(0.0);
        let falling = (self.pull(site.flags, sweep).abs() * sweep.h).sqrt();
        [(cell.w[1].abs() + cell.c.max(falling) + spreading) / sweep.h, 0.0, 0.0, 0.0]
    }

    fn with_pressure(&self, mut state: State, p: f64) -> State {
        state[3] = kinetic_energy(state) + self.euler.eos.internal_energy(state[0], p);
        state
    }

    fn walls(&self) -> Option<&dyn Walls> {
        Some(self)
    }

    fn excess(&self, cell: &Cell, face: &Face, sweep: &Sweep) -> State {
        let mut own = sweep.lambda * physical_flux(&self.euler.eos, cell.w);
        own[4] = own[0] * cell.w[4];
        face.flux - own
    }

    fn shaders(&self) -> Shaders {
        let (euler, settings) = (&self.euler, &self.settings);
        let mut shaders = Shaders {
            files: vec![
                "physics/euler/eos.wgsl",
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
                ("GAMMA", euler.eos.gamma),
                ("P_INF", euler.eos.p_inf),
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
                ("GRAVITY", euler.gravity != [0.0; 2]),
                ("CHARACTERISTIC", settings.characteristic),
                ("EVOLVED", settings.evolved),
                ("DAMPING", settings.damping),
            ],
            functions: Vec::new(),
        };
        settings.limiter.add_to(&mut shaders);
        shaders
    }
}
