//! One marching step, whatever the flux. Twin: `physics/steady/scheme.wgsl`.

use super::waf::Jumps;
use super::{BREAKDOWNS, Solver, Steady, Stream, mach_line};
use crate::physics::{Limiter, Notes, Shaders, Site, Stages, State, Sweep, Update, Window};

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
}

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    state: State,
    /// `None` once the march has broken down here.
    stream: Option<Stream>,
}

/// Each method fills in its own part.
#[derive(Clone, Copy, Default)]
pub(crate) struct Profile {
    slope: Stream,
    /// At the lower and the upper face.
    jumps: [Jumps; 2],
}

impl Stages for SteadyScheme {
    type Cell = Cell;
    type Profile = Profile;
    type Face = State;

    fn components(&self) -> usize {
        5
    }

    fn cell(&self, site: &Site, _sweep: &Sweep, notes: &mut Notes) -> Cell {
        let stream =
            self.model.recover(site.state).map_err(|(why, _)| notes.fault = why as u8).ok();
        Cell { state: site.state, stream }
    }

    fn profile(&self, cells: Window<Cell>, sweep: &Sweep) -> Profile {
        let mut profile = Profile::default();
        if let [Some(before), Some(here), Some(after)] = &[-1, 0, 1].map(|k| cells.at(k).stream) {
            match self.method {
                Method::Grp => profile.slope = self.slope([before, here, after]),
                Method::Waf => {
                    let faces = [[before, here], [here, after]];
                    profile.jumps = faces.map(|streams| self.jumps_between(streams, sweep));
                }
            }
        }
        profile
    }

    fn face(
        &self,
        (a, profile_a): (&Cell, &Profile),
        (b, profile_b): (&Cell, &Profile),
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> State {
        let (Some(a), Some(b)) = (&a.stream, &b.stream) else { return State::ZERO };
        let flux = match self.method {
            Method::Grp => self.grp_flux((a, &profile_a.slope), (b, &profile_b.slope), sweep),
            Method::Waf => self.waf_flux((a, &profile_a.jumps[0]), (b, &profile_b.jumps[1]), sweep),
        };
        flux.map_err(|why| notes.fault = why as u8).unwrap_or_default()
    }

    fn update(
        &self,
        (here, _): (&Cell, &Profile),
        [&lower, &upper]: [&State; 2],
        sweep: &Sweep,
        _notes: &mut Notes,
    ) -> Update {
        Update { state: here.state - sweep.lambda * (upper - lower), slope: State::ZERO }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> [f64; 4] {
        let Some(stream) = self.cell(site, sweep, notes).stream else { return [0.0; 4] };
        let steepest = mach_line(stream.v.signum(), &stream, self.model.sound_squared(&stream));
        [steepest.abs() / sweep.h, 0.0, 0.0, 0.0]
    }

    fn faults(&self) -> &'static [&'static str] {
        &BREAKDOWNS
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = Shaders::default();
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
