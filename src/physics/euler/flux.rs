//! Energies and the physical flux. Twin: `physics/euler/flux.wgsl`.

use super::{Conserved, Primitive, Stiffened};

/// What a solver sends through a face.
#[derive(Clone, Copy, Debug)]
pub(super) struct FaceFlux {
    pub flux: Conserved,
    /// The speed of the contact, which carries a mixture's volume fraction. It is not the velocity
    /// on the face if a sound wave is carried past that.
    pub velocity: f64,
}

/// The kinetic energy per volume.
pub(super) fn kinetic_energy(flow: Conserved) -> f64 {
    let Conserved { mass, momentum, transverse, .. } = flow;
    let volume = 1.0 / mass;
    0.5 * (momentum * (momentum * volume) + transverse.dot(volume * transverse))
}

/// The total energy per volume.
pub(super) fn total_energy(gas: Stiffened, w: Primitive) -> f64 {
    gas.internal_energy(w.rho, w.p) + 0.5 * w.rho * w.speed_squared()
}

pub(super) fn to_conserved(gas: Stiffened, w: Primitive) -> Conserved {
    let energy = total_energy(gas, w);
    Conserved { mass: w.rho, momentum: w.rho * w.u, transverse: w.rho * w.v, energy }
}

/// The flux along the line: (ρu, ρu² + p, ρuv, u (E + p)).
pub(super) fn physical_flux(gas: Stiffened, w: Primitive) -> Conserved {
    let (mass, energy) = (w.rho * w.u, w.u * (total_energy(gas, w) + w.p));
    Conserved { mass, momentum: mass * w.u + w.p, transverse: mass * w.v, energy }
}

/// The flux of the state `w`, made of whichever of the two gases it comes from.
pub(super) fn upwind_flux(gases: [Stiffened; 2], w: Primitive) -> FaceFlux {
    FaceFlux { flux: physical_flux(gases[usize::from(w.u < 0.0)], w), velocity: w.u }
}
