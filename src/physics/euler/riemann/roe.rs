//! The flux of a linearised solver. Twin: `physics/euler/riemann/roe.wgsl`.

use crate::physics::euler::exact::SideState;
use crate::physics::euler::flux::{FaceFlux, physical_flux};
use crate::physics::euler::{Conserved, Transverse};

/// The mean state about which a jump is linearised.
#[derive(Clone, Copy, Debug)]
pub(in crate::physics::euler) struct Mean {
    pub rho: f64,
    pub u: f64,
    pub v: Transverse,
    pub c: f64,
    /// The energy per mass that the sound waves carry, and that the entropy wave carries.
    pub enthalpy: f64,
    pub entropy_energy: f64,
}

/// A number for each wave of a jump.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strengths {
    /// The backward sound wave, the entropy wave and the forward sound wave.
    pub normal: [f64; 3],
    pub shear: Transverse,
}

/// A jump as a sum of waves.
#[derive(Clone, Copy, Debug)]
pub(in crate::physics::euler) struct Waves {
    pub mean: Mean,
    /// In the order of [`Strengths::normal`].
    pub speeds: [f64; 3],
    pub shear_speed: f64,
    pub strengths: Strengths,
    /// Half the range of speeds in a wave that is really a rarefaction.
    pub entropy_fix: [f64; 3],
    /// The mean of the two sides' fluxes.
    pub central: Conserved,
}

/// Splits the jump between the sides, with `dp` standing for that of the pressure.
pub(super) fn split_jump(sides: &[SideState; 2], mean: Mean, dp: f64) -> Waves {
    let [left, right] = sides;
    let (Mean { rho, u, c, .. }, jump) = (mean, right.w - left.w);
    let [backward, forward] = [-1.0, 1.0].map(|s| 0.5 * (dp + s * rho * c * jump.u) / (c * c));
    let steepening = 0.125 * (left.gas.gamma + right.gas.gamma + 2.0) * c / rho;
    let normal = [backward, jump.rho - dp / (c * c), forward];
    Waves {
        mean,
        speeds: [u - c, u, u + c],
        shear_speed: u,
        strengths: Strengths { normal, shear: rho * jump.v },
        entropy_fix: [steepening * (-backward).max(0.0), 0.0, steepening * forward.max(0.0)],
        central: 0.5 * (physical_flux(left.gas, left.w) + physical_flux(right.gas, right.w)),
    }
}

/// F = (F_l + F_r)/2 − Σ (|λ| α − `antidiffusion`) r / 2, over the waves of speed λ, strength α
/// and eigenvector r.
pub(in crate::physics::euler) fn roe_flux(waves: &Waves, antidiffusion: Strengths) -> FaceFlux {
    let (Mean { u, v, c, enthalpy, entropy_energy, .. }, strengths) = (waves.mean, waves.strengths);
    let [backward, entropy, forward] = [0, 1, 2].map(|k| {
        waves.speeds[k].abs().max(waves.entropy_fix[k]) * strengths.normal[k]
            - antidiffusion.normal[k]
    });
    let shear = waves.shear_speed.abs() * strengths.shear - antidiffusion.shear;
    let (sound, imbalance) = (forward + backward, c * (forward - backward));
    let mass = sound + entropy;
    let dissipation = Conserved {
        mass,
        momentum: u * mass + imbalance,
        transverse: mass * v + shear,
        energy: enthalpy * sound + u * imbalance + entropy_energy * entropy + v.dot(shear),
    };
    FaceFlux { flux: waves.central - 0.5 * dissipation, velocity: u }
}

/// Roe's average, whose weights go as the square roots of the two densities.
pub(super) struct Average {
    pub weights: [f64; 2],
    pub rho: f64,
    pub u: f64,
    pub v: Transverse,
    /// The mean of the kinetic energies per mass, less that of the mean velocity.
    pub excess_kinetic: f64,
}

impl Average {
    pub fn new([left, right]: &[SideState; 2]) -> Self {
        let (a, b) = (left.w.rho.sqrt(), right.w.rho.sqrt());
        let weights = [a / (a + b), b / (a + b)];
        let (mean, jump) = (weights[0] * left.w + weights[1] * right.w, right.w - left.w);
        let excess_kinetic = 0.5 * (weights[0] * weights[1]) * jump.speed_squared();
        Self { weights, rho: a * b, u: mean.u, v: mean.v, excess_kinetic }
    }

    pub fn of(&self, [left, right]: [f64; 2]) -> f64 {
        self.weights[0] * left + self.weights[1] * right
    }
}
