//! The stages of a sweep for the Euler equations. Twin: `physics/euler/scheme.wgsl`.

use super::cell::FAULTS;
use super::flux::physical_flux;
use super::positivity::wall_pressure_source;
use super::tuning::{self, FREE_VOLUME_FLOOR};
use super::{
    Cell, Euler, FRACTION, Face, Linear, Method, SECOND_MASS, Scalars, Settings, Solver, Stiffened,
};
use crate::physics::eos::{Eos, Law};
use crate::physics::{
    Diagnostics, Outlet, Shaders, Site, Stages, State, Sweep, Update, Walls, Window, mass_unit,
};

/// The Godunov-type schemes: a linear solver on weak faces and a nonlinear one on strong faces.
#[derive(Clone, Debug)]
pub(crate) struct EulerScheme {
    pub euler: Euler,
    pub settings: Settings,
}

impl EulerScheme {
    /// The speed that limits the step along a line on which the cell moves at `u`.
    #[inline]
    fn signal_speed(&self, cell: &Cell, u: f64, area_change: f64, c: f64) -> f64 {
        // Gas that spreads out loses its pressure faster than waves alone would take it.
        let spreading = cell.gas.gamma * (u * area_change).max(0.0);
        // One step must not bring in more molecules than there is room for.
        let packing = self.euler.eos.properties().covolume * cell.w.rho;
        let drift =
            if packing > 0.0 { u.abs() / (1.0 - packing).max(FREE_VOLUME_FLOOR) } else { u.abs() };
        // The cell at the centre of a sphere has 1.5 times a plain cell's faces for its volume.
        let exposure = (0.5 * (cell.fixed.lower + cell.fixed.upper)).max(1.0);
        (drift + c) * exposure + spreading
    }

    /// The scalar fluxes that change a cell: the volume fraction is advected but not compressed.
    #[inline]
    fn net_scalar_fluxes(&self, cell: &Cell, face: &Face) -> Scalars {
        let mut fluxes = face.scalar_fluxes;
        if self.euler.eos.is_mixture() {
            fluxes[FRACTION] -= cell.scalars[FRACTION] * face.volume_flux;
        }
        fluxes
    }

    /// The law as the shaders have it.
    fn device_eos(&self) -> Eos {
        self.euler.eos.in_mass_unit(self.euler.mass_unit)
    }

    /// The WGSL that does not depend on how fluxes are found.
    pub(super) fn shared_shaders(&self) -> Shaders {
        let (euler, eos, settings) = (&self.euler, self.device_eos(), &self.settings);
        let gas = eos.as_stiffened().unwrap_or(Stiffened::perfect(2.0));
        let mut shaders = Shaders {
            files: vec![
                match euler.dimensions {
                    3 => "physics/euler/transverse_3d.wgsl",
                    _ => "physics/euler/transverse_2d.wgsl",
                },
                "physics/euler/variables.wgsl",
                "physics/euler/stiffened.wgsl",
                "physics/euler/cell.wgsl",
                "physics/euler/mixture.wgsl",
                "physics/euler/riemann/exponent.wgsl",
                "physics/euler/face.wgsl",
                "physics/euler/flux.wgsl",
                "physics/euler/gravity.wgsl",
                "physics/euler/model.wgsl",
                "physics/euler/reconstruction.wgsl",
                "physics/euler/weak.wgsl",
                "physics/euler/exact.wgsl",
                "physics/euler/grp.wgsl",
                "physics/euler/damping.wgsl",
                "physics/euler/positivity.wgsl",
                "physics/euler/scheme.wgsl",
                "physics/tangent.wgsl",
                "physics/euler/walls.wgsl",
                "physics/euler/open_side.wgsl",
            ],
            reals: vec![
                ("MASS_UNIT", euler.mass_unit),
                ("GAMMA", gas.gamma),
                ("P_INF", gas.p_inf),
                ("PACKING", eos.properties().covolume),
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
                ("PERFECT", eos.perfect().is_some()),
                ("IS_STIFFENED", eos.as_stiffened().is_some()),
                ("CONDENSED", eos.is_condensed()),
                ("FIRST_CURVED", eos.curved_parts()[0]),
                ("SECOND_CURVED", eos.curved_parts()[1]),
                ("OWN_DENSITIES", settings.solver != Solver::Exact),
                ("EXPONENT", self.reconstructs_exponent()),
                ("GRAVITY", euler.gravity != [0.0; 2]),
                ("CHARACTERISTIC", settings.characteristic),
                ("EVOLVED", settings.evolved),
                ("DAMPING", settings.damping),
            ],
            functions: Vec::new(),
        };
        tuning::add_to(&mut shaders);
        euler.carried.add_to(&mut shaders);
        eos.add_to(&mut shaders);
        settings.limiter.add_to(&mut shaders);
        shaders
    }
}

impl Stages for EulerScheme {
    type Cell = Cell;
    type Reconstruction = Linear;
    type Face = Face;

    fn components(&self) -> usize {
        self.euler.scalars_at() + self.euler.carried.count()
    }

    fn evolves_slopes(&self) -> bool {
        self.settings.evolved
    }

    #[inline(always)]
    fn cell(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        let mut cell = self.floored_cell(site, sweep, diagnostics);
        self.weigh_cell(&mut cell, sweep);
        cell
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Linear {
        self.limited_linear([cells.at(-1), cells.at(0), cells.at(1)], sweep)
    }

    fn face(
        &self,
        left: (&Cell, &Linear),
        right: (&Cell, &Linear),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        self.godunov_face([left, right], sweep, diagnostics)
    }

    fn update(
        &self,
        (cell, linear): (&Cell, &Linear),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        let (mut entering, mut leaving) = (lower.flux, upper.flux);
        let [mut gained, mut lost] = [lower, upper].map(|face| self.net_scalar_fluxes(cell, face));
        if cell.area_change() != 0.0 {
            // With the wall pressure taken from each flux first, gas at rest stays exactly at rest.
            let source = wall_pressure_source(cell, linear, sweep.lambda);
            entering = cell.fixed.lower * (entering - source);
            leaving = cell.fixed.upper * (leaving - source);
            (gained, lost) = (cell.fixed.lower * gained, cell.fixed.upper * lost);
        }
        let (flow, amounts) = (cell.flow - (leaving - entering), cell.amounts - (lost - gained));
        let mass_flux = 0.5 * (entering.mass + leaving.mass);
        let flow = self.add_gravity((flow, amounts), [cell.w.rho, mass_flux], sweep, diagnostics);
        let slope = self.euler.pack_slope(upper.end - lower.end);
        Update { state: self.euler.pack(flow, amounts), slope }
    }

    #[inline(always)]
    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        // Floors are counted when a sweep applies them.
        let mut earlier = Diagnostics::default();
        let cell = self.floored_cell(site, sweep, &mut earlier);
        diagnostics.fault = diagnostics.fault.max(earlier.fault);
        diagnostics.tension = cell.tension(sweep.epsilon) as f32;
        let falling = (self.gravity_along(site.flags, sweep).abs() * sweep.h).sqrt();
        [
            self.signal_speed(&cell, cell.w.u, cell.area_change(), cell.c.max(falling)) / sweep.h,
            0.0,
            0.0,
            0.0,
        ]
    }

    fn faults(&self) -> &'static [&'static str] {
        &FAULTS
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        Some(self)
    }

    fn keeps_uniform_flow(&self) -> bool {
        self.euler.gravity == [0.0; 2]
    }

    fn walls(&self) -> Option<&dyn Walls> {
        Some(self)
    }

    fn excess(&self, cell: &Cell, face: &Face, sweep: &Sweep) -> State {
        let own = sweep.lambda * physical_flux(cell.gas, cell.w);
        let mut carried = self.euler.carried.fluxes(own.mass, face.volume_flux, cell.scalars);
        if self.euler.eos.is_mixture() {
            // The group carries the stored mass, even where that lies outside 0 to ρ.
            carried[SECOND_MASS] = own.mass * (cell.amounts[SECOND_MASS] / cell.w.rho);
        }
        self.euler.pack(face.flux - own, face.scalar_fluxes - carried)
    }

    fn host_only(&self) -> Option<String> {
        let solver = self.settings.solver;
        (!solver.runs_on_gpu())
            .then(|| format!("the solver `{}` runs on the CPU only", solver.name()))
    }

    /// With ρc near 1, the density lies as far to one side of 1 as the pressure does to the other.
    fn fit_units(&mut self, typical: State) {
        let flow = self.euler.unpack(typical).0;
        self.euler.mass_unit = mass_unit(flow.mass.sqrt() * flow.energy.sqrt());
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.shared_shaders();
        shaders.files.push("physics/euler/godunov.wgsl");
        self.settings.solver.add_to(&self.device_eos(), &mut shaders);
        shaders
    }
}
