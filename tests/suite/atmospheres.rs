//! Gas at rest under gravity stays at rest. The expected values are those of hydrostatics.

use serde_json::{Value, json};

use crate::support::{
    BACKENDS, Engine, REFERENCE, finish, initial_total, largest_magnitude, total,
};

const PRESSURE: &str = "101325 * exp(-9.81 * x / (287.05 * 288))";

fn column(height: f64, bottom: Value, top: Value) -> Value {
    json!({
        "model": { "type": "euler", "eos": "air", "gravity": [-9.81] },
        "grid": { "x": [0, height], "cells": [64] },
        "initial": [{ "T": 288, "p": PRESSURE }],
        "boundaries": { "left": bottom, "right": top },
        "time": { "end": height / 30.0 }
    })
}

/// The largest speed, and the relative change of the mass.
fn drift(case: &Value, engine: Engine) -> [f64; 2] {
    let mut run = finish(case, engine);
    let gained = total(&mut run, "mass") / initial_total(case, engine, "mass") - 1.0;
    [largest_magnitude(&run.field("u").unwrap()), gained.abs()]
}

#[test]
fn every_open_side_holds_an_atmosphere_up() {
    let given = |kind| json!({ "type": kind, "p": PRESSURE, "T": 288 });
    let sides = [
        json!("outflow"),
        json!("inflow"),
        json!("ambient"),
        json!({ "type": "pressure", "p": PRESSURE }),
        given("ambient"),
        given("reservoir"),
    ];
    for (k, side) in sides.iter().enumerate() {
        let on_top = column(8000.0, json!("wall"), side.clone());
        let at_both_ends = column(8000.0, side.clone(), sides[(k + 1) % 6].clone());
        for (case, engines) in [(on_top, &BACKENDS[..2]), (at_both_ends, &BACKENDS[..])] {
            for &engine in engines {
                let [speed, mass] = drift(&case, engine);
                assert!(
                    speed < 0.05 && mass < 1e-3,
                    "{} on {engine:?}: {speed}, {mass}",
                    case["boundaries"]
                );
            }
        }
    }
}

#[test]
fn twelve_scale_heights_stay_at_rest_in_every_scheme() {
    let mut case = column(12.0 * 287.05 * 288.0 / 9.81, json!("wall"), json!("wall"));
    case["time"] = json!({ "end": 1e9, "max_steps": 3000 });
    for engine in BACKENDS {
        assert!(drift(&case, engine)[0] < 0.05, "{engine:?}: {:?}", drift(&case, engine));
    }
    for method in ["godunov", "muscl-hancock", "grp-acoustic", "wave-limited", "lagrange-remap"] {
        case["scheme"] = json!({ "method": method });
        assert!(drift(&case, REFERENCE)[0] < 0.05, "{method}: {:?}", drift(&case, REFERENCE));
    }
}

#[test]
fn a_sea_and_an_adiabatic_atmosphere_stay_at_rest() {
    let mut air = column(10_000.0, json!("wall"), json!("outflow"));
    let cooling = "(1 - 9.81 * x / (3.5 * 287.05 * 288))";
    air["initial"] =
        json!([{ "T": format!("288 * {cooling}"), "p": format!("1e5 * {cooling}^3.5") }]);
    let mut sea = column(100.0, json!("outflow"), json!({ "type": "pressure", "p": 1e5 }));
    sea["model"]["eos"] = json!("water");
    sea["initial"] = json!([{ "rho": 1000, "p": "1e5 + 9810 * (100 - x)" }]);
    for case in [air, sea] {
        for engine in &BACKENDS[..2] {
            let [speed, mass] = drift(&case, *engine);
            assert!(speed < 0.01 && mass < 1e-4, "{}: {speed}, {mass}", case["model"]);
        }
    }
}

#[test]
fn still_air_keeps_its_pressure_among_ambient_sides_with_a_centre() {
    let side = json!({ "type": "ambient", "center": [3, 0] });
    let case = json!({
        "model": { "type": "euler", "eos": "air", "gravity": [0, -9.81] },
        "grid": { "x": [0, 6], "y": [0, 4], "cells": [30, 20] },
        "initial": [{ "T": 288, "p": PRESSURE.replace("* x", "* y") }],
        "boundaries": { "left": side, "right": side, "bottom": "wall", "top": side },
        "time": { "end": 0.5 }
    });
    for engine in BACKENDS {
        let pressures = finish(&case, engine).field("p").unwrap();
        let at_rest = |cell: usize| {
            101325.0 * (-9.81 * 0.2 * ((cell / 30) as f64 + 0.5) / (287.05 * 288.0)).exp()
        };
        let errors =
            Vec::from_iter(pressures.iter().enumerate().map(|(cell, p)| p - at_rest(cell)));
        assert!(largest_magnitude(&errors) < 2.0, "{engine:?}: {}", largest_magnitude(&errors));
    }
}

#[test]
fn a_breath_of_wind_in_a_stable_atmosphere_does_not_grow() {
    for side in ["wall", "ambient"] {
        let case = json!({
            "model": { "type": "euler", "eos": "air", "gravity": [0, -9.81] },
            "grid": { "x": [0, 1e4], "y": [0, 1e4], "cells": [20, 20] },
            "initial": [{ "T": 288, "p": PRESSURE.replace("* x", "* y"), "v": "1e-4 * sin(x / 900) * sin(y / 700)" }],
            "boundaries": { "left": side, "right": side, "bottom": "wall", "top": side },
            "time": { "end": 1e4 }
        });
        let speed = largest_magnitude(&finish(&case, BACKENDS[1]).field("u").unwrap());
        assert!(speed < 1e-3, "{side}: {speed}");
    }
}

#[test]
fn uniform_gas_that_nothing_holds_falls_freely() {
    let mut case = column(300.0, json!("outflow"), json!("outflow"));
    case["initial"][0]["p"] = json!(1e5);
    for u in finish(&case, REFERENCE).field("u").unwrap() {
        assert!((u + 98.1).abs() < 1e-9, "{u}");
    }
}
