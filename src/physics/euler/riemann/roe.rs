//! The flux of a linearised solver. Twin: `physics/euler/riemann/roe.wgsl`.

use crate::physics::State;
use crate::physics::euler::exact::Side;
use crate::physics::euler::flux::{Crossing, physical_flux};

/// The mean state about which a jump is linearised.
#[derive(Clone, Copy, Debug)]
pub(in crate::physics::euler) struct Mean {
    pub rho: f64,
    pub u: f64,
    pub v: f64,
    pub c: f64,
    /// The energy per mass that the sound waves carry, and that the entropy wave carries.
    pub enthalpy: f64,
    pub entropy_energy: f64,
}

/// A jump as four waves: backward sound, entropy, shear and forward sound.
#[derive(Clone, Copy, Debug)]
pub(in crate::physics::euler) struct Waves {
    pub mean: Mean,
    pub speeds: [f64; 4],
    pub strengths: [f64; 4],
    /// Half the spread of speeds in a wave that is really a rarefaction: the entropy fix.
    pub spreads: [f64; 4],
    /// The mean of the two sides' fluxes.
    pub central: State,
}

/// Splits the jump between the sides, with `push` standing for that of the pressure.
pub(super) fn split_jump(sides: &[Side; 2], mean: Mean, push: f64) -> Waves {
    let [left, right] = sides;
    let (Mean { rho, u, c, .. }, jump) = (mean, right.w - left.w);
    let [backward, forward] = [-1.0, 1.0].map(|s| 0.5 * (push + s * rho * c * jump[1]) / (c * c));
    let steepening = 0.125 * (left.gas.gamma + right.gas.gamma + 2.0) * c / rho;
    Waves {
        mean,
        speeds: [u - c, u, u, u + c],
        strengths: [backward, jump[0] - push / (c * c), rho * jump[2], forward],
        spreads: [steepening * (-backward).max(0.0), 0.0, 0.0, steepening * forward.max(0.0)],
        central: 0.5 * (physical_flux(left.gas, left.w) + physical_flux(right.gas, right.w)),
    }
}

/// The upwind flux, less the part `restored` of each wave's dissipation.
pub(in crate::physics::euler) fn roe_flux(waves: &Waves, restored: [f64; 4]) -> Crossing {
    let Mean { u, v, c, enthalpy, entropy_energy, .. } = waves.mean;
    let [backward, entropy, shear, forward] = [0, 1, 2, 3]
        .map(|k| waves.speeds[k].abs().max(waves.spreads[k]) * waves.strengths[k] - restored[k]);
    let (sound, tilt) = (forward + backward, c * (forward - backward));
    let mass = sound + entropy;
    let energy = enthalpy * sound + u * tilt + entropy_energy * entropy + v * shear;
    let dissipation = State::new([mass, u * mass + tilt, v * mass + shear, energy]);
    Crossing { flux: waves.central - 0.5 * dissipation, velocity: u }
}

/// The weights of the two sides, which go as the square roots of their densities.
pub(super) struct Weights {
    pub shares: [f64; 2],
    pub rho: f64,
    pub u: f64,
    pub v: f64,
    /// The mean of the kinetic energies per mass, less that of the mean velocity.
    pub unrest: f64,
}

impl Weights {
    pub fn new([left, right]: &[Side; 2]) -> Self {
        let (a, b) = (left.w[0].sqrt(), right.w[0].sqrt());
        let shares = [a / (a + b), b / (a + b)];
        let (mean, jump) = (shares[0] * left.w + shares[1] * right.w, right.w - left.w);
        let unrest = 0.5 * (shares[0] * shares[1]) * (jump[1] * jump[1] + jump[2] * jump[2]);
        Self { shares, rho: a * b, u: mean[1], v: mean[2], unrest }
    }

    pub fn mean(&self, [left, right]: [f64; 2]) -> f64 {
        self.shares[0] * left + self.shares[1] * right
    }
}
