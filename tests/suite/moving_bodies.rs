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

fn rectangle(min: [f64; 2], max: [f64; 2]) -> Value {
    json!({ "type": "rectangle", "min": min, "max": max })
}

fn disc(centre: [f64; 2]) -> Value {
    json!({ "type": "circle", "center": centre, "radius": 0.15, "sides": 32 })
}

fn free(shape: Value, density: f64, velocity: &[f64]) -> Value {
    json!({ "shape": shape, "motion": { "type": "free", "density": density, "velocity": velocity } })
}

fn axial(mut case: Value) -> Value {
    case["grid"]["symmetry"] = json!("axial");
    case["boundaries"]["bottom"] = json!("wall");
    case
}

/// Gas at rest with a sound speed of 1.
fn still_gas() -> Value {
    json!([{ "rho": 1.4, "p": 1 }])
}

/// A Mach 4 shock, in a channel of this length, about to strike a body.
fn shocked(cells: &[usize], length: usize, shape: Value, density: f64) -> Value {
    let initial = json!([{ "rho": 1.4, "p": 1 }, { "shock": { "mach": 4, "x": 0.1 } }]);
    let bodies = json!([{ "shape": shape, "motion": { "type": "free", "density": density } }]);
    let mut case = unit_box(cells, "wall", initial, bodies, 0.3);
    case["grid"]["x"] = json!([0, length]);
    case["grid"]["cells"][0] = json!(cells[0] * length);
    case["boundaries"]["left"] = json!("inflow");
    case["boundaries"]["right"] = json!("outflow");
    case
}

/// Behind the shock ρ = 6.4, u = 3.125 and p = 18.5, so the energy per volume is 77.5.
#[test]
fn a_light_piston_leaves_at_the_speed_of_the_gas() {
    let mut case = shocked(&[100], 1, interval(0.3, 0.4), 1.4e-4);
    case["time"]["end"] = json!(0.6);
    for engine in ENGINES {
        let sandbox = Sandbox::new();
        let results = run(&sandbox, &case, engine);
        assert_near(last(&results, "vx") / 3.125, 1.0, 0.002);
        assert_near(total(&results, "final", "energy") / 77.5, 1.0, 0.002);
    }
}

#[test]
fn a_light_body_leaves_as_if_the_channel_went_on() {
    for (shape, density, is_axial, engines) in [
        (disc([0.4, 0.5]), 1.4e-3, false, &ENGINES[..]),
        (rectangle([0.3, 0.2], [0.45, 0.6]), 1.4e-4, false, &[CPU]),
        (disc([0.4, 0.0]), 1.4e-4, true, &[CPU]),
    ] {
        let case = |length| {
            let case = shocked(&[24, 24], length, shape.clone(), density);
            if is_axial { axial(case) } else { case }
        };
        let sandbox = Sandbox::new();
        let longer = run(&sandbox, &case(2), CPU);
        for &engine in engines {
            let sandbox = Sandbox::new();
            let results = run(&sandbox, &case(1), engine);
            assert!(last(&results, "x") > 1.15);
            assert_near(last(&results, "vx") / last(&longer, "vx"), 1.0, 0.1);
        }
    }
}

/// A slip wall can put no torque on a circle.
#[test]
fn a_light_disc_in_a_shock_does_not_spin() {
    let mut shape = disc([0.4, 0.47]);
    shape["sides"] = json!(128);
    let sandbox = Sandbox::new();
    let results = run(&sandbox, &shocked(&[24, 24], 1, shape, 1.4e-4), CPU);
    // Its rim stays slower than the gas.
    results.column("bodies.csv", "omega").iter().for_each(|w| assert_near(0.15 * w, 0.0, 3.125));
}

#[test]
fn a_light_body_is_carried_in_and_out_through_corners_without_a_trace() {
    let triangle =
        json!({ "type": "polygon", "points": [[-0.4, -0.3], [-0.1, -0.35], [-0.2, -0.1]] });
    let stream = json!([{ "rho": 1.4, "u": 0.8, "v": 0.7, "p": 1 }]);
    let bodies = json!([free(triangle, 1.4e-4, &[0.8, 0.7])]);
    let sandbox = Sandbox::new();
    let results = run(&sandbox, &unit_box(&[20, 20], "inflow", stream, bodies, 2.0), CPU);
    for (column, expected) in [("vx", 0.8), ("vy", 0.7), ("omega", 0.0)] {
        results.column("bodies.csv", column).iter().for_each(|&v| assert_near(v, expected, 1e-6));
    }
    assert!(results.column("bodies.csv", "fx").iter().any(|force| force.abs() > 0.1));
    results.last_frame()["p"].iter().for_each(|&p| assert_near(p, 1.0, 1e-8));
}

/// Such a body has next to no energy, so the gas must stop it at once and stay at rest.
#[test]
fn a_light_body_that_is_launched_across_a_side_is_stopped_by_the_gas() {
    let mut spinning = free(rectangle([0.8, 0.4], [1.2, 0.6]), 1.4e-4, &[0.0, 0.0]);
    spinning["motion"]["omega"] = json!(10);
    let wedge = json!({ "type": "polygon", "points": [[0.15, 0.5], [-0.2, 0.7], [-0.2, 0.3]] });
    for (cells, body) in [
        (&[50][..], free(interval(-0.3, 0.1), 1.4e-4, &[2.0])),
        (&[50], free(interval(0.0, 0.1), 1.4e-4, &[-2.0])),
        (&[24, 24], free(wedge, 1.4e-4, &[2.0, 0.0])),
        (&[24, 24], spinning),
    ] {
        let sandbox = Sandbox::new();
        let case = unit_box(cells, "outflow", still_gas(), json!([body]), 0.3);
        let results = run(&sandbox, &case, CPU);
        assert_near(last(&results, "vx"), 0.0, 1e-3);
        assert_near(last(&results, "omega"), 0.0, 0.01);
        let frame = results.last_frame();
        frame["p"].iter().filter(|p| !p.is_nan()).for_each(|&p| assert_near(p, 1.0, 1e-3));
    }
}

/// What the mass and the energy of a closed box have gained beyond what the summary owns up to,
/// as fractions of their first values.
fn unexplained(results: &Results) -> [f64; 2] {
    let summary = results.summary();
    [("mass", 0.0), ("energy", summary["work_on_bodies"].as_f64().unwrap())].map(|(name, work)| {
        let [first, last] = ["initial", "final"].map(|when| total(results, when, name));
        (last - first + work - summary["repairs"][name].as_f64().unwrap()) / first
    })
}

/// A slow, heavy piston compresses gas along its isentrope, until the kinetic energy has become
/// p V ((V / V′)^(γ−1) − 1) / (γ − 1). Here V / V′ = 200, which leaves 0.05 cell.
#[test]
fn trapped_gas_keeps_its_mass_and_throws_a_piston_back() {
    let density = 2.0 * 0.5 * (200f64.powf(0.4) - 1.0) / 0.4 / (0.1 * 0.1) / 0.15;
    let initial = json!([{ "rho": 1, "p": 1 }, { "where": "x < 0.4", "rho": 1e-6, "p": 1e-6 }]);
    let tube = |cells: &[usize], bodies| unit_box(cells, "wall", initial.clone(), bodies, 12.0);
    let piston = free(interval(0.35, 0.5), density, &[0.1]);
    let mut slab = free(rectangle([0.35, 0.0], [0.5, 1.0]), density, &[0.1, 0.0]);
    slab["motion"]["lock"] = json!(["y", "angle"]);
    // The same with a block for the wall, and the grid moved by half a cell.
    let mut blocked = tube(&[20], json!([piston, { "shape": interval(1.0, 2.0) }]));
    blocked["grid"] = json!({ "x": [-0.025, 1.175], "cells": [24] });
    for (case, engines) in [
        (tube(&[20], json!([piston])), &ENGINES[..]),
        (blocked, &[CPU]),
        (tube(&[20, 8], json!([slab])), &[CPU]),
        (axial(tube(&[20, 8], json!([slab]))), &[CPU]),
    ] {
        for &engine in engines {
            let sandbox = Sandbox::new();
            let results = run(&sandbox, &case, engine);
            let limit = if engine[1] == "f64" { 1e-11 } else { 1e-4 };
            assert_eq!(results.summary()["repairs"]["pockets"], 0);
            unexplained(&results).into_iter().for_each(|gain| assert_near(gain, 0.0, limit));
            let [x, speeds] = ["x", "vx"].map(|name| moving_column(&results, name));
            let gap = 1.0 - 0.075 - x.iter().copied().fold(0.0, f64::max);
            assert_near(gap / 0.0025, 1.0, 0.05);
            let back = (1..x.len()).find(|&k| x[k] < 0.425).unwrap();
            assert_near(speeds[back] / -0.1, 1.0, 0.01);
        }
    }
}

/// A column of `bodies.csv`, for the first body only.
fn moving_column(results: &Results, name: &str) -> Vec<f64> {
    let (times, values) = (results.column("bodies.csv", "t"), results.column("bodies.csv", name));
    (0..times.len()).filter(|&k| k == 0 || times[k] > times[k - 1]).map(|k| values[k]).collect()
}

/// Once the waves have died out, gas of pressure 1 rests against a film of the same pressure.
#[test]
fn light_pistons_rest_on_thin_films_without_shortening_the_step() {
    let initial = json!([{ "rho": 1, "p": 1 }, { "where": "x > 0.7", "p": 0.5 }]);
    let pistons =
        [interval(0.6, 0.799), interval(0.8, 0.998)].map(|shape| free(shape, 1e-4, &[0.0]));
    let sandbox = Sandbox::new();
    let results = run(&sandbox, &unit_box(&[40], "wall", initial, json!(pistons), 2.0), CPU);
    unexplained(&results).into_iter().for_each(|gain| assert_near(gain, 0.0, 1e-11));
    let (x, kept) = (results.column("bodies.csv", "x"), 0.5f64.powf(1.0 / 1.4));
    assert_near(x[x.len() - 1], 0.899 + 0.002 * (1.0 - kept), 2e-5);
    assert_near(x[x.len() - 2], 0.6995 + 0.003 * (1.0 - kept), 2e-5);
    assert!(x.len() / 2 < 300, "{} steps", x.len() / 2);
}

#[test]
fn what_crushed_and_reopened_pockets_lose_is_weighed_exactly() {
    let driven = |shape: Value, velocity: Value| json!([{ "shape": shape, "motion": { "type": "prescribed", "velocity": velocity } }]);
    let hook =
        json!({ "type": "polygon", "points": [[0.2, 0.1], [0.5, 0.3], [0.8, 0.12], [0.5, 0.7]] });
    let dipping = driven(hook, json!([0.1, -0.4]));
    let planar = unit_box(&[20, 20], "wall", still_gas(), dipping, 1.2);
    let piston = driven(interval(0.5, 0.8), json!(["0.5 * cos(2 * t)"]));
    let mut shell = unit_box(&[30], "wall", still_gas(), piston, 1.5);
    shell["grid"]["symmetry"] = json!("spherical");
    let ram = driven(rectangle([0.5, 0.0], [0.8, 1.0]), json!([0.5, 0]));
    let ram = axial(unit_box(&[20, 6], "wall", still_gas(), ram, 0.5));
    // This piston stops a tenth of a cell short of a periodic side.
    let short = driven(interval(0.5, 0.8), json!(["if(t < 0.39, 0.5, 0)"]));
    let ring = unit_box(&[20], "periodic", still_gas(), short, 0.5);
    for (case, engines) in
        [(planar, &ENGINES[..]), (shell, &ENGINES), (ram, &[CPU]), (ring, &ENGINES)]
    {
        for &engine in engines {
            let sandbox = Sandbox::new();
            let results = run(&sandbox, &case, engine);
            assert!(results.summary()["repairs"]["mass"].as_f64().unwrap().abs() > 1e-3);
            let limit = if engine[1] == "f64" { 1e-11 } else { 1e-4 };
            unexplained(&results).into_iter().for_each(|gain| assert_near(gain, 0.0, limit));
        }
    }
}

/// Together they are one piston of mass 30.6 per area, which starts with the acceleration Δp /
/// 30.6.
#[test]
fn pistons_that_touch_are_pushed_as_one() {
    let densities = [0.003, 200.0, 6.0, 0.001, 100.0];
    let piston = |(k, &density): (usize, &f64)| {
        free(interval(0.2 + 0.1 * k as f64, 0.3 + 0.1 * k as f64), density, &[0.0])
    };
    let initial = json!([{ "rho": 1, "p": 1 }, { "where": "x < 0.25", "p": 2 }]);
    let bodies = Value::from_iter(densities.iter().enumerate().map(piston));
    let sandbox = Sandbox::new();
    let results = run(&sandbox, &unit_box(&[50], "wall", initial, bodies, 0.1), CPU);
    assert_near(last(&results, "vx") / (0.1 / 30.6), 1.0, 0.01);
    unexplained(&results).into_iter().for_each(|gain| assert_near(gain, 0.0, 1e-11));
}
