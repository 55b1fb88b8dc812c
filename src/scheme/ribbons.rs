//! The flow along a thin wall, in the slivers between its stairs and its true place.
//! Twin: `scheme/ribbons.wgsl`.
//!
//! As a step begins, each stair holds H = U + (0, 0, p) of its gas. A ribbon of area vector B
//! between stairs 1 and 2 then moves the volume
//!
//! ```text
//! Q = dt B · (u₁ + u₂) / 2
//! ```
//!
//! with the H of the stair that it leaves. The two gases also push each other along the ribbon,
//! with the acoustic pressure (u₁ − u₂) · B/|B| / (1/Z₁ + 1/Z₂). Without that, the splitting error
//! lets eddies grow from noise in a narrow corner.
//!
//! Each stair settles all this in the sweep across its face. Both find it from the same numbers, so
//! a step conserves exactly.

use std::ops::Range;

use crate::geometry::Stair;
use crate::geometry::plane::{dot, length, minus};
use crate::physics::{State, Sweep};

/// The gas at a stair as a step begins.
#[derive(Clone, Copy)]
pub(crate) struct HeldGas {
    /// H, with the momentum along x first.
    pub carried: State,
    /// Z = ρc.
    pub impedance: f64,
}

/// Those of a sweep's stairs that belong to these slots.
pub(crate) fn stairs_in<'a>(stairs: &'a [Stair], slots: &Range<u32>) -> &'a [Stair] {
    let first_from = |slot: u32| stairs.partition_point(|stair| stair.slot < slot);
    &stairs[first_from(slots.start)..first_from(slots.end)]
}

/// What ribbons take from these stairs: the amount as the sweep sees it, and its volume. `held`
/// gives the gas of a stair's panel.
pub(crate) fn ribbon_outflow(
    stairs: &[Stair],
    held: impl Fn(u32) -> HeldGas,
    sweep: &Sweep,
) -> (State, f64) {
    let (mut amount, mut volume) = (State::ZERO, 0.0);
    for stair in stairs {
        let own = held(stair.panel);
        for (&partner, area) in stair.partners.iter().zip(stair.areas) {
            let (other, size) = (held(partner), length(area));
            if size == 0.0 {
                continue;
            }
            let [u1, u2] = [own, other].map(|gas| [1, 2].map(|k| gas.carried[k] / gas.carried[0]));
            let flow = 0.5 * sweep.dt * dot(area, [u1[0] + u2[0], u1[1] + u2[1]]);
            amount += flow * if flow > 0.0 { own.carried } else { other.carried };
            volume += flow;

            let rise =
                dot(area, minus(u1, u2)) / size / (1.0 / own.impedance + 1.0 / other.impedance);
            amount += rise * State::new([0.0, sweep.dt * area[0], sweep.dt * area[1], flow]);
        }
    }
    (amount.rotated(sweep.axis), volume)
}
