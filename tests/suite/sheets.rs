//! Walls of no thickness, and fixed solids that are too thin for cut cells.

use machstem::{BackendChoice, Case, Precision, Simulation};
use serde_json::{Value, json};

use crate::support::{BACKENDS, Engine, Sandbox, finish, initial_total, start, total};

const CPU: Engine = (BackendChoice::Cpu, Precision::F64);
const CELLS: [usize; 2] = [26, 22];

fn unit_box(shapes: &[Value], initial: Value, sides: &str, end: f64) -> Value {
    json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": CELLS },
        "initial": initial,
        "boundaries": { "left": sides, "right": sides, "bottom": sides, "top": sides },
        "bodies": Vec::from_iter(shapes.iter().map(|shape| json!({ "shape": shape }))),
        "time": { "end": end },
        "output": { "frames": 1, "formats": ["npz"] },
    })
}

fn sheet(points: &[[f64; 2]]) -> Value {
    json!({ "type": "sheet", "points": points })
}

/// A straight wall through the middle of the box, this many cells thick; a sheet if that is 0.
fn wall(degrees: f64, cells: f64) -> Value {
    let half = 0.5 * cells / CELLS[0] as f64;
    let mut shape = match cells {
        0.0 => sheet(&[[-2.0, 0.0], [2.0, 0.0]]),
        _ => json!({ "type": "rectangle", "min": [-2, -half], "max": [2, half] }),
    };
    (shape["rotate"], shape["translate"]) = (json!(degrees.to_radians()), json!([0.5, 0.5]));
    shape
}

/// Gas at rest, and in a region gas that sloshes about at ten times the pressure.
fn two_pressures(region: &str) -> Value {
    json!([{ "rho": 1.4, "p": 1 }, { "where": region, "rho": 4, "p": 10, "u": 2, "v": "3 * x" }])
}

fn left_of(degrees: f64) -> String {
    let (sin, cos) = degrees.to_radians().sin_cos();
    format!("{cos} * (y - 0.5) > {sin} * (x - 0.5)")
}

/// The largest departure of a field from a value, over the wet cells that are chosen by index.
fn departure(
    flow: &mut Simulation,
    (name, value): (&str, f64),
    chosen: impl Fn(usize) -> bool,
) -> f64 {
    let (field, wet) = (flow.field(name).unwrap(), flow.field("wet").unwrap());
    let cells = (0..field.len()).filter(|&k| wet[k] > 0.0 && chosen(k));
    cells.map(|k| (field[k] - value).abs()).max_by(f64::total_cmp).unwrap()
}

/// Runs a closed box. The gas at p = 1 in the chosen cells must not stir, and the totals must hold.
#[track_caller]
fn assert_tight(case: &Value, engine: Engine, chosen: impl Fn(usize) -> bool) {
    let limit = if engine.1 == Precision::F64 { 1e-13 } else { 1e-6 };
    let before = start(&Case::parse(&case.to_string()).unwrap(), CPU).field("p").unwrap();
    let mut flow = finish(case, engine);
    for exact in [("p", 1.0), ("rho", 1.4)] {
        let stir = departure(&mut flow, exact, |k| before[k] < 9.0 && chosen(k));
        assert!(stir < limit, "{stir:e} passed on {engine:?} in {case}");
    }
    for name in ["mass", "energy"] {
        let gain = total(&mut flow, name) / initial_total(case, engine, name) - 1.0;
        assert!(gain.abs() < limit, "{name} changed by {gain:e} on {engine:?} in {case}");
    }
}

fn is_far_right(cell: usize) -> bool {
    cell % CELLS[0] > 4 * CELLS[0] / 5
}

#[test]
fn nothing_passes_a_sheet_or_a_thin_plate_at_any_angle() {
    for degrees in [0.0, 2.0, 19.0, 45.0, 49.8, 77.0, 90.0, 140.0] {
        for cells in [0.0, 0.01, 0.5, 1.1] {
            let layers = two_pressures(&left_of(degrees));
            assert_tight(&unit_box(&[wall(degrees, cells)], layers, "wall", 0.2), CPU, |_| true);
        }
    }
}

#[test]
fn nothing_passes_where_walls_meet() {
    let disc = json!({ "type": "circle", "center": [0.5, 0.5], "radius": 0.13, "sides": 9 });
    let polygon = |points: &[[f64; 2]]| json!({ "type": "polygon", "points": points });
    let fin =
        [[0.4, 0.0], [0.6, 0.0], [0.6, 0.7], [0.51, 0.7], [0.56, 1.0], [0.5, 0.7], [0.4, 0.7]];
    let partitions = [
        // The upper sheet ends on the true circle, just short of the polygon.
        vec![disc, sheet(&[[0.3, 0.0], [0.5, 0.45]]), sheet(&[[0.5, 0.63], [0.7, 1.0]])],
        vec![sheet(&[[0.4, -0.1], [0.6, 0.7]]), sheet(&[[0.55, 0.5], [0.3, 0.6], [0.6, 1.0]])],
        vec![polygon(&[[0.4, 0.0], [0.6, 0.0], [0.53, 0.6]]), sheet(&[[0.53, 0.6], [0.4, 1.0]])],
        vec![
            polygon(&[[0.4, 0.0], [0.6, 0.0], [0.53, 0.57]]),
            polygon(&[[0.4, 1.0], [0.6, 1.0], [0.53, 0.57]]),
        ],
        vec![polygon(&fin)],
    ];
    for (number, shapes) in partitions.iter().enumerate() {
        let mut case = unit_box(shapes, two_pressures("x < 0.25"), "wall", 0.4);
        for symmetry in ["planar", "axial"] {
            case["grid"]["symmetry"] = json!(symmetry);
            let engines = if number == 0 { &BACKENDS[..] } else { &[CPU] };
            engines.iter().for_each(|&engine| assert_tight(&case, engine, is_far_right));
        }
    }
}

#[test]
fn nothing_passes_round_a_periodic_side_or_a_thin_slab_in_one_dimension() {
    let zigzag = sheet(&[[0.5, 0.0], [0.7, 0.9], [0.5, 1.0]]);
    let mut case = unit_box(&[zigzag], two_pressures("x < 0.25"), "wall", 0.4);
    case["boundaries"] =
        json!({ "left": "wall", "right": "wall", "bottom": "periodic", "top": "periodic" });
    assert_tight(&case, CPU, is_far_right);

    case["grid"] = json!({ "x": [0, 1], "cells": [CELLS[0]], "symmetry": "spherical" });
    case["boundaries"] = json!({ "left": "wall", "right": "wall" });
    case["bodies"] = json!([{ "shape": { "type": "interval", "min": 0.51, "max": 0.52 } }]);
    case["initial"] = json!([{ "rho": 1.4, "p": 1 }, { "where": "x < 0.515", "p": 10, "u": 1 }]);
    assert_tight(&case, CPU, |_| true);
}

#[test]
fn a_stream_along_a_thin_wall_stays_uniform() {
    for degrees in [3.0_f64, 30.0, 45.0, 110.0] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let stream = json!([{ "rho": 1.4, "p": 1, "u": 2.0 * cos, "v": 2.0 * sin }]);
        let with_rims = sheet(&[-0.3, 0.3].map(|along| [0.5 + along * cos, 0.45 + along * sin]));
        for shape in [wall(degrees, 0.0), wall(degrees, 0.4), with_rims] {
            let mut flow = finish(&unit_box(&[shape], stream.clone(), "inflow", 0.3), CPU);
            let stir = departure(&mut flow, ("p", 1.0), |_| true);
            assert!(stir < 1e-11, "{stir:e} at {degrees} degrees");
        }
    }
}

#[test]
fn noise_does_not_grow_in_a_narrow_corner() {
    let corner = sheet(&[[0.6, 0.92], [-0.05, 0.03], [0.5, 0.5]]);
    let noise =
        json!([{ "rho": 1.4, "p": "1 + 1e-6 * sin(1000 * x * x + 3000 * x * y + 777 * y)" }]);
    let mut flow = finish(&unit_box(&[corner], noise, "wall", 25.0), CPU);
    assert!(departure(&mut flow, ("u", 0.0), |_| true) < 1e-6);
}

/// With no slope in the cells beside the sheet, the current reaches a third of the speed of sound.
#[test]
fn an_atmosphere_stays_still_beside_an_oblique_sheet() {
    let atmosphere = json!([{ "rho": "exp(-y)", "p": "exp(-y)" }]);
    let mut case = unit_box(&[wall(31.0, 0.0)], atmosphere, "wall", 5.0);
    case["model"]["gravity"] = json!([0, -1]);
    for engine in BACKENDS {
        let current = departure(&mut finish(&case, engine), ("u", 0.0), |_| true);
        assert!(current < 0.01, "{current:e} on {engine:?}");
    }
}

/// The exact oblique shock of Mach 2 flow on 15 degrees has p = 2.19465, a density ratio of 1.72892
/// and Mach 1.44572.
#[test]
fn a_ramp_made_as_a_sheet_has_the_oblique_shock_on_every_backend() {
    let slope = 15f64.to_radians().tan();
    let ramp = sheet(&[[0.25, 0.0], [2.0, 1.75 * slope]]);
    let mut case = unit_box(&[ramp], json!([{ "rho": 1.4, "u": 2, "p": 1 }]), "outflow", 2.0);
    case["grid"] = json!({ "x": [0, 1.5], "y": [0, 1], "cells": [75, 50] });
    case["boundaries"] = json!({ "left": "inflow", "bottom": "wall" });
    let beside = |&cell: &usize| {
        let [x, y] = [cell % 75, cell / 75].map(|k| 0.02 * (k as f64 + 0.5));
        (0.73..1.12).contains(&x) && (0.0..0.02).contains(&(y - slope * (x - 0.25)))
    };
    let cells: Vec<_> = (0..75 * 50).filter(beside).collect();
    for engine in BACKENDS {
        let mut flow = finish(&case, engine);
        let [p, rho, u, v] = ["p", "rho", "u", "v"].map(|name| {
            let field = flow.field(name).unwrap();
            cells.iter().map(|&cell| field[cell]).sum::<f64>() / cells.len() as f64
        });
        let speed = 1.44572 * (2.19465_f64 / 1.72892).sqrt();
        assert!((p / 2.19465 - 1.0).abs() < 0.003, "p = {p} on {engine:?}");
        assert!((rho / (1.4 * 1.72892) - 1.0).abs() < 0.02, "rho = {rho} on {engine:?}");
        assert!((u.hypot(v) / speed - 1.0).abs() < 0.02, "({u}, {v}) on {engine:?}");
    }
}

/// Shock-expansion theory gives p = 1.7066 below the plate and 0.5480 above it.
#[test]
fn the_flat_plate_has_the_lift_and_the_pressures_of_theory() {
    let sandbox = Sandbox::new();
    let results = sandbox.run("flat-plate", "out", &["--backend", "cpu"]);
    let lift = *results.column("bodies.csv", "fy").last().unwrap();
    let exact = (1.7066 - 0.5480) * 10f64.to_radians().cos();
    assert!((lift / exact - 1.0).abs() < 0.03, "{lift}");

    let [x, p] = ["x", "p"].map(|name| results.column("frame_0002_surface.csv", name));
    for k in (0..x.len()).filter(|&k| (0.4..0.9).contains(&x[k])) {
        let exact = if 2 * k < x.len() { 1.7066 } else { 0.5480 };
        assert!((p[k] / exact - 1.0).abs() < 0.01, "{} at x = {}", p[k], x[k]);
    }
}

#[test]
fn loads_surface_and_probes_tell_the_two_sides_apart() {
    for cells in [0.0, 0.3] {
        let layers = json!([{ "rho": 1.4, "p": 1 }, { "where": left_of(20.0), "p": 10 }]);
        let mut case = unit_box(&[wall(20.0, cells)], layers, "wall", 0.05);
        let height = |x: f64| 0.5 + (x - 0.5) * 20f64.to_radians().tan();
        case["output"]["probes"] =
            [0.008, -0.008].iter().map(|dy| json!({ "at": [0.4, height(0.4) + dy] })).collect();
        let sandbox = Sandbox::new();
        let results = sandbox.run_json("wall", &case, &["--backend", "cpu"]);
        let is_near = |a: f64, b: f64| (a - b).abs() < 1e-12;
        assert!(results.column("bodies.csv", "fy")[1..].iter().all(|&fy| is_near(fy, -9.0)));
        let probes = results.column("probes.csv", "p");
        assert!(probes.chunks(2).all(|p| is_near(p[0], 10.0) && is_near(p[1], 1.0)));

        let [x, y, p] = ["x", "y", "p"].map(|name| results.column("frame_0001_surface.csv", name));
        assert!(p.len() > 2 * CELLS[0]);
        for k in 0..p.len() {
            let is_above = if cells > 0.0 { y[k] > height(x[k]) } else { 2 * k >= p.len() };
            assert!(is_near(p[k], if is_above { 10.0 } else { 1.0 }), "{} at {}", p[k], x[k]);
        }
        assert_eq!(results.summary()["warnings"].to_string().contains("is sealed"), cells > 0.0);
    }
}

#[test]
fn a_sharp_edge_that_gas_can_pass_round_is_not_sealed() {
    let sandbox = Sandbox::new();
    for degrees in [0.0_f64, 13.0, 45.0] {
        let wedge = [[-0.45, 0.0], [0.45, -0.13], [0.45, 0.13]];
        let shape = json!({
            "type": "polygon", "points": wedge, "rotate": degrees.to_radians(), "translate": [0.5, 0.52],
        });
        let case = unit_box(&[shape], json!([{ "rho": 1, "p": 1 }]), "wall", 1.0);
        sandbox.write("wedge.json", case.to_string());
        assert_eq!(sandbox.exits(0, &["check", "wedge.json"]).1, "");
    }
}

#[test]
fn a_free_body_rebounds_from_a_sheet() {
    let mut case = unit_box(&[wall(80.0, 0.0)], json!([{ "rho": 1.4, "p": 1 }]), "wall", 0.35);
    case["bodies"].as_array_mut().unwrap().push(json!({
        "shape": { "type": "circle", "center": [0.2, 0.5], "radius": 0.12, "sides": 200 },
        "motion": { "type": "free", "density": 1e6, "velocity": [1, 0], "restitution": 1 },
    }));
    let sandbox = Sandbox::new();
    let results = sandbox.run_json("bounce", &case, &["--backend", "cpu"]);
    // The mirror image of (1, 0) in a line at 80 degrees points along 160 degrees.
    let [u, v] = ["vx", "vy"].map(|name| *results.column("bodies.csv", name).last().unwrap());
    assert!((v.atan2(u).to_degrees() - 160.0).abs() < 0.5, "({u}, {v})");
    let totals = &results.summary()["totals"];
    let [first, last] = ["initial", "final"].map(|when| totals[when]["mass"].as_f64().unwrap());
    assert!((last / first - 1.0).abs() < 1e-13);
}

#[test]
fn a_sheet_that_cannot_work_is_refused_with_the_reason() {
    let sandbox = Sandbox::new();
    let check = |points: &[[f64; 2]], motion: Value, code| {
        let mut case = unit_box(&[sheet(points)], json!([{ "rho": 1, "p": 1 }]), "wall", 1.0);
        case["bodies"][0]["motion"] = motion;
        sandbox.write("sheet.json", case.to_string());
        sandbox.exits(code, &["check", "sheet.json"]).1
    };
    for (points, code, words) in [
        (&[][..], 2, "at least two different points"),
        (&[[0.5, 0.5]], 2, "at least two different points"),
        (&[[0.5, 0.5], [0.5, 0.5]], 2, "at least two different points"),
        (&[[0.1, 0.1], [0.5, 0.5], [0.5, 0.5]], 0, "points[2] repeats"),
        (&[[2.0, 0.0], [3.0, 1.0]], 2, "outside the domain"),
        (&[[0.0, 0.2], [0.0, 0.8]], 2, "on its side"),
        (&[[0.5, 0.5], [0.501, 0.501]], 2, "closes no face"),
        (&[[0.5, 0.5], [0.5, 0.500000001]], 2, "closes no face"),
    ] {
        let message = check(points, json!("fixed"), code);
        assert!(message.contains(words), "{message}");
    }
    let message = check(&[[0.1, 0.1], [0.5, 0.5]], json!({ "type": "free", "density": 1 }), 2);
    assert!(message.contains("a sheet cannot move"), "{message}");
}

/// A shock from the left meets these bodies in the middle of a channel.
fn struck(shapes: &[Value], probes: &[f64]) -> Value {
    let initial = json!([{ "rho": 1.4, "p": 1 }, { "shock": { "mach": 1.5, "x": 0.4 } }]);
    let mut case = unit_box(shapes, initial, "wall", 0.25);
    (case["grid"]["cells"], case["boundaries"]["left"]) = (json!([20, 20]), json!("inflow"));
    case["output"]["probes"] = probes.iter().map(|x| json!({ "at": [x, 0.51] })).collect();
    case
}

/// The plate is the sheet's twin, and both are symmetric about the middle of the channel.
#[test]
fn a_thin_plate_bears_the_load_of_a_sheet_right_up_to_its_ends() {
    let plate = json!({ "type": "rectangle", "min": [0.51, 0.25], "max": [0.515, 0.75] });
    let sandbox = Sandbox::new();
    let [of_sheet, of_plate] = [("sheet", sheet(&[[0.51, 0.25], [0.51, 0.75]])), ("plate", plate)]
        .map(|(name, shape)| {
            let results = sandbox.run_json(name, &struck(&[shape], &[]), &[]);
            let [times, forces, torques] =
                ["t", "fx", "torque"].map(|key| results.column("bodies.csv", key));
            assert!(torques.iter().all(|torque| torque.abs() < 1e-10), "{name}");
            times.windows(2).zip(&forces[1..]).map(|(t, force)| (t[1] - t[0]) * force).sum::<f64>()
        });
    assert!((of_plate / of_sheet - 1.0).abs() < 0.03, "{of_plate}, {of_sheet}");
}

#[test]
fn a_gauge_on_a_thin_plate_reads_its_own_face() {
    let sandbox = Sandbox::new();
    for [front, back] in [[0.51, 0.515], [0.535, 0.54]] {
        let plate = json!({ "type": "rectangle", "min": [front, 0], "max": [back, 1] });
        let results = sandbox.run_json("plate", &struck(&[plate], &[front, back]), &[]);
        let pressures = results.column("probes.csv", "p");
        let &[.., struck, sheltered] = &pressures[..] else { panic!() };
        // A shock of Mach 1.5 is reflected at 5.34 times the pressure ahead of it.
        assert!(
            (struck / 5.34 - 1.0).abs() < 0.02 && (sheltered - 1.0).abs() < 1e-12,
            "{struck}, {sheltered}"
        );
    }
}

#[test]
fn a_gauge_on_a_sheet_and_a_gap_that_no_cell_holds_are_warned_of() {
    let skins = [0.53, 0.57].map(|x| sheet(&[[x, 0.0], [x, 1.0]]));
    let sandbox = Sandbox::new();
    let results = sandbox.run_json("skins", &struck(&skins, &[0.53, 0.55, 0.5]), &[]).summary();
    let warnings = results["warnings"].to_string();
    assert_eq!(warnings.matches("lies on a sheet or in a gap").count(), 2, "{warnings}");
    assert!(warnings.contains("only the sum of their forces"), "{warnings}");
}
