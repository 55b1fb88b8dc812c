//! Energies and the physical flux. Twin: `physics/euler/flux.wgsl`.

use super::Eos;
use crate::physics::State;

/// The kinetic energy per volume of a conserved state.
pub(super) fn kinetic_energy(state: State) -> f64 {
    let volume = 1.0 / state[0];
    0.5 * (state[1] * (state[1] * volume) + state[2] * (state[2] * volume))
}

/// The total energy per volume of primitive variables.
pub(super) fn total_energy(eos: &Eos, w: State) -> f64 {
    let [rho, u, v, p, ..] = w.0;
    eos.internal_energy(rho, p) + 0.5 * rho * (u * u + v * v)
}

/// The flux of mass, momentum and energy along the line, from primitive variables.
pub(super) fn physical_flux(eos: &Eos, w: State) -> State {
    let [rho, u, v, p, ..] = w.0;
    let mass = rho * u;
    State::new([mass, mass * u + p, mass * v, u * (total_energy(eos, w) + p)])
}
