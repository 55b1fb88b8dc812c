//! The loads in `bodies.csv`: steady where the flow is, and exact in their sum.

use serde_json::{Value, json};

use crate::support::{Results, Sandbox};

fn disc_in_a_stream(motion: Value) -> Value {
    let shape = json!({ "type": "circle", "center": [0.4, 0.5], "radius": 0.15, "sides": 40 });
    json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [30, 30] },
        "initial": [{ "rho": 1.4, "u": 3, "p": 1 }],
        "boundaries": { "left": "inflow" },
        "bodies": [{ "shape": shape, "motion": motion }],
        "time": { "end": 4 },
        "output": { "frames": 3, "formats": ["npz"] },
    })
}

fn column(results: &Results, name: &str) -> Vec<f64> {
    results.column("bodies.csv", name)
}

#[test]
fn the_drag_in_a_steady_stream_does_not_flip_from_step_to_step() {
    let case = disc_in_a_stream(json!("fixed"));
    let drag = column(&Sandbox::new().run_json("disc", &case, &["--backend", "cpu"]), "fx");
    let last = drag[drag.len() - 1];
    for pair in drag[drag.len() - 100..].windows(2) {
        assert!((pair[1] - pair[0]).abs() < 3e-4 * last, "{pair:?}");
    }
}

/// The body's velocity comes from the loads of the sweeps, and not from those in the file.
#[test]
fn the_rows_add_up_to_a_free_bodys_momentum_at_every_frame_and_across_a_resume() {
    let mut case = disc_in_a_stream(json!({ "type": "free", "density": 1000 }));
    let mass = 1000.0 * 20.0 * 0.15 * 0.15 * (std::f64::consts::PI / 20.0).sin();
    case["output"] = json!({ "times": [0.01, 0.37], "formats": ["npz"] });
    case["time"]["end"] = json!(0.5);
    let sandbox = Sandbox::new();
    sandbox.run_json("disc", &case, &["--backend", "cpu"]);
    case["time"]["end"] = json!(1);
    let results = sandbox.run_json("disc", &case, &["--backend", "cpu", "--resume"]);

    let [t, fx, vx] = ["t", "fx", "vx"].map(|name| column(&results, name));
    assert_eq!(results.summary()["steps"], t.len() - 1);
    for frame in [0.01, 0.37, 0.5, 1.0] {
        let row = t.iter().position(|&time| time == frame).unwrap();
        let impulse: f64 = (1..=row).map(|k| fx[k] * (t[k] - t[k - 1])).sum();
        assert!((impulse / (mass * vx[row]) - 1.0).abs() < 1e-12, "{impulse} at {frame}");
    }
}

#[test]
fn sequential_splitting_warns_of_its_bias() {
    let (sandbox, mut case) = (Sandbox::new(), disc_in_a_stream(json!("fixed")));
    case["scheme"] = json!({ "splitting": "sequential" });
    sandbox.write("disc.json", case.to_string());
    assert!(sandbox.exits(0, &["check", "disc.json"]).1.contains("biases the forces"));
}
