//! Glaister's linearisation by arithmetic means (1994).
//! Twin: `physics/euler/riemann/glaister_mean.wgsl`.

use super::roe::{Mean, Waves, split_jump};
use crate::physics::euler::Primitive;
use crate::physics::euler::exact::SideState;

pub(super) fn linearise(sides: &[SideState; 2]) -> Waves {
    let [left, right] = sides;
    let (jump, gas) = (right.w - left.w, left.gas);
    let Primitive { rho, u, v, p } = 0.5 * (left.w + right.w);
    let (resting, excess_kinetic) = (gas.gamma * (p + gas.p_inf) / rho, 0.25 * jump.u * jump.u);
    let kinetic = 0.5 * (u * u + v.dot(v) + excess_kinetic + (0.25 * jump.v).dot(jump.v));
    let enthalpy = resting / (gas.gamma - 1.0) + kinetic;
    let entropy_energy = kinetic - excess_kinetic / (gas.gamma - 1.0);
    let mean = Mean { rho, u, v, c: (resting + excess_kinetic).sqrt(), enthalpy, entropy_energy };
    let mut waves = split_jump(sides, mean, jump.p + excess_kinetic * jump.rho);
    // Shear rides on the mean of the two mass fluxes.
    waves.shear_speed = waves.central.mass / rho;
    waves
}
