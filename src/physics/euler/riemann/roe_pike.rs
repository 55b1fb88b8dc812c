//! The linearisation of Roe and Pike (1984). Twin: `physics/euler/riemann/roe_pike.wgsl`.

use super::roe::{Average, Mean, Waves, split_jump};
use crate::physics::euler::exact::SideState;

pub(super) fn linearise(sides: &[SideState; 2]) -> Waves {
    let average = Average::new(sides);
    let Average { rho, u, v, excess_kinetic, .. } = average;
    let grueneisen = sides[0].gas.gamma - 1.0;
    let square = average.of(sides.map(|side| side.c * side.c)) + grueneisen * excess_kinetic;
    let kinetic = 0.5 * (u * u + v.dot(v));
    let enthalpy = square / grueneisen + kinetic;
    let mean = Mean { rho, u, v, c: square.sqrt(), enthalpy, entropy_energy: kinetic };
    split_jump(sides, mean, sides[1].w.p - sides[0].w.p)
}
