//! Whole runs of the scalar, blood, two-layer and steady models.

use std::f64::consts::TAU;

use machstem::{BackendChoice, Error, Precision, Simulation};

use crate::support::{self, Engine, REFERENCE, Sandbox, load};

fn start(name: &str, changes: &[&str], engine: Engine) -> Simulation {
    support::start(&load(name, changes).unwrap(), engine)
}

/// One field of a built-in case at time `end`.
fn field_at(name: &str, changes: &[&str], field: &str, end: f64) -> Vec<f64> {
    let mut simulation = start(name, changes, REFERENCE);
    simulation.advance_to(end).unwrap();
    simulation.field(field).unwrap()
}

/// The mean distance from the cell averages of a function on [0, 1].
fn error_from(found: &[f64], exact: impl Fn(f64) -> f64) -> f64 {
    let cells = found.len() as f64;
    let mean = |i: usize| {
        let gauss = [-0.5, 0.5].map(|side| exact((i as f64 + 0.5 + side / 3f64.sqrt()) / cells));
        0.5 * (gauss[0] + gauss[1])
    };
    found.iter().enumerate().map(|(i, value)| (value - mean(i)).abs()).sum::<f64>() / cells
}

/// The largest gap between two fields, leaving out cells inside bodies.
fn gap(a: &[f64], b: &[f64]) -> f64 {
    assert!(a.iter().zip(b).all(|(a, b)| a.is_nan() == b.is_nan()));
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn smooth_flows_converge_at_second_order() {
    type Exact = fn(f64) -> f64;
    let burgers: Exact = |x| (0..80).fold(0.0, |u, _| 0.5 + (TAU * (x - 0.1 * u)).sin());
    let blood: Exact = |x| 1.0 + 0.2 * (TAU * x).sin() * (TAU * 0.1 / 3.0).cos();
    let sine: Exact = |y| 1.0 + 0.2 * (TAU * (y - 0.2)).sin();
    let runs = [
        ("burgers", "scheme.slopes=fresh", "u", 0.1, burgers),
        ("burgers", "scheme.slopes=evolved", "u", 0.1, burgers),
        ("blood-manufactured", "scheme.slopes=fresh", "A", 0.1, blood),
        ("blood-manufactured", "scheme.slopes=evolved", "A", 0.1, blood),
        ("blood-manufactured", "scheme.method=grp-acoustic", "A", 0.1, blood),
        ("steady-sine", "scheme.method=grp-acoustic", "rho", 1.0, sine),
        ("steady-sine", "scheme.method=waf", "rho", 1.0, sine),
    ];
    for (name, scheme, field, end, exact) in runs {
        let [coarse, fine] = ["grid.cells=[200]", "grid.cells=[400]"]
            .map(|cells| error_from(&field_at(name, &[scheme, cells], field, end), exact));
        let order = (coarse / fine).log2();
        assert!(order >= 1.9, "{name}, {scheme}: errors {coarse:e}, {fine:e}");
    }
}

#[test]
fn flows_with_no_exact_solution_converge_on_themselves_at_second_order() {
    let pressure_wave = r#"initial={"rho": 1, "u": 3, "p": "1 + 0.1*sin(2*pi*y)"}"#;
    for (name, change, field, end) in [
        ("two-layer-smooth", "scheme.slopes=fresh", "h", 0.05),
        ("two-layer-smooth", "scheme.slopes=evolved", "h", 0.05),
        ("steady-sine", pressure_wave, "p", 0.8),
    ] {
        let runs = [200, 400, 800]
            .map(|cells| field_at(name, &[change, &format!("grid.cells=[{cells}]")], field, end));
        let [coarse, fine] = [0, 1].map(|k| {
            let gaps = runs[k].iter().zip(runs[k + 1].chunks(2));
            gaps.map(|(a, pair)| (a - 0.5 * (pair[0] + pair[1])).abs()).sum::<f64>()
                / runs[k].len() as f64
        });
        assert!((coarse / fine).log2() >= 1.9, "{name}, {change}: gaps {coarse:e}, {fine:e}");
    }
}

#[test]
fn a_cubic_flux_reaches_the_entropy_solution_with_any_limiter() {
    // A shock from 1 to -1/2 at speed 3/4, and then a fan.
    let exact = |place: f64| match (2.0 * place - 0.5) / 0.4 {
        ..0.75 => 1.0,
        ray => -(ray / 3.0).sqrt().min(1.0),
    };
    for scheme in ["scheme.cfl=0.3", "scheme.limiter=superbee", "scheme.slopes=evolved"] {
        let [coarse, fine] = ["grid.cells=[200]", "grid.cells=[800]"].map(|cells| {
            let u = field_at("cubic-flux", &[scheme, cells], "u", 0.4);
            assert!(u.iter().all(|u| u.abs() <= 1.0 + 1e-12), "{scheme} overshoots");
            error_from(&u, exact)
        });
        assert!(fine < 2e-3 && fine < coarse / 3.0, "{scheme}: errors {coarse:e}, {fine:e}");
    }
}

#[test]
fn an_inflow_that_starts_from_rest_sets_the_time_step() {
    let changes = [
        r#"initial={"u": 0}"#,
        r#"boundaries.left={"type": "inflow", "u": "t > 0.1"}"#,
        "grid.x=[0, 1]",
    ];
    let u = field_at("buckley-leverett", &changes, "u", 0.6);
    let front = u.iter().filter(|&&u| u > 0.3).count() as f64 / u.len() as f64;
    assert!((front - 0.5 * 0.5 * (1.0 + 3f64.sqrt())).abs() < 0.01, "the front is at {front}");
}

#[test]
fn a_slow_shock_does_not_overshoot() {
    let jump = r#"initial={"u": "if(x < 0, 1, -0.8)"}"#;
    let mut simulation = start("burgers-fan", &[jump], REFERENCE);
    for _ in 0..60 {
        simulation.advance_by(1).unwrap();
        assert!(simulation.field("u").unwrap().iter().all(|u| (-0.8..=1.0).contains(u)));
    }
}

#[test]
fn a_vessel_at_rest_stays_exactly_so_however_its_stiffness_varies() {
    for backend in [BackendChoice::Cpu, BackendChoice::Gpu] {
        let changes = [r#"initial={"A": 1}"#, "boundaries.left=wall"];
        let mut simulation = start("blood-taper", &changes, (backend, Precision::F32));
        simulation.advance_by(30).unwrap();
        assert!(simulation.field("A").unwrap().iter().all(|&area| area == 1.0));
        assert!(simulation.field("u").unwrap().iter().all(|&u| u == 0.0));
    }
}

#[test]
fn a_standing_contact_stays_and_so_does_water_that_moves_with_the_wall() {
    let contact =
        r#"initial=[{"h": "sqrt(4 + 4/9.81)"}, {"where": "x < 50", "h": 2, "u1": -1, "u2": 1}]"#;
    for (name, change, end) in
        [("two-layer-riemann", contact, 3.0), ("two-layer-wall", "boundaries={}", 13.5)]
    {
        let before = field_at(name, &[change], "h", 0.0);
        let after = field_at(name, &[change], "h", end);
        let sides = [before[0], before[before.len() - 1]];
        let strays = after.iter().filter(|&&h| sides.iter().all(|side| (h - side).abs() > 1e-12));
        assert_eq!(strays.count(), 0, "{name}: {after:?}");
    }
}

#[test]
fn closed_and_periodic_domains_keep_their_mass() {
    let walls = r#"boundaries={"left": "wall", "right": "wall"}"#;
    let duct = r#"boundaries={"bottom": "wall", "top": "wall", "front": "wall", "back": "wall"}"#;
    let runs: [(&str, &[&str]); 6] = [
        ("burgers", &[]),
        ("blood-manufactured", &["model.forcing=sqrt(x) + t"]),
        ("blood-manufactured", &["model.forcing=sqrt(x) + t", walls]),
        ("two-layer-wall", &[]),
        ("steady-square", &[duct, "grid.cells=[16,16]", "march.end=3"]),
        ("steady-square", &[duct, "grid.cells=[16,16]", "march.end=3", "scheme.method=waf"]),
    ];
    for (name, changes) in runs {
        let mut simulation = start(name, changes, REFERENCE);
        let before = simulation.totals().unwrap()[0].1;
        simulation.advance_by(30).unwrap();
        let after = simulation.totals().unwrap()[0].1;
        assert!((after / before - 1.0).abs() < 1e-13, "{name} {changes:?}: {before}, {after}");
    }
}

/// The built-in cases are cross-checked elsewhere; these are the options that none of them takes.
#[test]
fn the_device_agrees_with_the_reference_on_every_option() {
    let runs: [(&str, &[&str]); 9] = [
        ("buckley-leverett", &["scheme.slopes=evolved"]),
        ("blood-taper", &["scheme.method=godunov"]),
        ("blood-manufactured", &["scheme.method=grp-acoustic", "boundaries={\"left\": \"wall\"}"]),
        ("blood-vortex", &["scheme.slopes=fresh", "scheme.splitting=strang", "grid.cells=[24,20]"]),
        ("two-layer-dam-break", &["scheme.limiter=van-leer"]),
        ("two-layer-wall", &["scheme.method=grp-acoustic", "bodies.0.motion.velocity=[-2]"]),
        ("steady-rp", &["scheme.method=godunov", "scheme.riemann=linearized"]),
        ("steady-wedge", &["scheme.method=waf", "scheme.riemann=exact"]),
        ("steady-square", &["scheme.method=waf", "grid.cells=[24,20]", "march.end=1"]),
    ];
    for (name, changes) in runs {
        let [mut host, mut device] =
            [REFERENCE, (BackendChoice::Gpu, Precision::F64)].map(|engine| {
                let mut simulation = start(name, changes, engine);
                simulation.advance_by(12).unwrap();
                simulation
            });
        for field in host.field_names() {
            let gap = gap(&host.field(field).unwrap(), &device.field(field).unwrap());
            assert!(gap < 1e-10, "{name} {changes:?}: {field} differs by {gap:e}");
        }
    }
}

#[test]
fn a_state_that_the_model_cannot_hold_stops_the_run_with_its_place() {
    let runs = [
        (
            "blood-rarefactions",
            r#"initial={"A": 1, "u": "10 * sign(x - 0.32)"}"#,
            ["the vessel collapses", "x = 0.", "t = 0"],
        ),
        (
            "two-layer-riemann",
            r#"initial.0={"h": 1, "u1": 40, "u2": 40}"#,
            ["the depth falls to zero", "x = ", "t = 0"],
        ),
        ("steady-wedge", "constants.degrees=25", ["no longer supersonic", "y = 0.005", "x = 0"]),
    ];
    for (name, change, phrases) in runs {
        for engine in [REFERENCE, (BackendChoice::Gpu, Precision::F32)] {
            let error = start(name, &[change], engine).advance_to(0.5).unwrap_err();
            let text = error.to_string();
            assert!(matches!(error, Error::Run(_)), "{text}");
            assert!(phrases.iter().all(|phrase| text.contains(phrase)), "{text}");
        }
    }
}

#[test]
fn a_strong_rarefaction_is_not_taken_for_a_collapse() {
    let runs = [
        ("blood-rarefactions", r#"initial={"A": 1, "u": "6.12 * sign(x - 5)"}"#, "A", 1.0, 0.00796),
        (
            "two-layer-riemann",
            r#"initial={"h": 1, "u1": "5 * sign(x - 50)", "u2": "5 * sign(x - 50)"}"#,
            "h",
            6.0,
            0.0407,
        ),
    ];
    for (name, change, field, end, star) in runs {
        let [host, device] = [REFERENCE, (BackendChoice::Gpu, Precision::F64)].map(|engine| {
            let mut simulation = start(name, &[change], engine);
            simulation.advance_to(end).unwrap();
            assert!(simulation.repairs().fallbacks > 0, "{name}: no cells parted");
            simulation.field(field).unwrap()
        });
        assert!(
            (host[100] / star - 1.0).abs() < 0.3 && gap(&host, &device) < 1e-9,
            "{name}: {host:?}"
        );
    }
}

#[test]
fn the_commands_know_every_model() {
    let sandbox = Sandbox::new();
    let problems = [
        [r#"{"type": "scalar", "flux": ["u^3"]}"#, "u=1", "u=-1", "0.75"],
        [r#"{"type": "blood", "stiffness": 10}"#, "A=3.5,u=3.5", "A=2.5,u=5", "2.2642"],
        ["two-layer", "h=4,u1=0.25,u2=1.25", "h=1,u1=1,u2=3", "1.7309"],
        ["steady", "rho=2,u=2,p=2", "rho=1,u=2,p=1", "1.3998"],
    ];
    for [model, left, right, number] in problems {
        let text =
            sandbox.succeeds(&["riemann", "--model", model, "--left", left, "--right", right]);
        assert!(text.contains(number), "{text}");
    }
}

#[test]
fn what_a_model_lacks_is_refused_before_the_run() {
    let body = r#"bodies=[{"shape": {"type": "circle", "center": [0.5, 0.5], "radius": 0.1}}]"#;
    let refusals = [
        ("blood-vortex", body, "has no bodies"),
        ("blood-vortex", "model.stiffness=5 + x", "in 2-D the stiffness must be a constant"),
        ("blood-vortex", "model.forcing=1", "only a 1-D case has a `forcing`"),
        ("blood-taper", "initial.0.A=0", "the vessel is collapsed"),
        ("blood-taper", "model.stiffness=1 - x", "must be positive"),
        ("blood-taper", "scheme.method=waf", "`godunov`"),
        ("two-layer-jump", "initial.0.h=0", "no dry bed"),
        ("two-layer-jump", r#"grid={"x": [0, 1], "y": [0, 1], "cells": [9, 9]}"#, "no 2-D form"),
        ("steady-rp", "initial.0.u=0.5", "supersonic along x"),
        ("steady-rp", "time.end=1", "a steady flow has no time"),
        ("burgers-fan", "boundaries.left=wall", "no velocity for a wall to stop"),
        ("burgers-fan", r#"model.flux=["u", "u"]"#, "each direction needs one flux"),
        ("burgers-fan", r#"model.flux=["1 / (u - 0.1)"]"#, "this flux jumps near u = 0.0999"),
    ];
    for (name, change, phrase) in refusals {
        let error = load(name, &[change]).unwrap_err();
        assert!(matches!(&error, Error::Input(text) if text.contains(phrase)), "{change}: {error}");
    }
    let stent = load("blood-taper", &["model.stiffness=if(x < 1, 6, 9)"]).unwrap();
    assert!(stent.warnings()[0].contains("the stiffness jumps at x = 1"));
    assert!(load("blood-taper", &[]).unwrap().warnings().is_empty());
}

/// Two weak fans on either side of a strong slip line. By Prandtl and Meyer's function the pressure
/// between them is 0.92337. The cells that mix the streams raise it, less on finer grids.
#[test]
fn a_strong_slip_line_is_not_taken_for_a_vacuum() {
    let streams = r#"initial=[{"rho": 1, "p": 2, "u": 16, "v": -1},
        {"where": "y > 0.5", "p": 1, "u": 8, "v": 0, "w": 2}]"#;
    for method in ["grp", "waf", "godunov"] {
        for solver in ["exact", "linearized", "adaptive"] {
            let scheme = format!(r#"scheme={{"method": "{method}", "riemann": "{solver}"}}"#);
            let changes = [streams, &scheme, "grid.cells=[400]", "boundaries={}", "march.end=2.5"];
            for engine in [REFERENCE, (BackendChoice::Gpu, Precision::F32)] {
                let mut simulation = start("steady-sine", &changes, engine);
                simulation.advance_to(2.5).unwrap_or_else(|error| panic!("{scheme}: {error}"));
                let p = simulation.field("p").unwrap()[150..250].iter().sum::<f64>() / 100.0;
                assert!((p / 0.92337 - 1.0).abs() < 0.02, "{scheme}: {p}");
            }
        }
    }
}

/// The linearized solver gives a negative pressure at this corner. Prandtl and Meyer's function
/// gives 0.24395 for a turn of atan(1/4) from Mach √(17/1.4).
#[test]
fn a_face_that_cannot_be_linearized_falls_back_and_is_counted() {
    let stream = r#"initial={"rho": 1, "p": 1, "u": 4, "v": 1}"#;
    for method in ["grp", "waf", "godunov"] {
        let scheme = format!(r#"scheme={{"method": "{method}", "riemann": "linearized"}}"#);
        let changes = [stream, &scheme, "grid.cells=[200]", "march.end=2"];
        for engine in [REFERENCE, (BackendChoice::Gpu, Precision::F32)] {
            let mut simulation = start("steady-corner", &changes, engine);
            simulation.advance_to(2.0).unwrap();
            let wall = simulation.field("p").unwrap()[0];
            assert!((wall / 0.24395 - 1.0).abs() < 2e-3, "{method}: {wall}");
            assert!(simulation.repairs().fallbacks > 0, "{method}");
        }
    }
}

#[test]
fn the_frames_of_a_steady_flow_are_cross_sections() {
    let sandbox = Sandbox::new();
    let arguments = ["--backend", "cpu", "--set", "grid.cells=[12,8]", "--set", "output.frames=1"];
    let frame = sandbox.run("steady-square", "square", &arguments).last_frame();
    assert_eq!((frame["y"].len(), frame["z"].len(), frame["t"][0]), (12, 8, 0.45));
}
