//! The real binary on a Vulkan driver that poses as a card and fails as one may, and on none at all.
#![cfg(target_os = "linux")]

use std::process::Command;

use serde_json::json;

use crate::nothing_lost::{assert_same, long_blast};
use crate::support::{Results, Sandbox, outside_tool, small_blast};

const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/faulty_driver.c");

/// A sandbox that holds the faulty driver, if this machine has the lavapipe that it stands on.
fn with_faulty_driver() -> Option<Sandbox> {
    let sandbox = Sandbox::new();
    outside_tool("lavapipe", sandbox.succeeds(&["devices"]).find("llvmpipe"))?;
    let library = sandbox.path("driver.so");
    let built =
        Command::new("cc").args(["-shared", "-fPIC", DRIVER, "-ldl", "-o"]).arg(&library).status();
    assert!(built.unwrap().success());
    let driver = json!({ "library_path": library, "api_version": "1.3.0" });
    sandbox
        .write("driver.json", json!({ "file_format_version": "1.0.0", "ICD": driver }).to_string());
    Some(sandbox)
}

/// The exit code and messages of a run that sees no driver but the sandbox's.
fn run_on_own_driver(
    sandbox: &Sandbox,
    arguments: &[&str],
    settings: &[(&str, &str)],
) -> (Option<i32>, String) {
    let mut command = sandbox.command(&[&["run", "--out", "out"], arguments].concat());
    for name in ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"] {
        command.env(name, sandbox.path("driver.json"));
    }
    let output = command.envs(settings.iter().copied()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn without_a_driver_auto_takes_the_cpu_and_gpu_is_refused() {
    let sandbox = Sandbox::new();
    let (code, message) = run_on_own_driver(&sandbox, &["sod", "--backend", "gpu"], &[]);
    assert!(code == Some(1) && message.contains("adapter"), "{code:?} {message}");
    assert!(!sandbox.path("out").exists());
    let (code, message) = run_on_own_driver(&sandbox, &["sod"], &[]);
    assert!(code == Some(0) && message.contains("cpu"), "{message}");
}

#[test]
fn f64_on_an_adapter_without_it_is_refused_and_nothing_is_touched() {
    let Some(sandbox) = with_faulty_driver() else { return };
    assert_eq!(run_on_own_driver(&sandbox, &["sod", "--backend", "gpu"], &[]).0, Some(0));
    let before = std::fs::read(sandbox.path("out/checkpoint")).unwrap();
    let (code, message) =
        run_on_own_driver(&sandbox, &["sod", "--backend", "gpu", "--precision", "f64"], &[]);
    assert!(code == Some(1) && message.contains("has no f64"), "{code:?} {message}");
    assert_eq!(std::fs::read(sandbox.path("out/checkpoint")).unwrap(), before);
}

#[test]
fn a_lost_device_fails_the_run_and_leaves_it_fit_to_resume() {
    let Some(sandbox) = with_faulty_driver() else { return };
    let mut case = long_blast(0.5);
    case["output"]["checkpoint_seconds"] = json!(1e-3);
    sandbox.write("case.json", case.to_string());
    let on_gpu = ["case.json", "--backend", "gpu"];
    let (code, message) = run_on_own_driver(&sandbox, &on_gpu, &[("LOST_AFTER", "out/checkpoint")]);
    assert!(
        code == Some(1) && message.contains("lost") && message.contains("--resume"),
        "{code:?} {message}"
    );
    let results = Results(sandbox.path("out"));
    assert_eq!(results.summary()["status"], "failed");

    let (code, message) = run_on_own_driver(&sandbox, &[&on_gpu[..], &["--resume"]].concat(), &[]);
    assert!(code == Some(0) && message.contains("resuming from step"), "{message}");
    std::fs::rename(sandbox.path("out"), sandbox.path("resumed")).unwrap();
    assert_eq!(run_on_own_driver(&sandbox, &on_gpu, &[]).0, Some(0));
    assert_same(&Results(sandbox.path("resumed")), &results);
}

/// With a free body the host waits for every step, and with a driven one or none for a batch.
fn ways_of_stepping() -> [serde_json::Value; 3] {
    let driven = json!({ "type": "prescribed", "velocity": [0.1, 0] });
    let mut cases = [small_blast(), small_blast(), small_blast()];
    cases[1]["bodies"][0]["motion"] = driven;
    cases[2]["bodies"] = json!([]);
    cases
}

#[test]
fn no_dropped_submission_and_no_loss_in_a_wait_goes_unnoticed() {
    let Some(sandbox) = with_faulty_driver() else { return };
    let on_gpu = ["case.json", "--backend", "gpu", "--force"];
    for case in ways_of_stepping() {
        sandbox.write("case.json", case.to_string());
        // Early ones are the set-up's and the first frame's, and later ones are steps.
        let drops = ["3", "5", "8", "9", "10"].map(|n| (("DROP_SUBMISSION", n), "dropped"));
        for (setting, word) in drops.into_iter().chain([(("LOST_IN_WAIT", "9"), "was lost")]) {
            let (code, message) = run_on_own_driver(&sandbox, &on_gpu, &[setting]);
            let is_plain = message.contains("--resume") && !message.contains("panicked");
            assert!(
                code == Some(1) && message.contains(word) && is_plain,
                "{setting:?}: {message}"
            );
            assert_eq!(Results(sandbox.path("out")).summary()["status"], "failed");
        }
    }
}

#[test]
fn a_step_among_bodies_takes_few_dispatches_and_makes_no_buffer() {
    let Some(sandbox) = with_faulty_driver() else { return };
    let calls = |case: &serde_json::Value, steps: u64| {
        let mut case = case.clone();
        (case["time"]["max_steps"], case["output"]) = (json!(steps), json!({ "formats": [] }));
        (case["time"]["end"], case["boundaries"]) = (json!(100), json!({}));
        case["time"]["dt"] = json!(1e-4);
        sandbox.write("case.json", case.to_string());
        let on_gpu = ["case.json", "--backend", "gpu", "--force"];
        let (_, message) = run_on_own_driver(&sandbox, &on_gpu, &[("COUNT_CALLS", "1")]);
        let counts = message.lines().find_map(|line| line.strip_prefix("calls: ")).expect(&message);
        Vec::from_iter(counts.split(' ').map(|count| count.parse::<i64>().unwrap()))
    };
    let [mut free, ..] = ways_of_stepping();
    for (walls, dispatches) in [("first-order", 7), ("second-order", 9)] {
        free["scheme"] = json!({ "walls": walls });
        let (short, long) = (calls(&free, 10), calls(&free, 40));
        assert!(long[0] - short[0] <= 30 * dispatches, "{short:?} {long:?}");
        assert_eq!((long[1] - short[1], long[2] - short[2]), (30, 0), "waits and buffers");
    }
}

#[test]
fn auto_takes_a_card_only_if_the_grid_is_large_and_fits() {
    let Some(sandbox) = with_faulty_driver() else { return };
    let chosen = |cells: &str, most_bytes: &str| {
        let sets = [cells, "time.max_steps=1", "output.formats=[]"].map(|set| ["--set", set]);
        let arguments = [&["quadrants", "--force"], sets.as_flattened()].concat();
        let settings = [("POSE_AS", "2"), ("MOST_BYTES", most_bytes)];
        let (code, message) = run_on_own_driver(&sandbox, &arguments, &settings);
        assert_eq!(code, Some(0), "{message}");
        let summary = Results(sandbox.path("out")).summary();
        (format!("{} {}", summary["backend"], summary["precision"]).replace('"', ""), message)
    };
    let (engine, message) = chosen("grid.cells=[100,100]", "0");
    assert!(engine == "cpu f64" && message.contains("too small to gain"), "{message}");
    assert_eq!(chosen("grid.cells=[256,256]", "0").0, "gpu f32");
    let (engine, message) = chosen("grid.cells=[1500,1500]", "20000000");
    assert!(engine == "cpu f64" && message.contains("out of memory"), "{message}");
}

#[test]
fn an_integrated_gpu_is_held_to_the_memory_of_the_host() {
    let Some(sandbox) = with_faulty_driver() else { return };
    let mut huge = small_blast();
    // Four thousand million cells with a tracer and peak maps take 400 GB.
    (huge["grid"]["cells"], huge["bodies"]) = (json!([65000, 65000]), json!([]));
    huge["initial"] = json!([{ "rho": 1, "p": 1, "tracer": 0 }]);
    huge["output"] = json!({ "images": [{ "field": "impulse" }] });
    sandbox.write("case.json", huge.to_string());
    let huge = ["case.json", "--backend", "gpu"];
    let (code, message) = run_on_own_driver(&sandbox, &huge, &[("POSE_AS", "1")]);
    assert!(code == Some(2) && message.contains("would fit"), "{code:?} {message}");
}
