//! The sides `pressure`, `reservoir`, `ambient` and `symmetry`, against exact gas dynamics.

use machstem::{BackendChoice, Precision};
use serde_json::{Value, json};

use crate::support::{BACKENDS, REFERENCE, Sandbox, finish};

fn duct(initial: Value, left: Value, right: Value, end: f64) -> Value {
    json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": { "x": [0, 1], "cells": [100] },
        "initial": [initial],
        "boundaries": { "left": left, "right": right },
        "time": { "end": end }
    })
}

fn outlet(p: f64) -> Value {
    json!({ "type": "pressure", "p": p })
}

#[test]
fn a_back_pressure_above_that_of_a_normal_shock_sends_the_shock_in() {
    // Mach 2, behind whose normal shock the pressure is 4.5.
    for (back, engine) in [4.3, 5.0, 6.0, 8.0].into_iter().flat_map(|p| BACKENDS.map(|e| (p, e))) {
        let case = duct(json!({ "rho": 1.4, "p": 1, "u": 2 }), json!("inflow"), outlet(back), 1.2);
        let p = finish(&case, engine).field("p").unwrap();
        let speed = (1.0 + (back - 1.0) * 6.0 / 7.0f64).sqrt() - 2.0;
        let covered: f64 = p.iter().map(|p| (p - 1.0) / (back - 1.0) / 100.0).sum();
        assert!((covered - 1.2 * speed.max(0.0)).abs() < 0.02, "{back} on {engine:?}: {covered}");
    }
}

#[test]
fn gas_enters_a_duct_at_its_isentropic_speed_from_either_kind_of_side() {
    let exact = (7.0 * 287.05 * 300.0 * (1.0 - 1.2f64.powf(-2.0 / 7.0))).sqrt();
    let (still, reservoir) =
        (json!({ "p": 1e5, "T": 300 }), json!({ "type": "reservoir", "p": 1.2e5, "T": 300 }));
    let forward = duct(still.clone(), reservoir, outlet(1e5), 0.1);
    let backward = duct(still, outlet(1e5), outlet(1.2e5), 0.1);
    for engine in BACKENDS {
        for (case, sign) in [(&forward, 1.0), (&backward, -1.0)] {
            let u = finish(case, engine).field("u").unwrap()[50];
            assert!((sign * u / exact - 1.0).abs() < 1e-3, "{engine:?}: {u} for {exact}");
        }
    }
}

#[test]
fn a_choked_nozzle_passes_its_exact_mass_flow() {
    let helium = json!({ "type": "mixture", "gases": ["air", "helium"] });
    for (eos, fraction, gamma, gas_constant) in
        [(json!("air"), 0, 1.4f64, 287.05), (helium, 1, 5.0 / 3.0, 2077.3)]
    {
        let reservoir = json!({ "type": "reservoir", "p": 5e5, "T": 300, "fraction": fraction });
        let mut case = duct(json!({ "p": 1e5, "T": 300 }), reservoir, outlet(3e5), 0.04);
        case["model"] = json!({ "type": "euler", "eos": eos, "area": "1 + cos(pi * x)^2" });
        let choking = (2.0 / (gamma + 1.0)).powf(0.5 * (gamma + 1.0) / (gamma - 1.0));
        let exact = 5e5 * (gamma / (gas_constant * 300.0)).sqrt() * choking;
        for engine in BACKENDS {
            let mut run = finish(&case, engine);
            let area = 1.0 + (0.305 * std::f64::consts::PI).cos().powi(2);
            let flow = run.field("rho").unwrap()[30] * run.field("u").unwrap()[30] * area;
            assert!((flow / exact - 1.0).abs() < 5e-3, "{engine:?}: {flow} for {exact}");
        }
    }
}

/// A weak spherical pulse has left the grid by t = 1.8, and by Huygens's principle leaves nothing behind.
fn pulse(grid: Value, radius: &str, boundaries: Value) -> Value {
    json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": grid,
        "initial": [{ "rho": 1.4, "p": format!("1 + 0.01 * exp(-({radius} / 0.15)^2)") }],
        "boundaries": boundaries,
        "time": { "end": 2.5 }
    })
}

fn echo(case: &Value, engine: crate::support::Engine) -> f64 {
    let p = finish(case, engine).field("p").unwrap();
    (p.iter().map(|p| (p - 1.0).powi(2)).sum::<f64>() / p.len() as f64).sqrt()
}

#[test]
fn a_spherical_wave_leaves_through_an_ambient_side() {
    let sphere = |side| {
        pulse(
            json!({ "x": [0, 1], "cells": [100], "symmetry": "spherical" }),
            "x",
            json!({ "right": side }),
        )
    };
    let rings = |side: Value| {
        let grid = json!({ "x": [0, 1], "y": [0, 1], "cells": [40, 40], "symmetry": "axial" });
        pulse(grid, "hypot(x, y)", json!({ "left": "symmetry", "right": side, "top": side }))
    };
    let pairs = [
        (sphere(json!("ambient")), sphere(json!("inflow"))),
        (rings(json!({ "type": "ambient", "center": [0, 0] })), rings(json!("ambient"))),
    ];
    for (with_centre, without) in pairs {
        let plain = echo(&without, REFERENCE);
        for engine in BACKENDS {
            assert!(
                echo(&with_centre, engine) < 0.5 * plain,
                "{engine:?}: {} of {plain}",
                echo(&with_centre, engine)
            );
        }
    }
}

fn burst() -> Value {
    json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [24, 24], "symmetry": "axial" },
        "initial": [{ "rho": 1.4, "p": 1 }, { "where": "hypot(x, y) < 0.1", "energy": 0.3 }],
        "boundaries": { "left": "symmetry", "right": "ambient", "top": "ambient" },
        "time": { "end": 2 },
        "output": { "times": [1], "formats": ["npz"], "images": [] }
    })
}

#[test]
fn the_centre_is_that_of_the_blast_and_symmetry_is_a_wall() {
    let (mut spelt, side) = (burst(), json!({ "type": "ambient", "center": [0, 0] }));
    spelt["boundaries"] = json!({ "left": "wall", "right": side, "top": side });
    let engine = (BackendChoice::Cpu, Precision::F64);
    assert_eq!(
        finish(&burst(), engine).field("p").unwrap(),
        finish(&spelt, engine).field("p").unwrap()
    );
}

#[test]
fn a_blast_that_touches_an_ambient_side_dies_away() {
    let mut case = burst();
    case["initial"][1] = json!({ "where": "hypot(x - 0.92, y) < 0.1", "energy": 3 });
    case["time"]["end"] = json!(30);
    let mut run = finish(&case, (BackendChoice::Cpu, Precision::F64));
    assert!(run.field("p").unwrap().iter().all(|p| (p - 1.0).abs() < 0.02));

    case["initial"][1] = json!({ "where": "hypot(x - 0.92, y) < 0.1", "p": 100 });
    let warnings = machstem::Case::parse(&case.to_string()).unwrap().warnings().concat();
    assert!(warnings.contains("will hold both for ever"), "{warnings}");
}

#[test]
fn a_checkpoint_keeps_what_ambient_sides_remember() {
    for backend in ["cpu", "gpu"] {
        let (sandbox, on) = (Sandbox::new(), ["--backend", backend]);
        let whole = sandbox.run_json("whole", &burst(), &on);
        sandbox.run("whole.json", "parts", &[&on[..], &["--set", "time.end=1"]].concat());
        let parts = sandbox.run("whole.json", "parts", &[&on[..], &["--resume"]].concat());
        assert_eq!(whole.last_frame()["p"], parts.last_frame()["p"], "{backend}");
    }
}

#[test]
fn a_built_in_case_resumes_with_the_sides_that_it_began_with() {
    let (sandbox, small) = (Sandbox::new(), ["--backend", "cpu", "--set", "grid.cells=[40]"]);
    let earlier = ["--set", "boundaries.right=outflow", "--set", "time.end=1e-4"];
    sandbox.run("tnt-charge", "out", &[&small[..], &earlier].concat());
    let resumed = sandbox.run("tnt-charge", "out", &[&small[..], &["--resume"]].concat());
    assert!(resumed.text("case.json").contains("outflow"));
    assert_eq!(resumed.summary()["status"], "finished");
}

#[test]
fn sides_that_make_no_sense_are_refused() {
    let still = json!({ "p": 1e5, "T": 300 });
    for (side, cause) in [
        (json!("reservoir"), "this reservoir has no state"),
        (json!({ "type": "reservoir", "p": 2e5 }), "this reservoir lacks two of"),
        (json!({ "type": "reservoir", "p": 2e5, "T": 300, "u": 10 }), "is at rest"),
        (json!({ "type": "ambient", "p": -1, "T": 300 }), "must be positive"),
    ] {
        let case = duct(still.clone(), side, json!("wall"), 1.0).to_string();
        let error = machstem::Case::parse(&case).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("boundaries.left"), "{error}");
    }
}
