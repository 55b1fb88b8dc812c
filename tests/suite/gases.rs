//! Real gases, mixtures, the library of solvers, and the `riemann` command.

use machstem::riemann::Problem;
use machstem::{BackendChoice, Case, Error, Options, Precision, Simulation};
use serde_json::{Value, json};

use crate::support::Sandbox;

fn tube(eos: Value, left: Value, right: Value, end: f64) -> Value {
    let mut left = left;
    left["where"] = json!("x < 0.5");
    json!({
        "model": { "type": "euler", "eos": eos },
        "grid": { "x": [0, 1], "cells": [100] },
        "initial": [right, left],
        "time": { "end": end },
    })
}

fn run_on(case: &Value, backend: BackendChoice) -> Result<Simulation, Error> {
    let mut simulation =
        Simulation::new(&Case::parse(&case.to_string())?, &Options::on(backend, Precision::F64))?;
    simulation.advance_to(case["time"]["end"].as_f64().unwrap())?;
    Ok(simulation)
}

fn run(case: &Value) -> Simulation {
    run_on(case, BackendChoice::Cpu).unwrap()
}

/// The mean error of the density of a [`tube`], against exact cell averages.
fn density_error(case: &Value) -> f64 {
    let state = |layer: usize| -> Vec<(&str, f64)> {
        let entries = case["initial"][layer].as_object().unwrap().iter();
        entries.filter_map(|(name, value)| Some((name.as_str(), value.as_f64()?))).collect()
    };
    let exact =
        Problem::new(&case["model"].to_string(), &state(1), &state(0)).unwrap().solve().unwrap();
    let (rho, end) = (run(case).field("rho").unwrap(), case["time"]["end"].as_f64().unwrap());
    let error = |(cell, rho): (usize, &f64)| {
        let ray = |k| ((cell as f64 + (f64::from(k) + 0.5) / 16.0) / 100.0 - 0.5) / end;
        (rho - (0..16).map(|k| exact.sample(ray(k))[0]).sum::<f64>() / 16.0).abs()
    };
    rho.iter().enumerate().map(error).sum::<f64>() / 100.0
}

fn sod() -> Value {
    tube(json!("air"), json!({ "rho": 1, "p": 1 }), json!({ "rho": 0.125, "p": 0.1 }), 0.144)
}

#[test]
fn each_scheme_has_its_known_error_on_sods_tube() {
    let first_order = |solver| json!({ "method": "godunov", "riemann": solver, "threshold": 0, "damping": false });
    for (scheme, known) in [
        (first_order("exact"), 0.0118),
        (first_order("hllc"), 0.0125),
        (first_order("roe-pike"), 0.0119),
        (json!({ "riemann": "roe-pike", "limiter": "minmod" }), 0.0050),
        (json!({ "riemann": "glaister-mean", "limiter": "superbee" }), 0.0022),
        (json!({ "riemann": "sun", "lagrange_order": 1, "remap_order": 1 }), 0.0156),
        (json!({ "riemann": "sun", "remap_order": 1 }), 0.0102),
        (json!({ "riemann": "sun", "lagrange_order": 1 }), 0.0114),
        (json!({ "riemann": "sun" }), 0.0047),
    ] {
        let mut case = sod();
        case["scheme"] = scheme;
        case["scheme"]["cfl"] = json!(0.8);
        let error = density_error(&case);
        assert!((error / known - 1.0).abs() < 0.05, "{}: {error}", case["scheme"]);
    }
}

#[test]
fn real_gases_and_mixtures_meet_their_exact_solutions() {
    let state = |rho: f64, p: f64| json!({ "rho": rho, "p": p });
    let hot = |rho: f64, temperature: f64| json!({ "rho": rho, "T": temperature });
    let radiation = json!({ "type": "radiation", "gamma": "5/3", "a": 1 });
    let two_gammas = json!({ "type": "mixture", "gases": ["air", "helium"] });
    let helium = json!({ "rho": 0.125, "p": 0.1, "fraction": 1 });
    for (case, limit) in [
        (tube(json!("tnt"), state(1.7, 10.0), state(1.0, 0.5), 0.12), 3.72e-2),
        (tube(json!("lx-17"), state(0.9525, 1.0), state(3.81, 2.0), 0.2), 1.8e-2),
        (tube(json!("water"), state(1000.0, 1e9), state(1000.0, 1e5), 1e-4), 1.8),
        (tube(json!("saurel-virial"), hot(1800.0, 5000.0), hot(100.0, 3000.0), 6e-5), 11.0),
        (tube(radiation, hot(1.0, 6.0), hot(1.0, 1.5), 0.01), 0.1),
        (tube(two_gammas, json!({ "rho": 1, "p": 1, "fraction": 0 }), helium, 0.2), 3.72e-3),
    ] {
        let error = density_error(&case);
        assert!(error < limit, "{}: {error}", case["model"]);
    }
}

#[test]
fn pressure_and_velocity_stay_level_across_a_moving_interface() {
    let eos = json!({ "type": "mixture", "gases": [{ "type": "stiffened", "gamma": 1.4, "p_inf": 1e5 }, "water"] });
    let mut case = tube(
        eos,
        json!({ "rho": 1000, "fraction": 1 }),
        json!({ "rho": 1.2, "u": 300, "v": -200, "p": 1e6 }),
        2e-4,
    );
    case["grid"] = json!({ "x": [0, 1], "y": [0, 1], "cells": [20, 20] });
    case["initial"][1]["where"] = json!("(x - 0.5)^2 + (y - 0.5)^2 < 0.07");
    for scheme in [json!({}), json!({ "threshold": 0 }), json!({ "riemann": "hllc" })] {
        case["scheme"] = scheme;
        let mut simulation = run(&case);
        for (name, level, tolerance) in
            [("p", 1e6, 1e-10), ("u", 300.0, 1e-12), ("v", -200.0, 1e-12)]
        {
            let gaps = simulation
                .field(name)
                .unwrap()
                .into_iter()
                .map(|value| (value / level - 1.0).abs());
            let largest = gaps.fold(0.0, f64::max);
            assert!(largest < tolerance, "{}: {name} is off by {largest:e}", case["scheme"]);
        }
    }
}

#[test]
fn a_trace_of_air_in_products_changes_next_to_nothing() {
    let density = |fraction: f64| {
        let products = |rho: f64, p: f64| json!({ "rho": rho, "p": p, "fraction": 1 });
        let eos = json!({ "type": "mixture", "gases": ["air", "tnt-si"] });
        let mut case = tube(eos, products(1630.0, 8e9), products(800.0, 2e9), 6e-5);
        case["initial"][0]["fraction"] = json!(format!("1 - {fraction} * x"));
        run(&case).field("rho").unwrap()
    };
    let gaps = density(0.0).into_iter().zip(density(1e-13)).map(|(a, b)| (a / b - 1.0).abs());
    let largest = gaps.fold(0.0, f64::max);
    assert!(largest < 1e-10, "{largest:e}");
}

#[test]
fn solvers_that_lose_positivity_fall_back_and_are_counted() {
    let parting = |u: f64| json!({ "rho": 1, "u": u, "p": 0.4 });
    let mut case = tube(json!("air"), parting(-4.0), parting(4.0), 0.1);
    for solver in
        ["roe-pike", "glaister", "glaister-mean", "acoustic", "two-shock", "colella-glaz", "sun"]
    {
        case["scheme"] = json!({ "riemann": solver });
        let repairs = run(&case).repairs();
        assert!(repairs.fallbacks > 0, "{solver}: {repairs:?}");
        // No worse than Godunov's scheme is on a milder double rarefaction.
        assert!(density_error(&case) < 0.021, "{solver}");
    }
}

#[test]
fn random_choice_keeps_jumps_sharp_and_the_gpu_refuses_it() {
    let mut case = sod();
    case["scheme"] = json!({ "method": "random-choice" });
    let rho = run(&case).field("rho").unwrap();
    let levels = [0.4263194, 0.2655737, 0.125];
    let is_level = |rho: &f64| levels.iter().any(|level| (rho - level).abs() < 1e-6);
    assert!(rho[55..].iter().all(is_level), "{rho:?}");
    // Waves are only placed to a cell or so, yet the error is below that of Godunov's scheme.
    assert!(density_error(&case) < 0.0118);
    let refusal = run_on(&case, BackendChoice::Gpu).err().unwrap();
    assert!(matches!(&refusal, Error::Input(text) if text.contains("CPU only")), "{refusal}");
}

#[test]
fn a_state_out_of_range_is_refused_at_the_start_and_stops_a_run() {
    let covolume = json!({ "type": "covolume", "gamma": 1.4, "b": 2 });
    let packed = tube(covolume, json!({ "rho": 1 }), json!({ "rho": 0.1, "p": 1 }), 0.1);
    let refusal = run_on(&packed, BackendChoice::Cpu).err().unwrap();
    assert!(matches!(&refusal, Error::Input(text) if text.contains("limit 1/b")), "{refusal}");

    // A liquid that expands into the two-phase region, where the law has no sound speed.
    let near_critical = json!({ "type": "van-der-waals", "a": 3, "b": "1/3", "R": "8/3", "cv": 4 });
    let parting = |u: f64| json!({ "rho": 1.8, "u": u, "T": 0.9 });
    let boiling = tube(near_critical, parting(-3.0), parting(3.0), 0.1);
    for backend in [BackendChoice::Reference, BackendChoice::Cpu, BackendChoice::Gpu] {
        let text = run_on(&boiling, backend).err().unwrap().to_string();
        assert!(text.contains("no real sound speed") && text.contains("cell"), "{text}");
    }
}

const SOD: [&str; 5] = ["riemann", "--left", "rho=1,u=0,p=1", "--right", "rho=1/8,p=0.1"];

#[test]
fn riemann_prints_the_waves_and_writes_its_files() {
    let sandbox = Sandbox::new();
    let files =
        ["--out", "a.json", "--out", "a.csv", "--out", "a.png", "--points", "4", "--range", "-2,2"];
    let text = sandbox.succeeds(&[&SOD[..], &files, &["--compare"]].concat());
    for expected in ["rarefaction, contact, shock", "0.3031302", "1.752156", "gottlieb-groth"] {
        assert!(text.contains(expected), "{text}");
    }
    let read = |name| std::fs::read(sandbox.path(name)).unwrap();
    let record: Value = serde_json::from_slice(&read("a.json")).unwrap();
    assert!((record["states"][2]["rho"].as_f64().unwrap() - 0.2655737).abs() < 1e-7);
    let acoustic =
        record["solvers"].as_array().unwrap().iter().find(|row| row["solver"] == "acoustic");
    assert!((acoustic.unwrap()["star"]["p"].as_f64().unwrap() - 0.190504).abs() < 1e-6);
    let table = String::from_utf8(read("a.csv")).unwrap();
    assert!(
        table.starts_with("x,rho,u,p\n-1.5,1.0,0.0,1.0\n") && table.lines().count() == 5,
        "{table}"
    );
    assert!(read("a.png").starts_with(b"\x89PNG"));
}

#[test]
fn riemann_takes_other_gases_and_models_and_a_vacuum() {
    let sandbox = Sandbox::new();
    let solve = |option, value, left, right| {
        sandbox.succeeds(&["riemann", option, value, "--left", left, "--right", right])
    };
    let water = solve("--eos", "stiffened,gamma=4.4,p_inf=6e8", "rho=1000,p=1e9", "rho=1000,p=1e5");
    assert!(water.contains("231.6035"), "{water}");
    let mixed = solve("--eos", "air+helium", "rho=1,p=1", "rho=0.125,p=0.1,fraction=1");
    assert!(mixed.contains("0.3143833"), "{mixed}");
    assert!(
        solve("--gamma", "1.4", "rho=1,u=-4,p=0.4", "rho=1,u=4,p=0.4")
            .contains("rarefaction, vacuum, rarefaction")
    );
    assert!(solve("--eos", "tnt", "rho=0", "rho=1,p=1").contains("Pattern: vacuum, rarefaction"));
    assert!(solve("--model", "ripa,g=1", "h=2,theta=1", "h=1,theta=1").contains("shock"));
}

#[test]
fn riemann_refuses_bad_input_with_the_cause() {
    let sandbox = Sandbox::new();
    for (code, eos, left, cause) in [
        (2, "air", "rho=1,p=-1", "must be positive"),
        (2, "air", "rho=1,5,p=1", "a point in decimals"),
        (2, "air", "rho=1,rho=2", "given twice"),
        (2, "air", "rho=1,pp=1", "unknown key `pp`"),
        (2, "tnx", "rho=1,p=1", "tnt"),
        (2, "air+copper", "rho=1,p=1", "cannot be part of a mixture"),
        (1, "nitromethane", "rho=1.134,u=-3,p=0", "leaves the range"),
    ] {
        let text = sandbox
            .fails(code, &["riemann", "--eos", eos, "--left", left, "--right", "rho=1.134,p=1e-6"]);
        assert!(text.contains(cause), "{text}");
    }
    assert!(sandbox.fails(2, &[&SOD[..], &["--out", "a.txt"]].concat()).contains(".csv"));
    assert!(
        sandbox
            .fails(1, &[&SOD[..], &["--out", "no/folder.csv"]].concat())
            .contains("cannot write")
    );
}

/// A tracer that starts as the second gas's mass fraction obeys the same equation, so it must mark
/// the same gas. It must not disturb the flow either.
#[test]
fn a_mixture_carries_a_tracer() {
    let eos = json!({ "type": "mixture", "gases": ["air", "helium"] });
    let driver = json!({ "rho": 1, "p": 10, "fraction": 1 });
    let plain = tube(eos, driver, json!({ "rho": 1, "p": 1 }), 0.08);
    let mut dyed = plain.clone();
    dyed["initial"][1]["tracer"] = json!(1);
    for backend in [BackendChoice::Reference, BackendChoice::Cpu, BackendChoice::Gpu] {
        let [mut plain, mut dyed] = [&plain, &dyed].map(|case| run_on(case, backend).unwrap());
        let field = |run: &mut Simulation, name| run.field(name).unwrap();
        let pairs = field(&mut plain, "p").into_iter().zip(field(&mut dyed, "p"));
        assert!(pairs.into_iter().all(|(a, b)| (a - b).abs() < 1e-12), "{backend:?}");
        let (rho, tracer) = (field(&mut dyed, "rho"), field(&mut dyed, "tracer"));
        let amount: f64 = rho.iter().zip(&tracer).map(|(rho, tracer)| rho * tracer / 100.0).sum();
        assert!((amount - 0.5).abs() < 1e-9, "{backend:?}: {amount}");
        let edge = |values: &[f64]| values.iter().position(|&value| value < 0.5).unwrap();
        assert!(edge(&tracer).abs_diff(edge(&field(&mut dyed, "fraction"))) <= 1, "{backend:?}");
    }
}
