//! Second-order walls: their order, what they cure, and that they are stable.

use std::f64::consts::TAU;

use machstem::{BackendChoice, Precision, Simulation};
use serde_json::{Value, json};

use crate::support::{BACKENDS, Engine, Results, Sandbox, finish, initial_total, total};

const CPU: Engine = (BackendChoice::Cpu, Precision::F64);

fn air() -> Value {
    json!({ "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } })
}

fn sides(kind: &str) -> Value {
    json!({ "left": kind, "right": kind, "bottom": kind, "top": kind })
}

fn ring(radius: f64, count: usize) -> Vec<[f64; 2]> {
    let angles = (0..count).map(|k| TAU * k as f64 / count as f64);
    angles.map(|angle| [radius * angle.cos(), radius * angle.sin()]).collect()
}

/// A closed unit box with a tilted, blunt triangle in it.
fn box_with_triangle(cells: usize, initial: Value, end: f64) -> Value {
    let points = [[0.23, 0.31], [0.78, 0.42], [0.41, 0.77]];
    json!({
        "model": air(),
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [cells, cells] },
        "initial": initial,
        "boundaries": sides("wall"),
        "bodies": [{ "shape": { "type": "polygon", "points": points } }],
        "time": { "end": end },
    })
}

/// The largest value of a function of some fields, over the wet cells.
fn largest<const N: usize>(
    run: &mut Simulation,
    names: [&str; N],
    of: impl Fn([f64; N]) -> f64,
) -> f64 {
    let (wet, fields) = (run.field("wet").unwrap(), names.map(|name| run.field(name).unwrap()));
    let cells = (0..wet.len()).filter(|&k| wet[k] > 0.0);
    cells.map(|k| of(fields.each_ref().map(|field| field[k]))).max_by(f64::total_cmp).unwrap()
}

/// The relative L1 error of the density in the whole cells of a steady supersonic vortex between
/// two circles, which drift with it at (6, 3) times `drift`.
fn vortex_error(cells: usize, drift: f64, engine: Engine) -> f64 {
    let (square, velocity) = ("max(x^2 + y^2, 0.7)", [6.0 * drift, 3.0 * drift]);
    let heat = format!("(1 + 1.0125 * (1 - 1 / {square}))");
    let motion = match drift {
        0.0 => json!({ "type": "fixed" }),
        _ => json!({ "type": "prescribed", "velocity": velocity }),
    };
    let counts = velocity.map(|speed| (cells as f64 * (1.0 + speed / 6.0)) as usize);
    let casing =
        json!({ "type": "polygon", "points": ring(5.0, 4), "holes": [ring(1.384, 12 * cells)] });
    let case = json!({
        "model": air(),
        "grid": { "x": [-1.5, 1.5 + 3.0 * drift], "y": [-1.5, 1.5 + 1.5 * drift], "cells": counts },
        "initial": {
            "rho": format!("{heat}^2.5"),
            "p": format!("{heat}^3.5 / 1.4"),
            "u": format!("{} - 2.25 * y / {square}", velocity[0]),
            "v": format!("{} + 2.25 * x / {square}", velocity[1]),
        },
        "boundaries": sides("wall"),
        "bodies": [
            { "shape": { "type": "polygon", "points": ring(1.0, 12 * cells) }, "motion": motion },
            { "shape": casing, "motion": motion },
        ],
        "time": { "end": 0.5 },
    });
    let mut run = finish(&case, engine);
    let [rho, wet] = ["rho", "wet"].map(|name| run.field(name).unwrap());
    let (mut error, mut sum) = (0.0, 0.0);
    for k in (0..wet.len()).filter(|&k| wet[k] == 1.0) {
        let at = |index: usize, axis: usize| {
            3.0 * (index as f64 + 0.5) / cells as f64 - 1.5 - 0.5 * velocity[axis]
        };
        let square = at(k % counts[0], 0).powi(2) + at(k / counts[0], 1).powi(2);
        let exact = (1.0 + 1.0125 * (1.0 - 1.0 / square)).powf(2.5);
        (error, sum) = (error + (rho[k] - exact).abs(), sum + exact);
    }
    error / sum
}

/// The limit is that of the validation for 192 cells, scaled to 128.
#[test]
fn a_vortex_between_fixed_or_moving_walls_converges_at_second_order() {
    for (drift, engines) in [(0.0, &BACKENDS[1..2]), (0.125, &BACKENDS[..])] {
        for &engine in engines {
            let [coarse, fine] = [64, 128].map(|cells| vortex_error(cells, drift, engine));
            assert!(fine < 9e-4 && (coarse / fine).log2() > 1.8, "{engine:?}: {coarse}, {fine}");
        }
    }
}

/// First-order walls give a drag coefficient of 0.55 and 3.9 % of entropy.
#[test]
fn a_subsonic_cylinder_has_next_to_no_drag() {
    let square = "max(x^2 + y^2, 0.16)";
    let u = format!("(0.3 - 0.075 * (x^2 - y^2) / {square}^2)");
    let v = format!("(-0.15 * x * y / {square}^2)");
    let heat = format!("(1.018 - 0.2 * ({u}^2 + {v}^2))");
    let case = json!({
        "model": air(),
        "grid": { "x": [-3, 3], "y": [0, 3], "cells": [96, 48] },
        "initial": { "rho": format!("1.4 * {heat}^2.5"), "p": format!("{heat}^3.5"), "u": u, "v": v },
        "boundaries": { "left": "inflow", "right": "inflow", "bottom": "wall", "top": "inflow" },
        "bodies": [{ "shape": { "type": "polygon", "points": ring(0.5, 512) } }],
        "time": { "end": 10 },
        "output": { "frames": 1, "formats": ["npz"] },
    });
    let sandbox = Sandbox::new();
    for backend in ["cpu", "gpu"] {
        let results = sandbox.run_json(backend, &case, &["--backend", backend, "--threads", "1"]);
        let force = results.column("bodies.csv", "fx");
        let late = &force[force.len() / 2..];
        let drag = late.iter().sum::<f64>() / late.len() as f64 / (0.25 * 1.4 * 0.09);
        let frame = results.last_frame();
        let entropy =
            frame["p"].iter().zip(&frame["rho"]).map(|(p, rho)| p / (rho / 1.4).powf(1.4));
        let entropy = entropy.fold(0.0, |most, s| (s - 1.0).abs().max(most));
        assert!(drag.abs() < 0.12 && entropy < 0.013, "{backend}: {drag}, {entropy}");
    }
}

#[test]
fn noise_in_still_gas_dies_down_with_long_steps() {
    let noise = "1 + 1e-6 * sin(1e4 * sin(91 * floor(24 * x) + 7 * floor(24 * y)))";
    let mut case = box_with_triangle(24, json!({ "rho": 1.4, "p": noise }), 12.0);
    for walls in ["first-order", "second-order"] {
        case["scheme"] = json!({ "cfl": 0.8, "walls": walls });
        for turn in 0..6 {
            case["bodies"][0]["shape"]["rotate"] = json!(0.05 * f64::from(turn));
            let engine = if turn == 0 { (BackendChoice::Gpu, Precision::F64) } else { CPU };
            let size = |[p, u, v]: [f64; 3]| (p - 1.0).abs() + 1.4 * u.hypot(v);
            let left = largest(&mut finish(&case, engine), ["p", "u", "v"], size);
            assert!(left < 3e-6, "{walls}, turn {turn}: {left}");
        }
    }
}

#[test]
fn a_run_of_many_long_steps_warns_of_false_jets() {
    let (sandbox, mut case) =
        (Sandbox::new(), box_with_triangle(12, json!({ "rho": 1.4, "p": 1 }), 300.0));
    case["output"] = json!({ "frames": 1, "formats": [] });
    for (cfl, end, warns) in [(0.8, 300, true), (0.8, 30, false), (0.5, 200, false)] {
        (case["scheme"], case["time"]["end"]) = (json!({ "cfl": cfl }), json!(end));
        let summary = sandbox.run_json("box", &case, &["--backend", "cpu", "--force"]).summary();
        assert_eq!(summary["warnings"].to_string().contains("a false jet"), warns, "{summary}");
    }
}

/// The wall pressure behind the reflected shock is from the jump conditions.
#[test]
fn the_pressure_on_a_wall_hardly_rings_as_a_shock_arrives() {
    for mach in [1.1_f64, 3.0] {
        let case = json!({
            "model": air(),
            "grid": { "x": [0, 1], "cells": [100] },
            "initial": [{ "rho": 1.4, "p": 1 }, { "shock": { "mach": mach, "x": 0.5 } }],
            "boundaries": { "left": "inflow" },
            "bodies": [{ "shape": { "type": "interval", "min": 0.904, "max": 2 } }],
            "time": { "end": 0.9 / mach },
            "output": { "frames": 1, "formats": [] },
        });
        let incident = 1.0 + 7.0 / 6.0 * (mach * mach - 1.0);
        let jump = incident * (8.0 * incident - 1.0) / (incident + 6.0) - 1.0;
        let sandbox = Sandbox::new();
        let force =
            sandbox.run_json("wall", &case, &["--backend", "cpu"]).column("bodies.csv", "fx");
        let shares = Vec::from_iter(force[1..].iter().map(|p| (p - 1.0) / jump));
        assert!(shares.iter().all(|share| (-0.09..1.04).contains(share)), "{shares:?}");
        assert!((shares.last().unwrap() - 1.0).abs() < 0.005, "{shares:?}");
    }
}

/// A piston that recedes as x = −t²/2 has the sound speed 1 − t/5 at its face.
#[test]
fn the_pressure_on_an_accelerating_piston_converges_at_second_order() {
    let sandbox = Sandbox::new();
    for backend in ["reference", "cpu", "gpu"] {
        let [coarse, fine] = [50, 200].map(|cells| {
            let case = json!({
                "model": air(),
                "grid": { "x": [-0.6, 1.4], "cells": [cells] },
                "initial": { "rho": 1.4, "p": 1 },
                "bodies": [{
                    "shape": { "type": "interval", "min": -1, "max": 0 },
                    "motion": { "type": "prescribed", "velocity": ["-t"] },
                }],
                "time": { "end": 1 },
                "output": { "frames": 1, "formats": [] },
            });
            let arguments = ["--backend", backend, "--precision", "f64", "--force"];
            let work =
                sandbox.run_json("piston", &case, &arguments).summary()["work_on_bodies"].clone();
            // ∫ t (1 − t/5)⁷ dt
            let exact = 25.0 * ((1.0 - 0.8_f64.powi(8)) / 8.0 - (1.0 - 0.8_f64.powi(9)) / 9.0);
            (work.as_f64().unwrap() / exact - 1.0).abs()
        });
        assert!(coarse / fine > 4.0_f64.powf(1.7), "{backend}: {coarse}, {fine}");
    }
}

/// First-order walls do not hold the gas up, and its mean speed is in proportion to the cells.
#[test]
fn an_atmosphere_round_a_body_stays_at_rest_to_second_order() {
    let initial = json!({ "rho": "1.4 * exp(-0.7 * y)", "p": "exp(-0.7 * y)" });
    for engine in BACKENDS {
        let [coarse, fine] = [20, 80].map(|cells| {
            let mut case = box_with_triangle(cells, initial.clone(), 0.3);
            case["model"]["gravity"] = json!([0, -0.5]);
            let mut run = finish(&case, engine);
            let [u, v] = ["u", "v"].map(|name| run.field(name).unwrap());
            let speeds = u.iter().zip(&v).map(|(u, v)| u.hypot(*v));
            speeds.filter(|speed| !speed.is_nan()).sum::<f64>() / u.len() as f64
        });
        assert!(coarse / fine > 4.0_f64.powf(1.7), "{engine:?}: {coarse}, {fine}");
    }
}

/// Water and air at one pressure slide along an oblique wall, with a tracer in the air.
#[test]
fn an_interface_slides_along_a_wall_without_a_wave() {
    let water = json!({ "type": "stiffened", "gamma": 4.4, "p_inf": 6000 });
    let case = json!({
        "model": { "type": "euler", "eos": { "type": "mixture", "gases": [air()["eos"], water] } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [24, 24] },
        "initial": [
            { "rho": 1, "u": 4, "v": 2, "p": 1, "fraction": 0, "tracer": 1 },
            { "where": "abs(x - 0.35) < 0.15 && y < 0.6", "rho": 1000, "fraction": 1, "tracer": 0 },
        ],
        "boundaries": sides("inflow"),
        "bodies": [{ "shape": { "type": "polygon", "points": [[-1, -0.4], [2, -0.4], [2, 1.1]] } }],
        "time": { "end": 0.05 },
    });
    for backend in [BackendChoice::Reference, BackendChoice::Cpu, BackendChoice::Gpu] {
        let mut run = finish(&case, (backend, Precision::F64));
        let wave = largest(&mut run, ["p", "v"], |[p, v]| (p - 1.0).abs() + (v - 2.0).abs());
        let excess = largest(&mut run, ["tracer"], |[tracer]| (tracer - 0.5).abs() - 0.5);
        assert!(wave < 1e-8 && excess < 1e-12, "{backend:?}: {wave}, {excess}");
    }
}

#[test]
fn a_stream_over_a_wavy_floor_between_periodic_sides_keeps_its_totals() {
    let floor =
        (-20..=60).map(|k| [f64::from(k) / 40.0, 0.2 + 0.08 * (TAU * f64::from(k) / 40.0).sin()]);
    let points = Vec::from_iter(floor.chain([[1.5, -1.0], [-0.5, -1.0]]));
    let case = json!({
        "model": { "type": "euler", "eos": { "type": "covolume", "gamma": 1.4, "b": 0.1 } },
        "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [30, 19] },
        "initial": { "rho": 1.4, "u": 0.5, "p": 1, "tracer": "sin(2 * pi * x)^2" },
        "boundaries": { "left": "periodic", "right": "periodic", "bottom": "wall", "top": "wall" },
        "bodies": [{ "shape": { "type": "polygon", "points": points } }],
        "scheme": { "cfl": 0.8 },
        "time": { "end": 1 },
    });
    for engine in BACKENDS {
        let (mut run, limit) =
            (finish(&case, engine), if engine.1 == Precision::F64 { 1e-13 } else { 1e-6 });
        for name in ["mass", "energy", "tracer"] {
            let gain = total(&mut run, name) / initial_total(&case, engine, name) - 1.0;
            assert!(gain.abs() < limit, "{engine:?}: {name} changes by {gain}");
        }
    }
}

/// The first release had first-order walls, and ran `ramp` at a Courant number of 0.5.
#[test]
fn a_resumed_run_keeps_the_walls_and_the_steps_that_it_began_with() {
    let sandbox = Sandbox::new();
    let arguments = |out: &'static str, end: &'static str, more: &[&'static str]| {
        let sets = ["grid.cells=[30,20]", "output={\"times\":[0.1],\"formats\":[\"npz\"]}", end];
        let sets = sets.iter().chain(more).flat_map(|&set| ["--set", set]);
        Vec::from_iter(
            ["run", "ramp", "--backend", "cpu", "--resume", "--out", out].into_iter().chain(sets),
        )
    };
    let earlier = ["scheme.cfl=0.5", "scheme.walls=first-order"];
    sandbox.succeeds(&arguments("old", "time.end=0.1", &earlier));
    let refusal =
        sandbox.fails(2, &arguments("old", "time.end=0.2", &["scheme.walls=second-order"]));
    assert!(refusal.contains("`scheme.walls` was \"first-order\""), "{refusal}");
    let (_, notices) = sandbox.exits(0, &arguments("old", "time.end=0.2", &[]));
    for key in ["scheme.cfl", "scheme.walls"] {
        assert!(notices.contains(&format!("keeps the `{key}` that it began with")), "{notices}");
    }
    sandbox.succeeds(&arguments("unbroken", "time.end=0.2", &earlier));
    let [old, unbroken] = ["old", "unbroken"].map(|out| Results(sandbox.path(out)));
    let bits =
        |results: &Results| Vec::from_iter(results.last_frame()["p"].iter().map(|p| p.to_bits()));
    assert_eq!(bits(&old), bits(&unbroken));
}
