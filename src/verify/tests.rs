//! Every backend against the reference.

use std::path::Path;

use serde_json::{Value, json};

use super::{Difference, Outcome, on_every_tiling, reference, shrunk, usual};
use crate::backend::gpu::{Overrides, Tiling};
use crate::case::{Case, built_in_cases};
use crate::simulation::BackendChoice::{Cpu, Gpu};
use crate::simulation::Precision::{F32, F64};
use crate::simulation::{Options, Precision, Simulation};

/// What is wrong with these backends on `case`, if anything.
pub(crate) fn disagreements(case: &Case, candidates: &[Options], steps: u64) -> Vec<String> {
    let truth = match Outcome::of(case, &reference(), steps) {
        Ok(truth) => truth,
        Err(error) => return vec![format!("{} on the reference: {error}", case.name())],
    };
    let fault = |options: &Options| {
        let complaint = match Outcome::of(case, options, steps)
            .map(|own| own.difference_from(&truth))
        {
            Ok(difference) if difference.is_within(Difference::limit(case, options.precision?)) => {
                return None;
            }
            Ok(difference) => format!("differs by {difference:?}"),
            Err(error) => error.to_string(),
        };
        Some(format!("{} with {options:?}: {complaint}", case.name()))
    };
    candidates.iter().filter_map(fault).collect()
}

/// Compiling kernels is most of the cost, so the device takes the precisions and tilings in turn.
fn check_built_in_cases(parity: usize) {
    let mut faults = Vec::new();
    for (place, (name, _)) in
        built_in_cases().into_iter().enumerate().filter(|case| case.0 % 2 == parity)
    {
        let case = shrunk(Path::new(name), &[], 900).unwrap();
        let mut candidates = vec![Options::on(Cpu, F64), Options::on(Cpu, F32)];
        if case.scheme.host_only().is_none() {
            let own = Options::on(Gpu, if place % 3 == 0 { F32 } else { F64 });
            let mut tilings = on_every_tiling(&case, &own);
            tilings.push(own);
            candidates.push(tilings.swap_remove(place / 3 % tilings.len()));
        }
        faults.extend(disagreements(&case, &candidates, 12));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn half_of_the_built_in_cases_agree_on_every_backend() {
    check_built_in_cases(0);
}

#[test]
fn the_other_built_in_cases_agree_on_every_backend() {
    check_built_in_cases(1);
}

/// `verify` makes the same runs in f32, and the built-in cases take the other tilings in turn.
#[test]
fn every_model_and_stencil_agrees_with_the_longest_runs_of_a_card() {
    let agree = |case| disagreements(case, &on_every_tiling(case, &Options::on(Gpu, F64))[..1], 4);
    let faults: Vec<_> = usual::varied().unwrap().iter().flat_map(agree).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn verify_has_every_model_and_width_of_stencil() {
    let kind = |case: &Case| (case.resolved["model"]["type"].to_string(), case.scheme.margin());
    let euler = usual::EULER.map(|name| Case::open(name).unwrap());
    let verified: Vec<_> = euler.iter().chain(&usual::varied().unwrap()).map(kind).collect();
    for (name, _) in built_in_cases() {
        let (model, margin) = kind(&Case::open(name).unwrap());
        assert!(verified.iter().any(|kind| kind.0 == model), "{name}");
        assert!(verified.iter().any(|kind| kind.1 == margin), "{name}");
    }
    assert!(usual::large().unwrap().grid.cell_count() > 1 << 20);
}

#[test]
fn one_wrong_cell_fails_though_the_mean_passes() {
    let outcome = |fields| Outcome { fields, speed: 1.0, precision: F32, steps: 1 };
    let (right, mut wrong) = (vec![2.0; 1000], vec![2.0; 1000]);
    wrong[7] = 2.1;
    let difference = outcome(vec![("rho", wrong)]).difference_from(&outcome(vec![("rho", right)]));
    assert!((difference.mean - 5e-5).abs() < 1e-12 && (difference.largest - 0.05).abs() < 1e-12);
    assert!(!difference.is_within(Difference::limit(&Case::open("sod").unwrap(), F32)));
}

/// On this grid the front `y < t / 3` would reach a ghost cell exactly as step 7 begins.
#[test]
fn a_front_on_a_side_is_not_left_to_rounding() {
    let case = shrunk(Path::new("guckenheimer"), &[], 600).unwrap();
    assert_eq!(disagreements(&case, &[Options::on(Gpu, F32)], 60), [""; 0]);
}

/// Between them these pass every kind of number between a scheme's units and the case's.
fn in_units(mass: f64) -> [Case; 4] {
    let eos = json!({ "type": "stiffened", "gamma": 1.4, "p_inf": 0.2 * mass });
    let inflow =
        json!({ "type": "inflow", "rho": mass, "v": -0.5, "p": format!("{mass:e} * (1 + t)") });
    let outlet = json!({ "type": "pressure", "p": 0.5 * mass });
    let mut bodies = tumbling_body();
    bodies[0]["motion"]["density"] = json!(2.0 * mass);
    let gas = json!({
        "model": { "type": "euler", "eos": eos, "gravity": [0, -1] },
        "initial": [
            { "rho": mass, "p": mass, "tracer": "x" },
            { "where": "(x - 0.15)^2 + (y - 0.1)^2 < 0.02", "p": 30.0 * mass }
        ],
        "boundaries": { "left": "ambient", "right": outlet, "top": inflow },
        "bodies": bodies
    });
    let line = json!({ "x": [0, 1], "cells": [60] });
    let mixture = json!({
        "model": { "type": "euler", "eos": { "type": "mixture", "gases": [eos, "helium"] } },
        "grid": line,
        "initial": [{ "rho": mass, "p": mass }, { "where": "x < 0.5", "p": 9.0 * mass, "fraction": 1 }],
        "scheme": { "slopes": "evolved" }
    });
    let nozzle = json!({
        "model": { "type": "nozzle", "kappa": mass.powf(-0.4), "gamma": 1.4, "area": "1 + (x > 0.5)" },
        "grid": line,
        "initial": [{ "rho": mass }, { "where": "x < 0.4", "rho": 3.0 * mass }],
        "boundaries": { "right": outlet }
    });
    let streams =
        json!([{ "rho": mass, "u": 3, "p": mass }, { "where": "y < 0", "p": 0.3 * mass }]);
    let steady = Case::load("steady-rp", &[format!("initial={streams}")]).unwrap();
    [blast(gas), blast(mixture), blast(nozzle), steady]
}

/// The equations are the same in any unit of mass, so the reference in ordinary units is the truth.
#[test]
fn extreme_units_of_mass_change_nothing() {
    let truths = in_units(1.0).map(|case| Outcome::of(&case, &reference(), 20).unwrap());
    for (cases, mass) in [(0..4, 1e-28), (1..4, 1e28)] {
        for (case, truth) in in_units(mass)[cases.clone()].iter().zip(&truths[cases]) {
            let mut own = Outcome::of(case, &Options::on(Gpu, F32), 20).unwrap();
            let heavy = own.fields.iter_mut().filter(|field| ["rho", "p"].contains(&field.0));
            heavy.flat_map(|field| &mut field.1).for_each(|value| *value /= mass);
            let difference = own.difference_from(truth);
            assert!(
                difference.is_within(Difference::limit(case, F32)),
                "{}: {difference:?}",
                case.resolved
            );
        }
    }
}

/// In the case's own units the flux of energy, 1e±45, is beyond f32 in any arithmetic.
#[test]
fn extreme_speeds_agree_on_the_device() {
    for speed in [1e-15, 1e15] {
        let p = speed * speed;
        let initial =
            json!([{ "rho": 0.125, "p": 0.1 * p }, { "where": "x < 0.5", "rho": 1, "p": p }]);
        let changes = [format!("initial={initial}"), format!("time.end={:e}", 0.2 / speed)];
        let case = Case::load("sod", &changes).unwrap();
        assert_eq!(disagreements(&case, &[Options::on(Gpu, F32)], 20), [""; 0]);
    }
}

/// A blast and a stream on a grid of awkward size, with the sections of `changes` in place of its own.
pub(crate) fn blast(changes: Value) -> Case {
    let mut case = json!({
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [53, 37] },
        "initial": [
            { "rho": "1 + 0.2 * sin(9 * x) * cos(7 * y)", "u": 0.3, "v": "0.2 * x", "p": 1 },
            { "where": "(x - 0.15)^2 + (y - 0.1)^2 < 0.02", "rho": 2, "p": 30 },
            { "where": "x > 0.8 and y > 0.5", "u": 6, "v": -3 }
        ],
        "time": { "end": 1 }
    });
    for (key, value) in changes.as_object().unwrap() {
        case[key] = value.clone();
    }
    Case::parse(&case.to_string()).unwrap()
}

pub(crate) fn tumbling_body() -> Value {
    json!([{
        "shape": { "type": "circle", "center": [0.38, 0.3], "radius": 0.13, "sides": 7 },
        "motion": { "type": "free", "density": 2, "velocity": [0.3, 0.8], "omega": 2 }
    }])
}

/// Between them these reach every branch of the shared sweep.
fn awkward_cases() -> Vec<Case> {
    let inflow = json!({ "type": "inflow", "rho": "1 + y", "u": "2 + sin(20 * t)", "v": 0, "p": "1 + 3 * t" });
    let outlet = json!({ "type": "pressure", "p": "1 - t" });
    let wall_in_part =
        json!([{ "type": "wall", "where": "x > 0.3" }, { "type": "inflow", "where": "x < 0.1" }]);
    let periodic =
        json!({ "left": "periodic", "right": "periodic", "bottom": "periodic", "top": "periodic" });
    let gas = json!({ "type": "ideal", "gamma": 1.4 });
    let wedge = json!([{ "shape": { "type": "polygon", "points": [[0.3, -0.1], [0.7, -0.1], [0.6, 0.4]] } }]);
    let thin_walls = json!([
        { "shape": { "type": "sheet", "points": [[0.05, 0.31], [0.33, 0.17], [0.21, -0.1]] } },
        { "shape": { "type": "polygon", "points": [[0.7, 0.69], [0.93, 0.4], [0.935, 0.41], [0.7, 0.8]] } },
    ]);
    let changes = [
        json!({ "boundaries": periodic, "scheme": { "splitting": "strang", "method": "grp-acoustic" } }),
        json!({ "boundaries": { "left": inflow, "right": outlet, "bottom": wall_in_part } }),
        json!({ "boundaries": { "left": "wall", "top": "wall" }, "bodies": tumbling_body() }),
        json!({ "boundaries": { "bottom": "wall" }, "bodies": thin_walls }),
        json!({ "boundaries": { "bottom": "wall", "right": "wall" }, "scheme": { "slopes": "evolved" } }),
        json!({
            "model": { "type": "euler", "eos": gas, "gravity": [-2, 0] },
            "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [41, 35], "symmetry": "axial" },
            "initial": [{ "rho": 1, "p": 1, "tracer": "x" }, { "where": "x^2 + y^2 < 0.06", "p": 9 }],
            "boundaries": { "left": "wall", "top": "wall" },
            "bodies": wedge,
            "scheme": { "method": "muscl-hancock", "limiter": "van-leer" }
        }),
        json!({
            "model": { "type": "euler", "eos": { "type": "mixture", "gases": ["air", "helium"] } },
            "initial": [
                { "rho": 1, "p": 1 },
                { "where": "(x - 0.2)^2 + (y - 0.3)^2 < 0.02", "rho": 0.5, "p": 9, "fraction": 1 }
            ]
        }),
        json!({
            "model": { "type": "euler", "eos": { "type": "covolume", "gamma": 1.3, "b": 0.1 } },
            "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [41, 35], "symmetry": "axial" },
            "initial": [{ "rho": 1, "p": 1 }, { "where": "x < 0.2", "rho": 3, "p": 30 }],
            "bodies": [{
                "shape": { "type": "circle", "center": [0.4, 0], "radius": 0.15, "sides": 24 },
                "motion": { "type": "free", "density": 5 }
            }]
        }),
    ];
    changes.map(blast).into()
}

fn on_slabs(precision: Precision, slab_bytes: u64) -> Options {
    let tiling = Some(Tiling { staged: true, run: [3, 6], runs: [8, 1], threads: 1 });
    let overrides = Overrides { slab_bytes: Some(slab_bytes), tiling, ..Overrides::default() };
    Options { overrides, ..Options::on(Gpu, precision) }
}

#[test]
fn every_feature_agrees_with_hardware_tiles_and_small_slabs() {
    let candidates = [
        Options::on(Cpu, F64),
        Options::on(Cpu, F32),
        on_slabs(F64, 48_000),
        on_slabs(F32, 1 << 27),
    ];
    let faults: Vec<_> =
        awkward_cases().iter().flat_map(|case| disagreements(case, &candidates, 25)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn bits_after(
    case: &Case,
    options: &Options,
    batches: &[u64],
) -> (Vec<u64>, u64, crate::simulation::Repairs) {
    let mut simulation = Simulation::new(case, options).unwrap();
    batches.iter().for_each(|&steps| simulation.advance_by(steps).unwrap());
    let stored = simulation.read_stored(0..case.grid.cells[1]).unwrap();
    (
        stored.iter().map(|number| number.to_bits()).collect(),
        simulation.time().to_bits(),
        simulation.repairs(),
    )
}

#[test]
fn slabs_and_batches_change_no_bit_on_the_device() {
    for case in &awkward_cases()[1..4] {
        let whole = bits_after(case, &on_slabs(F32, 1 << 27), &[20]);
        assert!(whole == bits_after(case, &on_slabs(F32, 53 * 16 * 9), &[1, 2, 1, 7, 9]));
    }
}

fn on_every_instruction_set() -> Vec<Options> {
    let on = |(_, level)| {
        [F32, F64].map(|precision| Options { vectors: Some(level), ..Options::on(Cpu, precision) })
    };
    crate::simd::instruction_sets().into_iter().flat_map(on).collect()
}

/// Both precisions on each instruction set in turn.
fn on_one_instruction_set(turn: usize) -> Vec<Options> {
    let all = on_every_instruction_set();
    all[2 * turn % all.len()..][..2].to_vec()
}

#[test]
fn every_instruction_set_agrees() {
    let candidates = on_every_instruction_set();
    let grid =
        |symmetry| json!({ "x": [0, 1], "y": [0, 0.7], "cells": [531, 23], "symmetry": symmetry });
    let calm =
        json!([{ "rho": 1, "p": 1 }, { "where": "abs(x - 0.8) < 0.1 and y < 0.2", "p": 40 }]);
    let changes = [
        json!({ "grid": grid("planar"), "bodies": tumbling_body(), "boundaries": { "left": "wall" } }),
        json!({ "grid": grid("axial"), "boundaries": { "top": "wall" } }),
        json!({ "grid": grid("axial"), "initial": calm }),
    ];
    let faults: Vec<_> =
        changes.map(blast).iter().flat_map(|case| disagreements(case, &candidates, 12)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Both directions of gravity, each beside walls and an open side, with a dye and a body.
#[test]
fn gravity_and_a_tracer_agree_in_vectors() {
    let initial = json!([
        { "rho": "1 + y", "u": 0.2, "p": 1, "tracer": "sin(9 * x + 5 * y)" },
        { "where": "x < 0.2 and y < 0.2", "p": 40, "tracer": 2 },
        { "where": "x > 0.8", "rho": 2, "u": 0 }
    ]);
    let bottom = json!([{ "type": "wall" }, { "type": "outflow", "where": "x > 0.6" }]);
    let mut faults = Vec::new();
    for eos in [json!("air"), json!({ "type": "covolume", "gamma": 1.3, "b": 0.1 })] {
        for (gravity, bodies) in [([3, -2], json!([])), ([-4000, 900], tumbling_body())] {
            let case = blast(json!({
                "model": { "type": "euler", "eos": eos, "gravity": gravity },
                "initial": initial,
                "boundaries": { "left": "wall", "right": "wall", "bottom": bottom, "top": "wall" },
                "bodies": bodies
            }));
            faults.extend(disagreements(
                &case,
                &[Options::on(Cpu, F64), Options::on(Cpu, F32)],
                15,
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_law_agrees_on_every_instruction_set() {
    let gases = [
        (json!("water"), 1000.0, 1e9),
        (json!({ "type": "covolume", "gamma": 1.4, "b": 0.2 }), 1.0, 1.0),
        (json!("saurel-van-der-waals-dense"), 100.0, 1e8),
        (json!("saurel-virial"), 700.0, 2e9),
        (json!("copper"), 12.0, 20.0),
        (json!("tnt"), 1.2, 2.0),
        (json!("nitromethane"), 1.1, 0.5),
        (json!({ "type": "radiation", "gamma": 1.6, "a": 1 }), 1.0, 2.0),
        (json!({ "type": "mixture", "gases": ["air", "tnt-si"] }), 1000.0, 3e9),
        (json!({ "type": "mixture", "gases": ["water", "air"] }), 900.0, 1e9),
    ];
    let mut faults = Vec::new();
    for (eos, rho, p) in gases {
        let mut blast_layer = json!({ "where": "(x - 0.2)^2 + y^2 < 0.03", "p": 3.0 * p });
        if eos["type"] == "mixture" {
            blast_layer["fraction"] = json!("min(1, 5 * x)");
            blast_layer["tracer"] = json!("1 + y");
        }
        let calm = json!({ "rho": format!("{rho} * (1 + 0.02 * sin(20 * x + 17 * y))"), "p": p });
        let case = blast(json!({
            "model": { "type": "euler", "eos": eos },
            "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [37, 19], "symmetry": "axial" },
            "initial": [calm, blast_layer],
            "bodies": [{ "shape": { "type": "circle", "center": [0.5, 0.3], "radius": 0.13 } }]
        }));
        faults.extend(disagreements(&case, &on_every_instruction_set(), 12));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Between them these take every branch that a setting of the scheme opens in the vector kernels.
fn scheme_choices() -> [Value; 12] {
    [
        json!({}),
        json!({ "limiter": "minmod" }),
        json!({ "limiter": "van-leer", "characteristic": false }),
        json!({ "limiter": "superbee", "threshold": 0.3 }),
        json!({ "limiter": "none", "damping": false }),
        json!({ "alpha": 1.5, "threshold": 0 }),
        json!({ "method": "godunov" }),
        json!({ "method": "muscl-hancock" }),
        json!({ "riemann": "hllc" }),
        json!({ "riemann": "hllc", "method": "godunov", "damping": false }),
        json!({ "riemann": "hllc", "threshold": 0.1, "limiter": "van-leer" }),
        json!({ "riemann": "acoustic", "threshold": 0.1 }),
    ]
}

/// A perfect gas, a real one and TNT in air: each law with its ambient state and that of a charge.
fn charges() -> [(Value, Value); 3] {
    let layers = |rho: f64, p: f64, mut charge: Value| {
        charge["where"] = json!("(x - 0.1)^2 + y^2 < 0.04");
        let rho = format!("{rho} * (1 + 0.1 * sin(20 * x) * if(x < 0.5, 1, 0))");
        json!([{ "rho": rho, "p": p, "tracer": "min(x, 0.5)" }, charge])
    };
    [
        (json!("air"), layers(1.0, 1.0, json!({ "rho": 3, "p": 50 }))),
        (
            json!({ "type": "covolume", "gamma": 1.3, "b": 0.1 }),
            layers(1.0, 1.0, json!({ "rho": 3, "p": 50 })),
        ),
        (
            json!({ "type": "mixture", "gases": ["air", "tnt-si"] }),
            layers(1.2, 1e5, json!({ "rho": 1630, "p": 8.4e9, "fraction": 1 })),
        ),
    ]
}

#[test]
fn every_choice_of_scheme_agrees_in_vectors() {
    let mut faults = Vec::new();
    for (gas, (eos, initial)) in charges().into_iter().enumerate() {
        for (turn, scheme) in scheme_choices().into_iter().enumerate() {
            for sources in [false, true] {
                let mut changes = json!({
                    "model": { "type": "euler", "eos": eos },
                    "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [37, 19] },
                    "initial": initial,
                    "boundaries": { "left": "wall" },
                    "scheme": scheme
                });
                if sources {
                    changes["model"]["gravity"] = json!([-3, 0]);
                    changes["grid"]["symmetry"] = json!("axial");
                    changes["bodies"] = json!([
                        { "shape": { "type": "circle", "center": [0.5, 0.3], "radius": 0.13 } }
                    ]);
                }
                let case = blast(changes).named(format!("{eos} with {scheme}, sources {sources}"));
                faults.extend(disagreements(&case, &on_one_instruction_set(gas + turn), 15));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The grid is longer than a chunk. Its far end is uniform, and moves in the duct.
#[test]
fn ducts_cylinders_and_spheres_agree_in_vectors() {
    let mut faults = Vec::new();
    for (gas, (eos, initial)) in charges().into_iter().enumerate() {
        for (turn, scheme) in scheme_choices().into_iter().enumerate() {
            let symmetry = ["spherical", "planar", "cylindrical"][(gas + turn) % 3];
            let mut changes = json!({
                "model": { "type": "euler", "eos": eos },
                "grid": { "x": [0, 9], "cells": [541], "symmetry": symmetry },
                "initial": initial,
                "scheme": scheme
            });
            changes["initial"][1]["where"] = json!("x < 0.2");
            if symmetry == "planar" {
                changes["model"]["area"] = json!("2 + sin(9 * x)");
                changes["model"]["gravity"] = json!([turn % 2]);
                changes["initial"][0]["u"] = json!(0.4);
            }
            let case = blast(changes).named(format!("{eos} with {scheme}, {symmetry}"));
            faults.extend(disagreements(&case, &on_one_instruction_set(gas + turn), 30));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The scalar sweep of `cpu` reuses its work on uniform gas, here beside a body, an axis and a floor.
#[test]
fn schemes_without_vector_kernels_keep_the_bits_of_the_reference() {
    let schemes = [
        json!({ "riemann": "acoustic", "method": "grp-acoustic", "threshold": 0.1 }),
        json!({ "riemann": "roe-pike" }),
        json!({ "slopes": "evolved" }),
    ];
    let extras = [("planar", tumbling_body()), ("axial", json!([])), ("planar", json!([]))];
    for (scheme, (symmetry, bodies)) in schemes.into_iter().zip(extras) {
        let case = blast(json!({
            "grid": { "x": [0, 1], "y": [0, 0.7], "cells": [139, 75], "symmetry": symmetry },
            "initial": [
                { "rho": 1, "u": 0.3, "p": 1 },
                { "where": "x > 0.7", "u": 2, "p": 1e-30 },
                { "where": "x^2 + y^2 < 0.02", "p": 30 }
            ],
            "bodies": bodies,
            "scheme": scheme
        }));
        let after = |options| bits_after(&case, &options, &[6]);
        assert!(after(Options::on(Cpu, F64)) == after(reference()), "{scheme}");
    }
}

#[test]
fn threads_change_no_bit() {
    let grid = json!({ "x": [0, 1], "y": [0, 0.7], "cells": [173, 131] });
    let runs = [(F32, "exact"), (F64, "exact"), (F32, "hllc"), (F64, "hllc")];
    for (precision, solver) in runs {
        let scheme = json!({ "riemann": solver });
        let case = blast(json!({ "grid": grid, "bodies": tumbling_body(), "scheme": scheme }));
        let on = |threads| {
            bits_after(
                &case,
                &Options { threads: Some(threads), ..Options::on(Cpu, precision) },
                &[15],
            )
        };
        assert!(on(1) == on(2) && on(1) == on(3));
    }
}

#[test]
fn thin_grids_agree() {
    for cells in [[257, 3], [2, 130], [300, 1]] {
        let case = blast(json!({
            "grid": { "x": [0, 1], "y": [0, 0.7], "cells": cells },
            "boundaries": { "left": "periodic", "right": "periodic", "bottom": "wall", "top": "wall" }
        }));
        let faults = disagreements(&case, &[Options::on(Cpu, F64), on_slabs(F64, 1 << 27)], 10);
        assert!(faults.is_empty(), "{cells:?}: {}", faults.join("\n"));
    }
}

#[test]
fn every_backend_counts_the_same_repairs() {
    let case = blast(
        json!({ "initial": [{ "rho": 1, "p": 0.01, "u": "if(x < 0.4, -9, 12)", "v": "20 * y" }] }),
    );
    let repairs = |options| bits_after(&case, &options, &[6]).2;
    assert!(repairs(reference()).fallbacks > 0);
    assert_eq!(repairs(Options::on(Cpu, F64)), repairs(reference()));
    assert_eq!(repairs(Options::on(Gpu, F64)), repairs(reference()));
}

#[test]
fn the_reference_keeps_a_mirror_image_to_the_bit() {
    let case = blast(json!({
        "grid": { "x": [-1, 1], "y": [-0.5, 0.5], "cells": [48, 30] },
        "initial": [{ "rho": 1, "p": 0.01, "u": "3 * x" }, { "where": "x^2 + 2 * y^2 < 0.1", "rho": 9, "p": 500 }],
        "boundaries": { "left": "wall", "right": "wall", "bottom": "wall", "top": "wall" }
    }));
    let mut simulation = Simulation::new(&case, &reference()).unwrap();
    simulation.advance_by(80).unwrap();
    let rho = simulation.field("rho").unwrap();
    let rows: Vec<_> = rho.chunks(48).collect();
    assert!(
        rows.iter().all(|row| row.iter().eq(row.iter().rev())) && rows.iter().eq(rows.iter().rev())
    );
}

/// From the stress tool: the body drives a cut cell's density negative in the third step.
#[test]
fn a_group_that_a_wall_empties_is_floored_before_its_update() {
    let case = blast(json!({
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [25, 27] },
        "initial": [
            { "rho": 0.03094, "u": 1551, "p": 36.25 },
            { "where": "y - 0.6132 < -0.5041 * (x - 0.4216)", "rho": 147.6, "u": 0.2394, "p": 0.01886 },
            { "where": "abs(x - 0.3164) < 0.2364", "rho": 0.5923, "u": 0, "v": 44.33, "p": 252 }
        ],
        "boundaries": {
            "left": "wall", "right": { "type": "pressure", "p": 0.4548 }, "bottom": "wall", "top": "inflow"
        },
        "bodies": [{
            "shape": {
                "type": "polygon", "scale": 0.1416, "rotate": 2.238, "translate": [0.5, 0.5],
                "points": [
                    [0.801, 0], [0.588, 0.738], [-0.182, 0.795], [-0.851, 0.41], [-0.775, -0.373],
                    [-0.168, -0.735], [0.443, -0.556]
                ]
            },
            "motion": {
                "type": "prescribed", "omega": -5945,
                "velocity": ["-825.6 * cos(7999 * t)", "-558.1 * cos(18120 * t)"]
            }
        }],
        "time": { "end": 0.002513 }
    }));
    for backend in [Cpu, Gpu] {
        assert!(bits_after(&case, &Options::on(backend, F32), &[60]).2.floors > 0);
    }
}

#[test]
fn smooth_supersonic_flow_in_a_duct_needs_no_guard() {
    let case = blast(json!({
        "grid": { "x": [1, 2], "cells": [60], "symmetry": "spherical" },
        "initial": [{ "rho": "1 / x^2", "u": 3, "p": "x^-2.8" }],
        "boundaries": { "left": "inflow" }
    }));
    for options in [reference(), Options::on(Cpu, F64), Options::on(Gpu, F64)] {
        assert_eq!(bits_after(&case, &options, &[20]).2.fallbacks, 0);
    }
}
