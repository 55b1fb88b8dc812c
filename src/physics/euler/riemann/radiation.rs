//! The Riemann solver and GRP of Kuang and Tang (2017) for a gas with radiation, on wave curves
//! that are explicit in one parameter. Twin: `physics/euler/riemann/radiation.wgsl`.

use crate::physics::eos::Radiation;
use crate::physics::euler::Primitive;
use crate::physics::euler::grp::{Evolution, Relation, contact_rates, smooth_rates};

/// Gauss-Legendre nodes on [0, 1] and their weights.
const NODES: [[f64; 2]; 6] = [
    [0.033765242898423975, 0.08566224618958517],
    [0.16939530676686776, 0.1803807865240693],
    [0.3806904069584015, 0.23395696728634552],
    [0.6193095930415985, 0.23395696728634552],
    [0.8306046932331322, 0.1803807865240693],
    [0.966234757101576, 0.08566224618958517],
];

/// A state by its density and temperature, with `r`, `a` and `heat` the r, A and C of [`Radiation`].
#[derive(Clone, Copy, Debug)]
pub(super) struct RadiatingState {
    pub rho: f64,
    pub temperature: f64,
    pub p: f64,
    pub c: f64,
    r: f64,
    a: f64,
    grueneisen: f64,
    heat: f64,
}

/// A wave and the state behind it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    /// ln(T/T₀) for a shock; for a rarefaction it is negative.
    parameter: f64,
    pub behind: RadiatingState,
    /// The velocity gained in the wave's direction, and its derivative by the pressure.
    pub du: f64,
    du_dp: f64,
    /// The derivative of `parameter` by ln p.
    gain: f64,
    /// For a shock: its mass flux, its volumetric strain, and dρ/dp behind it.
    pub mass_flux: f64,
    strain: f64,
    drho_dp: f64,
}

pub(super) fn radiating_state(law: &Radiation, rho: f64, temperature: f64) -> RadiatingState {
    let r = law.ratio(rho, temperature);
    let [a, grueneisen, heat] = law.coefficients(r);
    let p = rho * temperature * (law.gamma - 1.0 + r / 3.0);
    RadiatingState { rho, temperature, p, c: (temperature * heat).sqrt(), r, a, grueneisen, heat }
}

/// The state at `z` ≤ 0 on the isentrope through `ahead`.
fn isentrope(law: &Radiation, ahead: &RadiatingState, z: f64) -> RadiatingState {
    let k = 3.0 * law.gamma - 4.0;
    let x = ahead.r * if k == 0.0 { z } else { (k * z).exp_m1() / k };
    let [thinning, cooling] = [z + 4.0 * x, (law.gamma - 1.0) * z + (4.0 / 3.0) * x];
    radiating_state(
        law,
        ahead.rho * thinning.max(-40.0).exp(),
        ahead.temperature * cooling.max(-40.0).exp(),
    )
}

pub(super) fn fan_branch(law: &Radiation, ahead: &RadiatingState, parameter: f64) -> Branch {
    let z = parameter / ahead.a;
    let (mut behind, mut du) = (*ahead, 0.0);
    if z < 0.0 {
        behind = isentrope(law, ahead, z);
        for [abscissa, weight] in NODES {
            let node = isentrope(law, ahead, abscissa * z);
            du += weight * z * node.c * (1.0 + 4.0 * node.r);
        }
    }
    let du_dp = 1.0 / (behind.rho * behind.c);
    let gain = ahead.a * behind.p * du_dp / (behind.c * (1.0 + 4.0 * behind.r));
    Branch { parameter, behind, du, du_dp, gain, mass_flux: 0.0, strain: 0.0, drho_dp: 0.0 }
}

pub(super) fn shock_branch(law: &Radiation, ahead: &RadiatingState, parameter: f64) -> Branch {
    let (g, d) = (law.gamma - 1.0, parameter.exp_m1());
    let q = ahead.r * (2.0 + d) * (1.0 + (1.0 + d) * (1.0 + d));
    // Each term over 1 + q, so that no square overflows.
    let scale = 1.0 / (1.0 + q);
    let (b, e) = ((ahead.a + (7.0 / 6.0) * d * q) * scale, g * d * scale);
    let root = ((d - b) * (d - b) + e * (d + b + 0.25 * e + 2.0)).sqrt();
    let y = 2.0 / (d + b + 0.5 * e + root);
    let strain = d * y;
    let rise = ahead.temperature * (g * (1.0 + y) / (1.0 - strain) + q / 3.0);
    let behind = radiating_state(law, ahead.rho / (1.0 - strain), ahead.temperature * (1.0 + d));
    let speed = (rise / y).sqrt();
    let stiffening = behind.c * behind.c - 0.5 * behind.grueneisen * d * rise * (1.0 - strain);
    let drho_dp = (1.0 - 0.5 * behind.grueneisen * strain / (1.0 - strain)) / stiffening;
    let (mass_flux, leaving) = (ahead.rho * speed, speed * (1.0 - strain));
    Branch {
        parameter,
        behind,
        du: speed * strain,
        du_dp: 0.5 * (1.0 + leaving * leaving * drho_dp) / mass_flux,
        gain: (g + behind.r / 3.0) * (1.0 - g * behind.temperature * drho_dp) / behind.a,
        mass_flux,
        strain,
        drho_dp,
    }
}

/// The two waves, the star velocity and the count of iterations; `None` near a vacuum.
pub(super) fn solve_radiation(
    law: &Radiation,
    ahead: &[RadiatingState; 2],
    u: [f64; 2],
) -> Option<([Branch; 2], f64, u32)> {
    let mut parameters = [0.0; 2];
    for count in 1..=20 {
        let [a, b] = [0, 1].map(|k| {
            let branch = if parameters[k] > 0.0 { shock_branch } else { fan_branch };
            branch(law, &ahead[k], parameters[k])
        });
        let (pa, pb) = (a.behind.p, b.behind.p);
        let (wa, wb) = (pa * a.du_dp, pb * b.du_dp);
        let miss = (u[0] - u[1]) - (a.du + b.du);
        let du_dp = a.du_dp + b.du_dp;
        // Shocks are nearly straight in the pressure, and rarefactions in its logarithm.
        let steps = if miss > 0.0 {
            [pa, pb].map(|p| ((miss + (wa + wb)) / du_dp / p).ln())
        } else {
            let gap = if pb > pa { (pb / pa).ln() } else { -(pa / pb).ln() };
            [(miss + wb * gap) / (wa + wb), (miss - wa * gap) / (wa + wb)]
        };
        if steps[0].abs().max(steps[1].abs()) < 1e-11 {
            let star = b.du_dp / du_dp * (u[0] - a.du) + a.du_dp / du_dp * (u[1] + b.du);
            return Some(([a, b], star, count));
        }
        parameters[0] += (a.gain * steps[0]).clamp(-2.0, 2.0);
        parameters[1] += (b.gain * steps[1]).clamp(-2.0, 2.0);
    }
    None
}

/// The part of a rarefaction up to its sonic point. `outward` is the velocity in its direction.
fn sonic_branch(law: &Radiation, ahead: &RadiatingState, outward: f64) -> Branch {
    let k = 3.0 * law.gamma - 4.0;
    let mut branch = fan_branch(law, ahead, 0.0);
    for _ in 0..12 {
        let RadiatingState { c, r, a, grueneisen, heat, .. } = branch.behind;
        let miss = (outward + branch.du + c) / c;
        if miss.abs() < 1e-12 {
            break;
        }
        let slope =
            1.0 + 4.0 * r + 0.5 * a + k * r * grueneisen * (4.0 / 3.0 - 2.0 * grueneisen) / heat;
        branch = fan_branch(law, ahead, branch.parameter - ahead.a * miss / slope);
    }
    branch
}

/// The weight with which the entropy slope ahead of a rarefaction drives the gas behind it.
pub(super) fn entropy_integral(law: &Radiation, ahead: &RadiatingState, z: f64) -> f64 {
    let k = 3.0 * law.gamma - 4.0;
    let terms = NODES.map(|[abscissa, weight]| {
        let RadiatingState { rho, c, r, a, grueneisen, heat, .. } =
            isentrope(law, ahead, abscissa * z);
        let q = (rho / ahead.rho) * (c / ahead.c);
        let h = (grueneisen / ahead.grueneisen) * (ahead.heat / heat) * (ahead.rho / rho);
        let bend = 4.0 * k / (3.0 * a * (1.0 + 4.0 * r))
            + grueneisen * (8.0 / 3.0 - 4.0 * grueneisen) / heat;
        weight * (q * h) * q.sqrt() * (1.0 + 4.0 * r + k * r * bend)
    });
    -z * terms.iter().sum::<f64>()
}

/// What a wave running in the direction `s` demands of the rates that follow the contact.
pub(super) fn radiation_relation(
    law: &Radiation,
    s: f64,
    ahead: &RadiatingState,
    branch: &Branch,
    slope: Primitive,
) -> Relation {
    let (rho, c, behind) = (ahead.rho, ahead.c, &branch.behind);
    let compression = behind.rho / rho;
    if branch.parameter <= 0.0 {
        let entropy = slope.p - c * c * slope.rho;
        let integral = entropy_integral(law, ahead, branch.parameter / ahead.a);
        let push = s * c * slope.u - (slope.p + 0.25 * entropy * integral) / rho;
        let cooling =
            (behind.grueneisen / ahead.grueneisen) * (behind.temperature / ahead.temperature);
        return Relation {
            a: 1.0,
            b: -s * branch.du_dp,
            d: (compression * behind.c / c).sqrt() * push,
            entropy: entropy * compression * compression * cooling,
            entropy_gain: 0.0,
        };
    }
    let (m, square) = (branch.mass_flux, behind.c * behind.c);
    let (speed, leaving) = (m / rho, m / behind.rho);
    let seen = smooth_rates(Primitive::along(rho, 0.0, 0.0), c, slope, -s * speed, 0.0);
    let rise = speed * branch.du;
    let reply =
        compression * behind.grueneisen / (square - 0.5 * behind.grueneisen * rise / compression);
    // The change of the density behind that comes of the changes ahead.
    let inherited = reply
        * ((c * c / ahead.grueneisen + 0.5 * rise) * seen.rho
            - (1.0 / ahead.grueneisen + 0.5 * branch.strain) * seen.p);
    let lag = s / leaving;
    Relation {
        a: 1.0 + m * branch.du_dp,
        b: -s * (leaving / square / behind.rho + branch.du_dp),
        d: seen.u
            + 0.5 * s * (leaving * leaving * inherited - seen.p - speed * speed * seen.rho) / m,
        entropy: -lag * square * inherited,
        entropy_gain: lag * (1.0 - square * branch.drho_dp),
    }
}

/// The value on the face and its rate; `None` near a vacuum. The arguments are those of
/// [`grp_nonlinear`](crate::physics::euler::grp::grp_nonlinear), and the duct acts as on sound.
pub(in crate::physics::euler) fn grp_radiation(
    law: &Radiation,
    w: [Primitive; 2],
    slopes: [Primitive; 2],
    area_change: f64,
    half: f64,
) -> Option<Evolution> {
    const SIGNS: [f64; 2] = [-1.0, 1.0];
    if w[0].p.min(w[1].p) <= 0.0 {
        return None;
    }
    let ahead = w.map(|w| radiating_state(law, w.rho, law.temperature_of(w.rho, w.p)));
    let (mut branches, mut u, _) = solve_radiation(law, &ahead, w.map(|w| w.u))?;
    let mut k = usize::from(u < 0.0);
    let (s, shock) = (SIGNS[k], branches[k].parameter > 0.0);
    if s * w[k].u + if shock { branches[k].mass_flux / w[k].rho } else { ahead[k].c } <= 0.0 {
        let rate = smooth_rates(w[k], ahead[k].c, slopes[k], w[k].u, area_change);
        return Some(Evolution { value: w[k], rate });
    }
    let relation =
        |k: usize, branch: &Branch| radiation_relation(law, SIGNS[k], &ahead[k], branch, slopes[k]);
    let (p, u_rate, p_rate, entropy);
    if !shock && s * u + branches[k].behind.c < 0.0 {
        branches[k] = sonic_branch(law, &ahead[k], s * w[k].u);
        let (sonic, near) = (branches[k].behind, relation(k, &branches[k]));
        u = -s * sonic.c;
        (p, u_rate, p_rate, entropy) = (sonic.p, near.d, sonic.rho * u * near.d, near.entropy);
    } else {
        let both = [0, 1].map(|k| relation(k, &branches[k]));
        let [du, dp] = contact_rates(&both[0], &both[1]);
        let RadiatingState { rho, c, .. } = branches[k].behind;
        p = 0.5 * (branches[0].behind.p + branches[1].behind.p);
        (u_rate, p_rate) = (du + u * dp / rho / (c * c), dp + rho * u * du);
        k = usize::from(u + half * u_rate < 0.0);
        entropy =
            both[k].entropy + both[k].entropy_gain * (dp - SIGNS[k] * branches[k].mass_flux * du);
    }
    let RadiatingState { rho, c, .. } = branches[k].behind;
    let p_rate = p_rate - area_change * rho * c * c * u;
    let (rho_rate, v_rate) =
        ((p_rate + u * entropy) / (c * c), -u * (rho / w[k].rho) * slopes[k].v);
    let rate = Primitive { rho: rho_rate, u: u_rate, v: v_rate, p: p_rate };
    Some(Evolution { value: Primitive { rho, u, v: w[k].v, p }, rate })
}
