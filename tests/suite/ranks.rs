//! Runs under Open MPI's launcher, on this machine's loopback alone.

use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::support::{Results, Sandbox};

fn launch(sandbox: &Sandbox, ranks: usize, arguments: &[&str]) -> Command {
    let loopback = "--mca btl self,vader --mca pml ob1 --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";
    let mut command = Command::new("mpirun");
    command.current_dir(sandbox.path(""));
    command
        .args(["--allow-run-as-root", "--oversubscribe", "--timeout", "300"])
        .args(loopback.split(' '));
    command.args(["--host", &format!("localhost:{ranks}"), "-n", &ranks.to_string()]);
    command.args([env!("CARGO_BIN_EXE_machstem"), "run", "case.json"]).args(arguments);
    command
}

fn run(sandbox: &Sandbox, ranks: usize, out: &str, arguments: &[&str]) -> Results {
    let Output { status, stdout, stderr } =
        launch(sandbox, ranks, &[&["--out", out], arguments].concat()).output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    assert_eq!(String::from_utf8_lossy(&stdout).matches("Reached").count(), 1, "one rank prints");
    Results(sandbox.path(out))
}

/// A blast in a stream that wraps round in y, and a body that rises through the slabs' edges.
fn crossing() -> Value {
    json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [47, 53] },
        "initial": [
            { "rho": "1 + 0.2 * sin(2 * pi * y)", "v": 1, "p": 1 },
            { "where": "(x - 0.2)^2 + (y - 0.9)^2 < 0.01", "p": 9 }
        ],
        "boundaries": {
            "left": { "type": "inflow", "rho": 1, "u": "3 * t", "v": 1, "p": 1 },
            "right": "wall", "bottom": "periodic", "top": "periodic"
        },
        "bodies": [{
            "shape": { "type": "circle", "center": [0.6, 0.36], "radius": 0.12, "sides": 9 },
            "motion": { "type": "free", "density": 3, "velocity": [0, 1.5], "omega": 3 }
        }],
        "time": { "end": 0.12 },
        "output": { "frames": 2, "formats": ["npz"], "probes": [{ "name": "high", "at": [0.3, 0.8] }] }
    })
}

fn sandbox_with(case: &Value) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", case.to_string());
    sandbox
}

#[track_caller]
fn assert_same_bits(a: &Results, b: &Results) {
    assert_eq!(a.files(), b.files());
    let bits = |results: &Results| {
        results.last_frame().0.into_values().flatten().map(f64::to_bits).collect::<Vec<_>>()
    };
    assert!(bits(a) == bits(b), "the last frames differ");
    for table in a.files().iter().filter(|name| name.ends_with(".csv")) {
        assert_eq!(a.text(table), b.text(table), "{table}");
    }
}

#[test]
fn any_count_of_ranks_gives_the_same_bits_on_cpu() {
    let (sandbox, cpu) = (sandbox_with(&crossing()), ["--backend", "cpu", "--precision", "f32"]);
    let alone = sandbox.run("case.json", "alone", &cpu);
    for ranks in [1, 2, 3, 5] {
        assert_same_bits(&alone, &run(&sandbox, ranks, &format!("on{ranks}"), &cpu));
    }
}

#[test]
fn ranks_agree_to_round_off_on_gpu() {
    let (sandbox, gpu) = (sandbox_with(&crossing()), ["--backend", "gpu", "--precision", "f64"]);
    let alone = sandbox.run("case.json", "alone", &gpu).last_frame();
    for ranks in [2, 3, 5] {
        let shared = run(&sandbox, ranks, &format!("on{ranks}"), &gpu).last_frame();
        let same = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-11 || a.is_nan() && b.is_nan();
        assert!(alone["rho"].iter().zip(&shared["rho"]).all(same), "{ranks} ranks");
    }
}

/// The ram crushes all the gas ahead of it, in one pocket that spans every rank's rows.
#[test]
fn a_pocket_across_ranks_is_weighed_once() {
    let sandbox = sandbox_with(&json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [20, 24] },
        "initial": [{ "rho": 1, "p": 1 }],
        "boundaries": { "left": "wall", "right": "wall", "bottom": "wall", "top": "wall" },
        "bodies": [{
            "shape": { "type": "rectangle", "min": [0.5, 0], "max": [0.8, 1] },
            "motion": { "type": "prescribed", "velocity": [0.5, 0] }
        }],
        "time": { "end": 0.5 },
        "output": { "frames": 1, "formats": [] }
    }));
    for backend in ["cpu", "gpu"] {
        let results = run(&sandbox, 3, backend, &["--backend", backend, "--precision", "f64"]);
        let added = results.summary()["repairs"]["mass"].as_f64().unwrap();
        assert!((added + 0.2).abs() < 1e-12, "{added} on {backend}");
    }
}

#[test]
fn other_models_and_fixed_bodies_share_their_rows() {
    for name in ["guckenheimer", "forward-step", "sedov-axial"] {
        let sandbox = Sandbox::new();
        sandbox.write("case.json", sandbox.succeeds(&["cases", name]));
        let flags = "--backend cpu --set grid.cells=[45,35] --set time.max_steps=20 --set output.formats=[\"npz\"]";
        let flags: Vec<_> = flags.split(' ').collect();
        assert_same_bits(
            &sandbox.run("case.json", "alone", &flags),
            &run(&sandbox, 3, "shared", &flags),
        );
    }
}

#[test]
fn a_checkpoint_resumes_on_another_count_of_ranks() {
    let mut case = crossing();
    case["output"] = json!({ "times": [0.06], "formats": ["npz"] });
    let (sandbox, cpu) = (sandbox_with(&case), ["--backend", "cpu"]);
    let unbroken = sandbox.run("case.json", "unbroken", &cpu);
    run(&sandbox, 3, "resumed", &[&cpu[..], &["--set", "time.end=0.06"]].concat());
    let resumed = run(&sandbox, 2, "resumed", &[&cpu[..], &["--resume"]].concat());
    let bits = |results: &Results| {
        results.last_frame()["p"].iter().map(|p| p.to_bits()).collect::<Vec<_>>()
    };
    assert!(bits(&unbroken) == bits(&resumed));
}

#[test]
fn a_fault_on_one_rank_ends_all_with_one_message() {
    // Only the top rank's gas overflows f32.
    let mut case = crossing();
    (case["bodies"], case["boundaries"]) = (json!([]), json!({}));
    case["initial"] =
        json!([{ "rho": 1e-10, "p": 1e20 }, { "where": "y > 0.8 and y < 0.9", "p": 1e30 }]);
    case["time"] = json!({ "end": 1e-20 });
    let sandbox = sandbox_with(&case);
    let output = launch(&sandbox, 3, &["--backend", "cpu", "--precision", "f32"]).output();
    let (status, said) =
        output.map(|done| (done.status, String::from_utf8(done.stderr).unwrap())).unwrap();
    assert_eq!(
        (status.code(), said.matches("not a finite number").count()),
        (Some(1), 1),
        "{said}"
    );
}
