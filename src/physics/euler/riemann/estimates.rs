//! Solvers in closed form. Twin: `physics/euler/riemann/estimates.wgsl`.

use super::star::{
    acoustic_star, completed, linear_star, two_rarefaction_pressure, two_shock_pressure,
};
use crate::physics::euler::exact::{Side, Solution, Star};

pub(super) fn acoustic(sides: &[Side; 2]) -> Option<Solution> {
    completed(sides, acoustic_star(sides), 0)
}

pub(super) fn two_shock(sides: &[Side; 2]) -> Option<Solution> {
    let p = two_shock_pressure(sides);
    let mass_flux = |side: Side| {
        let (rho, gamma) = (side.w[0], side.gas.gamma);
        let load = (gamma + 1.0) * (p + side.gas.p_inf).max(0.0) + (gamma - 1.0) * side.stiffness();
        rho * (0.5 * load / rho).sqrt()
    };
    completed(sides, Star { p, u: linear_star(sides, sides.map(mass_flux)).u }, 0)
}

pub(super) fn two_rarefaction(sides: &[Side; 2]) -> Option<Solution> {
    let p = two_rarefaction_pressure(sides);
    let [left, right] = sides.map(|side| {
        let gamma = side.gas.gamma;
        let ratio = ((p + side.gas.p_inf) / side.stiffness()).max(1e-30);
        let theta = ratio.powf(0.5 * (gamma - 1.0) / gamma);
        side.w[1] + side.sign * 2.0 * side.c * (theta - 1.0) / (gamma - 1.0)
    });
    completed(sides, Star { p, u: 0.5 * (left + right) }, 0)
}
