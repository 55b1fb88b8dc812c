//! Bodies that start late, cross open sides or trap gas, against exact solutions.

use serde_json::{Value, json};

use crate::support::{Results, Sandbox};

type Engine = [&'static str; 2];

const CPU: Engine = ["cpu", "f64"];
const ENGINES: [Engine; 5] =
    [["reference", "f64"], CPU, ["cpu", "f32"], ["gpu", "f64"], ["gpu", "f32"]];

fn run(sandbox: &Sandbox, case: &Value, [backend, precision]: Engine) -> Results {
    println!("on {backend} in {precision}: {case}");
    let arguments = ["--backend", backend, "--precision", precision, "--threads", "1"];
    sandbox.run_json("case", case, &arguments)
}

/// The unit interval or square, with one kind of side and a gas of γ = 1.4.
fn unit_box(cells: &[usize], sides: &str, initial: Value, bodies: Value, end: f64) -> Value {
    let mut case = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "cells": cells },
        "initial": initial,
        "boundaries": { "left": sides, "right": sides },
        "bodies": bodies,
        "time": { "end": end },
        "output": { "frames": 1, "formats": ["npz"] },
    });
    if cells.len() == 2 {
        case["grid"]["y"] = json!([0, 1]);
        case["boundaries"]["bottom"] = json!(sides);
        case["boundaries"]["top"] = json!(sides);
    }
    case
}

fn interval(min: f64, max: f64) -> Value {
    json!({ "type": "interval", "min": min, "max": max })
}

fn last(results: &Results, column: &str) -> f64 {
    *results.column("bodies.csv", column).last().unwrap()
}

fn total(results: &Results, when: &str, name: &str) -> f64 {
    results.summary()["totals"][when][name].as_f64().unwrap()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, limit: f64) {
    assert!((value - expected).abs() <= limit, "{value:e} is not {expected:e} within {limit:e}");
}

/// A piston of speed 1 drives a strong shock at the speed (γ + 1) / 2, behind which ρ = 6. The
/// swept-up gas has the piston's speed, and as much internal as kinetic energy.
#[test]
fn a_piston_that_starts_late_in_cold_gas_drives_its_shock_whatever_the_frames() {
    for (kind, frames, engines) in [("prescribed", 1, &ENGINES[..]), ("deforming", 7, &[CPU])] {
        let motion = json!({ "type": kind, "velocity": ["if(t > 9.7, 1, 0)"] });
        let bodies = json!([{ "shape": interval(-1.0, 0.1), "motion": motion }]);
        let mut case = unit_box(&[200], "wall", json!([{ "rho": 1, "p": 1e-10 }]), bodies, 10.0);
        case["output"]["frames"] = json!(frames);
        for &engine in engines {
            let sandbox = Sandbox::new();
            let results = run(&sandbox, &case, engine);
            assert_near(last(&results, "x"), -0.45 + 0.3, 1e-8);
            assert_near(total(&results, "final", "energy"), 1.2 * 0.3, 0.005);
        }
    }
}

/// During the pulse the piston does the work ρ (γ + 1) / 2 u³ t. The error is of first order:
/// the limit is the energy ρ u² h of two cells of swept-up gas.
#[test]
fn a_brief_pulse_or_a_return_stroke_is_not_stepped_over() {
    let pulse = "if(abs(t - 3.33) < 0.025, 2, 0)";
    let stroke = "if(abs(t - 3.33) < 0.05, -2 * sign(t - 3.33), 0)";
    for (velocity, travel) in [(pulse, 0.1), (stroke, 0.0)] {
        for frames in [1, 3, 10] {
            let motion = json!({ "type": "prescribed", "velocity": [velocity] });
            let bodies = json!([{ "shape": interval(-1.0, 0.1), "motion": motion }]);
            let mut case = unit_box(&[800], "wall", json!([{ "rho": 1, "p": 1e-10 }]), bodies, 3.5);
            case["output"]["frames"] = json!(frames);
            let sandbox = Sandbox::new();
            let results = run(&sandbox, &case, CPU);
            assert_near(last(&results, "x"), -0.45 + travel, 1e-8);
            assert_near(total(&results, "final", "energy"), 1.2 * 8.0 * 0.05, 2.0 * 4.0 / 800.0);
        }
    }
}

#[test]
fn a_late_turn_and_a_field_that_ends_are_followed_in_cold_gas() {
    let plate = json!({ "type": "rectangle", "min": [0.2, 0.4], "max": [0.6, 0.6] });
    let turn = json!({ "type": "prescribed", "omega": "100 * exp(-((t - 0.93) / 0.004)^2)" });
    let slide = json!({ "type": "deforming", "velocity": [0, "if(y < 0.9, 1, 0)"] });
    let angle = 0.4 * std::f64::consts::PI.sqrt();
    // The upper edge of the sliding plate stops at y = 0.9, to within a step.
    for (motion, end, column, expected, limit) in
        [(turn, 0.95, "angle", angle, 1e-8), (slide, 0.35, "y", 0.825, 0.01)]
    {
        let bodies = json!([{ "shape": plate, "motion": motion }]);
        let case = unit_box(&[30, 30], "wall", json!([{ "rho": 1, "p": 1e-10 }]), bodies, end);
        let sandbox = Sandbox::new();
        assert_near(last(&run(&sandbox, &case, CPU), column), expected, limit);
    }
}
