//! Solvers in closed form. Twin: `physics/euler/riemann/estimates.wgsl`.

use super::star::{
    acoustic_star, linear_star, two_rarefaction_pressure, two_shock_pressure, with_waves,
};
use crate::physics::euler::exact::{SideState, Solution, Star};

pub(super) fn acoustic(sides: &[SideState; 2]) -> Option<Solution> {
    with_waves(sides, acoustic_star(sides), 0)
}

pub(super) fn two_shock(sides: &[SideState; 2]) -> Option<Solution> {
    let p = two_shock_pressure(sides);
    let mass_flux = |side: SideState| {
        let (rho, gamma) = (side.w.rho, side.gas.gamma);
        let load =
            (gamma + 1.0) * (p + side.gas.p_inf).max(0.0) + (gamma - 1.0) * side.pressure_scale();
        rho * (0.5 * load / rho).sqrt()
    };
    with_waves(sides, Star { p, u: linear_star(sides, sides.map(mass_flux)).u }, 0)
}

pub(super) fn two_rarefaction(sides: &[SideState; 2]) -> Option<Solution> {
    let p = two_rarefaction_pressure(sides);
    let [left, right] = sides.map(|side| {
        let gamma = side.gas.gamma;
        let ratio = ((p + side.gas.p_inf) / side.pressure_scale()).max(1e-30);
        let theta = ratio.powf(0.5 * (gamma - 1.0) / gamma);
        side.w.u + side.sign * 2.0 * side.c * (theta - 1.0) / (gamma - 1.0)
    });
    with_waves(sides, Star { p, u: 0.5 * (left + right) }, 0)
}
