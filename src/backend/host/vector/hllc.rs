//! The HLLC flux. Twins: `hllc.rs` and `star.rs` of `physics/euler/riemann`.

use fearless_simd::prelude::*;

use super::sides::{physical_flux, total_enthalpy};
use super::variables::{Conserved, Flows, Gas, Primitive, Primitives};
use crate::simd::{Lanes, Real};

/// The pressure and the velocity between two waves with the mass fluxes `za` and `zb`.
#[inline(always)]
pub(super) fn linear_star<S: Simd, T: Real>(
    [l, r]: [Primitive<S, T>; 2],
    [za, zb]: [Lanes<S, T>; 2],
) -> [Lanes<S, T>; 2] {
    // Equal sides must have weights of exactly a half, which a reciprocal would not give.
    let (weight_a, weight_b) = (za / (za + zb), zb / (za + zb));
    [
        (za.min(zb) * weight_a.max(weight_b)).mul_add(l.u - r.u, weight_b * l.p + weight_a * r.p),
        (weight_a * l.u + weight_b * r.u) + (l.p - r.p) / (za + zb),
    ]
}

/// The flux, and the speed of the contact.
#[inline(always)]
pub(super) fn solve_flux<S: Simd, T: Real>(
    [l, r]: [Primitive<S, T>; 2],
    [left, right]: [Gas<S, T>; 2],
) -> (Conserved<S, T>, Lanes<S, T>) {
    let sound_l = (left.gamma * (l.p + left.p_inf) / l.rho).sqrt();
    let sound_r = (right.gamma * (r.p + right.p_inf) / r.rho).sqrt();
    let closing = l.u - r.u;
    let speeds = [sound_l.max(sound_r + closing), sound_r.max(sound_l + closing)];
    let [p, u] = linear_star([l, r], [l.rho * speeds[0], r.rho * speeds[1]]);

    let leftward = u.below(u.all(0.0));
    let (w, speed) =
        (Primitives::choose(leftward, r, l), Lanes::choose(leftward, speeds[1], speeds[0]));
    let sign = Lanes::choose(leftward, u.all(1.0), u.all(-1.0));
    let enthalpy = total_enthalpy(Gas::choose(leftward, right, left), w);
    let passing = u / sign.mul_add(w.u - u, speed);
    let mass = w.rho * speed * passing;
    let energy = speed.mul_add(enthalpy - w.p, sign * (p * u - w.p * w.u));
    let star = Flows {
        mass,
        momentum: mass.mul_add(u, p),
        transverse: mass * w.v,
        energy: passing.mul_add(energy, p * u),
    };
    let subsonic = u.all(0.0).below(sign.mul_add(w.u, speed));
    (Flows::choose(subsonic, star, physical_flux(w, enthalpy)), u)
}
