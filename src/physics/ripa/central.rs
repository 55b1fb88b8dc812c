//! The Rusanov and central-upwind fluxes, with the smoothness indicators of Mungkasi and Roberts
//! (2016). Twin: `physics/ripa/central.wgsl`.
//!
//! The bottom acts through a plain centred source, so these schemes are not well balanced.

use crate::physics::jump::{Cell, Fluxes, Medium, Reconstruction, Reconstructor};
use crate::physics::{Diagnostics, Outlet, Shaders, Site, Stages, State, Sweep, Update, Window};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CentralFlux {
    Rusanov,
    Upwind,
}

/// In place of a slope, each cell keeps what the indicators need of its last sweep: the entropy
/// produced per time, the change of entropy, and dt times the sum of the old and new entropy flux.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Central {
    pub medium: Medium,
    pub flux: CentralFlux,
    pub reconstructor: Reconstructor,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Face {
    pub fluxes: Fluxes,
    entropy_flux: f64,
}

/// The entropy, which is the energy, and its flux.
fn entropy_pair(medium: Medium, primitive: State, bottom: f64) -> [f64; 2] {
    let [h, u, v, theta, ..] = primitive.0;
    let kinetic = 0.5 * (u * u + v * v);
    let weight = 2.0 * medium.kappa * theta;
    [h * (kinetic + weight * (0.5 * h + bottom)), h * u * (kinetic + weight * (h + bottom))]
}

impl CentralFlux {
    /// The face between two sets of primitive variables and bottoms.
    pub(super) fn solve(self, medium: Medium, a: (State, f64), b: (State, f64)) -> Face {
        let [left, right] = [a, b].map(|side| medium.stream_of(side.0, side.1));
        let mut ahead = (left.u + left.c).max(right.u + right.c).max(0.0);
        let mut behind = (left.c - left.u).max(right.c - right.u).max(0.0);
        if self == Self::Rusanov {
            ahead = ahead.max(behind);
            behind = ahead;
        }
        if ahead + behind == 0.0 {
            return Face::default();
        }
        let blend = |flux: [f64; 2], amount: [f64; 2]| {
            (ahead * flux[0] + behind * flux[1] - ahead * behind * (amount[1] - amount[0]))
                / (ahead + behind)
        };
        let states = [a.0, b.0].map(|primitive| medium.state_of(primitive));
        let own = [a.0, b.0].map(|primitive| medium.own_flux(primitive));
        let flux = State::from_fn(|k| blend(own.map(|flux| flux[k]), states.map(|state| state[k])));
        let slope_force = |state: State| State::new([0.0, medium.kappa * state[3] * (b.1 - a.1)]);
        let [ours, theirs] = [a, b].map(|side| entropy_pair(medium, side.0, side.1));
        Face {
            fluxes: Fluxes {
                left: flux + slope_force(states[0]),
                right: flux - slope_force(states[1]),
            },
            entropy_flux: blend([ours[1], theirs[1]], [ours[0], theirs[0]]),
        }
    }
}

impl Stages for Central {
    type Cell = Cell;
    type Reconstruction = Reconstruction;
    type Face = Face;

    fn components(&self) -> usize {
        4
    }

    fn evolves_slopes(&self) -> bool {
        true
    }

    fn cell(&self, site: &Site, sweep: &Sweep, _: &mut Diagnostics) -> Cell {
        self.medium.cell(site, sweep)
    }

    fn reconstruct(&self, cells: Window<Cell>, sweep: &Sweep) -> Reconstruction {
        self.reconstructor.reconstruct(self.medium, cells, sweep)
    }

    fn face(
        &self,
        a: (&Cell, &Reconstruction),
        b: (&Cell, &Reconstruction),
        _: &Sweep,
        _: &mut Diagnostics,
    ) -> Face {
        self.flux.solve(self.medium, (a.1.upper, a.0.level), (b.1.lower, b.0.level))
    }

    fn update(
        &self,
        (cell, _): (&Cell, &Reconstruction),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        let medium = self.medium;
        let state = medium.stepped(cell, [&lower.fluxes, &upper.fluxes], sweep, diagnostics);
        let old = entropy_pair(medium, cell.primitive, cell.level);
        let new = entropy_pair(medium, medium.primitive(state, sweep), cell.level);
        let change = new[0] - old[0];
        let production = change / sweep.dt + (upper.entropy_flux - lower.entropy_flux) / sweep.h;
        Update { state, slope: State::new([production, change, sweep.dt * (old[1] + new[1])]) }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, _: &mut Diagnostics) -> [f64; 4] {
        self.medium.stream_signals(site, sweep)
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        Some(&self.medium)
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.medium.shaders();
        self.reconstructor.add_to(&mut shaders);
        shaders.files.push("physics/ripa/central.wgsl");
        shaders.switches.push(("RUSANOV", self.flux == CentralFlux::Rusanov));
        shaders
    }
}
