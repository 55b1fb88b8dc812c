//! The files of a run: their contents, and whose they are.

use std::fs::File;
use std::io::BufReader;
use std::process::Command;

use serde_json::json;

use crate::support::{Results, Sandbox, outside_tool, small_blast};

fn picture(results: &Results, name: &str) -> image::RgbImage {
    image::open(results.0.join(name)).unwrap().into_rgb8()
}

#[test]
fn vtk_and_numpy_read_the_same_numbers() {
    let Some(python) = outside_tool("MACHSTEM_PYTHON", std::env::var_os("MACHSTEM_PYTHON")) else {
        return;
    };
    let sandbox = Sandbox::new();
    let formats = ["--set", r#"output.formats=["npz","vti","csv"]"#];
    let in_f32 = [&formats[..], &["--set", "output.precision=f32"]].concat();
    let folders = [
        sandbox.run_json("blast", &small_blast(), &formats),
        sandbox.run_json("single", &small_blast(), &in_f32),
        sandbox.run("sod", "sod", &formats),
    ];
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tools/read_results.py");
    let output =
        Command::new(python).arg(script).args(folders.map(|folder| folder.0)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn frames_in_f32_are_half_the_size_and_can_be_drawn_again() {
    let sandbox = Sandbox::new();
    let single = ["--set", "output.precision=f32"];
    let size = |results: Results| results.0.join("frame_0001.npz").metadata().unwrap().len();
    let saved = size(sandbox.run_json("double", &small_blast(), &[]))
        - size(sandbox.run_json("single", &small_blast(), &single));
    assert_eq!(saved, 4 * 5 * 47 * 21, "four bytes of each of five fields");
    sandbox.succeeds(&["render", "single", "--field", "p"]);

    let huge =
        ["run", "sod", "--out", "huge", "--set", "initial[0].p=1e40", "--set", "time.max_steps=1"];
    assert!(sandbox.fails(1, &[&huge[..], &single].concat()).contains("beyond f32"));
}

#[test]
fn tables_have_a_row_for_every_step_and_the_summary_agrees_with_the_frames() {
    let sandbox = Sandbox::new();
    let results = sandbox.run_json("blast", &small_blast(), &[]);
    let summary = results.summary();
    let steps = summary["steps"].as_u64().unwrap() as usize;
    assert_eq!(results.column("bodies.csv", "t").len(), steps + 1);
    assert_eq!(results.column("probes.csv", "p").len(), 2 * (steps + 1));
    assert!(results.text("bodies.csv").contains("\n0.0,\"'=disc, \"\"light\"\"\","));
    assert_eq!(
        results.column("history.csv", "mass").last().copied(),
        summary["totals"]["final"]["mass"].as_f64()
    );
    // The ends of the spinning polygon's sides move into the gas at 0.013, and rho c is 1.4.
    let surface = results.column("frame_0000_surface.csv", "p");
    assert!(surface.len() >= 24 && surface.iter().all(|p| (p - 1.0).abs() < 1.4 * 0.0135));

    let frame = results.last_frame();
    assert_eq!(frame["t"], [0.3]);
    assert!(frame["rho"].iter().zip(&frame["wet"]).all(|(rho, &wet)| rho.is_nan() == (wet == 0.0)));
    let masses = frame["rho"].iter().zip(&frame["wet"]).map(|(rho, wet)| rho * wet);
    let mass = masses.filter(|mass| !mass.is_nan()).sum::<f64>() * 1.2 * 0.5 / (47.0 * 21.0);
    assert!((mass / summary["totals"]["final"]["mass"].as_f64().unwrap() - 1.0).abs() < 1e-12);
}

#[test]
fn a_gauge_on_the_end_wall_reads_the_reflected_shock() {
    // A Mach 2 shock runs at speed 2 with p = 4.5 behind it, and p = 15 once it has been reflected.
    let case = json!({
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        "grid": {"x": [0, 1], "cells": [400]},
        "initial": [{"rho": 1.4, "p": 1}, {"shock": {"mach": 2, "x": 0.2}}],
        "boundaries": {"left": "inflow", "right": "wall"},
        "time": {"end": 0.7},
        "output": {"formats": [], "probes": [{"name": "side", "at": [0.9]}, {"name": "end", "at": [1]}]}
    });
    let sandbox = Sandbox::new();
    let results = sandbox.run_json("tube", &case, &[]);
    let probes = &results.summary()["probes"];
    let record: Vec<_> = results.column("probes.csv", "p").into_iter().skip(1).step_by(2).collect();
    let plateau = record[record.len() - 200..].iter().sum::<f64>() / 200.0;
    assert!((plateau / 15.0 - 1.0).abs() < 1e-3, "{plateau}");
    assert_eq!(
        probes["end"]["peak_overpressure"],
        record.iter().fold(0.0, |peak, p| (p - record[0]).max(peak))
    );
    let expected =
        [("side", "arrival_time", 0.35), ("end", "arrival_time", 0.4), ("end", "impulse", 4.2)];
    for (probe, key, value) in expected {
        let found = probes[probe][key].as_f64().unwrap();
        assert!((found / value - 1.0).abs() < 0.01, "{probe}.{key} is {found}");
    }
}

#[test]
fn output_times_are_hit_exactly_however_close() {
    let times = [0.0, 1e-30, 0.1, 0.1f64.next_up(), 0.1 + 1e-9, 0.2];
    let output = format!("output={}", json!({"times": times, "formats": ["npz"]}));
    let sandbox = Sandbox::new();
    for backend in ["cpu", "gpu"] {
        let arguments =
            ["--backend", backend, "--precision", "f32", "--set", &output, "--set", "time.end=0.2"];
        let results = sandbox.run("sod", backend, &arguments);
        assert_eq!(Vec::from_iter((0..6).map(|k| results.frame(k)["t"][0])), times);
    }
}

#[test]
fn a_new_run_replaces_only_its_own_files() {
    let sandbox = Sandbox::new();
    sandbox.run("sod", "out", &["--set", r#"output={"frames":3,"formats":["npz","csv","vti"]}"#]);
    let theirs = ["frame_0001.npz.bak", "frame_0003_annotated.png", "notes.txt"];
    theirs.iter().for_each(|name| sandbox.write(&format!("out/{name}"), "mine"));
    let results = sandbox.run("sod", "out", &["--set", r#"output={"frames":1,"formats":["npz"]}"#]);
    let mut files = results.files();
    files.retain(|name| !theirs.contains(&&name[..]));
    assert_eq!(
        files.join(" "),
        ".machstem case.json checkpoint frame_0000.npz frame_0001.npz history.csv index.html summary.json"
    );
    assert!(theirs.iter().all(|name| results.text(name) == "mine"));
}

#[test]
fn a_users_own_case_file_is_not_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", small_blast().to_string());
    assert!(sandbox.fails(2, &["run", "case.json", "--out", "."]).contains("--force"));
    assert_eq!(Results(sandbox.path(".")).text("case.json"), small_blast().to_string());
}

#[test]
fn render_draws_what_the_run_drew_and_the_animation_holds_each_picture() {
    let sandbox = Sandbox::new();
    let mut case = small_blast();
    case["output"]["formats"] = json!(["npz", "png"]);
    case["output"]["images"] = json!([{"field": "mach", "size": 420}, {"field": "peak_pressure", "style": "contours", "size": 420}]);
    let run = sandbox.run_json("blast", &case, &[]);
    sandbox.succeeds(&["render", "blast", "--out", "again"]);
    let again = Results(sandbox.path("again"));
    for name in ["frame_0002_mach_filled.png", "frame_0003_peak_pressure_contours.png"] {
        assert!(picture(&run, name) == picture(&again, name), "{name}");
    }

    let file = BufReader::new(File::open(run.0.join("animation_mach_filled.png")).unwrap());
    let mut animation = png::Decoder::new(file).read_info().unwrap();
    assert_eq!(animation.info().animation_control().unwrap().num_frames, 4);
    let mut pixels = vec![0; animation.output_buffer_size().unwrap()];
    for frame in 0..4 {
        animation.next_frame(&mut pixels).unwrap();
        assert!(pixels == picture(&run, &format!("frame_{frame:04}_mach_filled.png")).into_raw());
    }

    let options = [
        "--field",
        "vorticity",
        "--range",
        "-9,9",
        "--levels",
        "8",
        "--crop",
        "0,1",
        "--mirror",
        "--size",
        "500,300",
        "--frame",
        "3",
    ];
    sandbox.succeeds(&[&["render", "blast"], &options[..]].concat());
    assert_eq!(picture(&run, "frame_0003_vorticity_filled.png").dimensions(), (500, 300));
    assert!(sandbox.fails(2, &["render", "blast", "--field", "presure"]).contains("presure"));
    assert!(sandbox.fails(2, &["render", "again"]).contains("no .npz frames"));
}

#[test]
fn undisturbed_gas_has_one_colour_over_a_series() {
    let sandbox = Sandbox::new();
    let mut case = small_blast();
    case["output"]["formats"] = json!(["png"]);
    case["output"]["images"] = json!([{"size": 420}]);
    let results = sandbox.run_json("blast", &case, &[]);
    // Just inside the inflow, where the density is neither the least nor always the greatest.
    let colours = [0, 1, 3]
        .map(|k| *picture(&results, &format!("frame_{k:04}_rho_filled.png")).get_pixel(53, 80));
    assert!(
        colours.iter().all(|&colour| colour == colours[0] && colour.0 != [255; 3]),
        "{colours:?}"
    );
}

#[test]
fn converge_finds_first_order_at_shocks_and_second_in_smooth_flow() {
    let sandbox = Sandbox::new();
    let table = sandbox.succeeds(&["converge", "sod", "--set", "grid.cells=[50]", "--out", "sod"]);
    assert!(table.contains("exact solution"), "{table}");
    let errors = Results(sandbox.path("sod")).column("convergence.csv", "l1_error");
    assert!((0.75..1.2).contains(&((errors[0] / errors[3]).log2() / 3.0)), "{table}");

    let wave = json!({
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        "grid": {"x": [0, 1], "y": [0, 1], "cells": [24, 20]},
        "initial": [{"rho": "1 + 0.2 * sin(2 * pi * (x + y))", "u": 1, "v": 0.5, "p": 1}],
        "boundaries": {"left": "periodic", "right": "periodic", "bottom": "periodic", "top": "periodic"},
        "time": {"end": 0.1, "dt": 0.01}
    });
    sandbox.write("wave.json", wave.to_string());
    let table = sandbox.succeeds(&["converge", "wave.json", "--out", "wave"]);
    assert!(table.contains("self-convergence"), "{table}");
    let results = Results(sandbox.path("wave"));
    let errors = results.column("convergence.csv", "l1_error");
    assert!((errors[0] / errors[1]).log2() > 1.8, "{table}");
    assert_eq!(picture(&results, "convergence.png").width(), 960);
}
