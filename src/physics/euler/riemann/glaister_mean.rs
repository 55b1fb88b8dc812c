//! Glaister's linearisation by arithmetic means (1994).
//! Twin: `physics/euler/riemann/glaister_mean.wgsl`.

use super::roe::{Mean, Waves, split_jump};
use crate::physics::euler::exact::Side;

pub(super) fn linearise(sides: &[Side; 2]) -> Waves {
    let [left, right] = sides;
    let (jump, gas) = (right.w - left.w, left.gas);
    let [rho, u, v, p, ..] = (0.5 * (left.w + right.w)).0;
    let (resting, unrest) = (gas.gamma * (p + gas.p_inf) / rho, 0.25 * jump[1] * jump[1]);
    let kinetic = 0.5 * (u * u + v * v + unrest + 0.25 * jump[2] * jump[2]);
    let enthalpy = resting / (gas.gamma - 1.0) + kinetic;
    let entropy_energy = kinetic - unrest / (gas.gamma - 1.0);
    let mean = Mean { rho, u, v, c: (resting + unrest).sqrt(), enthalpy, entropy_energy };
    let mut waves = split_jump(sides, mean, jump[3] + unrest * jump[0]);
    // Shear rides on the mean of the two mass fluxes.
    waves.speeds[2] = waves.central[0] / rho;
    waves
}
