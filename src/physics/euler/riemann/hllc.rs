//! The HLLC flux, with Davis's wave speeds. Twin: `physics/euler/riemann/hllc.wgsl`.

use super::star::linear_star;
use crate::physics::State;
use crate::physics::euler::exact::{Side, Star};
use crate::physics::euler::flux::{Crossing, physical_flux, total_energy};

/// The speeds of the two outer waves relative to the gas that they run into, and the star state.
pub(super) fn star_state(sides: &[Side; 2]) -> ([f64; 2], Star) {
    let [left, right] = sides;
    let lead = |own: &Side, other: &Side| own.c.max(other.c + own.sign * (other.w[1] - own.w[1]));
    let leads = [lead(left, right), lead(right, left)];
    (leads, linear_star(sides, [left.w[0] * leads[0], right.w[0] * leads[1]]))
}

pub(super) fn solve_flux(sides: &[Side; 2]) -> Crossing {
    let (leads, star) = star_state(sides);
    let upwind = usize::from(star.u < 0.0);
    let (side, lead) = (&sides[upwind], leads[upwind]);
    let [rho, u, v, p, ..] = side.w.0;
    if side.sign * u + lead <= 0.0 {
        return Crossing { flux: physical_flux(side.gas, side.w), velocity: u };
    }
    let gap = lead + side.sign * (u - star.u);
    let mass = rho * lead / gap * star.u;
    let energy =
        (lead * total_energy(side.gas, side.w) + side.sign * (star.p * star.u - p * u)) / gap;
    let flux = State::new([mass, mass * star.u + star.p, mass * v, star.u * (energy + star.p)]);
    Crossing { flux, velocity: star.u }
}
