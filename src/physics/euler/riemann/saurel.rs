//! The solver of Saurel, Larini and Loraud (1994): true shocks, and rarefactions of a perfect gas
//! with the exponent ρc²/p. Twin: `physics/euler/riemann/saurel.wgsl`.

use super::TOLERANCE;
use super::star::{closing_speed, vacuum_pressure, with_frozen_exponent};
use crate::physics::eos::{Eos, Law};
use crate::physics::euler::Stiffened;
use crate::physics::euler::exact::{
    SideState, Solution, Star, Wave, solve_exact, star_density, star_velocity, wave_to,
};

/// The shock to the pressure `p` on the true Hugoniot curve; `None` if it leaves the law's range.
/// The side's gas must have the true energy at the side's state.
pub(super) fn true_shock(eos: &Eos, side: &SideState, p: f64) -> Option<Wave> {
    let (rho, fitted) = (side.w.rho, wave_to(side, p));
    if fitted.jump <= 1e-5 * side.pressure_scale() {
        return Some(fitted);
    }
    let (energy, mean) = (side.gas.internal_energy(rho, side.w.p), 0.5 * (p + side.w.p));
    // Newton's method, kept within a bracket, on the volumetric strain 1 − ρ/ρ*.
    let mut strain = rho * fitted.du / fitted.strength;
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..60 {
        let left = 1.0 - strain;
        let behind = eos.at_energy(rho / left, (energy + mean * strain) / left, side.mix);
        let slope = behind.modulus + behind.grueneisen * (mean - behind.p);
        let mut next = -1.0;
        if behind.limit().is_none() && slope > 0.0 {
            next = strain + left * (p - behind.p) / slope;
        }
        if (next - strain).abs() <= 1e-9 * strain * left {
            let strength = rho * (fitted.jump / (rho * next)).sqrt();
            // d(strain)/dp, times the jump over the strain.
            let softness = (left - 0.5 * behind.grueneisen * next) / slope * (fitted.jump / next);
            let du_dp = 0.5 * (1.0 + softness) / strength;
            let (du, density) = (fitted.jump / strength, rho / (1.0 - next));
            return Some(Wave { du, du_dp, strength, density, ..fitted });
        }
        *if next > strain { &mut low } else { &mut high } = strain;
        strain = if next > low && next < high { next } else { 0.5 * (low + high) };
    }
    None
}

fn iterate(eos: &Eos, sides: &[SideState; 2]) -> Option<Solution> {
    let vacuum = vacuum_pressure(sides);
    let mut p = solve_exact(&sides[0], &sides[1]).star.p;
    for iterations in 1..=24 {
        let waves = [true_shock(eos, &sides[0], p)?, true_shock(eos, &sides[1], p)?];
        let miss = closing_speed(sides) - (waves[0].du + waves[1].du);
        let step = miss / (waves[0].du_dp + waves[1].du_dp);
        let next = (p + step).max(vacuum + 0.1 * (p - vacuum));
        // Near a vacuum the round-off of the velocities alone makes a large step.
        let is_round_off = miss.abs() <= 1e-14 * (sides[0].c + sides[1].c);
        if is_round_off || step.abs() <= 1e-3 * TOLERANCE * (p - vacuum) {
            let star = Star { p: next, u: star_velocity(sides, &waves) };
            return Some(Solution { star, waves, iterations });
        }
        p = next;
    }
    None
}

pub(super) fn solve_riemann(eos: &Eos, sides: &mut [SideState; 2]) -> Option<Solution> {
    for side in sides.iter_mut() {
        *side = with_frozen_exponent(&SideState::new(
            side.sign,
            side.w,
            eos.local_gas(side.w, side.mix)?,
        ));
    }
    iterate(eos, sides)
}

/// The paper's variant that gives a rarefaction the mean of the exponents at its two ends.
pub(super) fn solve_with_mean_exponent(eos: &Eos, sides: &mut [SideState; 2]) -> Option<Solution> {
    let mut solution = solve_riemann(eos, sides)?;
    let frozen = *sides;
    for _ in 0..24 {
        for (k, side) in frozen.iter().enumerate() {
            let (wave, mut w) = (&solution.waves[k], side.w);
            if wave.jump < 0.0 && side.gas.p_inf == 0.0 {
                (w.rho, w.p) = (star_density(&sides[k], wave), solution.star.p);
                let tail = with_frozen_exponent(&SideState::new(
                    side.sign,
                    w,
                    eos.local_gas(w, side.mix)?,
                ));
                let energy = side.gas.internal_energy(side.w.rho, side.w.p);
                let mean = Stiffened::perfect(0.5 * (side.gas.gamma + tail.gas.gamma));
                sides[k].gas = mean.through(side.w.rho, side.w.p, energy);
            }
        }
        let next = iterate(eos, sides)?;
        let change = (next.star.p - solution.star.p).abs();
        solution = Solution { iterations: solution.iterations + next.iterations, ..next };
        if change <= TOLERANCE * (next.star.p - vacuum_pressure(sides)) {
            return Some(solution);
        }
    }
    None
}

/// Whether the Grüneisen coefficients differ so much that the mixed solver turns to the exact one.
pub(super) fn are_unlike([left, right]: &[SideState; 2]) -> bool {
    let (a, b) = (left.gas.gamma - 1.0, right.gas.gamma - 1.0);
    a.max(b) > 1.4 * a.min(b)
}
