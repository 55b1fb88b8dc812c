//! The gas against a moving wall. Twin: `physics/euler/walls.wgsl`.

use super::cell::{Cell, composition};
use super::{EulerScheme, Fit};
use crate::physics::{Fixed, Flags, Fluid, Notes, Site, State, Sweep, Walls};

impl EulerScheme {
    /// A group's state as a cell. The sweep has the same one, and counts its floors.
    fn group_cell(&self, state: State, sweep: &Sweep) -> Cell {
        let site = Site {
            state,
            slope: State::ZERO,
            fixed: Fixed::UNIT,
            flags: Flags::default(),
            position: 0.0,
        };
        self.floored_cell(&site, sweep, &mut Notes::default())
    }
}

impl Walls for EulerScheme {
    fn fluid(&self, state: State, sweep: &Sweep) -> Fluid {
        let cell = self.group_cell(state, sweep);
        let [rho, u, v, p, ..] = cell.w.0;
        let spare_energy = self.spare_energy(&cell);
        Fluid { rho, velocity: [u, v], p, c: cell.c, spare_energy }
    }

    fn wall_pressure(&self, state: State, fluid: &Fluid, closing: f64) -> [f64; 2] {
        let mix = composition(state);
        let w = State::new([fluid.rho, 0.0, 0.0, fluid.p, mix.mass, mix.volume]);
        let eos = &self.euler.eos;
        let gas = eos.constant_fit().or_else(|| eos.fit(w)).unwrap_or(Fit::perfect(2.0));
        if closing >= 0.0 {
            let k = 0.25 * (gas.gamma + 1.0) * closing;
            let shock_speed = k + (k * k + fluid.c * fluid.c).sqrt();
            return [fluid.p + fluid.rho * closing * shock_speed, fluid.c + 2.0 * k];
        }
        // Beyond the escape speed a vacuum opens.
        let theta = (1.0 + 0.5 * (gas.gamma - 1.0) * closing / fluid.c).max(0.0);
        let ratio = theta.powf(2.0 * gas.gamma / (gas.gamma - 1.0));
        [fluid.p + (fluid.p + gas.p_inf) * (ratio - 1.0), fluid.c]
    }

    fn push(&self, momentum: f64, work: f64) -> State {
        State::new([0.0, momentum, 0.0, work])
    }

    fn floored(&self, state: State, sweep: &Sweep) -> State {
        self.group_cell(state, sweep).state
    }

    fn settle(&self, old: State, mut state: State, compression: f64, sweep: &Sweep) -> State {
        state[5] -= compression * old[5];
        self.fall(state, old[0], 0.5 * sweep.lambda * (old[1] + state[1]), sweep)
    }
}
