//! The Riemann solver and GRP of Kuang and Tang (2017) for a gas with radiation, on wave curves
//! that are explicit in one parameter. Twin: `physics/euler/riemann/radiation.wgsl`.

use crate::physics::State;
use crate::physics::eos::Radiation;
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
pub(super) struct Glow {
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
    pub behind: Glow,
    /// The velocity gained in the wave's direction, and its derivative by the pressure.
    pub kick: f64,
    compliance: f64,
    /// The derivative of `parameter` by ln p.
    gain: f64,
    /// For a shock: its mass flux, the share of the volume that it removes, and dρ/dp behind it.
    pub mass_flux: f64,
    squeeze: f64,
    yielding: f64,
}

pub(super) fn glow(law: &Radiation, rho: f64, temperature: f64) -> Glow {
    let r = law.ratio(rho, temperature);
    let [a, grueneisen, heat] = law.coefficients(r);
    let p = rho * temperature * (law.gamma - 1.0 + r / 3.0);
    Glow { rho, temperature, p, c: (temperature * heat).sqrt(), r, a, grueneisen, heat }
}

/// The state at `z` ≤ 0 on the isentrope through `ahead`.
fn isentrope(law: &Radiation, ahead: &Glow, z: f64) -> Glow {
    let k = 3.0 * law.gamma - 4.0;
    let x = ahead.r * if k == 0.0 { z } else { (k * z).exp_m1() / k };
    let [thinning, cooling] = [z + 4.0 * x, (law.gamma - 1.0) * z + (4.0 / 3.0) * x];
    glow(law, ahead.rho * thinning.max(-40.0).exp(), ahead.temperature * cooling.max(-40.0).exp())
}

pub(super) fn fan_branch(law: &Radiation, ahead: &Glow, parameter: f64) -> Branch {
    let z = parameter / ahead.a;
    let (mut behind, mut kick) = (*ahead, 0.0);
    if z < 0.0 {
        behind = isentrope(law, ahead, z);
        for [place, weight] in NODES {
            let node = isentrope(law, ahead, place * z);
            kick += weight * z * node.c * (1.0 + 4.0 * node.r);
        }
    }
    let compliance = 1.0 / (behind.rho * behind.c);
    let gain = ahead.a * behind.p * compliance / (behind.c * (1.0 + 4.0 * behind.r));
    Branch {
        parameter,
        behind,
        kick,
        compliance,
        gain,
        mass_flux: 0.0,
        squeeze: 0.0,
        yielding: 0.0,
    }
}

pub(super) fn shock_branch(law: &Radiation, ahead: &Glow, parameter: f64) -> Branch {
    let (g, d) = (law.gamma - 1.0, parameter.exp_m1());
    let q = ahead.r * (2.0 + d) * (1.0 + (1.0 + d) * (1.0 + d));
    // Each term over 1 + q, so that no square overflows.
    let scale = 1.0 / (1.0 + q);
    let (b, e) = ((ahead.a + (7.0 / 6.0) * d * q) * scale, g * d * scale);
    let root = ((d - b) * (d - b) + e * (d + b + 0.25 * e + 2.0)).sqrt();
    let y = 2.0 / (d + b + 0.5 * e + root);
    let squeeze = d * y;
    let rise = ahead.temperature * (g * (1.0 + y) / (1.0 - squeeze) + q / 3.0);
    let behind = glow(law, ahead.rho / (1.0 - squeeze), ahead.temperature * (1.0 + d));
    let speed = (rise / y).sqrt();
    let stiffening = behind.c * behind.c - 0.5 * behind.grueneisen * d * rise * (1.0 - squeeze);
    let yielding = (1.0 - 0.5 * behind.grueneisen * squeeze / (1.0 - squeeze)) / stiffening;
    let (mass_flux, leaving) = (ahead.rho * speed, speed * (1.0 - squeeze));
    Branch {
        parameter,
        behind,
        kick: speed * squeeze,
        compliance: 0.5 * (1.0 + leaving * leaving * yielding) / mass_flux,
        gain: (g + behind.r / 3.0) * (1.0 - g * behind.temperature * yielding) / behind.a,
        mass_flux,
        squeeze,
        yielding,
    }
}

/// The two waves, the star velocity and the count of iterations; `None` near a vacuum.
pub(super) fn solve_radiation(
    law: &Radiation,
    ahead: &[Glow; 2],
    u: [f64; 2],
) -> Option<([Branch; 2], f64, u32)> {
    let mut parameters = [0.0; 2];
    for count in 1..=20 {
        let [a, b] = [0, 1].map(|k| {
            let branch = if parameters[k] > 0.0 { shock_branch } else { fan_branch };
            branch(law, &ahead[k], parameters[k])
        });
        let (pa, pb) = (a.behind.p, b.behind.p);
        let (wa, wb) = (pa * a.compliance, pb * b.compliance);
        let miss = (u[0] - u[1]) - (a.kick + b.kick);
        let compliance = a.compliance + b.compliance;
        // Shocks are nearly straight in the pressure, and rarefactions in its logarithm.
        let steps = if miss > 0.0 {
            [pa, pb].map(|p| ((miss + (wa + wb)) / compliance / p).ln())
        } else {
            let gap = if pb > pa { (pb / pa).ln() } else { -(pa / pb).ln() };
            [(miss + wb * gap) / (wa + wb), (miss - wa * gap) / (wa + wb)]
        };
        if steps[0].abs().max(steps[1].abs()) < 1e-11 {
            let star = b.compliance / compliance * (u[0] - a.kick)
                + a.compliance / compliance * (u[1] + b.kick);
            return Some(([a, b], star, count));
        }
        parameters[0] += (a.gain * steps[0]).clamp(-2.0, 2.0);
        parameters[1] += (b.gain * steps[1]).clamp(-2.0, 2.0);
    }
    None
}

/// The part of a rarefaction up to its sonic point. `outward` is the velocity in its direction.
fn sonic_branch(law: &Radiation, ahead: &Glow, outward: f64) -> Branch {
    let k = 3.0 * law.gamma - 4.0;
    let mut branch = fan_branch(law, ahead, 0.0);
    for _ in 0..12 {
        let Glow { c, r, a, grueneisen, heat, .. } = branch.behind;
        let miss = (outward + branch.kick + c) / c;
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
pub(super) fn entropy_integral(law: &Radiation, ahead: &Glow, z: f64) -> f64 {
    let k = 3.0 * law.gamma - 4.0;
    let terms = NODES.map(|[place, weight]| {
        let Glow { rho, c, r, a, grueneisen, heat, .. } = isentrope(law, ahead, place * z);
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
    ahead: &Glow,
    branch: &Branch,
    slope: State,
) -> Relation {
    let (rho, c, behind) = (ahead.rho, ahead.c, &branch.behind);
    let compression = behind.rho / rho;
    if branch.parameter <= 0.0 {
        let entropy = slope[3] - c * c * slope[0];
        let integral = entropy_integral(law, ahead, branch.parameter / ahead.a);
        let push = s * c * slope[1] - (slope[3] + 0.25 * entropy * integral) / rho;
        let cooling =
            (behind.grueneisen / ahead.grueneisen) * (behind.temperature / ahead.temperature);
        return Relation {
            a: 1.0,
            b: -s * branch.compliance,
            d: (compression * behind.c / c).sqrt() * push,
            entropy: entropy * compression * compression * cooling,
            entropy_gain: 0.0,
        };
    }
    let (m, square) = (branch.mass_flux, behind.c * behind.c);
    let (speed, leaving) = (m / rho, m / behind.rho);
    let seen = smooth_rates(State::new([rho]), c, slope, -s * speed, 0.0);
    let rise = speed * branch.kick;
    let reply =
        compression * behind.grueneisen / (square - 0.5 * behind.grueneisen * rise / compression);
    // The change of the density behind that comes of the changes ahead.
    let inherited = reply
        * ((c * c / ahead.grueneisen + 0.5 * rise) * seen[0]
            - (1.0 / ahead.grueneisen + 0.5 * branch.squeeze) * seen[3]);
    let lag = s / leaving;
    Relation {
        a: 1.0 + m * branch.compliance,
        b: -s * (leaving / square / behind.rho + branch.compliance),
        d: seen[1]
            + 0.5 * s * (leaving * leaving * inherited - seen[3] - speed * speed * seen[0]) / m,
        entropy: -lag * square * inherited,
        entropy_gain: lag * (1.0 - square * branch.yielding),
    }
}

/// The value on the face and its rate; `None` near a vacuum. The arguments are those of
/// [`grp_nonlinear`](crate::physics::euler::grp::grp_nonlinear), and the duct acts as on sound.
pub(in crate::physics::euler) fn grp_radiation(
    law: &Radiation,
    w: [State; 2],
    slopes: [State; 2],
    spread: f64,
    half: f64,
) -> Option<Evolution> {
    const SIGNS: [f64; 2] = [-1.0, 1.0];
    if w[0][3].min(w[1][3]) <= 0.0 {
        return None;
    }
    let ahead = w.map(|w| glow(law, w[0], law.temperature_of(w[0], w[3])));
    let (mut branches, mut u, _) = solve_radiation(law, &ahead, w.map(|w| w[1]))?;
    let mut k = usize::from(u < 0.0);
    let (s, shock) = (SIGNS[k], branches[k].parameter > 0.0);
    if s * w[k][1] + if shock { branches[k].mass_flux / w[k][0] } else { ahead[k].c } <= 0.0 {
        let rate = smooth_rates(w[k], ahead[k].c, slopes[k], w[k][1], spread);
        return Some(Evolution { value: w[k], rate });
    }
    let relation =
        |k: usize, branch: &Branch| radiation_relation(law, SIGNS[k], &ahead[k], branch, slopes[k]);
    let (p, u_rate, p_rate, entropy);
    if !shock && s * u + branches[k].behind.c < 0.0 {
        branches[k] = sonic_branch(law, &ahead[k], s * w[k][1]);
        let (sonic, near) = (branches[k].behind, relation(k, &branches[k]));
        u = -s * sonic.c;
        (p, u_rate, p_rate, entropy) = (sonic.p, near.d, sonic.rho * u * near.d, near.entropy);
    } else {
        let both = [0, 1].map(|k| relation(k, &branches[k]));
        let [du, dp] = contact_rates(&both[0], &both[1]);
        let Glow { rho, c, .. } = branches[k].behind;
        p = 0.5 * (branches[0].behind.p + branches[1].behind.p);
        (u_rate, p_rate) = (du + u * dp / rho / (c * c), dp + rho * u * du);
        k = usize::from(u + half * u_rate < 0.0);
        entropy =
            both[k].entropy + both[k].entropy_gain * (dp - SIGNS[k] * branches[k].mass_flux * du);
    }
    let Glow { rho, c, .. } = branches[k].behind;
    let p_rate = p_rate - spread * rho * c * c * u;
    let (rho_rate, v_rate) =
        ((p_rate + u * entropy) / (c * c), -u * (rho / w[k][0]) * slopes[k][2]);
    let rate = State::new([rho_rate, u_rate, v_rate, p_rate]);
    Some(Evolution { value: State::new([rho, u, w[k][2], p]), rate })
}
