//! Limited slopes and Hancock's half step. Twin: `physics/jump/slopes.wgsl`.

use super::cells::Cell;
use super::waves::Medium;
use crate::physics::{Limiter, Shaders, State, Sweep, Window};

/// Which differences are limited. The level itself never has a slope: that would be inconsistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slopes {
    /// Those of the primitive variables, with both neighbours carried to the cell's own level.
    /// They vanish in steady flow, and give second order over a smooth level.
    Balanced,
    /// Those of the conserved variables, as Cuong and Thanh (2017) take them.
    Conserved,
}

/// How a cell's two face values are made. [`Limiter::Flat`] gives Godunov's first-order scheme.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reconstructor {
    pub slopes: Slopes,
    pub limiter: Limiter,
}

/// The primitive variables at a cell's two faces, half a step on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reconstruction {
    pub lower: State,
    pub upper: State,
}

/// The primitive variables that `neighbour` would have at the level of `here` in steady flow;
/// `None` if it could not get there.
fn seen_from(medium: Medium, here: &Cell, neighbour: &Cell, epsilon: f64) -> Option<State> {
    let source = if neighbour.primitive[0] > 0.0 { neighbour.primitive } else { here.primitive };
    if neighbour.level == here.level {
        let [r, u, ..] = neighbour.primitive.0;
        return Some(State::new([r, u, source[2], source[3]]));
    }
    let stream = medium.stream_of(neighbour.primitive, neighbour.level);
    // Carrying would turn the rounding of a steady flow into slopes.
    if medium.is_steady(medium.stream_of(here.primitive, here.level), stream, epsilon) {
        return Some(State::new([here.primitive[0], here.primitive[1], source[2], source[3]]));
    }
    let carried = medium.carry(stream, here.level, stream.is_supersonic());
    (carried.choking <= 0.0)
        .then(|| State::new([carried.stream.r, carried.stream.u, source[2], source[3]]))
}

impl Reconstructor {
    pub fn add_to(self, shaders: &mut Shaders) {
        self.limiter.add_to(shaders);
        shaders.files.push("physics/jump/slopes.wgsl");
        shaders.switches.push(("SLOPED", self.limiter != Limiter::Flat));
        shaders.switches.push(("BALANCED", self.slopes == Slopes::Balanced));
    }

    /// The face values of the middle cell. It gets no slope if one would be empty, or would differ
    /// from the cell in velocity by more than the speed of sound.
    pub fn reconstruct(self, medium: Medium, cells: Window<Cell>, sweep: &Sweep) -> Reconstruction {
        let here = cells.at(0);
        let flat = Reconstruction { lower: here.primitive, upper: here.primitive };
        if self.limiter == Limiter::Flat || here.primitive[0] == 0.0 {
            return flat;
        }
        let half_slope = |before: State, at: State, after: State| {
            State::from_fn(|k| 0.5 * self.limiter.slope(at[k] - before[k], after[k] - at[k]))
        };
        let (states, primitives) = match self.slopes {
            Slopes::Balanced => {
                let seen =
                    [-1, 1].map(|offset| seen_from(medium, here, cells.at(offset), sweep.epsilon));
                let [Some(before), Some(after)] = seen else { return flat };
                let half = half_slope(before, here.primitive, after);
                let primitives = [here.primitive - half, here.primitive + half];
                (primitives.map(|primitive| medium.state_of(primitive)), primitives)
            }
            Slopes::Conserved => {
                let half = half_slope(cells.at(-1).state, here.state, cells.at(1).state);
                let states = [here.state - half, here.state + half];
                (states, states.map(|state| medium.primitive(state, sweep)))
            }
        };
        if states[0] == states[1] || primitives[0][0] <= 0.0 || primitives[1][0] <= 0.0 {
            return flat;
        }
        let outflow = medium.own_flux(primitives[1]) - medium.own_flux(primitives[0]);
        let [lower, upper] =
            states.map(|state| medium.primitive(state - 0.5 * sweep.lambda * outflow, sweep));
        let stream = medium.stream_of(here.primitive, here.level);
        let sound = |edge: State| edge[0] > 0.0 && (edge[1] - stream.u).abs() <= stream.c;
        if sound(lower) && sound(upper) { Reconstruction { lower, upper } } else { flat }
    }
}
