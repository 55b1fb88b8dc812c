//! The relaxation scheme of Desveaux, Zenk, Berthon and Klingenberg (2016).
//! Twin: `physics/ripa/relaxation.wgsl`.

use super::balance::imbalance;
use crate::physics::jump::{Cell, FAULTS, Fluxes, Medium};
use crate::physics::{
    Diagnostics, Outlet, Shaders, Site, Stages, State, StepLimit, Sweep, Update, Window,
};

/// How the speeds of the two outer waves are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speeds {
    /// The paper's one impedance for both sides, raised until the waves are in order.
    One,
    /// One for each side, in closed form. Keeps depths positive and allows dry cells.
    Two,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Relaxation {
    pub medium: Medium,
    pub speeds: Speeds,
    /// Whether h ln θ is transported, as in the paper's entropy proof, in place of h θ.
    pub logarithmic: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Face {
    /// Each has the pressure of its own cell taken off, and includes the bottom's push.
    pub fluxes: Fluxes,
    /// Of the water that crosses.
    theta: f64,
    fastest: f64,
}

/// How much the velocity rises from each side to the contact, given the two impedances.
fn velocity_changes([left, right]: [f64; 2], parting: f64, imbalance: f64) -> [f64; 2] {
    [right * parting - imbalance, -left * parting - imbalance].map(|push| push / (left + right))
}

impl Speeds {
    /// The face between two sets of primitive variables and bottoms, stored to precision `epsilon`.
    pub(super) fn solve(
        self,
        medium: Medium,
        a: (State, f64),
        b: (State, f64),
        epsilon: f64,
    ) -> Face {
        let (mut left, mut right, mut rise) = (a.0, b.0, b.1 - a.1);
        if left[0] == 0.0 && right[0] == 0.0 {
            return Face::default();
        }
        // A dry bank that the water cannot climb is a wall. Other dry sides borrow θ.
        let mut open = [1.0; 2];
        if right[0] == 0.0 {
            right[3] = left[3];
            if medium.wall(medium.stream_of(left, 0.0)) <= rise {
                (right, rise, open[1]) = (left.mirrored(), 0.0, 0.0);
            }
        } else if left[0] == 0.0 {
            left[3] = right[3];
            if medium.wall(medium.stream_of(right.mirrored(), 0.0)) <= -rise {
                (left, rise, open[0]) = (right.mirrored(), 0.0, 0.0);
            }
        }
        if self == Self::Two {
            rise = rise.max(-right[0]).min(left[0]);
        }
        let force = imbalance(medium, [left, right], rise, [a.1, b.1], epsilon);
        let depth = [left[0], right[0]];
        let sound = [left, right].map(|side| medium.stream_of(side, 0.0).c);
        let parting = right[1] - left[1];

        let mut speed = [0.0; 2];
        if self == Self::Two {
            let kick = force / (depth[0] * sound[0] + depth[1] * sound[1]);
            speed[0] = sound[0] + 1.5 * ((-parting).max(0.0) + kick.max(0.0));
            speed[1] = sound[1] + 1.5 * ((-parting).max(0.0) + (-kick).max(0.0));
        } else {
            let mut impedance = (depth[0] * sound[0]).max(depth[1] * sound[1]);
            for _ in 0..64 {
                speed = depth.map(|h| impedance / h);
                let change = velocity_changes([impedance; 2], parting, force);
                if speed[0] + change[0] > 0.0 && speed[1] - change[1] > 0.0 {
                    break;
                }
                impedance *= 1.5;
            }
        }
        let impedance = [depth[0] * speed[0], depth[1] * speed[1]];
        let change = velocity_changes(impedance, parting, force);
        let contact = 0.5 * ((left[1] + change[0]) + (right[1] + change[1]));

        // Only the wave on the upwind side matters; `facing` turns that side into the left one.
        let (k, facing, source) = if contact >= 0.0 { (0, 1.0, left) } else { (1, -1.0, right) };
        let mut mass = source[0] * source[1];
        let mut momentum = mass * source[1];
        if source[0] > 0.0 && facing * source[1] < speed[k] {
            mass = impedance[k] / (speed[k] + facing * change[k]) * contact;
            momentum = mass * contact - facing * impedance[k] * change[k];
        }
        let mut momenta = [momentum; 2];
        momenta[1 - k] -= facing * force;
        let flux =
            |k: usize| open[k] * State::new([mass, momenta[k], mass * source[2], mass * source[3]]);
        Face {
            fluxes: Fluxes { left: flux(0), right: flux(1) },
            theta: source[3],
            fastest: (left[1] - speed[0]).abs().max((right[1] + speed[1]).abs()),
        }
    }
}

impl Stages for Relaxation {
    type Cell = Cell;
    type Reconstruction = ();
    type Face = Face;

    fn components(&self) -> usize {
        4
    }

    /// One impedance makes waves that no cell can foresee alone, so it keeps their last speed.
    fn evolves_slopes(&self) -> bool {
        self.speeds == Speeds::One
    }

    fn cell(&self, site: &Site, sweep: &Sweep, _: &mut Diagnostics) -> Cell {
        self.medium.cell(site, sweep)
    }

    fn reconstruct(&self, _: Window<Cell>, _: &Sweep) {}

    fn face(
        &self,
        (a, ()): (&Cell, &()),
        (b, ()): (&Cell, &()),
        sweep: &Sweep,
        _: &mut Diagnostics,
    ) -> Face {
        self.speeds.solve(
            self.medium,
            (a.primitive, a.level),
            (b.primitive, b.level),
            sweep.epsilon,
        )
    }

    fn update(
        &self,
        (cell, ()): (&Cell, &()),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Update {
        let mut state =
            self.medium.stepped(cell, [&lower.fluxes, &upper.fluxes], sweep, diagnostics);
        let theta = cell.primitive[3];
        if self.logarithmic && theta > 0.0 && state[0] > 0.0 {
            let brought = |mass: f64, face: &Face| mass * (face.theta / theta).ln();
            let gain = brought(lower.fluxes.right[0], lower) - brought(upper.fluxes.left[0], upper);
            state[3] = state[0] * theta * (sweep.lambda * gain / state[0]).exp();
        }
        Update { state, slope: State::new([lower.fastest.max(upper.fastest)]) }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        if self.speeds == Speeds::Two {
            return self.medium.stream_signals(site, sweep);
        }
        let Some(stream) = self.medium.wet_stream(site, sweep, diagnostics) else {
            return [0.0; 4];
        };
        let [kept, u, c] = [site.slope[0], stream.u.abs(), stream.c].map(|speed| speed / sweep.h);
        [kept, u, stream.r * c, 1.0 / stream.r]
    }

    /// Before any speed is kept, the largest impedance over the least depth stands in for it.
    fn step_limit(&self) -> Option<&dyn StepLimit> {
        Some(self)
    }

    fn faults(&self) -> &'static [&'static str] {
        FAULTS
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        Some(&self.medium)
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.medium.shaders();
        shaders.files.extend(["physics/ripa/balance.wgsl", "physics/ripa/relaxation.wgsl"]);
        shaders.switches.push(("TWO_SPEEDS", self.speeds == Speeds::Two));
        shaders.switches.push(("LOGARITHMIC", self.logarithmic));
        shaders
    }
}

impl StepLimit for Relaxation {
    fn rate(&self, signals: [f64; 4]) -> f64 {
        if signals[0] > 0.0 { signals[0] } else { signals[1] + signals[2] * signals[3] }
    }
}
