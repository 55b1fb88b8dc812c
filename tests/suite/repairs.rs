//! Closed runs keep their totals, or own up to what repairs added. Expected values are conservation
//! laws and exact Riemann solutions.

use machstem::{BackendChoice, Precision};
use serde_json::{Value, json};

use crate::support::{
    BACKENDS, REFERENCE, Sandbox, finish, initial_total, largest_magnitude, total,
    under_every_scheme,
};

fn closed(eos: Value, grid: Value, initial: Value, end: f64) -> Value {
    let mut sides = json!({ "left": "wall", "right": "wall" });
    if grid.get("y").is_some() {
        (sides["bottom"], sides["top"]) = (json!("wall"), json!("wall"));
    }
    json!({
        "model": { "type": "euler", "eos": eos },
        "grid": grid,
        "initial": initial,
        "boundaries": sides,
        "time": { "end": end },
        "output": { "frames": 1, "formats": [], "images": [] }
    })
}

fn tube(cells: usize) -> Value {
    json!({ "x": [0, 1], "cells": [cells] })
}

fn mixture(second: &str) -> Value {
    json!({ "type": "mixture", "gases": ["air", second] })
}

fn charge(radius: f64, cells: usize, end: f64) -> Value {
    let grid = json!({ "x": [0, 2], "y": [0, 2], "cells": [cells, cells], "symmetry": "axial" });
    let products = json!({ "where": format!("hypot(x, y) < {radius}"), "rho": 1630, "p": 8.3837e9, "fraction": 1 });
    closed(mixture("tnt-si"), grid, json!([{ "rho": 1.225, "p": 101325 }, products]), end)
}

#[test]
fn charges_and_slugs_of_water_need_no_floor() {
    let slug = |u| json!([{ "rho": 1.2, "p": 1e5 }, { "where": "0.3 < x < 0.6", "rho": 1000, "fraction": 1, "u": u }]);
    let explosives = json!({ "type": "mixture", "gases": ["nitromethane", "nitromethane"] });
    let patch = json!([
        { "rho": 1.3, "p": 0.09, "fraction": 1 },
        { "where": "x < 0.5 and abs(y - 0.7) < 0.1", "rho": 1.16, "p": 0.12, "u": 0.025, "v": -0.07, "fraction": 0 }
    ]);
    let cases = [
        charge(0.06, 30, 1e-3),
        charge(0.17, 36, 1e-3),
        closed(
            explosives,
            json!({ "x": [0, 1], "y": [0, 1], "cells": [14, 23], "sampling": "center" }),
            patch,
            0.5,
        ),
        closed(mixture("water"), tube(100), slug(1000), 2e-3),
        closed(mixture("water"), tube(70), slug(-2500), 3e-4),
    ];
    for (case, engine) in cases.iter().flat_map(|case| BACKENDS.map(|engine| (case, engine))) {
        let mut run = finish(case, engine);
        let gained = total(&mut run, "energy") / initial_total(case, engine, "energy") - 1.0;
        assert!(gained.abs() < 1e-5, "{} on {engine:?}: {gained}", case["initial"]);
    }
}

#[test]
fn a_spherical_charge_stays_spherical() {
    let p =
        finish(&charge(0.11, 120, 4e-4), (BackendChoice::Cpu, Precision::F32)).field("p").unwrap();
    let radius = |[di, dj]: [usize; 2]| {
        let last = (0..120 / di.max(dj)).rfind(|k| p[k * dj * 120 + k * di] > 1e6).unwrap();
        (last as f64 + 0.5) * (di as f64).hypot(dj as f64)
    };
    for direction in [[1, 0], [2, 1], [1, 2], [0, 1]] {
        assert!(
            (radius(direction) / radius([1, 1]) - 1.0).abs() < 0.05,
            "{direction:?}: {} for {}",
            radius(direction),
            radius([1, 1])
        );
    }
}

/// Dense products that are torn apart fall to the floor.
fn torn(grid: Value) -> Value {
    let speed = "6000 * sign(x - 0.5) + 40 * x";
    closed(
        mixture("tnt-si"),
        grid,
        json!([{ "rho": 1500, "p": 1e7, "u": speed, "fraction": 1 }]),
        1e-4,
    )
}

#[test]
fn what_floors_add_is_what_the_totals_gain() {
    let rings = json!({ "x": [0, 1], "y": [0.1, 0.4], "cells": [40, 6], "symmetry": "axial" });
    let mut cases = [
        tube(60),
        tube(60),
        json!({ "x": [0, 1], "cells": [60], "symmetry": "spherical" }),
        rings.clone(),
        rings,
    ]
    .map(torn);
    cases[1]["model"]["area"] = json!("1e-3 * (1 + x^2)");
    cases[4]["bodies"] =
        json!([{ "shape": { "type": "circle", "center": [0.52, 0.25], "radius": 0.07 } }]);
    for (k, case) in cases.iter().enumerate() {
        for engine in [BACKENDS[0], BACKENDS[1], (BackendChoice::Gpu, Precision::F64)] {
            let mut run = finish(case, engine);
            let (repairs, energy) = (run.repairs(), initial_total(case, engine, "energy"));
            let gained = total(&mut run, "energy") - energy;
            assert!(gained > 1e-6 * energy, "case {k} needs no floor on {engine:?}: {gained}");
            assert!(
                (repairs.energy / gained - 1.0).abs() < 1e-4,
                "case {k} on {engine:?}: {repairs:?} for {gained}"
            );
        }
    }
}

#[test]
fn repairs_and_tension_are_warned_of_when_they_matter() {
    let warnings = |case: &Value, backend| {
        let sandbox = Sandbox::new();
        sandbox.run_json("case", case, &["--quiet", "--backend", backend]).summary()["warnings"]
            .to_string()
    };
    let text = warnings(&torn(tube(60)), "cpu");
    assert!(text.contains("the energy by") && text.contains("The answer is affected"), "{text}");

    // Two rarefactions take water at rest to p = −ρ c u, nearly.
    let water = |u: f64| {
        closed(
            json!("water"),
            tube(50),
            json!([{ "rho": 1000, "p": 1e5, "u": format!("{u} * sign(x - 0.5)") }]),
            1e-4,
        )
    };
    for backend in ["reference", "cpu", "gpu"] {
        let text = warnings(&water(10.0), backend);
        assert!(text.contains("the pressure fell to -1.6") && text.contains("cavitate"), "{text}");
        assert!(!warnings(&water(0.05), backend).contains("cavitate"), "{backend}");
    }
}

fn is_random_choice(case: &Value) -> bool {
    case["scheme"]["method"] == "random-choice"
}

#[test]
fn no_solver_lets_mass_through_a_wall() {
    for speed in ["2 * x", "-9 * x^2", "30"] {
        let case = closed(json!("air"), tube(20), json!([{ "rho": 1.4, "p": 1, "u": speed }]), 0.1);
        let mut cases = under_every_scheme(&case);
        cases.retain(|case| !is_random_choice(case));
        assert!(cases.len() > 80, "{}", cases.len());
        for case in cases {
            let mass = total(&mut finish(&case, REFERENCE), "mass");
            assert!((mass - 1.4).abs() < 1e-11, "{} at {speed}: {mass}", case["scheme"]);
        }
    }
    let mut case =
        closed(json!("air"), tube(20), json!([{ "rho": 1.4, "p": 1, "u": "2 * x" }]), 0.3);
    case["scheme"] = json!({ "riemann": "acoustic" });
    let mut run = finish(&case, BACKENDS[2]);
    assert!((total(&mut run, "mass") - 1.4).abs() < 1e-6 && run.repairs().fallbacks > 0);
}

#[test]
fn a_cell_of_water_that_is_emptied_gets_a_floor() {
    let torn = json!([{ "rho": 1000, "p": 1e5, "fraction": 1, "u": "2500 * sign(x - 0.5)" }]);
    let mut case = closed(mixture("water"), tube(40), torn, 1e-4);
    case["scheme"] = json!({ "method": "random-choice", "riemann": "pike" });
    assert!(finish(&case, REFERENCE).repairs().mass > 0.0);
}

#[test]
fn random_choice_falls_back_where_an_estimate_is_poor() {
    let collision = json!([{ "rho": 1.4, "p": 1, "u": "-5 * sign(x - 0.5)" }]);
    let uneven = json!([{ "rho": 0.15, "p": 1, "u": 2 }, { "where": "x > 0.5", "rho": 1, "p": 0.15, "u": 0 }]);
    for initial in [collision, uneven] {
        let mut case = closed(json!("air"), tube(40), initial, 0.1);
        case["boundaries"] = json!({});
        let peak = |case: &Value| largest_magnitude(&finish(case, REFERENCE).field("p").unwrap());
        case["scheme"] = json!({ "method": "random-choice", "riemann": "exact" });
        let exact = peak(&case);
        let (approximate, mut cases) = (["colella-glaz", "saurel"], under_every_scheme(&case));
        cases.retain(is_random_choice);
        assert!(cases.len() > 15, "{}", cases.len());
        for case in cases {
            let tolerance =
                if approximate.iter().any(|name| case["scheme"].to_string().contains(name)) {
                    0.1
                } else {
                    0.05
                };
            assert!(
                (peak(&case) / exact - 1.0).abs() < tolerance,
                "{}: {} for {exact}",
                case["scheme"],
                peak(&case)
            );
        }
    }
}
