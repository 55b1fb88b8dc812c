//! The solver of Saurel, Larini and Loraud (1994): true shocks, and rarefactions of a perfect gas
//! with the exponent ρc²/p. Twin: `physics/euler/riemann/saurel.wgsl`.

use super::TOLERANCE;
use super::star::{closing_speed, vacuum_pressure, with_frozen_exponent};
use crate::physics::eos::{Eos, Law};
use crate::physics::euler::exact::{
    Side, Solution, Star, Wave, solve_exact, star_density, star_velocity, wave_to,
};
use crate::physics::euler::fit::{Fit, mix_of};

/// The shock to the pressure `p` on the true Hugoniot curve; `None` if it leaves the law's range.
/// The side's gas must have the true energy at the side's state.
pub(super) fn true_shock(eos: &Eos, side: &Side, p: f64) -> Option<Wave> {
    let (rho, fitted) = (side.w[0], wave_to(side, p));
    if fitted.jump <= 1e-5 * side.stiffness() {
        return Some(fitted);
    }
    let (energy, mean) = (side.gas.internal_energy(rho, side.w[3]), 0.5 * (p + side.w[3]));
    // Newton's method, kept within a bracket, on the share of the volume that the shock removes.
    let mut squeeze = rho * fitted.kick / fitted.strength;
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..60 {
        let left = 1.0 - squeeze;
        let behind = eos.at_energy(rho / left, (energy + mean * squeeze) / left, mix_of(side.w));
        let slope = behind.stiffness + behind.grueneisen * (mean - behind.p);
        let mut next = -1.0;
        if behind.limit().is_none() && slope > 0.0 {
            next = squeeze + left * (p - behind.p) / slope;
        }
        if (next - squeeze).abs() <= 1e-9 * squeeze * left {
            let strength = rho * (fitted.jump / (rho * next)).sqrt();
            // The change of the squeeze with p, times the jump over the squeeze.
            let yielding = (left - 0.5 * behind.grueneisen * next) / slope * (fitted.jump / next);
            let compliance = 0.5 * (1.0 + yielding) / strength;
            let (kick, density) = (fitted.jump / strength, rho / (1.0 - next));
            return Some(Wave { kick, compliance, strength, density, ..fitted });
        }
        *if next > squeeze { &mut low } else { &mut high } = squeeze;
        squeeze = if next > low && next < high { next } else { 0.5 * (low + high) };
    }
    None
}

fn iterate(eos: &Eos, sides: &[Side; 2]) -> Option<Solution> {
    let vacuum = vacuum_pressure(sides);
    let mut p = solve_exact(&sides[0], &sides[1]).star.p;
    for iterations in 1..=24 {
        let waves = [true_shock(eos, &sides[0], p)?, true_shock(eos, &sides[1], p)?];
        let miss = closing_speed(sides) - (waves[0].kick + waves[1].kick);
        let step = miss / (waves[0].compliance + waves[1].compliance);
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

pub(super) fn solve_riemann(eos: &Eos, sides: &mut [Side; 2]) -> Option<Solution> {
    for side in sides.iter_mut() {
        *side = with_frozen_exponent(&Side::new(side.sign, side.w, eos.fit(side.w)?));
    }
    iterate(eos, sides)
}

/// The paper's variant that gives a rarefaction the mean of the exponents at its two ends.
pub(super) fn solve_with_mean_exponent(eos: &Eos, sides: &mut [Side; 2]) -> Option<Solution> {
    let mut solution = solve_riemann(eos, sides)?;
    let frozen = *sides;
    for _ in 0..24 {
        for (k, side) in frozen.iter().enumerate() {
            let (wave, mut w) = (&solution.waves[k], side.w);
            if wave.jump < 0.0 && side.gas.p_inf == 0.0 {
                (w[0], w[3]) = (star_density(&sides[k], wave), solution.star.p);
                let tail = with_frozen_exponent(&Side::new(side.sign, w, eos.fit(w)?));
                let energy = side.gas.internal_energy(side.w[0], side.w[3]);
                let mean = Fit::perfect(0.5 * (side.gas.gamma + tail.gas.gamma));
                sides[k].gas = mean.through(side.w[0], side.w[3], energy);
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
pub(super) fn are_unlike([left, right]: &[Side; 2]) -> bool {
    let (a, b) = (left.gas.gamma - 1.0, right.gas.gamma - 1.0);
    a.max(b) > 1.4 * a.min(b)
}
