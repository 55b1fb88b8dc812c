//! Energies and the physical flux. Twin: `physics/euler/flux.wgsl`.

use super::Fit;
use crate::physics::State;

/// What a solver sends through a face.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub flux: State,
    /// The speed at which volume crosses.
    pub velocity: f64,
}

/// The kinetic energy per volume of a conserved state.
pub(super) fn kinetic_energy(state: State) -> f64 {
    let volume = 1.0 / state[0];
    0.5 * (state[1] * (state[1] * volume) + state[2] * (state[2] * volume))
}

/// The total energy per volume of primitive variables.
pub(super) fn total_energy(gas: Fit, w: State) -> f64 {
    let [rho, u, v, p, ..] = w.0;
    gas.internal_energy(rho, p) + 0.5 * rho * (u * u + v * v)
}

/// The flux of mass, momentum and energy along the line, from primitive variables.
pub(super) fn physical_flux(gas: Fit, w: State) -> State {
    let [rho, u, v, p, ..] = w.0;
    let mass = rho * u;
    State::new([mass, mass * u + p, mass * v, u * (total_energy(gas, w) + p)])
}

/// The crossing of the state `w`, made of whichever of the two gases it comes from.
pub(super) fn upwind_crossing(gases: [Fit; 2], w: State) -> Crossing {
    Crossing { flux: physical_flux(gases[usize::from(w[1] < 0.0)], w), velocity: w[1] }
}
