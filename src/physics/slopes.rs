//! Slopes that are limited variable by variable. Twin: `physics/slopes.wgsl`.

use super::{Flags, Limiter, Shaders, State, Sweep};

/// How a GRP scheme finds the time derivative at a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rates {
    /// There is none: Godunov's scheme.
    Frozen,
    /// As if both waves were weak.
    Acoustic,
    Exact,
}

impl Rates {
    pub fn add_to(self, shaders: &mut Shaders) {
        shaders.switches.push(("FROZEN", self == Self::Frozen));
        shaders.switches.push(("ACOUSTIC", self == Self::Acoustic));
    }
}

/// Where slopes come from, and what limits them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slopes {
    pub limiter: Limiter,
    /// Whether the change between a cell's faces at the end of the last step stands in for the
    /// central difference.
    pub evolved: bool,
}

impl Slopes {
    /// The change of each variable across the middle one of three cells.
    pub fn across(self, values: [State; 3], kept: State, flags: Flags, sweep: &Sweep) -> State {
        if flags.has(Flags::CLOSED | Flags::DRY) {
            return State::ZERO;
        }
        let (behind, ahead) = (values[1] - values[0], values[2] - values[1]);
        // Beyond an open side no face has left a slope behind.
        let outside = flags.has(Flags::GHOST) && !flags.has(Flags::MIRRORED);
        let remembers = self.evolved && !sweep.fresh && !outside;
        let middle = if remembers { kept } else { 0.5 * (behind + ahead) };
        State::from_fn(|k| self.limiter.limit(behind[k], middle[k], ahead[k]))
    }

    pub fn add_to(self, shaders: &mut Shaders) {
        self.limiter.add_to(shaders);
        shaders.files.push("physics/slopes.wgsl");
        shaders.switches.push(("KEPT_SLOPES", self.evolved));
    }
}
