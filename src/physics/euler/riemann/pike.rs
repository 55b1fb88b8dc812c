//! Newton's method on the square root of the star pressure (Pike, 1993).
//! Twin: `physics/euler/riemann/pike.wgsl`.

use super::TOLERANCE;
use super::star::{
    acoustic_star, closing_speed, raised, tets_pressure, vacuum_pressure, with_waves,
};
use crate::physics::eos::Eos;
use crate::physics::euler::Stiffened;
use crate::physics::euler::exact::{
    SideState, Solution, Star, Wave, star_density, star_velocity, wave_to,
};

/// b and γ of a covolume gas.
pub(super) fn covolume(eos: &Eos) -> Option<(f64, f64)> {
    match eos {
        Eos::Covolume(law) if law.b > 0.0 => Some((law.b, law.gamma)),
        _ => None,
    }
}

/// Newton's method from `p`. `factor` turns the relative step into the one that is taken.
pub(super) fn iterate(
    sides: &[SideState; 2],
    mut p: f64,
    tolerance: f64,
    factor: fn(f64) -> f64,
) -> Option<Solution> {
    let vacuum = vacuum_pressure(sides);
    for count in 1..=24 {
        let waves = sides.map(|side| wave_to(&side, p));
        let miss = closing_speed(sides) - (waves[0].du + waves[1].du);
        let step = miss / ((p - vacuum) * (waves[0].du_dp + waves[1].du_dp));
        p = vacuum + (p - vacuum) * factor(step);
        if step.abs() <= tolerance {
            return with_waves(sides, Star { p, u: star_velocity(sides, &waves) }, count);
        }
    }
    None
}

pub(super) fn root_factor(step: f64) -> f64 {
    (1.0 + 0.5 * step).max(0.1).powi(2)
}

fn solve_stiffened(sides: &[SideState; 2]) -> Option<Solution> {
    let one_gas = sides[0].gas.has_waves_of(sides[1].gas);
    let start = if one_gas { tets_pressure(sides) } else { acoustic_star(sides).p };
    iterate(sides, raised(sides, start), TOLERANCE, root_factor)
}

/// A wave of `free`, the perfect gas that fills the volume left by the molecules, as one of `side`.
fn crowded(side: &SideState, free: &SideState, wave: Wave, b: f64) -> Wave {
    let n = star_density(free, &wave);
    let density = n / (1.0 + b * n);
    let softening = (1.0 - b * side.w.rho) * (1.0 + b * n);
    Wave {
        density,
        ratio: 1.0 + wave.jump / side.pressure_scale(),
        strength: if wave.jump > 0.0 { wave.strength } else { wave.strength * softening },
        ..wave
    }
}

pub(super) fn solve_riemann(eos: &Eos, sides: &[SideState; 2]) -> Option<Solution> {
    let Some((b, gamma)) = covolume(eos) else { return solve_stiffened(sides) };
    if sides.iter().any(|side| b * side.w.rho >= 1.0 || side.w.p <= 0.0) {
        return None;
    }
    let free = sides.map(|SideState { sign, mut w, .. }| {
        w.rho /= 1.0 - b * w.rho;
        SideState::new(sign, w, Stiffened::perfect(gamma))
    });
    let solution = solve_stiffened(&free)?;
    let waves = [0, 1].map(|k| crowded(&sides[k], &free[k], solution.waves[k], b));
    Some(Solution { waves, ..solution })
}
