//! Glaister's linearisation for any law (1988). Twin: `physics/euler/riemann/glaister.wgsl`.

use super::roe::{Average, Mean, Waves, split_jump};
use crate::physics::eos::{Eos, Law, Mix};
use crate::physics::euler::exact::SideState;

/// The relative jump below which a difference of pressures gives way to the derivative.
const SMALL_JUMP: f64 = 1e-4;

/// ∂p/∂ρ and ∂p/∂e between the sides, such that they account for the whole jump of pressure.
fn pressure_slopes(eos: &Eos, sides: &[SideState; 2], e: [f64; 2]) -> [f64; 2] {
    let [left, right] = sides;
    let [a, b] = sides.map(|side| {
        let grueneisen = side.gas.gamma - 1.0;
        [side.c * side.c - grueneisen * side.w.p / side.w.rho, grueneisen * side.w.rho]
    });
    let mut slopes = [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])];
    let (jump, heating) = (right.w - left.w, e[1] - e[0]);
    let denser = jump.rho.abs() > SMALL_JUMP * (left.w.rho + right.w.rho);
    let hotter = heating.abs() > SMALL_JUMP * left.c * right.c;
    if eos.as_stiffened().is_some() || !(denser || hotter) {
        return slopes;
    }
    let heated = eos.at_energy(left.w.rho, left.w.rho * e[1], Mix::PURE);
    let cooled = eos.at_energy(right.w.rho, right.w.rho * e[0], Mix::PURE);
    if heated.limit().is_none() && cooled.limit().is_none() {
        if denser {
            slopes[0] = 0.5 * (jump.p - (heated.p - cooled.p)) / jump.rho;
        }
        if hotter {
            slopes[1] = (0.5 * (jump.p + (heated.p - cooled.p)) / heating).max(0.01 * slopes[1]);
        }
    }
    slopes
}

pub(super) fn linearise(eos: &Eos, sides: &[SideState; 2]) -> Waves {
    // The differences below need states that lie on the true law.
    let sides = &sides.map(|side| {
        eos.local_gas(side.w, side.mix).map_or(side, |gas| SideState::new(side.sign, side.w, gas))
    });
    let average = Average::new(sides);
    let Average { rho, u, v, excess_kinetic, .. } = average;
    let e = sides.map(|side| side.gas.internal_energy(side.w.rho, side.w.p) / side.w.rho);
    let [by_density, by_energy] = pressure_slopes(eos, sides, e);
    let work = average.of(sides.map(|side| side.w.p / side.w.rho)) + excess_kinetic;
    let least = 0.1 * sides[0].c.min(sides[1].c);
    let c = (by_density + work * by_energy / rho).max(least * least).sqrt();
    let enthalpy = work + average.of(e) + 0.5 * (u * u + v.dot(v));
    let entropy_energy = enthalpy - rho * c * c / by_energy;
    split_jump(sides, Mean { rho, u, v, c, enthalpy, entropy_energy }, sides[1].w.p - sides[0].w.p)
}
