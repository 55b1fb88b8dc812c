//! Two small damping terms that keep strong shocks planar. Twin: `physics/euler/damping.wgsl`.

use super::mixture::interface_weight;
use super::tuning::{
    ENTROPY_DAMPING_CAP, SHEAR_DAMPING_CAP, SHOCK_DAMPING_CAP, SHOCK_DAMPING_ONSET,
    SHOCK_DAMPING_RAMP,
};
use super::{Cell, Conserved, EulerScheme, Primitive};

impl EulerScheme {
    /// How much of a jump of entropy may be damped at a face with this jump of pressure.
    #[inline(always)]
    pub(super) fn entropy_weight(&self, a: &Cell, b: &Cell, jump: f64) -> f64 {
        let mut weight = 1.0;
        // Mass that crossed an interface without its volume would be far up a cold curve.
        if self.euler.eos.curved_parts() != [false; 2] {
            weight -= interface_weight(a, b);
        }
        // Any breath of wind would mix a layered atmosphere, and the mixing would drive more wind.
        let hydrostatic = a.weight.abs() + b.weight.abs();
        if jump.abs() < hydrostatic {
            weight *= jump.abs() / hydrostatic;
        }
        weight
    }
}

/// What to take from the flux between the face values `l` and `r` against odd-even decoupling.
///
/// Jumps of shear, Δv, and of entropy, Δρ − Δp/c², are diffused at the speed (c − |u|)/2, but only
/// as far as a jump of pressure comes with them. Rows that slip past each other inside a shock
/// have one; contacts and shear layers do not. `entropy_weight` scales the second part.
pub(super) fn odd_even_damping(
    a: &Cell,
    l: Primitive,
    b: &Cell,
    r: Primitive,
    entropy_weight: f64,
) -> Conserved {
    let (c, rho) = (a.c.max(b.c), a.w.rho.min(b.w.rho));
    let speed = 0.5 * (c - a.w.u.abs().max(b.w.u.abs())).max(0.0);
    let (jump, mean) = (r - l, 0.5 * (l + r));
    let most_shear = SHEAR_DAMPING_CAP * jump.p.abs() / (a.w.rho * a.c + b.w.rho * b.c);
    let most_entropy = entropy_weight * rho * (most_shear / c).min(ENTROPY_DAMPING_CAP);
    let shear = speed * rho * jump.v.zip(jump.v, |dv, _| dv.max(-most_shear).min(most_shear));
    let mass = speed * (jump.rho - jump.p / (c * c)).max(-most_entropy).min(most_entropy);
    let energy = 0.5 * mass * (mean.speed_squared() + (a.gas.base + b.gas.base));
    Conserved {
        mass,
        momentum: mass * mean.u,
        transverse: mass * mean.v + shear,
        energy: energy + shear.dot(mean.v),
    }
}

/// The weight of the first-order flux that quiets the gas behind a slow shock.
pub(super) fn shock_damping(a: &Cell, b: &Cell) -> f64 {
    let compression = (a.w.u - b.w.u) / a.c.min(b.c);
    ((compression - SHOCK_DAMPING_ONSET) / SHOCK_DAMPING_RAMP).clamp(0.0, SHOCK_DAMPING_CAP)
}
