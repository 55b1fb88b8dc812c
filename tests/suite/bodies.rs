//! Flows round bodies whose answers are known exactly, on every backend.

use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::support::{Frame, Results, Sandbox};

/// Each backend and precision. The reference comes first.
const ENGINES: [[&str; 2]; 5] =
    [["reference", "f64"], ["cpu", "f64"], ["cpu", "f32"], ["gpu", "f64"], ["gpu", "f32"]];

fn run_on(sandbox: &Sandbox, case: &Value, [backend, precision]: [&str; 2]) -> Results {
    let arguments = ["--backend", backend, "--precision", precision, "--threads", "1"];
    sandbox.run_json(&format!("{backend}-{precision}"), case, &arguments)
}

/// Checks a case on every engine. `check` is given the choice between an f64 and an f32 limit.
fn on_all_engines(case: &Value, check: impl Fn(&Results, &dyn Fn(f64, f64) -> f64)) {
    let sandbox = Sandbox::new();
    for engine in ENGINES {
        println!("on {engine:?}");
        let limit = |double, single| if engine[1] == "f64" { double } else { single };
        check(&run_on(&sandbox, case, engine), &limit);
    }
}

/// The unit box, full of gas with this velocity and a sound speed of 1.
fn unit_box([u, v]: [f64; 2], sides: &str, bodies: Value, end: f64) -> Value {
    json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [37, 29] },
        "initial": [{ "rho": 1.4, "u": u, "v": v, "p": 1 }],
        "boundaries": { "left": sides, "right": sides, "bottom": sides, "top": sides },
        "bodies": bodies,
        "time": { "end": end },
        "output": { "frames": 1, "formats": ["npz"] },
    })
}

fn axial(mut case: Value) -> Value {
    case["grid"]["symmetry"] = json!("axial");
    case["boundaries"]["bottom"] = json!("wall");
    case
}

fn polygon([x, y]: [f64; 2], radii: &[f64]) -> Value {
    let vertex = |(k, radius): (usize, &f64)| {
        let (sin, cos) = (2.0 * PI * k as f64 / radii.len() as f64).sin_cos();
        [x + radius * cos, y + radius * sin]
    };
    json!({ "type": "polygon", "points": Vec::from_iter(radii.iter().enumerate().map(vertex)) })
}

fn star(centre: [f64; 2]) -> Value {
    polygon(centre, &[0.2, 0.08].repeat(5))
}

/// The largest departure of any wet cell from the gas of [`unit_box`].
fn departure(frame: &Frame, [u, v]: [f64; 2]) -> f64 {
    let errors =
        [("rho", 1.4), ("u", u), ("v", v), ("p", 1.0)].into_iter().flat_map(|(name, exact)| {
            let wet = frame[name].iter().zip(&frame["wet"]).filter(|(_, wet)| **wet > 0.0);
            wet.map(move |(value, _)| (value - exact).abs())
        });
    errors.max_by(f64::total_cmp).unwrap()
}

/// The relative change of a total over the run.
fn gain(results: &Results, total: &str) -> f64 {
    let totals = &results.summary()["totals"];
    totals["final"][total].as_f64().unwrap() / totals["initial"][total].as_f64().unwrap() - 1.0
}

#[track_caller]
fn assert_below(value: f64, limit: f64) {
    assert!(value.abs() <= limit, "{value:e} is not within {limit:e}");
}

#[test]
fn gas_that_moves_with_a_body_and_slides_along_a_wall_stays_uniform() {
    let velocity = [0.7, 0.43];
    let bodies = json!([
        { "shape": star([0.3, 0.5]), "motion": { "type": "prescribed", "velocity": velocity } },
        { "shape": { "type": "polygon", "points": [[-0.7, -0.63], [2.1, -0.63], [2.1, 1.09]] } },
    ]);
    on_all_engines(&unit_box(velocity, "inflow", bodies, 0.3), |results, limit| {
        assert_below(departure(&results.last_frame(), velocity), limit(1e-12, 1e-5));
    });
}

#[test]
fn a_deforming_ring_keeps_the_mass_of_a_closed_vessel() {
    let velocity = ["2 * cos(4 * t) * (x - 0.5)", "2 * cos(4 * t) * (0.4 - y)"];
    let bodies = json!([{ "shape": star([0.5, 0.4]), "motion": { "type": "deforming", "velocity": velocity } }]);
    on_all_engines(&axial(unit_box([0.0; 2], "wall", bodies, 0.5)), |results, limit| {
        assert_below(gain(results, "mass"), limit(1e-13, 1e-6));
    });
}

#[test]
fn backends_agree_on_a_free_body_in_a_shock() {
    let bodies =
        json!([{ "shape": star([0.45, 0.21]), "motion": { "type": "free", "density": 3 } }]);
    let mut case = unit_box([0.0; 2], "wall", bodies, 0.15);
    case["initial"] = json!([{ "rho": 1.4, "p": 1 }, { "shock": { "mach": 3, "x": 0.2 } }]);
    case["boundaries"]["left"] = json!("inflow");
    let reference = run_on(&Sandbox::new(), &case, ENGINES[0]).last_frame();
    on_all_engines(&case, |results, limit| {
        let frame = results.last_frame();
        for name in ["rho", "u", "v", "p", "wet"] {
            let pairs = frame[name].iter().zip(&reference[name]);
            let sum: f64 = pairs.map(|(a, b)| (a - b).abs()).filter(|gap| !gap.is_nan()).sum();
            assert_below(sum / frame[name].len() as f64, limit(1e-9, 1e-4));
        }
    });

    let sandbox = Sandbox::new();
    let [one, two] = ["1", "2"].map(|threads| {
        let results = sandbox.run_json(threads, &case, &["--backend", "cpu", "--threads", threads]);
        let bits: Vec<u64> = results.last_frame()["rho"].iter().map(|rho| rho.to_bits()).collect();
        (bits, results.text("bodies.csv"))
    });
    assert!(one == two);
}

#[test]
fn gas_drives_a_free_piston_as_the_simple_wave_says() {
    let case = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 2], "cells": [400] },
        "initial": [{ "rho": 1.4, "p": 1 }, { "where": "x > 1.05", "rho": 1.4e-6, "p": 1e-6 }],
        "bodies": [{
            "shape": { "type": "interval", "min": 1, "max": 1.1 },
            "motion": { "type": "free", "density": 5 },
        }],
        "time": { "end": 0.8 },
        "output": { "formats": [] },
    });
    let exact = 5.0 * (1.0 - (1.0_f64 + 1.2 * 0.8 / 0.5).powf(-1.0 / 6.0));
    on_all_engines(&case, |results, _| {
        assert_below(results.column("bodies.csv", "vx").last().unwrap() / exact - 1.0, 2e-3);
    });
}

#[test]
fn a_spherical_piston_in_one_dimension_has_taylors_wall_pressure() {
    let case = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "cells": [200], "symmetry": "spherical" },
        "initial": [{ "rho": 1.4, "p": 1 }],
        "bodies": [{
            "shape": { "type": "interval", "min": -1, "max": 0.02 },
            "motion": { "type": "prescribed", "velocity": [1] },
        }],
        "time": { "end": 0.58 },
        "output": { "frames": 1, "formats": ["npz"] },
    });
    let sandbox = Sandbox::new();
    let results = run_on(&sandbox, &case, ENGINES[1]);
    assert_below(results.column("frame_0001_surface.csv", "p")[0] / 2.41355 - 1.0, 0.01);
    assert_below(gain(&results, "mass"), 1e-13);
}

#[test]
fn a_sudden_start_and_a_narrow_gap_need_no_floor_and_balance_their_energy() {
    let disc = json!({ "type": "circle", "center": [0.3, 0.6], "radius": 0.15, "sides": 40 });
    let bodies = json!([
        { "shape": disc, "motion": { "type": "prescribed", "velocity": [8, -6] } },
        { "shape": { "type": "rectangle", "min": [0.3, 0.001], "max": [0.8, 0.15] } },
    ]);
    on_all_engines(&unit_box([0.0; 2], "wall", bodies, 0.04), |results, limit| {
        let summary = results.summary();
        assert_eq!(summary["repairs"]["floors"], 0);
        let energy = |when: &str| summary["totals"][when]["energy"].as_f64().unwrap();
        let work = summary["work_on_bodies"].as_f64().unwrap();
        assert_below((energy("initial") - work) / energy("final") - 1.0, limit(1e-12, 1e-6));
    });
}

#[test]
fn a_very_light_disc_takes_the_speed_of_the_stream() {
    let disc = json!({ "type": "circle", "center": [0.25, 0.5], "radius": 0.15, "sides": 40 });
    let bodies = json!([{ "shape": disc, "motion": { "type": "free", "density": 0.014 } }]);
    let sandbox = Sandbox::new();
    let results = run_on(&sandbox, &unit_box([0.5, 0.0], "inflow", bodies, 0.8), ENGINES[1]);
    let speeds = results.column("bodies.csv", "vx");
    speeds[10..].iter().for_each(|speed| assert_below(speed - 0.5, 0.02));
}

#[test]
fn nudging_a_shape_across_grid_lines_changes_nothing() {
    let density = |motion: &Value, nudge: f64| {
        let points = [[0.4, 0.25], [0.7, 0.25], [0.7, 0.45], [0.575, 0.575], [0.4, 0.75]];
        let shape = json!({ "type": "polygon", "points": points, "translate": [nudge / 40.0, -nudge / 40.0] });
        let mut case =
            unit_box([2.0, 0.3], "inflow", json!([{ "shape": shape, "motion": motion }]), 0.1);
        case["grid"]["cells"] = json!([40, 40]);
        run_on(&Sandbox::new(), &case, ENGINES[1]).last_frame()["rho"].clone()
    };
    for motion in [json!({ "type": "fixed" }), json!({ "type": "free", "density": 10 })] {
        let on_the_lines = density(&motion, 0.0);
        for nudge in [1e-12, -1e-12, 1e-7, -1e-7] {
            for (a, b) in density(&motion, nudge).iter().zip(&on_the_lines) {
                assert!(
                    (a.is_nan() && b.is_nan()) || (a - b).abs() < 1e-5,
                    "{a} and {b} at {nudge}"
                );
            }
        }
    }
}

#[test]
fn an_overlap_stops_the_run_and_keeps_the_results() {
    let bodies = json!([
        { "name": "anvil", "shape": { "type": "rectangle", "min": [0.7, 0.2], "max": [0.9, 0.8] } },
        { "name": "ram", "shape": star([0.3, 0.5]), "motion": { "type": "prescribed", "velocity": [1, 0] } },
    ]);
    let mut case = unit_box([0.0; 2], "wall", bodies, 1.0);
    case["output"]["frames"] = json!(8);
    let sandbox = Sandbox::new();
    sandbox.write("crash.json", case.to_string());
    let message = sandbox.fails(1, &["run", "crash.json", "--out", "out", "--backend", "cpu"]);
    assert!(message.contains("\"anvil\" and \"ram\" overlap at (0.7, 0."), "{message}");
    assert!(message.contains("t = 0.20"), "{message}");
    let results = Results(sandbox.path("out"));
    assert_eq!(results.summary()["status"], "failed");
    assert_eq!(results.frame(1)["t"], [0.125]);
    assert_below(results.column("bodies.csv", "t").last().unwrap() - 0.195, 0.0051);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 16,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_polygons_keep_a_stream_uniform_and_a_box_its_mass(
        radii in prop::collection::vec(0.08..0.25_f64, 3..12),
        centre in prop::array::uniform2(0.1..0.9_f64),
        velocity in prop::array::uniform2(-1.5..1.5_f64),
        omega in -6.0..6.0_f64,
    ) {
        let sandbox = Sandbox::new();
        let moving = |velocity: Value, omega: Value| {
            let motion = json!({ "type": "prescribed", "velocity": velocity, "omega": omega });
            json!([{ "shape": polygon(centre, &radii), "motion": motion }])
        };
        let stream = unit_box(velocity, "inflow", moving(json!(velocity), json!(0)), 0.2);
        assert_below(departure(&run_on(&sandbox, &stream, ENGINES[1]).last_frame(), velocity), 1e-12);

        let shaken = moving(json!(velocity.map(|speed| format!("{speed} * cos(12 * t)"))), json!(omega));
        let results = run_on(&sandbox, &unit_box([0.0; 2], "wall", shaken, 0.3), ENGINES[0]);
        if results.summary()["repairs"]["pockets"] == 0 {
            assert_below(gain(&results, "mass"), 1e-13);
        }
    }
}

#[test]
fn a_block_between_two_pressures_feels_their_moment_about_its_pivot() {
    for (high_side, force) in [("x < 0.5", [0.2, 0.0]), ("y < 0.5", [0.0, 0.2])] {
        let case = json!({
            "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
            "grid": { "x": [0, 1], "y": [0, 1], "cells": [40, 40] },
            "initial": [{ "rho": 1, "p": 1 }, { "where": high_side, "p": 2 }],
            "bodies": [{
                "shape": { "type": "rectangle", "min": [0.4, 0.4], "max": [0.6, 0.6] },
                "motion": { "type": "prescribed", "velocity": [0, 0], "pivot": [0.1, 0.2] }
            }],
            "time": { "end": 1e-7 },
            "output": { "frames": 1, "formats": [] }
        });
        let sandbox = Sandbox::new();
        let results = sandbox.run_json("block", &case, &["--backend", "cpu"]);
        let found = ["fx", "fy", "torque"].map(|name| results.column("bodies.csv", name)[1]);
        let expected = [force[0], force[1], 0.4 * force[1] - 0.3 * force[0]];
        assert!(
            (0..3).all(|k| (found[k] - expected[k]).abs() < 1e-5),
            "{found:?}, not {expected:?}"
        );
    }
}
