//! A quick slice of the hard flows of a perfect gas, through the library.
//! `tools/validation/euler*.py` and `tools/stress` hold the full runs.

use std::f64::consts::TAU;

use machstem::{BackendChoice, Case, Precision};
use serde_json::{Value, json};

use crate::support::{REFERENCE, load, start};

const PRECISIONS: [Precision; 2] = [Precision::F64, Precision::F32];

fn built_in(name: &str, changes: &[&str]) -> Case {
    load(name, changes).unwrap()
}

fn field_at(case: &Case, precision: Precision, time: f64, name: &str) -> Vec<f64> {
    let mut simulation = start(case, (BackendChoice::Cpu, precision));
    simulation.advance_to(time).unwrap();
    simulation.field(name).unwrap()
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

/// Where a profile last falls through `level`, in cell widths from its start.
fn front(values: &[f64], level: f64) -> f64 {
    let k = values.iter().rposition(|&value| value > level).unwrap();
    k as f64 + 0.5 + (values[k] - level) / (values[k] - values[k + 1])
}

#[test]
fn a_weak_pulse_leaves_the_centre_of_a_sphere_at_rest() {
    for symmetry in ["spherical", "cylindrical"] {
        let case = json!({
            "model": { "type": "euler", "eos": "air" },
            "grid": { "x": [0, 1], "cells": [100], "symmetry": symmetry },
            "initial": [{ "rho": 1.4, "p": 1 }, { "where": "x < 0.2", "p": 1.001 }],
            "time": { "end": 3 }
        });
        let speeds = field_at(&Case::parse(&case.to_string()).unwrap(), Precision::F64, 3.0, "u");
        assert!(largest(speeds.iter().map(|u| u.abs())) < 1e-5, "{symmetry}");
    }
}

#[test]
fn extreme_tubes_stay_positive_and_put_their_shocks_in_place() {
    for precision in PRECISIONS {
        for (name, end) in [("vacuum", 0.1), ("wide-vacuum", 0.035), ("large-ratio", 0.12)] {
            let density = field_at(&built_in(name, &[]), precision, end, "rho");
            assert!(density.iter().all(|&rho| rho > 0.0), "{name}");
        }
        let leblanc = field_at(&built_in("leblanc", &[]), precision, 2.0 / 3.0, "rho");
        assert!((front(&leblanc, 2.5e-3) / 900.0 - 0.8861).abs() < 0.01);
        let noh = field_at(&built_in("noh", &[]), precision, 0.6, "rho");
        assert!(noh[108..134].iter().all(|rho| (rho - 4.0).abs() < 0.04));
        let blasts = field_at(&built_in("blast-waves", &[]), precision, 0.038, "rho");
        assert!((5.3..5.9).contains(&largest(blasts)));
    }
}

#[test]
fn a_sound_wave_converges_at_second_order() {
    let sound = 1.4f64.sqrt();
    let exact =
        |x: f64| (0..60).fold(0.0, |u, _| 0.2 * (TAU * (x - 0.3 * (sound + 1.2 * u))).sin());
    for slopes in ["scheme.slopes=fresh", "scheme.slopes=evolved"] {
        let [coarse, fine] = [100, 200].map(|cells| {
            let case = built_in("simple-wave", &[&format!("grid.cells={cells}"), slopes]);
            let velocity = field_at(&case, Precision::F64, 0.3, "u").into_iter().enumerate();
            let width = 1.0 / f64::from(cells);
            velocity.map(|(k, u)| (u - exact((k as f64 + 0.5) * width)).abs() * width).sum::<f64>()
        });
        assert!((coarse / fine).log2() > 1.9, "{slopes}: {coarse} and {fine}");
    }
}

#[test]
fn a_blast_reaches_the_radius_of_sedov() {
    const CELLS: usize = 32;
    for name in ["sedov", "sedov-axial"] {
        let case = built_in(name, &["grid.cells=[32,32]", "constants.charge=1.1/32"]);
        let density = field_at(&case, Precision::F32, 1.0, "rho");
        for (stride, stretch) in [(1, 1.0), (CELLS, 1.0), (CELLS + 1, 2f64.sqrt())] {
            let ray: Vec<_> = (0..CELLS).map(|k| density[k * stride]).collect();
            let miss = stretch * front(&ray, 2.0) - CELLS as f64 / 1.1;
            assert!(miss.abs() < 2.0, "{name} is off by {miss} cells");
        }
    }
}

#[test]
fn a_standing_shock_grows_no_carbuncle() {
    for precision in PRECISIONS {
        let density = field_at(&built_in("standing-shock", &[]), precision, 40.0, "rho");
        let range = |column: usize| {
            let cells = || density[column..].iter().step_by(60);
            largest(cells().copied()) + largest(cells().map(|rho| -rho))
        };
        assert!(largest((0..60).map(range)) < 3e-3 * largest(density.clone()));
    }
}

#[test]
fn a_mirror_symmetric_flow_stays_so_to_the_bit() {
    let case = json!({
        "model": { "type": "euler", "eos": "argon" },
        "grid": { "x": [0, 1], "y": [-0.7, 0.7], "cells": [22, 30] },
        "initial": [
            { "rho": "1 + y^2", "p": 0.01, "u": "0.5 - x" },
            { "where": "hypot(x - 0.5, abs(y) - 0.3) < 0.17", "rho": 0.1, "p": 100 },
        ],
        "boundaries": { "left": "wall", "right": "wall" },
        "time": { "end": 1 },
    });
    let case = Case::parse(&case.to_string()).unwrap();
    let mut simulation = start(&case, REFERENCE);
    simulation.advance_by(60).unwrap();
    let density = simulation.field("rho").unwrap();
    let rows: Vec<_> = density.chunks(22).collect();
    assert!(rows.iter().eq(rows.iter().rev()));
    assert!(rows.iter().all(|row| row.iter().eq(row.iter().rev())));
}

#[test]
fn units_do_not_change_the_answer_in_f32() {
    // A centimetre-scale burst in air: scaled to 1, in SI, in cgs, and in a thin astral gas.
    let systems = [[1.0; 3], [0.01, 1.2, 1e5], [1.0, 1.2e-3, 1e6], [3e16, 1.7e-21, 1.4e-13]];
    let answers = systems.map(|[length, rho, p]: [f64; 3]| {
        let end = 0.05 * length * (rho / p).sqrt();
        let case = json!({
            "constants": { "L": length },
            "model": { "type": "euler", "eos": "air" },
            "grid": { "x": [0, "L"], "y": [0, "L"], "cells": [24, 24] },
            "initial": [
                { "rho": rho, "p": p },
                { "where": "hypot(x / L - 0.3, y / L) < 0.27", "rho": 8.0 * rho, "p": 1e3 * p },
            ],
            "boundaries": { "left": "wall", "bottom": "wall" },
            "time": { "end": end },
        });
        let density =
            field_at(&Case::parse(&case.to_string()).unwrap(), Precision::F32, end, "rho");
        density.into_iter().map(|value| value / rho).collect::<Vec<_>>()
    });
    for answer in &answers[1..] {
        let difference = largest(answer.iter().zip(&answers[0]).map(|(a, b)| (a - b).abs()));
        assert!(difference < 1e-4 * largest(answers[0].clone()), "{difference}");
    }
}

/// The fixture holds random cases of the `euler` model, one a line, as `tools/stress` prints them.
#[test]
fn random_cases_finish_and_closed_boxes_keep_their_mass() {
    for line in include_str!("../fixtures/stress.jsonl").lines() {
        let (case, written) =
            (Case::parse(line).unwrap(), serde_json::from_str::<Value>(line).unwrap());
        let mut sides = written["boundaries"].as_object().unwrap().values();
        let closed = sides.all(|side| side == "wall" || side == "periodic");
        for (precision, round_off) in PRECISIONS.into_iter().zip([1e-12, 1e-5]) {
            let mut simulation = start(&case, (BackendChoice::Cpu, precision));
            let first = simulation.totals().unwrap()[0].1;
            let steps = written["time"]["max_steps"].as_u64().unwrap();
            simulation
                .advance_by(steps)
                .unwrap_or_else(|error| panic!("{}: {error}", case.title()));
            let (last, repairs) = (simulation.totals().unwrap()[0].1, simulation.repairs());
            if closed && repairs.floors + repairs.pockets == 0 {
                assert!(
                    (last / first - 1.0).abs() < round_off,
                    "{}: {first} to {last}",
                    case.title()
                );
            }
        }
    }
}
