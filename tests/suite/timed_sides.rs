//! The time step foresees what a side is about to do. Each expected value is the exact integral of
//! what a supersonic or supercritical inflow brings in.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{BACKENDS, finish, initial_total, total};

fn assert_gains(case: &Value, mass: f64, tolerance: f64) {
    for engine in BACKENDS {
        let gained = total(&mut finish(case, engine), "mass") - initial_total(case, engine, "mass");
        assert!(
            (gained / mass - 1.0).abs() < tolerance,
            "{engine:?}: {gained} for {mass}, by {}",
            case["boundaries"]
        );
    }
}

#[test]
fn a_flood_onto_a_dry_bed_arrives_however_late_and_brief() {
    for (depth, integral) in [
        ("if(t < 4, 0.2 * sin(pi * t / 4), 0)", 1.6 / PI),
        ("if(t > 6.1 and t < 6.13, 0.1, 0)", 0.003),
        ("0.1 * exp(-((t - 3.3) / 0.2)^2)", 0.02 * PI.sqrt()),
    ] {
        let case = json!({
            "model": { "type": "ripa", "g": 9.81 },
            "grid": { "x": [0, 50], "cells": [250] },
            "initial": [{ "h": 0 }],
            "boundaries": { "left": { "type": "inflow", "h": depth, "u": 3 }, "right": "wall" },
            "time": { "end": 8 }
        });
        assert_gains(&case, 3.0 * integral, 0.04);
    }
}

#[test]
fn a_stream_that_starts_late_enters_cold_gas() {
    let case = json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": { "x": [0, 1], "cells": [300] },
        "initial": [{ "rho": 1, "p": 1e-8 }],
        "boundaries": {
            "left": { "type": "inflow", "rho": 1, "p": 1e-8, "u": "clamp(10 * t - 3, 0, 1)" },
            "right": "wall"
        },
        "time": { "end": 0.8 }
    });
    assert_gains(&case, 0.45, 0.03);
}

#[test]
fn a_pulse_shorter_than_a_step_is_not_lost() {
    let case = json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": { "x": [0, 1], "cells": [20] },
        "initial": [{ "rho": 1.4, "p": 1, "u": 3 }],
        "boundaries": {
            "left": { "type": "inflow", "rho": "if(abs(t - 0.05) < 0.001, 2.4, 1.4)", "p": 1, "u": 3 }
        },
        "time": { "end": 0.1 }
    });
    assert_gains(&case, 0.006, 0.1);
}
