//! The older iterations that Gottlieb and Groth (1988) review, and the estimates that Pike (1993)
//! compares. They run on the CPU only.

use super::pike::iterate;
use super::star::{
    acoustic_start, at_pressure, closing_speed, linear_star, raised, vacuum_pressure,
};
use crate::physics::euler::exact::{SideState, Solution, wave_to};

/// Newton's method on the pressure, as Godunov and van Leer use it.
pub(super) fn newton(sides: &[SideState; 2], start: f64, tolerance: f64) -> Option<Solution> {
    iterate(sides, start, tolerance, |step| (1.0 + step).max(0.01))
}

/// Godunov's first iteration: the acoustic formula with the mass fluxes of the last pressure.
/// Chorin's variant, `relaxed`, halves its steps after every 20 that have not converged.
pub(super) fn fixed_point(
    sides: &[SideState; 2],
    relaxed: bool,
    tolerance: f64,
) -> Option<Solution> {
    let (mut p, vacuum) = (acoustic_start(sides), vacuum_pressure(sides));
    let lowest = vacuum + 1e-6 * sides[0].pressure_scale().min(sides[1].pressure_scale());
    for count in 1..=400 {
        let mass_flux = |side: SideState| {
            let wave = wave_to(&side, p);
            // The quotient is 0/0 for a weak rarefaction, where the shock's formula is as good.
            if wave.jump > -1e-4 * side.pressure_scale() {
                let gain = 0.5 * (side.gas.gamma + 1.0) / side.gas.gamma * (wave.ratio - 1.0);
                side.w.rho * side.c * (1.0 + gain).sqrt()
            } else {
                wave.jump / wave.du
            }
        };
        let next = linear_star(sides, sides.map(mass_flux)).p.max(lowest);
        if next > lowest && (next - p).abs() <= tolerance * (next - vacuum) {
            return at_pressure(sides, next, count);
        }
        p += (next - p) * if relaxed { 0.5f64.powi((count as i32 / 20).min(6)) } else { 1.0 };
    }
    None
}

/// Smoller's formulation: regula falsi on the logarithm of the pressure.
pub(super) fn smoller(sides: &[SideState; 2], tolerance: f64) -> Option<Solution> {
    let vacuum = vacuum_pressure(sides);
    let start = raised(sides, sides[0].w.p.min(sides[1].w.p)) - vacuum;
    let pressure = |x: f64| vacuum + start * x.exp();
    let point = |x: f64| {
        let [a, b] = sides.map(|side| wave_to(&side, pressure(x)).du);
        (x, a + b - closing_speed(sides))
    };
    let mut near = point(0.0);
    let stride = if near.1 > 0.0 { -1.0 } else { 1.0 };
    let mut far = (1..70).map(|k| point(stride * f64::from(k))).find(|at| at.1 * stride >= 0.0)?;
    near = point(far.0 - stride);
    let mut last = f64::INFINITY;
    for count in 1..=400 {
        let next = point(near.0 - near.1 * (far.0 - near.0) / (far.1 - near.1));
        if (next.0 - last).abs() <= tolerance || next.1 == 0.0 {
            return at_pressure(sides, pressure(next.0), count);
        }
        last = next.0;
        *if next.1 * stride >= 0.0 { &mut far } else { &mut near } = next;
    }
    None
}

/// Pike's variables, with the higher pressure first: that pressure, the ratio of the other to it,
/// the other's fraction λ of the sound speeds, and the scaled closing speed.
fn pike_variables(sides: &[SideState; 2]) -> [f64; 4] {
    let [left, right] = sides;
    let (high, low) = if left.w.p >= right.w.p { (left, right) } else { (right, left) };
    let sum = left.c + right.c;
    let ratio = low.pressure_scale() / high.pressure_scale();
    [high.pressure_scale(), ratio, low.c / sum, left.gas.gamma * closing_speed(sides) / sum]
}

pub(super) fn pike_log_pressure(sides: &[SideState; 2]) -> f64 {
    let [p, ratio, fraction, speed] = pike_variables(sides);
    p * ratio.powf(fraction) * speed.min(50.0).exp() + vacuum_pressure(sides)
}

pub(super) fn pike_algebraic_pressure(sides: &[SideState; 2]) -> f64 {
    let [p, ratio, fraction, speed] = pike_variables(sides);
    let at_rest = (ratio + (1.0 - fraction * (1.0 - ratio)).powi(2)) / (1.0 + ratio);
    p * at_rest * (1.0 + 0.25 * speed).max(0.0).powi(4) + vacuum_pressure(sides)
}

pub(super) fn toro_linear_pressure(sides: &[SideState; 2]) -> f64 {
    let [left, right] = sides;
    let impedance = (left.w.rho * right.w.rho).sqrt() * (left.c + right.c);
    0.5 * (left.w.p + right.w.p) + 0.25 * impedance * closing_speed(sides)
}
