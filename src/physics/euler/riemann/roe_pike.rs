//! The linearisation of Roe and Pike (1984). Twin: `physics/euler/riemann/roe_pike.wgsl`.

use super::roe::{Mean, Waves, Weights, split_jump};
use crate::physics::euler::exact::Side;

pub(super) fn linearise(sides: &[Side; 2]) -> Waves {
    let weights = Weights::new(sides);
    let Weights { rho, u, v, unrest, .. } = weights;
    let grueneisen = sides[0].gas.gamma - 1.0;
    let square = weights.mean(sides.map(|side| side.c * side.c)) + grueneisen * unrest;
    let kinetic = 0.5 * (u * u + v * v);
    let enthalpy = square / grueneisen + kinetic;
    let mean = Mean { rho, u, v, c: square.sqrt(), enthalpy, entropy_energy: kinetic };
    split_jump(sides, mean, sides[1].w[3] - sides[0].w[3])
}
