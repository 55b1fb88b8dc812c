//! The nozzle and Ripa models: what must stay still, what must stay positive, and known answers.

use std::f64::consts::PI;

use machstem::BackendChoice::{Cpu, Gpu, Reference};
use machstem::Precision::{F32, F64};
use machstem::{Options, Simulation};

use crate::support::{Engine, REFERENCE, Sandbox, load};

const GODUNOV: &str = r#"scheme={"method":"godunov"}"#;
const VAN_LEER: &str = r#"scheme={"method":"van-leer"}"#;
const RELAXATION: &str = r#"scheme={"method":"relaxation"}"#;
const ONE_SPEED: &str =
    r#"scheme={"method":"relaxation","speeds":"one","transported":"log-theta"}"#;
const SEMI_IMPLICIT: &str = r#"scheme={"method":"semi-implicit"}"#;
const REST_STATES: [&str; 3] = ["ripa-rest-lake", "ripa-rest-isobaric", "ripa-rest-isodepth"];

fn start(name: &str, sets: &[&str], (backend, precision): Engine) -> Simulation {
    let case = load(name, sets).unwrap_or_else(|error| panic!("{error}"));
    Simulation::new(&case, &Options::on(backend, precision)).unwrap_or_else(|e| panic!("{e}"))
}

fn run(name: &str, sets: &[&str], engine: Engine) -> Simulation {
    let mut simulation = start(name, sets, engine);
    simulation.advance_by(u64::MAX).unwrap_or_else(|error| panic!("{name} {sets:?}: {error}"));
    simulation
}

fn fields(simulation: &mut Simulation) -> Vec<f64> {
    simulation.field_names().into_iter().flat_map(|name| simulation.field(name).unwrap()).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert!(a.len() == b.len() && a.iter().chain(b).all(|value| value.is_finite()));
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// The conserved variables of either model, one after the other.
fn conserved(simulation: &mut Simulation) -> Vec<f64> {
    let names = simulation.field_names();
    let density = simulation.field(names[0]).unwrap();
    let mut all = density.clone();
    for name in ["u", "v", "theta"].into_iter().filter(|name| names.contains(name)) {
        all.extend(simulation.field(name).unwrap().iter().zip(&density).map(|(w, r)| w * r));
    }
    all
}

#[track_caller]
fn assert_stays(name: &str, sets: &[&str], engine: Engine, bound: f64) {
    let mut simulation = start(name, sets, engine);
    let before = conserved(&mut simulation);
    simulation.advance_by(u64::MAX).unwrap();
    let drift = distance(&before, &conserved(&mut simulation));
    assert!(simulation.steps() > 10 && drift <= bound, "{name} {sets:?} {engine:?}: {drift:e}");
}

/// The L1 distance of `h` on [-1, 1] from the cell averages of a function of x.
fn depth_error(simulation: &mut Simulation, exact: impl Fn(f64) -> f64) -> f64 {
    let depths = simulation.field("h").unwrap();
    let dx = 2.0 / depths.len() as f64;
    let mean = |cell: usize| {
        (0..50).map(|k| exact(-1.0 + dx * (cell as f64 + (f64::from(k) + 0.5) / 50.0))).sum::<f64>()
    };
    depths.iter().enumerate().map(|(cell, h)| dx * (h - mean(cell) / 50.0).abs()).sum()
}

#[test]
fn the_three_rest_families_stay_put() {
    for name in REST_STATES {
        for scheme in [GODUNOV, RELAXATION, ONE_SPEED, SEMI_IMPLICIT] {
            assert_stays(name, &[scheme, "time.end=0.5"], REFERENCE, 1e-12);
        }
        assert_stays(name, &[], REFERENCE, 1e-12);
        assert_stays(name, &[RELAXATION, "time.end=1"], (Cpu, F32), 5.4e-6);
    }
    assert_stays("ripa-rest-lake", &[VAN_LEER, "time.end=0.5"], REFERENCE, 1e-12);
    assert_stays("ripa-two-lakes", &["constants.ripple=0"], REFERENCE, 1e-12);
}

#[test]
fn steady_flows_stay_put() {
    for scheme in [GODUNOV, VAN_LEER] {
        for name in ["ripa-steady-flow", "nozzle-steady"] {
            assert_stays(name, &[scheme], REFERENCE, 1e-12);
        }
        assert_stays("nozzle-steady", &[scheme, "constants.inlet=2.5"], REFERENCE, 1e-12);
    }
}

#[test]
fn a_lake_with_a_dry_island_stays_still() {
    for scheme in [GODUNOV, VAN_LEER, RELAXATION] {
        let sets = [scheme, "constants.mound=0", "grid.cells=[48,24]"];
        assert_stays("ripa-island", &sets, REFERENCE, 1e-12);
    }
}

#[test]
fn depth_and_theta_stay_positive_and_are_conserved() {
    let walls = r#"boundaries={"left":"wall","right":"wall"}"#;
    let flood = ["grid.cells=[48,24]", "constants.mound=2"];
    for (name, sets) in [
        ("ripa-bumps", &[walls, "time.end=1"][..]),
        ("ripa-dry-bed", &[walls, "time.end=0.5", "model.bottom=\"max(2 * x, 0)\""]),
        ("ripa-island", &flood),
    ] {
        for scheme in [GODUNOV, VAN_LEER, RELAXATION] {
            let mut simulation = start(name, &[sets, &[scheme]].concat(), REFERENCE);
            let before = simulation.totals().unwrap();
            let mut steps = u64::MAX;
            while std::mem::replace(&mut steps, simulation.steps()) != steps {
                simulation.advance_by(5).unwrap();
                assert!(simulation.field("h").unwrap().iter().all(|&h| h >= 0.0));
                assert!(simulation.field("theta").unwrap().iter().all(|&theta| theta > 0.9));
            }
            assert_eq!(simulation.repairs().floors, 0, "{name} {scheme}");
            for ((total, old), (_, new)) in before.into_iter().zip(simulation.totals().unwrap()) {
                let kept = (new / old - 1.0).abs() < 1e-12;
                assert!(
                    kept || total.starts_with("momentum"),
                    "{name} {scheme}: {total} {old} {new}"
                );
            }
        }
    }
}

#[test]
fn a_dam_break_onto_a_dry_bed_meets_ritters_solution() {
    let ritter = |x: f64| ((2.0 - x / (0.05 * 19.6f64.sqrt())) / 3.0).clamp(0.0, 1.0).powi(2);
    for (scheme, expected) in [(GODUNOV, 0.01144), (VAN_LEER, 0.00228), (RELAXATION, 0.01044)] {
        let error = depth_error(&mut run("ripa-dry-bed", &[scheme], REFERENCE), ritter);
        assert!((error / expected - 1.0).abs() < 0.03, "{scheme}: {error}");
    }
}

#[test]
fn the_nozzle_keeps_its_mass_across_a_jump() {
    let sets = [r#"boundaries={"left":"wall","right":"wall"}"#, "grid.cells=[100]", "time.end=1"];
    for name in ["nozzle-resonant", "nozzle-choked"] {
        let mass = |mut simulation: Simulation| simulation.totals().unwrap()[0].1;
        let change = mass(run(name, &sets, REFERENCE)) / mass(start(name, &sets, REFERENCE)) - 1.0;
        assert!(change.abs() < 1e-13, "{name}: {change:e}");
    }
}

#[test]
fn the_semi_implicit_scheme_takes_long_steps_and_damps_waves_as_expected() {
    for (name, steps) in REST_STATES.into_iter().zip([140, 45, 63]) {
        assert_eq!(run(name, &[], REFERENCE).steps(), steps, "{name}");
    }
    let wave = r#"initial=[{"h":"1 + 1e-4 * cos(pi * x)"}]"#;
    for (froude, expected) in [("scheme.min_froude=0.1", 0.8021), ("scheme.min_froude=1", 0.9732)] {
        let sets = [wave, froude, "time.end=2"];
        let depths = run("ripa-rest-isobaric", &sets, REFERENCE).field("h").unwrap();
        let mode = |(k, h): (usize, &f64)| (h - 1.0) * ((k as f64 + 0.5) * 0.005 * PI).cos();
        let left = depths.iter().enumerate().map(mode).sum::<f64>() / 100.0 / 1e-4;
        assert!((left - expected).abs() < 1e-4, "{froude}: {left}");
    }
}

/// A ripple of 1e-6 would grow without bound in a step that was too long.
#[test]
fn the_semi_implicit_scheme_is_stable_at_every_published_step() {
    let published = [[7.1e-4, 7.1e-3, 0.142], [2.3e-3, 2.3e-2, 0.47], [1.8e-3, 1.8e-2, 0.49]];
    for (name, steps) in REST_STATES.into_iter().zip(published) {
        for (froude, dt) in [1.0, 0.1, 0.005].into_iter().zip(steps) {
            let sets = [
                format!("scheme.min_froude={froude}"),
                format!("time.dt={dt}"),
                format!("time.end={}", 400.0 * dt),
            ];
            let mut sets = sets.each_ref().map(String::as_str).to_vec();
            let rest = fields(&mut start(name, &sets, REFERENCE));
            let mut still = run(name, &sets, REFERENCE);
            assert!(distance(&fields(&mut still), &rest) < 1e-12, "{name} {dt}");
            assert!((still.time() / still.steps() as f64 / dt - 1.0).abs() < 0.01, "{name} {dt}");
            sets.push("initial[0].u=1e-6 * sin(4000 * x^2)");
            assert!(
                distance(&fields(&mut run(name, &sets, REFERENCE)), &rest) < 1e-5,
                "{name} {dt}"
            );
        }
    }
}

#[test]
fn entropy_production_is_that_of_mungkasi_and_roberts() {
    for (flux, published) in
        [("rusanov", [1.067, 1.020, 1.036]), ("central-upwind", [1.161, 1.125, 1.090])]
    {
        for (cells, published) in [100.0, 200.0, 400.0].into_iter().zip(published) {
            let dx: f64 = 4.0 / cells;
            let sets = [
                format!("scheme.riemann={flux}"),
                format!("grid.cells=[{cells}]"),
                format!("time.dt={}", 0.1 * dx),
            ];
            let mut simulation =
                run("ripa-indicators", &sets.each_ref().map(String::as_str), REFERENCE);
            let mut most = |name| simulation.field(name).unwrap().into_iter().fold(0.0, f64::max);
            let (production, residual) =
                (dx * most("entropy_production"), most("weak_residual") / dx);
            assert!((production - published).abs() <= 5e-4, "{flux} {cells}: {production}");
            assert!((0.18..0.24).contains(&residual), "{flux} {cells}: {residual}");
        }
    }
}

#[test]
fn a_flow_along_y_is_the_flow_along_x() {
    let along_y = [
        r#"grid={"x":[0,100],"y":[-1,1],"cells":[1,60]}"#,
        "model.bottom=\"if(y < 0, 1.5, 1)\"",
        r#"initial=[{"h":1.1,"v":3.2,"theta":4},{"where":"y < 0","h":0.5,"v":4,"theta":3}]"#,
    ];
    for scheme in [VAN_LEER, RELAXATION, ONE_SPEED, r#"scheme={"riemann":"rusanov"}"#] {
        let mut line = run("ripa-step", &[scheme, "grid.cells=[60]"], REFERENCE);
        let mut plane = run("ripa-step", &[&along_y[..], &[scheme]].concat(), REFERENCE);
        for name in line.field_names() {
            let turned = plane.field(if name == "u" { "v" } else { name }).unwrap();
            assert!(distance(&line.field(name).unwrap(), &turned) < 1e-10, "{scheme}: {name}");
        }
    }
}

#[test]
fn schemes_that_cannot_do_a_case_say_why() {
    let refusal = |name, sets: &[&str]| {
        let case = load(name, sets)?;
        Simulation::new(&case, &Options::on(Reference, F64)).map(drop)
    };
    for (name, sets, expected) in [
        ("ripa-dry-bed", &[SEMI_IMPLICIT][..], "a cell is dry"),
        ("ripa-dry-bed", &[ONE_SPEED], "a cell is dry"),
        ("ripa-island", &[SEMI_IMPLICIT], "is for 1-D grids"),
        ("ripa-dam-break", &["scheme.riemann=rusanov"], "`van-leer` and `godunov`"),
        ("ripa-dam-break", &["initial.0.h=-1"], "depth must not be negative"),
        ("ripa-dam-break", &["initial.0.theta=0"], "theta must be positive"),
        ("nozzle-sonic", &["model.area=x"], "must be positive"),
        ("nozzle-sonic", &["initial.0.rho=1"], "one too many"),
    ] {
        let message = refusal(name, sets).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let checked = Sandbox::new().fails(2, &["check", "ripa-dry-bed", "--set", SEMI_IMPLICIT]);
    assert!(checked.contains("a cell is dry"), "{checked}");
}

/// Shipped cases are cross-checked elsewhere; these are the choices that none of them makes.
#[test]
fn the_device_agrees_on_every_choice_of_scheme() {
    let periodic = r#"boundaries={"left":"periodic","right":"periodic"}"#;
    let open = r#"boundaries={"left":"inflow","right":{"type":"pressure","p":3}}"#;
    let plane = "grid.cells=[24,12]";
    for (name, sets) in [
        ("nozzle-resonant", &["scheme.slopes=paper", "grid.cells=[50]"][..]),
        ("ripa-step", &["scheme.slopes=paper", "scheme.limiter=superbee", "grid.cells=[50]"]),
        ("ripa-dam-break", &[ONE_SPEED, "grid.cells=[50]"]),
        ("ripa-dam-break", &[SEMI_IMPLICIT, periodic, "grid.cells=[301]", "initial.1.h=1.3"]),
        (
            "ripa-dam-break",
            &[SEMI_IMPLICIT, open, "grid.cells=[7]", "initial.1.h=1.3", "time.end=2"],
        ),
        ("ripa-island", &[RELAXATION, plane]),
        (
            "ripa-island",
            &[
                r#"scheme={"method":"van-leer","riemann":"rusanov"}"#,
                plane,
                "model.bottom=\"0.1 * x * y\"",
            ],
        ),
    ] {
        let [ours, theirs] =
            [REFERENCE, (Gpu, F64)].map(|engine| fields(&mut run(name, sets, engine)));
        assert!(distance(&ours, &theirs) < 1e-9, "{name} {sets:?}: {:e}", distance(&ours, &theirs));
    }
}

#[test]
fn still_water_stays_still_on_the_device_in_single_precision() {
    let device = (Gpu, F32);
    assert_stays("ripa-rest-lake", &[], device, 5e-7);
    assert_stays("ripa-rest-isodepth", &[RELAXATION, "time.end=1"], device, 5.4e-6);
    assert_stays("ripa-steady-flow", &[], device, 1.3e-5);
}

#[test]
fn weak_waves_move_in_single_precision() {
    let wave = r#"initial=[{"h":"1 + 1e-4 * cos(pi * x)"}]"#;
    for scheme in [VAN_LEER, RELAXATION, SEMI_IMPLICIT] {
        let sets = [wave, scheme, "model.bottom=1000", "grid.cells=[100]", "time.end=1"];
        let [single, double] = [(Cpu, F32), REFERENCE]
            .map(|engine| run("ripa-rest-isobaric", &sets, engine).field("h").unwrap());
        assert!(distance(&single, &double) < 3e-6, "{scheme}: {:e}", distance(&single, &double));
    }
}

#[test]
fn the_riemann_command_names_and_draws_the_construction() {
    let sandbox = Sandbox::new();
    let solve = |model, left, right| {
        let states = ["--left", left, "--right", right];
        sandbox
            .succeeds(&[&["riemann", "--model", model, "--out", "waves.png"], &states[..]].concat())
    };
    let text = solve("nozzle,gamma=1.6", "p=3.5,u=-3,area=1.5", "p=1,u=1,area=1");
    assert!(text.contains("Construction: resonant, flowing left (D2"), "{text}");
    assert!(text.contains("0.09313478"), "{text}");
    let text = solve("ripa,g=9.8,bottom=if(x<0,0,1)", "h=0.5,u=1,theta=2", "h=0");
    assert!(text.contains("Construction: blocked") && text.contains("0.67098"), "{text}");
    assert!(sandbox.path("waves.png").metadata().unwrap().len() > 5000);

    let lopsided = ["riemann", "--model", "ripa", "--left", "h=1,bottom=1", "--right", "h=1"];
    assert!(sandbox.fails(2, &lopsided).contains("in both states"));
}
