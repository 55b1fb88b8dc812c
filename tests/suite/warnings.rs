//! What a run warns of, and that no warning is lost.

use std::fs;
use std::process::Command;

use machstem::{BackendChoice, Case, RunOptions};
use serde_json::{Value, json};

use crate::support::{Results, Sandbox, load};

fn tube() -> Value {
    json!({
        "constants": { "drive": 5, "end": 0.05 },
        "model": { "type": "euler", "eos": { "type": "ideal", "gamma": 1.4 } },
        "grid": { "x": [0, 1], "cells": [40] },
        "initial": [{ "rho": 1, "p": 1 }, { "where": "x < 0.5", "p": "drive" }],
        "time": { "end": "end" },
        "output": { "frames": 1, "formats": ["npz"] }
    })
}

fn warnings_of(results: &Results) -> Vec<String> {
    serde_json::from_value(results.summary()["warnings"].clone()).unwrap()
}

/// The warnings about a case with these changes, as one text.
fn checked(sandbox: &Sandbox, case: &Value, changes: &[&str]) -> String {
    sandbox.write("checked.json", case.to_string());
    load(sandbox.path("checked.json").to_str().unwrap(), changes).unwrap().warnings().join("\n")
}

#[test]
fn a_quiet_run_prints_its_warnings_and_keeps_them_across_a_resume() {
    let sandbox = Sandbox::new();
    let mut case = tube();
    case["constants"]["spare"] = json!(1);
    case["model"]["eos"] = json!({ "type": "stiffened", "gamma": 1.4, "p_inf": 100 });
    case["initial"][1] = json!({ "u": "if(x < 0.5, -0.3, 0.3) * drive" });
    sandbox.write("tube.json", case.to_string());
    let results = Results(sandbox.path("out"));
    let sitting = |case: &str, end: &str| {
        let arguments = ["run", case, "--out", "out", "--backend", "cpu", "--quiet", "--resume"];
        let (out, printed) = sandbox.exits(0, &[&arguments[..], &["--set", end]].concat());
        let warnings = warnings_of(&results);
        assert!(out.is_empty() && warnings.iter().all(|text| printed.contains(text)), "{printed}");
        assert_eq!(printed.matches("warning: ").count(), warnings.len(), "{printed}");
        let page = results.text("index.html");
        let data =
            page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
        assert_eq!(
            serde_json::from_str::<Value>(data).unwrap()["summary"]["warnings"],
            json!(warnings)
        );
        warnings
    };
    let first = sitting("tube.json", "time.end=0.002");
    assert!(first[0].contains("`spare`") && first[1].contains("cavitate"), "{first:?}");

    // This one comes up in the second sitting only, and the third reads another copy of the case.
    fs::write(sandbox.path("out/history.csv"), "").unwrap();
    assert_eq!(sitting("tube.json", "time.end=0.003").len(), first.len() + 1);
    sandbox.write("copy/tube.json", case.to_string());
    let third = sitting("copy/tube.json", "time.end=0.004");
    assert_eq!(third.len(), first.len() + 1, "{third:?}");
    assert!(third[1].contains("rows of history.csv are missing"), "{third:?}");
    let seconds = |key: &str| results.summary()[key].as_f64().unwrap();
    assert!(seconds("wall_seconds") > seconds("solver_seconds"));
}

#[test]
fn the_library_returns_the_warnings() {
    let (sandbox, mut case) = (Sandbox::new(), tube());
    let mut options = RunOptions::new(sandbox.path("out"));
    options.engine.backend = BackendChoice::Cpu;
    let run =
        |case: &Value| machstem::run(&Case::parse(&case.to_string()).unwrap(), &options).unwrap();
    assert_eq!(run(&case).warnings, [""; 0]);
    case["initial"][1]["where"] = json!("x < 0");
    assert!(run(&case).warnings[0].contains("covers no cell"));
}

#[test]
fn a_constant_that_nothing_uses_is_named_with_the_nearest_that_is_used() {
    let (sandbox, mut case) = (Sandbox::new(), tube());
    let warning = checked(&sandbox, &case, &["constants.driver=9"]);
    assert!(warning.contains("constant `driver`") && warning.contains("mean `drive`"), "{warning}");
    // To replace the only use of a constant is no mistake, unless it is set too.
    assert_eq!(checked(&sandbox, &case, &["time.end=0.1"]), "");
    assert!(checked(&sandbox, &case, &["time.end=0.1", "constants.end=2"]).contains("`end`"));
    case["title"] = json!("ratio");
    case["constants"]["ratio"] = json!(2);
    assert!(checked(&sandbox, &case, &[]).contains("constant `ratio`"));
    assert_eq!(checked(&sandbox, &case, &["constants.drive=2*ratio"]), "");
}

#[test]
fn no_built_in_case_has_a_constant_that_nothing_uses() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let cases: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "json")).collect();
    assert!(!cases.is_empty());
    for path in cases {
        let warnings = Case::open(&path).unwrap().warnings().concat();
        assert!(!warnings.contains("nothing uses"), "{warnings}");
    }
}

#[test]
fn a_file_of_arrays_is_held_against_the_variables_and_the_grid() {
    let (sandbox, mut case) = (Sandbox::new(), tube());
    case["grid"] = json!({ "x": [0, 1], "y": [1, 3], "cells": [8, 4] });
    sandbox.run_json("first", &case, &["--backend", "cpu"]);
    let frame = r#"initial=[{"file": "first/frame_0001.npz"}]"#;
    assert_eq!(checked(&sandbox, &case, &[frame]), "");
    let warning = checked(&sandbox, &case, &[frame, "grid.y=[0,20]"]);
    assert!(
        warning.contains("`y` runs from 1 to 3, but the grid's runs from 0 to 20"),
        "{warning}"
    );
    assert!(!warning.contains("`x` runs"), "{warning}");

    let write = |arrays: &[(&str, &[u64], Vec<f64>)]| {
        use npyz::WriterBuilder;
        let mut archive = zip::ZipWriter::new(fs::File::create(sandbox.path("own.npz")).unwrap());
        for (name, shape, values) in arrays {
            archive
                .start_file(format!("{name}.npy"), zip::write::SimpleFileOptions::default())
                .unwrap();
            let options = npyz::WriteOptions::new().default_dtype().shape(shape);
            let mut array = options.writer(&mut archive).begin_nd().unwrap();
            array.extend(values.iter().copied()).unwrap();
            array.finish().unwrap();
        }
        archive.finish().unwrap();
        checked(&sandbox, &case, &[r#"initial.2={"file": "own.npz", "where": "x > 0.5"}"#])
    };
    let pressure = || ("p", &[4, 8][..], vec![2.0; 32]);
    let warning = write(&[pressure(), ("Rho", &[], vec![2.0])]);
    assert!(warning.contains("array `Rho`") && warning.contains("mean `rho`"), "{warning}");
    let faces = |width: f64| ("x", &[9][..], (0..9).map(|i| width * f64::from(i) / 8.0).collect());
    let mesh =
        |first: f64| ("y", &[4, 8][..], (0..32).map(|k| first + f64::from(k / 8) / 2.0).collect());
    assert_eq!(write(&[pressure(), faces(1.0), mesh(1.25)]), "");
    let warning = write(&[pressure(), faces(100.0), mesh(0.25)]);
    assert!(warning.contains("from 0 to 100,") && warning.contains("from 0 to 2,"), "{warning}");
}

#[test]
fn a_failed_run_has_the_totals_of_its_last_good_step_or_none() {
    let (sandbox, mut case) = (Sandbox::new(), tube());
    // Supersonic gas enters, at rho u = 6, and leaves at rho u = 3 throughout.
    case["initial"] = json!([{ "rho": 1, "u": 3, "p": 1 }]);
    case["constants"] = Value::Null;
    case["time"] = json!({ "end": 1, "dt": 0.001 });
    let failed = |case: &Value, backend: &str| {
        sandbox.write("case.json", case.to_string());
        let engine = ["--backend", backend, "--precision", "f32"];
        sandbox.fails(1, &[&["run", "case.json", "--out", "out", "--force"][..], &engine].concat());
        Results(sandbox.path("out")).summary()
    };
    // The fixed step is found unstable before it is taken.
    case["boundaries"] =
        json!({ "left": { "type": "inflow", "rho": 2, "u": "if(t < 0.0207, 3, 300)", "p": 1 } });
    for backend in ["cpu", "gpu"] {
        let summary = failed(&case, backend);
        let (time, mass) = (summary["time"].as_f64().unwrap(), &summary["totals"]["final"]["mass"]);
        assert!(
            time > 0.019 && (mass.as_f64().unwrap() - 1.0 - 3.0 * time).abs() < 1e-5,
            "{summary}"
        );
    }
    // Here the density behind a shock overflows f32 during a step.
    case["initial"] = json!([{ "rho": 1e38, "p": "if(x < 0.5, 1e34, 1e30)" }]);
    case["time"] = json!({ "end": 100 });
    case["boundaries"] = Value::Null;
    for backend in ["cpu", "gpu"] {
        let summary = failed(&case, backend);
        assert_eq!(summary["totals"]["final"].get("mass"), Some(&Value::Null), "{summary}");
        assert!(summary["warnings"].to_string().contains("no final totals"), "{summary}");
    }
}

/// The exit code and standard error of the command under a `ulimit`.
#[cfg(target_os = "linux")]
fn under_limit(sandbox: &Sandbox, limit: &str, arguments: &str) -> (Option<i32>, String) {
    let script = format!("ulimit {limit}; exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    shell.current_dir(sandbox.path("")).args(["-c", &script, env!("CARGO_BIN_EXE_machstem")]);
    let output = shell.env("RAYON_NUM_THREADS", "1").output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_picture_that_does_not_fit_in_memory_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.run_json("tube", &tube(), &["--backend", "cpu"]);
    let run = "run tube.json --out large --backend cpu --threads 1 --set 'output.formats=[png]' \
               --set 'output.images=[{size: 8192}]'";
    let plane = format!("{run} --set 'grid={{x: [0, 1], y: [0, 1], cells: [8, 8]}}'");
    for arguments in [run, &plane, "render tube --size 8192"] {
        let (code, message) = under_limit(&sandbox, "-v 300000", arguments);
        assert_eq!(code, Some(2), "{message}");
        assert!(
            message.contains("a picture of 8192 x") && message.contains("would fit"),
            "{message}"
        );
    }
    assert!(!sandbox.path("large").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_frame_that_cannot_be_written_gives_one_plain_error() {
    let sandbox = Sandbox::new();
    sandbox.write("tube.json", tube().to_string());
    let arguments =
        "run tube.json --backend cpu --quiet --set grid.cells=[40000] --set time.max_steps=1";
    let (code, message) = under_limit(&sandbox, "-f 100", arguments);
    assert_eq!((code, message.lines().count()), (Some(1), 1), "{message}");
    assert!(
        message.starts_with("error: cannot write") && message.contains("frame_0000.npz"),
        "{message}"
    );
}

#[test]
fn units_too_small_for_f32_on_the_cpu_are_warned_of() {
    let case = json!({
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        "grid": {"x": [0, 1], "cells": [20]},
        "initial": [{"rho": 1e-10, "p": 1e-30}, {"where": "x < 0.5", "p": 2e-30}],
        "time": {"end": 1e9},
        "output": {"formats": []}
    });
    let sandbox = Sandbox::new();
    for (precision, is_warned) in [("f32", true), ("f64", false)] {
        let results = sandbox.run_json(precision, &case, &["--precision", precision]);
        assert_eq!(
            results.summary()["warnings"].to_string().contains("loses its digits"),
            is_warned
        );
    }
}
