//! The solver of Colella and Glaz (1982): two shocks, across which γₑ = 1 + p/(ρe) follows a
//! linear model, so that it calls no equation of state.
//! Twin: `physics/euler/riemann/colella_glaz.wgsl`.

use super::exponent::energy_exponent;
use super::star::{acoustic_star, closing_speed, linear_star, with_frozen_exponent};
use crate::physics::euler::exact::{SideState, Solution, Star, Wave};

/// The relative change of pressure at which the iteration stops.
const RESOLUTION: f64 = 1e-11;

/// The mass flux of the wave to the pressure `p`, or 0 where the model of γₑ breaks down.
fn modelled_mass_flux(side: &SideState, own: f64, trend: f64, p: f64) -> f64 {
    let (rho, mean) = (side.w.rho, 0.5 * (p + side.w.p));
    let behind = own + trend * (p - side.w.p) / mean;
    let softness = 1.0 - trend * (side.w.p / mean) / own;
    if behind <= 0.0 || softness <= 0.0 {
        return 0.0;
    }
    rho * ((p + behind * mean) / (rho * softness)).sqrt()
}

fn jump_wave(side: &SideState, star: Star, mass_flux: f64) -> Wave {
    let (rho, gamma) = (side.w.rho, side.gas.gamma);
    // The model's mass flux is not quite ρc at zero strength, so the GRP's rates differ between
    // the weakest shock and the weakest fan. Round-off must not choose between them.
    let rise = star.p - side.w.p;
    let jump = if rise.abs() > RESOLUTION * side.pressure_scale() { rise } else { 0.0 };
    let ratio = 1.0 + jump / side.pressure_scale();
    let thinning = 1.0 - (rho / mass_flux) * (jump / mass_flux);
    let load = side.pressure_scale() * (ratio + (gamma - 1.0) / (gamma + 1.0));
    Wave {
        jump,
        ratio,
        du: side.sign * (star.u - side.w.u),
        du_dp: (1.0 - 0.5 * jump / load) / mass_flux,
        strength: if jump > 0.0 { mass_flux } else { (ratio * thinning).max(0.0).sqrt() },
        density: rho / thinning,
    }
}

pub(super) fn solve_riemann(sides: &mut [SideState; 2]) -> Option<Solution> {
    let own = sides.map(|side| energy_exponent(side.gas, side.w));
    if own[0].min(own[1]) <= 0.0 {
        return None;
    }
    *sides = sides.map(|side| with_frozen_exponent(&side));
    let [left, right] = sides.map(|side| side.gas.gamma * side.pressure_scale() / side.w.p);
    let mean = 0.5 * (own[0] + own[1]);
    let trend = (1.0 - (1.0 + mean) / (0.5 * (left + right))) * mean;
    let lowest = 1e-6 * sides[0].w.p.min(sides[1].w.p);
    let mut p = acoustic_star(sides).p.max(lowest);
    let mut last = [p, 0.0];
    for count in 1..=24 {
        let fluxes = [0, 1].map(|k| modelled_mass_flux(&sides[k], own[k], trend, p));
        if fluxes[0].min(fluxes[1]) <= 0.0 {
            return None;
        }
        let star = linear_star(sides, fluxes);
        if (star.p - p).abs() <= RESOLUTION * (p + (sides[0].w.p - sides[1].w.p).abs()) {
            let waves = [0, 1].map(|k| jump_wave(&sides[k], star, fluxes[k]));
            let valid = waves.iter().all(|wave| wave.ratio > 0.0 && wave.density > 0.0);
            return valid.then_some(Solution { star, waves, iterations: count });
        }
        let miss = ((p - sides[0].w.p) / fluxes[0] + (p - sides[1].w.p) / fluxes[1])
            - closing_speed(sides);
        let secant = count > 1 && miss != last[1];
        let next = if secant { p - (p - last[0]) * (miss / (miss - last[1])) } else { star.p };
        last = [p, miss];
        p = next.max(lowest);
    }
    None
}
