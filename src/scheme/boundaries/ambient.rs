//! A side that lets waves out and returns to an ambient state. Twin: `scheme/boundaries/ambient.wgsl`.
//!
//! The ghost cells hold that state, which absorbs a plane wave that meets the side squarely. For a
//! wave from a centre at the distance r, they also move outward at
//!
//! ```text
//! u = (μ I − (1 − μ) p′)/(ρc),    dI/dt = k c (p′ + q)/r.
//! ```
//!
//! p′ is the overpressure of the edge cell, μ the cosine of the angle of incidence, and k is 1 for
//! spherical waves and ½ for cylindrical ones. This is the condition of Bayliss and Turkel (1980).
//! q is the dynamic pressure of any inflow. Without it a jet could enter for ever at no cost.
//!
//! The numbers of a face are: how many cell widths outside it the given state holds; μ; and k/r.

use super::{OpenRule, Rule};
use crate::physics::{Atmosphere, Ghost, Outlet, State};

const SHADER: &str = "scheme/boundaries/ambient.wgsl";

pub(crate) const RULE: Rule =
    Rule::Open(&OpenRule { name: "ambient", shader: SHADER, ghost: ghost_ambient, remember: None });

pub(crate) const RULE_WITH_CENTRE: Rule = Rule::Open(&OpenRule {
    name: "radiating",
    shader: SHADER,
    ghost: ghost_radiating,
    remember: Some(remember_radiating),
});

/// The ambient state this many cell widths outside the face.
fn ambient_at(ghost: &Ghost, air: &dyn Atmosphere, distance: f64) -> State {
    let [given_at, ..] = ghost.numbers;
    air.hydrostatic(ghost.given, ghost.outward * (distance - given_at), ghost.sweep)
}

fn ghost_ambient(ghost: &Ghost, outlet: Option<&dyn Outlet>) -> State {
    let air = outlet.and_then(Outlet::atmosphere);
    air.map_or(ghost.given, |air| ambient_at(ghost, air, ghost.distance))
}

fn ghost_radiating(ghost: &Ghost, outlet: Option<&dyn Outlet>) -> State {
    let (state, [_, speed]) = (ghost_ambient(ghost, outlet), ghost.memory);
    let air = outlet.and_then(Outlet::atmosphere);
    air.map_or(state, |air| air.with_added_velocity(state, ghost.outward * speed))
}

/// I and u. They must follow whole steps: fed with the pressure between sweeps, I runs away.
fn remember_radiating(ghost: &Ghost, air: &dyn Atmosphere) -> [f64; 2] {
    let ([_, cosine, decay, _], [integral, _]) = (ghost.numbers, ghost.memory);
    let ambient = air.fluid(ambient_at(ghost, air, -0.5), ghost.sweep);
    let (impedance, c) = (ambient.rho * ambient.c, ambient.c);
    // The theory is linear, so a strong shock counts only as far as would make u sonic.
    let limited = |p: f64| p.min(impedance * c).max(-impedance * c);
    let inside = air.fluid(ghost.inside, ghost.sweep);
    let inflow = (ghost.outward * (inside.velocity[0] - ambient.velocity[0])).min(0.0);
    let overpressure = limited(inside.p - ambient.p);
    let total = limited(overpressure + 0.5 * ambient.rho * inflow * inflow);
    let integral = limited(integral + ghost.sweep.dt * decay * c * total);
    [integral, (cosine * integral - (1.0 - cosine) * overpressure) / impedance]
}
