//! What all schemes of both models do with one cell. Twin: `physics/jump/cells.wgsl`.
//!
//! The state is (r, r u, r v, r θ) and the primitive variables are (r, u, v, θ). In a duct the last
//! two are zero, and the state is not multiplied by the area.

use super::waves::{Medium, Stream};
use crate::physics::{Diagnostics, Site, State, Sweep};

/// Why a scheme that cannot work with an empty cell stops.
pub(crate) const FAULTS: &[&str] = &[
    "this scheme needs water everywhere (`van-leer`, `godunov` and `relaxation` with two speeds \
     do not), but a cell is dry",
];

/// The code of that fault.
pub(crate) const DRY_FAULT: u8 = 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub state: State,
    /// All zero if the cell is empty.
    pub primitive: State,
    pub level: f64,
}

/// The flux that leaves the cell on the left of a face, and the one that enters that on its right.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fluxes {
    pub left: State,
    pub right: State,
}

impl Medium {
    /// The density up to which a cell counts as empty. It keeps its mass but has no velocity.
    fn emptiness(self, sweep: &Sweep) -> f64 {
        let fraction = if sweep.epsilon > 1e-10 { 1e-6 } else { 1e-10 };
        (fraction * sweep.scale[0]).max(1e-18 * self.mass_unit)
    }

    /// The primitive variables of a state; zero if it is empty.
    pub fn primitive(self, state: State, sweep: &Sweep) -> State {
        let r = state[0];
        if r <= self.emptiness(sweep) || (self.shallow && state[3] <= 0.0) {
            return State::ZERO;
        }
        State::new([r, state[1] / r, state[2] / r, state[3] / r])
    }

    pub fn state_of(self, primitive: State) -> State {
        let [r, u, v, theta, ..] = primitive.0;
        State::new([r, r * u, r * v, r * theta])
    }

    pub fn stream_of(self, primitive: State, level: f64) -> Stream {
        let [r, u, _, theta, ..] = primitive.0;
        // An empty stream needs some positive stiffness. No result depends on which.
        let stiffness = if self.shallow && r > 0.0 { self.kappa * theta } else { self.kappa };
        self.at_density(Stream { r, u, c: 0.0, stiffness, level }, r, u)
    }

    /// The flux of `stream` when its mass flux is `mass` and it bears the v and θ of `source`.
    pub fn stream_flux(self, stream: Stream, mass: f64, source: State) -> State {
        let momentum = mass * stream.u + self.pressure(stream);
        State::new([mass, momentum, mass * source[2], mass * source[3]])
    }

    pub fn own_flux(self, primitive: State) -> State {
        self.stream_flux(self.stream_of(primitive, 0.0), primitive[0] * primitive[1], primitive)
    }

    pub fn cell(self, site: &Site, sweep: &Sweep) -> Cell {
        let primitive = self.primitive(site.state, sweep);
        Cell { state: site.state, primitive, level: site.fixed.centre }
    }

    /// A cell's `new` state with an empty cell brought to rest, and with a floor under the density
    /// and θ. Only a floor beyond rounding is noted.
    pub fn floored_state(
        self,
        old: &Cell,
        new: State,
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> State {
        let mut whole = new;
        let empty = self.emptiness(sweep);
        if new[0] < 0.0 {
            if new[0] < -empty {
                diagnostics.add_floor(-new[0], 0.0);
            }
            return State::ZERO;
        }
        if new[0] <= empty {
            (whole[1], whole[2]) = (0.0, 0.0);
        }
        if self.shallow && new[3] < 0.0 {
            diagnostics.floor |= new[0] > empty;
            whole[3] = new[0] * old.primitive[3];
        }
        whole
    }

    /// A cell's state after the fluxes through its two faces.
    pub fn stepped(
        self,
        cell: &Cell,
        [lower, upper]: [&Fluxes; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> State {
        self.floored_state(
            cell,
            cell.state - sweep.lambda * (upper.left - lower.right),
            sweep,
            diagnostics,
        )
    }

    /// The stream in a cell, for a scheme that must stop at an empty one.
    pub fn wet_stream(
        self,
        site: &Site,
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Option<Stream> {
        let primitive = self.primitive(site.state, sweep);
        if primitive[0] == 0.0 {
            diagnostics.fault = DRY_FAULT;
            return None;
        }
        Some(self.stream_of(primitive, site.fixed.centre))
    }

    /// (|u| + c) over the cell width.
    pub fn stream_signals(self, site: &Site, sweep: &Sweep) -> [f64; 4] {
        let stream = self.stream_of(self.primitive(site.state, sweep), site.fixed.centre);
        [(stream.u.abs() + stream.c) / sweep.h, 0.0, 0.0, 0.0]
    }
}
