//! The semi-implicit two-speed scheme of Franck and Navoret (2020), in 1-D.
//! Twin: `physics/ripa/semi_implicit.wgsl`.
//!
//! A relaxed pressure P and velocity start each step at p and u. The sweep does the convection and
//! the fraction F² of the gravity waves, with F a Froude number of the whole flow. It hands what P and
//! the relaxed velocity exceed p and u by to the implicit stage, which does the rest of the waves.

use super::balance::{imbalance, pressure_rise};
use crate::physics::jump::{Cell, DRY_FAULT, FAULTS, Medium};
use crate::physics::{
    Diagnostics, Implicit, Outlet, Row, Shaders, Site, Stages, State, StepLimit, Sweep, Update,
    Window,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct SemiImplicit {
    pub medium: Medium,
    /// The floor of F, above 0 and at most 1. At rest the time step is inversely proportional to it.
    pub min_froude: f64,
}

/// What the splitting takes from the whole flow.
struct Splitting {
    froude: f64,
    least_depth: f64,
    /// The speed of the relaxed waves, which bounds c.
    speed: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Face {
    velocity: f64,
    /// `velocity` times the upwind state.
    carried: State,
    imbalance: f64,
    pressure_rise: f64,
    velocity_rise: f64,
}

impl SemiImplicit {
    fn froude(&self, signals: [f64; 4]) -> f64 {
        signals[1].min(1.0).max(self.min_froude)
    }

    fn splitting(&self, sweep: &Sweep) -> Splitting {
        Splitting {
            froude: self.froude(sweep.signals),
            least_depth: 1.0 / sweep.signals[3],
            speed: sweep.h * sweep.signals[2] * sweep.signals[3].sqrt(),
        }
    }

    /// The imbalance of the relaxed pressure between two cells after the sweep.
    fn relaxed_imbalance(&self, a: &Site, b: &Site, sweep: &Sweep) -> f64 {
        let [left, right] = [a, b].map(|site| self.medium.primitive(site.state, sweep));
        if left[0] == 0.0 || right[0] == 0.0 {
            // The signals of the new state stop the run, and name the reason.
            return 0.0;
        }
        let levels = [a.fixed.centre, b.fixed.centre];
        imbalance(self.medium, [left, right], levels[1] - levels[0], levels, sweep.epsilon)
            + (b.slope[1] - a.slope[1])
    }

    /// dt / dx times the fraction of the waves that is implicit.
    fn implicit_lambda(&self, sweep: &Sweep) -> f64 {
        let froude = self.froude(sweep.signals);
        (1.0 - froude * froude) * sweep.lambda
    }
}

impl Stages for SemiImplicit {
    type Cell = Cell;
    type Reconstruction = ();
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

    fn reconstruct(&self, _: Window<Cell>, _: &Sweep) {}

    fn face(
        &self,
        a: (&Cell, &()),
        b: (&Cell, &()),
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        let (a, b) = (a.0, b.0);
        // Signals do not see ghost cells, which an inflow could leave dry.
        if a.primitive[0].min(b.primitive[0]) == 0.0 {
            diagnostics.fault = DRY_FAULT;
            return Face::default();
        }
        let Splitting { froude, least_depth, speed } = self.splitting(sweep);
        let (sides, levels) = ([a.primitive, b.primitive], [a.level, b.level]);
        let imbalance = imbalance(self.medium, sides, b.level - a.level, levels, sweep.epsilon);
        let velocity =
            0.5 * (a.primitive[1] + b.primitive[1] - froude * imbalance / (least_depth * speed));
        Face {
            velocity,
            carried: velocity * if velocity >= 0.0 { a.state } else { b.state },
            imbalance,
            pressure_rise: pressure_rise(self.medium, a.primitive, b.primitive),
            velocity_rise: b.primitive[1] - a.primitive[1],
        }
    }

    fn update(
        &self,
        (cell, ()): (&Cell, &()),
        [lower, upper]: [&Face; 2],
        sweep: &Sweep,
        _: &mut Diagnostics,
    ) -> Update {
        let Splitting { froude, least_depth, speed } = self.splitting(sweep);
        let impedance = least_depth * speed;
        let viscous = impedance * (upper.velocity_rise - lower.velocity_rise);
        let force = 0.5 * froude * (froude * (lower.imbalance + upper.imbalance) - viscous);
        let state =
            cell.state - sweep.lambda * (upper.carried - lower.carried + State::new([0.0, force]));

        let entering = [lower.velocity.max(0.0), upper.velocity.min(0.0)];
        let pressure_loss = entering[0] * lower.pressure_rise
            + entering[1] * upper.pressure_rise
            + impedance * speed * (upper.velocity - lower.velocity);
        let velocity_loss = entering[0] * lower.velocity_rise
            + entering[1] * upper.velocity_rise
            + force / least_depth;
        let new = self.medium.primitive(state, sweep);
        // In this order because a wall negates all of a slope but component 1.
        let excess = State::new([
            cell.primitive[1] - new[1] - sweep.lambda * velocity_loss,
            pressure_rise(self.medium, new, cell.primitive) - sweep.lambda * pressure_loss,
        ]);
        Update { state, slope: excess }
    }

    fn signals(&self, site: &Site, sweep: &Sweep, diagnostics: &mut Diagnostics) -> [f64; 4] {
        let Some(stream) = self.medium.wet_stream(site, sweep, diagnostics) else {
            return [0.0; 4];
        };
        let u = stream.u.abs();
        [u / sweep.h, u / stream.c, stream.r.sqrt() * stream.c / sweep.h, 1.0 / stream.r]
    }

    fn step_limit(&self) -> Option<&dyn StepLimit> {
        Some(self)
    }

    fn faults(&self) -> &'static [&'static str] {
        FAULTS
    }

    fn outlet(&self) -> Option<&dyn Outlet> {
        Some(&self.medium)
    }

    fn implicit(&self) -> Option<&dyn Implicit> {
        Some(self)
    }

    fn shaders(&self) -> Shaders {
        let mut shaders = self.medium.shaders();
        shaders.files.extend([
            "physics/implicit.wgsl",
            "physics/ripa/balance.wgsl",
            "physics/ripa/semi_implicit.wgsl",
        ]);
        shaders.reals.push(("MIN_FROUDE", self.min_froude));
        shaders
    }
}

/// The unknown is the change of P: P itself would lose a state of rest in its rounding.
impl Implicit for SemiImplicit {
    fn row(&self, [before, here, after]: [&Site; 3], sweep: &Sweep) -> Row {
        let Splitting { least_depth, speed, .. } = self.splitting(sweep);
        let courant = self.implicit_lambda(sweep) * speed;
        let coupling = courant * courant;
        let velocity = |site: &Site| self.medium.primitive(site.state, sweep)[1] + site.slope[0];
        let parting = 0.5 * (velocity(after) - velocity(before));
        let unevenness = self.relaxed_imbalance(here, after, sweep)
            - self.relaxed_imbalance(before, here, sweep);
        Row {
            lower: coupling,
            upper: coupling,
            right: coupling * unevenness - courant * least_depth * speed * parting,
        }
    }

    fn corrected(&self, sites: [&Site; 3], unknowns: [f64; 3], sweep: &Sweep) -> State {
        let [before, here, after] = sites;
        let force = self.relaxed_imbalance(before, here, sweep)
            + self.relaxed_imbalance(here, after, sweep)
            + (unknowns[2] - unknowns[0]);
        here.state - State::new([0.0, 0.5 * self.implicit_lambda(sweep) * force])
    }
}

impl StepLimit for SemiImplicit {
    fn rate(&self, signals: [f64; 4]) -> f64 {
        signals[0] + self.froude(signals) * signals[2] * signals[3].sqrt()
    }
}
