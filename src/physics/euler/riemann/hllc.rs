//! The HLLC flux, with Davis's wave speeds. Twin: `physics/euler/riemann/hllc.wgsl`.

use super::star::linear_star;
use crate::physics::euler::exact::{SideState, Star};
use crate::physics::euler::flux::{FaceFlux, physical_flux, total_energy};
use crate::physics::euler::{Conserved, Primitive};

/// The speeds of the two outer waves relative to the gas that they run into, and the star state.
pub(super) fn star_state(sides: &[SideState; 2]) -> ([f64; 2], Star) {
    let [left, right] = sides;
    let relative_speed =
        |own: &SideState, other: &SideState| own.c.max(other.c + own.sign * (other.w.u - own.w.u));
    let relative_speeds = [relative_speed(left, right), relative_speed(right, left)];
    (
        relative_speeds,
        linear_star(sides, [left.w.rho * relative_speeds[0], right.w.rho * relative_speeds[1]]),
    )
}

pub(super) fn solve_flux(sides: &[SideState; 2]) -> FaceFlux {
    let (relative_speeds, star) = star_state(sides);
    let upwind = usize::from(star.u < 0.0);
    let (side, relative_speed) = (&sides[upwind], relative_speeds[upwind]);
    let Primitive { rho, u, v, p } = side.w;
    if side.sign * u + relative_speed <= 0.0 {
        return FaceFlux { flux: physical_flux(side.gas, side.w), velocity: star.u };
    }
    let gap = relative_speed + side.sign * (u - star.u);
    let mass = rho * relative_speed / gap * star.u;
    let energy = (relative_speed * total_energy(side.gas, side.w)
        + side.sign * (star.p * star.u - p * u))
        / gap;
    let flux = Conserved {
        mass,
        momentum: mass * star.u + star.p,
        transverse: mass * v,
        energy: star.u * (energy + star.p),
    };
    FaceFlux { flux, velocity: star.u }
}
