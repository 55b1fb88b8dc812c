//! Glaister's linearisation for any law (1988). Twin: `physics/euler/riemann/glaister.wgsl`.

use super::roe::{Mean, Waves, Weights, split_jump};
use crate::physics::eos::{Eos, Law, Mix};
use crate::physics::euler::exact::Side;

/// The relative jump below which a difference of pressures gives way to the derivative.
const SMALL_JUMP: f64 = 1e-4;

/// ∂p/∂ρ and ∂p/∂e between the sides, such that they account for the whole jump of pressure.
fn pressure_slopes(eos: &Eos, sides: &[Side; 2], e: [f64; 2]) -> [f64; 2] {
    let [left, right] = sides;
    let [a, b] = sides.map(|side| {
        let grueneisen = side.gas.gamma - 1.0;
        [side.c * side.c - grueneisen * side.w[3] / side.w[0], grueneisen * side.w[0]]
    });
    let mut slopes = [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])];
    let (jump, heating) = (right.w - left.w, e[1] - e[0]);
    let denser = jump[0].abs() > SMALL_JUMP * (left.w[0] + right.w[0]);
    let hotter = heating.abs() > SMALL_JUMP * left.c * right.c;
    if eos.constant_fit().is_some() || !(denser || hotter) {
        return slopes;
    }
    let heated = eos.at_energy(left.w[0], left.w[0] * e[1], Mix::PURE);
    let cooled = eos.at_energy(right.w[0], right.w[0] * e[0], Mix::PURE);
    if heated.limit().is_none() && cooled.limit().is_none() {
        if denser {
            slopes[0] = 0.5 * (jump[3] - (heated.p - cooled.p)) / jump[0];
        }
        if hotter {
            slopes[1] = (0.5 * (jump[3] + (heated.p - cooled.p)) / heating).max(0.01 * slopes[1]);
        }
    }
    slopes
}

pub(super) fn linearise(eos: &Eos, sides: &[Side; 2]) -> Waves {
    // The differences below need states that lie on the true law.
    let sides =
        &sides.map(|side| eos.fit(side.w).map_or(side, |gas| Side::new(side.sign, side.w, gas)));
    let weights = Weights::new(sides);
    let Weights { rho, u, v, unrest, .. } = weights;
    let e = sides.map(|side| side.gas.internal_energy(side.w[0], side.w[3]) / side.w[0]);
    let [by_density, by_energy] = pressure_slopes(eos, sides, e);
    let work = weights.mean(sides.map(|side| side.w[3] / side.w[0])) + unrest;
    let least = 0.1 * sides[0].c.min(sides[1].c);
    let c = (by_density + work * by_energy / rho).max(least * least).sqrt();
    let enthalpy = work + weights.mean(e) + 0.5 * (u * u + v * v);
    let entropy_energy = enthalpy - rho * c * c / by_energy;
    split_jump(
        sides,
        Mean { rho, u, v, c, enthalpy, entropy_energy },
        sides[1].w[3] - sides[0].w[3],
    )
}
