//! The real binary on a Vulkan driver that lacks f64 and loses its device, and on none at all.
#![cfg(target_os = "linux")]

use std::process::Command;

use serde_json::json;

use crate::nothing_lost::{assert_same, long_blast};
use crate::support::{Results, Sandbox, outside_tool};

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
    lost_after: &str,
) -> (Option<i32>, String) {
    let mut command = sandbox.command(&[&["run", "--out", "out"], arguments].concat());
    for name in ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"] {
        command.env(name, sandbox.path("driver.json"));
    }
    let output = command.env("LOST_AFTER", lost_after).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn without_a_driver_auto_takes_the_cpu_and_gpu_is_refused() {
    let sandbox = Sandbox::new();
    let (code, message) = run_on_own_driver(&sandbox, &["sod", "--backend", "gpu"], "");
    assert!(code == Some(1) && message.contains("adapter"), "{code:?} {message}");
    assert!(!sandbox.path("out").exists());
    let (code, message) = run_on_own_driver(&sandbox, &["sod"], "");
    assert!(code == Some(0) && message.contains("cpu"), "{message}");
}

#[test]
fn f64_on_an_adapter_without_it_is_refused_and_nothing_is_touched() {
    let Some(sandbox) = with_faulty_driver() else { return };
    assert_eq!(run_on_own_driver(&sandbox, &["sod", "--backend", "gpu"], "").0, Some(0));
    let before = std::fs::read(sandbox.path("out/checkpoint")).unwrap();
    let (code, message) =
        run_on_own_driver(&sandbox, &["sod", "--backend", "gpu", "--precision", "f64"], "");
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
    let (code, message) = run_on_own_driver(&sandbox, &on_gpu, "out/checkpoint");
    assert!(
        code == Some(1) && message.contains("lost") && message.contains("--resume"),
        "{code:?} {message}"
    );
    let results = Results(sandbox.path("out"));
    assert_eq!(results.summary()["status"], "failed");

    let (code, message) = run_on_own_driver(&sandbox, &[&on_gpu[..], &["--resume"]].concat(), "");
    assert!(code == Some(0) && message.contains("resuming from step"), "{message}");
    std::fs::rename(sandbox.path("out"), sandbox.path("resumed")).unwrap();
    assert_eq!(run_on_own_driver(&sandbox, &on_gpu, "").0, Some(0));
    assert_same(&Results(sandbox.path("resumed")), &results);
}
