//! A `shock` layer whose `x` is a formula of y. The expected values follow from the
//! Rankine-Hugoniot conditions along the front's normal.

use machstem::{Case, Simulation};
use serde_json::{Value, json};

use crate::support::{REFERENCE, start};

const CELLS: usize = 40;

fn started(eos: &Value, symmetry: &str, ahead: Value, front: &str) -> Simulation {
    let case = json!({
        "model": { "type": "euler", "eos": eos },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [CELLS, CELLS], "symmetry": symmetry },
        "initial": [ahead, { "shock": { "mach": 1.5, "x": front } }],
        "time": { "end": 1 }
    });
    start(&Case::parse(&case.to_string()).unwrap_or_else(|error| panic!("{error}")), REFERENCE)
}

fn state(flow: &mut Simulation, [i, j]: [usize; 2]) -> [f64; 4] {
    ["rho", "u", "v", "p"].map(|name| flow.field(name).unwrap()[j * CELLS + i])
}

#[track_caller]
fn assert_close(found: [f64; 4], expected: [f64; 4], tolerance: f64) {
    let is_close = |k: usize| (found[k] - expected[k]).abs() <= tolerance * expected[k].abs();
    assert!((0..4).all(is_close), "{found:?} is not {expected:?}");
}

/// At Mach 1.5 and γ = 1.4, the ratios of density and pressure, and the velocity over the sound speed.
const JUMP: [f64; 3] = [54.0 / 29.0, 59.0 / 24.0, 25.0 / 36.0];

#[test]
fn a_tilted_shock_stays_one_shock_in_moving_gas() {
    let (eos, step) = (json!({ "type": "ideal", "gamma": 1.4 }), JUMP[2] * 0.5f64.sqrt());
    let mut flow = started(&eos, "planar", json!({ "rho": 1.4, "u": 0.2, "v": 0.1, "p": 1 }), "y");
    let behind = [1.4 * JUMP[0], 0.2 + step, 0.1 - step, JUMP[1]];
    assert_close(state(&mut flow, [5, 30]), behind, 1e-12);
    // By now it has gone 0.19 along its normal, and over this cell, which lay 0.07 ahead of it.
    flow.advance_to(0.12).unwrap();
    assert_close(state(&mut flow, [22, 18]), behind, 0.02);
}

#[test]
fn a_curved_front_drives_the_gas_along_its_radius() {
    let eos = json!({ "type": "ideal", "gamma": 1.4 });
    for symmetry in ["planar", "axial"] {
        // Above y = 0.8 the front lies along the left side, and at 0.8 its slope is infinite.
        let mut flow =
            started(&eos, symmetry, json!({ "rho": 1.4, "p": 1 }), "sqrt(max(0.64 - y^2, 0))");
        for row in [8, 16, 24] {
            let sin = (row as f64 + 0.5) / CELLS as f64 / 0.8;
            let behind =
                [1.4 * JUMP[0], JUMP[2] * (1.0 - sin * sin).sqrt(), JUMP[2] * sin, JUMP[1]];
            // A cell holds the mean over its height, in which the normal turns by 0.04 or so.
            assert_close(state(&mut flow, [10, row]), behind, 2e-3);
        }
    }
}

#[test]
fn every_kind_of_gas_has_the_jump_of_an_upright_shock_along_the_normal() {
    let air = json!({ "rho": 1.2, "u": 30, "v": -20, "p": 1e5 });
    let mut mixed = air.clone();
    mixed["fraction"] = json!(0.3);
    for (eos, ahead) in [
        (json!({ "type": "van-der-waals", "a": 190, "b": 1e-3, "R": 189, "cv": 650 }), air),
        (json!("water"), json!({ "rho": 1000, "u": 30, "v": -20, "p": 1e5 })),
        (json!({ "type": "mixture", "gases": ["air", "helium"] }), mixed),
    ] {
        let [rho, u, _, p] = state(&mut started(&eos, "planar", ahead.clone(), "0.5"), [2, 20]);
        let tilted = state(&mut started(&eos, "planar", ahead, "0.9 - 0.75 * y"), [2, 20]);
        assert_close(tilted, [rho, 30.0 + 0.8 * (u - 30.0), -20.0 + 0.6 * (u - 30.0), p], 1e-9);
    }
}
