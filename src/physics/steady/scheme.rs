//! One marching step, whatever the flux. Twin: `physics/steady/scheme.wgsl`.

use super::waf::Jumps;
use super::{BREAKDOWNS, Solver, Steady, Stream, mach_line};
use crate::physics::{
    Diagnostics, Limiter, Shaders, Site, Stages, State, Sweep, Update, Window, mass_unit,
};

/// How the flux at a face is found. With [`Limiter::Flat`], `Grp` is Godunov's scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Grp,
    Waf,
}

/// A scheme for [`Steady`].
#[derive(Clone, Debug)]
pub(crate) struct SteadyScheme {
    pub model: Steady,
    pub method: Method,
    pub solver: Solver,
    pub limiter: Limiter,
    /// The shaders' [`mass_unit`].
    pub mass_unit: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    state: State,
    /// `None` once the march has broken down here.
    stream: Option<Stream>,
}

/// Each method fills in its own part.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reconstruction {
    slope: Stream,
    /// At the lower and the upper face.
    jumps: [Jumps; 2],
}

impl SteadyScheme {
    /// Whether a cell could take `flux` through its face on this `side`, -1 or 1. A step is the mean
    /// of two such changes, so if both faces pass, the pressure stays positive (Hu, Adams and Shu 2013).
    fn can_take(
        &self,
        state: State,
        stream: &Stream,
        side: f64,
        flux: State,
        sweep: &Sweep,
    ) -> bool {
        let change = 2.0 * side * sweep.lambda * (flux - self.model.flux(stream));
        self.model.is_recoverable(state - change)
    }
}

impl Stages for SteadyScheme {
    type Cell = Cell;
    type Reconstruction = Reconstruction;
    type Face = State;

    fn components(&self) -> usize {
        5
    }

    fn cell(&self, site: &Site, _sweep: &Sweep, diagnostics: &mut Diagnostics) -> Cell {
        let stream =
            self.model.recover(site.state).map_err(|(why, _)| diagnostics.fault = why as u8).ok();
        Cell { state: site.state, stream }
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Reconstruction {
        let mut reconstruction = Reconstruction::default();
        if let [Some(before), Some(here), Some(after)] = &[-1, 0, 1].map(|k| cells.at(k).stream) {
            match self.method {
                Method::Grp => reconstruction.slope = self.slope([before, here, after]),
                Method::Waf => {
                    let faces = [[before, here], [here, after]];
                    reconstruction.jumps = faces.map(|streams| self.jumps_between(streams, sweep));
                }
            }
        }
        reconstruction
    }

    fn face(
        &self,
        (left, left_rec): (&Cell, &Reconstruction),
        (right, right_rec): (&Cell, &Reconstruction),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> State {
        let (Some(a), Some(b)) = (&left.stream, &right.stream) else { return State::ZERO };
        let tried = match self.method {
            Method::Grp => self.grp_flux((a, &left_rec.slope), (b, &right_rec.slope), sweep),
            Method::Waf => self.waf_flux((a, &left_rec.jumps[0]), (b, &right_rec.jumps[1]), sweep),
        };
        if let Some(flux) = tried
            && self.can_take(left.state, a, 1.0, flux, sweep)
            && self.can_take(right.state, b, -1.0, flux, sweep)
        {
            return flux;
        }
        // Only the exact solution between the cells themselves may end the march.
        match self.model.solve_exactly(a, b, sweep.epsilon) {
            Ok(waves) => {
                let flux = self.model.flux(&self.model.sample(&waves, 0.0));
                diagnostics.fallback |= tried != Some(flux);
                flux
            }
            Err(why) => {
                diagnostics.fault = why as u8;
                State::ZERO
            }
        }
    }

    fn update(
        &self,
        (here, _): (&Cell, &Reconstruction),
        [&lower, &upper]: [&State; 2],
        sweep: &Sweep,
        _diagnostics: &mut Diagnostics,
    ) -> Update {
        Update { state: here.state - sweep.lambda * (upper - lower), slope: State::ZERO }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        let Some(stream) = self.cell(site, sweep, diagnostics).stream else { return [0.0; 4] };
        let steepest = mach_line(stream.v.signum(), &stream, self.model.sound_squared(&stream));
        [steepest.abs() / sweep.h, 0.0, 0.0, 0.0]
    }

    fn faults(&self) -> &'static [&'static str] {
        &BREAKDOWNS
    }

    /// The first component is ρu, which lies between the density and the pressure.
    fn fit_units(&mut self, typical: State) {
        self.mass_unit = mass_unit(typical[0]);
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = Shaders::default();
        shaders.reals.push(("MASS_UNIT", self.mass_unit));
        self.model.add_to(&mut shaders);
        self.limiter.add_to(&mut shaders);
        shaders.switches.push(("TRIES_LINEAR", self.solver != Solver::Exact));
        shaders.switches.push(("TRIES_EXACT", self.solver != Solver::Linearized));
        shaders.files.extend([
            "physics/steady/waves.wgsl",
            "physics/steady/linear.wgsl",
            "physics/steady/exact.wgsl",
            match self.method {
                Method::Grp => "physics/steady/grp.wgsl",
                Method::Waf => "physics/steady/waf.wgsl",
            },
            "physics/steady/scheme.wgsl",
        ]);
        shaders
    }
}
