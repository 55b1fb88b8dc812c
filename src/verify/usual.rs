//! The runs of a plain `machstem verify`.

use serde_json::json;

use crate::case::Case;
use crate::error::Result;
use crate::simulation::Precision;

/// Between them: both sweeps, strong shocks, a moving body, an axis and a timed inflow.
pub(crate) const EULER: [&str; 5] = ["sod", "quadrants", "liftoff", "sedov-axial", "double-mach"];

/// Grids that fill the largest tile of a card in each direction, and part of another.
const LINE: &str = "grid.cells=[1001]";
const PLANE: &str = "grid.cells=[231,67]";

/// Built-in cases, each with a grid and perhaps a key of its scheme. Between them they have every
/// model, every width of stencil, and every part of a cell's record.
const VARIED: [(&str, &str, Option<[&str; 2]>); 12] = [
    ("liftoff", PLANE, None),
    ("helium-bubble", PLANE, None),
    ("quadrants", PLANE, Some(["slopes", "evolved"])),
    ("quadrants", PLANE, Some(["method", "wave-limited"])),
    ("quadrants", PLANE, Some(["method", "lagrange-remap"])),
    ("guckenheimer", PLANE, None),
    ("nozzle-resonant", LINE, None),
    ("ripa-island", PLANE, None),
    ("ripa-step", LINE, Some(["method", "semi-implicit"])),
    ("two-layer-wall", LINE, None),
    ("blood-vortex", PLANE, None),
    ("steady-square", PLANE, None),
];

/// The steps that [`large`] takes: one in each order of the sweeps.
pub(crate) const LARGE_STEPS: u64 = 2;

/// A case that has to stop.
pub(crate) struct Doomed {
    pub case: Case,
    /// A part of the message that it must stop with.
    pub reason: &'static str,
    /// Set if it stops in one precision alone.
    pub only_in: Option<Precision>,
}

impl Doomed {
    /// Each stops within this many steps.
    pub const STEPS: u64 = 20;
}

/// Every model and stencil, for the tilings of a card.
pub(crate) fn varied() -> Result<Vec<Case>> {
    let load = |(name, grid, scheme): (&str, &str, Option<[&str; 2]>)| {
        let Some([key, value]) = scheme else { return Case::built_in(name, &[grid.into()]) };
        let case = Case::built_in(name, &[grid.into(), format!("scheme.{key}={value}")])?;
        Ok(case.named(format!("{name} {value}")))
    };
    VARIED.into_iter().map(load).collect()
}

/// More than 2²⁰ cells, which all differ, so that none can be skipped or misplaced unseen.
pub(crate) fn large() -> Result<Case> {
    let case = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [1031, 1021], "sampling": "center" },
        "initial": [
            { "rho": "2 + sin(300 * x + 200 * y^2)", "u": 1, "v": "x - 2", "p": 1 },
            { "where": "(x - 0.8)^2 + (y - 0.9)^2 < 0.04", "p": 10 }
        ],
        "time": { "end": 1 }
    });
    Ok(Case::parse(&case.to_string())?.named("large grid".into()))
}

/// One fault that a scheme reports, and one that shows only as a number that is not finite, which
/// a shader compiler may assume never occurs.
pub(crate) fn doomed() -> Result<[Doomed; 2]> {
    let wedge = Case::built_in("steady-corner", &["constants.degrees=-50".into()])?;
    // The energy behind the two shocks is 9e38.
    let collision = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "cells": [99] },
        "initial": [{ "rho": 1e30, "u": -15000, "p": 1e37 }, { "where": "x < 0.6", "u": 15000 }],
        "time": { "end": 1 }
    });
    Ok([
        Doomed {
            case: wedge.named("subsonic".into()),
            reason: "no longer supersonic",
            only_in: None,
        },
        Doomed {
            case: Case::parse(&collision.to_string())?.named("overflow".into()),
            reason: "not a finite number",
            only_in: Some(Precision::F32),
        },
    ])
}
