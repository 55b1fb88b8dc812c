//! What a device does to keep busy changes no result, and what it misses the host catches.

use serde_json::{Value, json};

use super::{BackendChoice, Options, Precision, Simulation};
use crate::backend::gpu::{Overrides, Tiling};
use crate::case::Case;

/// A small blast in a corner of still gas, with the sections of `changes` in place of its own.
fn corner_blast(changes: Value) -> Case {
    let mut case = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1.5], "y": [0, 1.1], "cells": [150, 110] },
        "initial": [{ "rho": 1.3, "p": 0.7 }, { "where": "(x - 0.3)^2 + y^2 < 0.01", "p": 30 }],
        "boundaries": { "left": "wall", "bottom": "wall" },
        "time": { "end": 1 }
    });
    changes.as_object().unwrap().iter().for_each(|(key, value)| case[key] = value.clone());
    Case::parse(&case.to_string()).unwrap()
}

fn on_gpu(overrides: Overrides) -> Options {
    Options { overrides, ..Options::on(BackendChoice::Gpu, Precision::F32) }
}

/// The bits of the cells and of the time.
fn bits_after(case: &Case, options: &Options, batches: &[u64]) -> Vec<u64> {
    let mut simulation = Simulation::new(case, options).unwrap();
    batches.iter().for_each(|&steps| simulation.advance_by(steps).unwrap());
    let stored = simulation.read_stored(0..case.grid.cells[1]).unwrap();
    stored.into_iter().chain([simulation.time()]).map(f64::to_bits).collect()
}

#[test]
fn passing_over_uniform_gas_changes_no_bit() {
    let disc = json!({ "type": "circle", "center": [1.1, 0.75], "radius": 0.06 });
    let driven = json!({ "type": "prescribed", "velocity": ["if(t > 0.02, -4, 0)", 0] });
    let cases = [
        // The fastest signals are those of a stream that nothing disturbs.
        json!({
            "initial": [{ "rho": 1, "u": 3, "p": 1 }, { "where": "x < 0.2 and y < 0.2", "rho": 2 }],
            "boundaries": { "left": "periodic", "right": "periodic" },
            "scheme": { "splitting": "strang" }
        }),
        json!({
            "grid": { "x": [0, 1.5], "y": [0, 1.1], "cells": [150, 110], "symmetry": "axial" },
            "boundaries": {
                "left": "ambient",
                "top": "ambient",
                "right": { "type": "inflow", "rho": 1.3, "p": "0.7 + 99 * max(t - 0.02, 0)" }
            },
            "output": { "images": [{ "field": "impulse" }] }
        }),
        json!({ "bodies": [{ "shape": disc, "motion": driven }] }),
    ];
    for (number, case) in cases.map(corner_blast).iter().enumerate() {
        let staged = Tiling::for_hardware(&case.problem(Precision::F32));
        let on_slabs =
            Overrides { tiling: Some(staged), slab_bytes: Some(1 << 17), ..Default::default() };
        let skipping = if number == 1 { on_slabs } else { Overrides::default() };
        let whole = bits_after(case, &on_gpu(Overrides { skips_nothing: true, ..skipping }), &[70]);
        assert!(whole == bits_after(case, &on_gpu(skipping), &[1, 30, 39]), "case {number}");
    }
}

#[test]
fn the_length_of_the_runs_in_y_changes_no_bit() {
    let case = corner_blast(json!({}));
    let usual = Tiling::for_hardware(&case.problem(Precision::F32));
    let [short, long] = [8, 64].map(|along_y| {
        let tiling = Some(Tiling { run: [usual.run[0], along_y], ..usual });
        bits_after(&case, &on_gpu(Overrides { tiling, ..Overrides::default() }), &[40])
    });
    assert!(short == long);
}

#[test]
fn steps_that_are_planned_ahead_are_those_taken_one_by_one() {
    let disc = json!({ "type": "circle", "center": [0.45, 0.2], "radius": 0.1 });
    let driven = json!({ "type": "prescribed", "velocity": ["-sin(40 * t)", 0.5], "omega": 3 });
    let case = corner_blast(json!({
        "grid": { "x": [0, 0.8], "y": [0, 0.5], "cells": [40, 25] },
        "bodies": [{ "shape": disc, "motion": driven }]
    }));
    let options = on_gpu(Overrides::default());
    assert!(bits_after(&case, &options, &[60]) == bits_after(&case, &options, &[1; 60]));
}

#[test]
fn the_device_sums_what_the_host_would() {
    let case = |symmetry: &str| {
        corner_blast(json!({
            "grid": { "x": [0, 1.5], "y": [0, 1.1], "cells": [70, 600], "symmetry": symmetry },
            "initial": [{ "rho": "exp(9 * y) + x", "u": "sin(7 * y)", "p": 1, "tracer": "x" }],
            "bodies": [{ "shape": { "type": "circle", "center": [0.8, 0.6], "radius": 0.3 } }]
        }))
    };
    // In axial symmetry each term is rounded once more, when it is weighted by its radius.
    for (symmetry, tolerance) in [("planar", 1e-10), ("axial", 1e-8)] {
        let totals = |backend| {
            let options = Options::on(backend, Precision::F32);
            Simulation::new(&case(symmetry), &options).unwrap().totals().unwrap()
        };
        for (found, expected) in
            totals(BackendChoice::Gpu).into_iter().zip(totals(BackendChoice::Cpu))
        {
            assert!(
                (found.1 - expected.1).abs() <= tolerance * expected.1.abs(),
                "{found:?} {expected:?}"
            );
        }
    }
}

#[test]
fn a_nan_that_the_device_did_not_report_fails_the_run() {
    let mut simulation =
        Simulation::new(&corner_blast(json!({})), &on_gpu(Overrides::default())).unwrap();
    let mut row = simulation.backend.read(7..8).unwrap();
    row[4 * 11 + 3] = f64::NAN;
    simulation.backend.write(7..8, &row).unwrap();
    let error = simulation.field("rho").unwrap_err().to_string();
    assert!(error.contains("not a finite number") && error.contains("cell (11, 7)"), "{error}");
    assert!(simulation.advance_by(1).is_err() && !simulation.is_intact());
}
