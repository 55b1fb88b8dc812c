//! Runs that are killed, interrupted or starved of disk, and what can be made of them afterwards.
#![cfg(unix)]

use std::fs;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::support::{Results, Sandbox, small_blast};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1");

fn seeded() -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32])
}

/// A closed box, in which the cylinder keeps moving for as long as a test needs.
pub fn long_blast(end: f64) -> Value {
    let mut case = small_blast();
    case["boundaries"] = json!({"left": "wall", "right": "wall", "bottom": "wall", "top": "wall"});
    case["time"]["end"] = json!(end);
    case["output"]["frames"] = json!(7);
    case["output"]["checkpoint_seconds"] = json!(0.01);
    case
}

fn start(sandbox: &Sandbox, out: &str, arguments: &[&str]) -> Child {
    let mut command =
        sandbox.command(&[&["run", "case.json", "--quiet", "--out", out], arguments].concat());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

fn wait_for(sandbox: &Sandbox, file: &str, run: &mut Child) {
    while !sandbox.path(file).exists() && run.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(1));
    }
    assert!(sandbox.path(file).exists(), "the run ended without writing {file}");
}

fn signal(run: &mut Child, name: &str) {
    // The id of a run that has been waited for may be another process's by now.
    if run.try_wait().unwrap().is_some() {
        return;
    }
    let command = format!("kill -s {name} {}", run.id());
    assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
}

/// Standard error of a run under `ulimit` that must end with this code.
#[track_caller]
fn fails_under_limit(sandbox: &Sandbox, limit: &str, arguments: &str, code: i32) -> String {
    let script = format!("ulimit {limit}; exec \"$0\" run {arguments} --backend cpu");
    let mut shell = Command::new("sh");
    shell.current_dir(sandbox.path("")).args(["-c", &script, env!("CARGO_BIN_EXE_machstem")]);
    let output = shell.output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(code), "{message}");
    message
}

/// Every file is the same byte for byte, but for those that hold the time spent.
#[track_caller]
pub fn assert_same(resumed: &Results, unbroken: &Results) {
    assert_eq!(resumed.files(), unbroken.files());
    for name in unbroken.files() {
        let [ours, theirs] = [resumed, unbroken].map(|run| fs::read(run.0.join(&name)).unwrap());
        let is_timed = ["summary.json", "index.html", "checkpoint"].contains(&&name[..]);
        assert!(is_timed || ours == theirs, "{name} differs");
    }
    for key in ["status", "steps", "time", "totals", "repairs", "probes"] {
        assert_eq!(resumed.summary()[key], unbroken.summary()[key]);
    }
}

#[test]
fn twenty_runs_killed_at_random_match_the_unbroken_one() {
    let sandbox = Sandbox::new();
    let mut case = long_blast(1.5);
    case["output"]["formats"] = json!(["npz", "vti", "png"]);
    case["output"]["images"] = json!([{"field": "impulse", "size": 300}]);
    sandbox.write("case.json", case.to_string());
    let engine = ["--backend", "cpu", "--threads", "1"];
    let began = Instant::now();
    let unbroken = sandbox.run("case.json", "unbroken", &engine);
    let (mut window, mut random, mut killed) = (began.elapsed(), seeded(), 0);
    while killed < 20 {
        let mut run = start(&sandbox, "killed", &engine);
        wait_for(&sandbox, "killed/case.json", &mut run);
        sleep(window.mul_f64(random.random()));
        run.kill().unwrap();
        if run.wait().unwrap().success() {
            window = window.mul_f64(0.9);
        } else {
            killed += 1;
            assert_same(
                &sandbox.run("case.json", "killed", &[&engine[..], &["--resume"]].concat()),
                &unbroken,
            );
        }
        fs::remove_dir_all(sandbox.path("killed")).unwrap();
    }
}

#[test]
fn a_signal_leaves_a_checkpoint_from_which_each_backend_gives_its_own_bits() {
    for (backend, name) in [("gpu", "INT"), ("cpu", "TERM"), ("reference", "INT")] {
        let sandbox = Sandbox::new();
        let engine = ["--backend", backend, "--threads", "1"];
        // A fast machine may finish before the signal comes, and then gets a longer run.
        let is_interrupted = |end: f64| {
            let mut case = long_blast(end);
            case["output"]["checkpoint_seconds"] = json!(1000);
            sandbox.write("case.json", case.to_string());
            fs::remove_dir_all(sandbox.path("out")).ok();
            let mut run = start(&sandbox, "out", &engine);
            wait_for(&sandbox, "out/frame_0001.npz", &mut run);
            signal(&mut run, name);
            let code = run.wait().unwrap().code();
            assert!(matches!(code, Some(0 | 130)), "{backend}: {code:?}");
            code == Some(130)
        };
        assert!([0.7, 3.0, 12.0, 50.0].into_iter().any(is_interrupted), "{backend}");
        assert_eq!(Results(sandbox.path("out")).summary()["status"], "interrupted");
        assert!(sandbox.fails(2, &["run", "case.json", "--out", "out"]).contains("--resume"));

        let resumed =
            sandbox.run("case.json", "out", &["--backend", backend, "--threads", "2", "--resume"]);
        assert_same(&resumed, &sandbox.run("case.json", "unbroken", &engine));
    }
}

#[test]
fn a_finished_run_goes_on_to_a_later_end_on_another_backend() {
    let sandbox = Sandbox::new();
    sandbox.run_json("blast", &small_blast(), &["--backend", "gpu"]);
    let later = ["--set", "time.end=0.45", "--backend", "cpu"];
    let resumed = sandbox.run("blast.json", "blast", &[&later[..], &["--resume"]].concat());
    let times = resumed.column("bodies.csv", "t");
    assert!(times.is_sorted_by(|a, b| a < b));
    assert_eq!(resumed.summary()["steps"], times.len() - 1);
    assert_eq!([resumed.frame(3)["t"][0], resumed.frame(4)["t"][0]], [0.3, 0.45]);

    let straight = sandbox.run("blast.json", "straight", &later);
    let [ours, theirs] =
        [resumed, straight].map(|run| run.column("bodies.csv", "x").pop().unwrap());
    assert!((ours - theirs).abs() < 1e-3, "{ours} against {theirs}");
}

#[test]
fn any_other_change_is_refused_by_its_key() {
    let sandbox = Sandbox::new();
    let results = sandbox.run_json("blast", &small_blast(), &[]);
    let before = (results.files(), fs::read(results.0.join("checkpoint")).unwrap());
    for (key, value) in [
        ("model.eos.gamma", "1.3"),
        ("scheme.cfl", "0.3"),
        ("time.end", "0.2"),
        ("output.frames", "4"),
    ] {
        let change = format!("{key}={value}");
        let message = sandbox
            .fails(2, &["run", "blast.json", "--out", "blast", "--resume", "--set", &change]);
        assert!(message.contains(key), "{message}");
    }
    assert!(before == (results.files(), fs::read(results.0.join("checkpoint")).unwrap()));
}

#[test]
fn resuming_without_a_checkpoint_starts_afresh_and_says_so() {
    let (_, notes) = Sandbox::new()
        .exits(0, &["run", "sod", "--resume", "--quiet", "--set", "output.formats=[]"]);
    assert!(notes.contains("afresh"), "{notes}");
}

#[test]
fn a_damaged_checkpoint_is_refused_and_left_alone() {
    let sandbox = Sandbox::new();
    let path = sandbox.run_json("blast", &small_blast(), &[]).0.join("checkpoint");
    let good = fs::read(&path).unwrap();
    fs::write(&path, &good[..good.len() - 9]).unwrap();
    assert!(
        sandbox.fails(2, &["run", "blast.json", "--out", "blast", "--resume"]).contains("damaged")
    );
    assert_eq!(fs::read(&path).unwrap(), good[..good.len() - 9]);
}

#[test]
fn a_full_disk_fails_the_run_and_leaves_it_fit_to_resume() {
    let sandbox = Sandbox::new();
    let mut case = long_blast(4.0);
    case["output"]["checkpoint_seconds"] = json!(1e-3);
    sandbox.write("case.json", case.to_string());
    // No file may pass 200 blocks, which the tables do in mid-run.
    let message = fails_under_limit(&sandbox, "-f 200", "case.json --out out", 1);
    assert!(message.contains("cannot write"), "{message}");
    let results = Results(sandbox.path("out"));
    assert_eq!(results.summary()["status"], "failed");
    assert!(["bodies.csv", "probes.csv"].iter().all(|table| results.text(table).ends_with('\n')));

    let (_, notes) =
        sandbox.exits(0, &["run", "case.json", "--out", "out", "--backend", "cpu", "--resume"]);
    assert!(notes.contains("resuming from step"), "{notes}");
    assert_same(&results, &sandbox.run("case.json", "unbroken", &["--backend", "cpu"]));
}

#[test]
fn a_second_run_aimed_at_a_busy_folder_is_refused_even_with_force() {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", long_blast(1e3).to_string());
    let mut first = start(&sandbox, "out", &["--backend", "cpu", "--threads", "1"]);
    wait_for(&sandbox, "out/checkpoint", &mut first);
    let second = sandbox.command(&["run", "sod", "--out", "out", "--force"]).output().unwrap();
    signal(&mut first, "INT");
    assert_eq!(first.wait().unwrap().code(), Some(130));
    assert_eq!(second.status.code(), Some(2));
    assert!(String::from_utf8(second.stderr).unwrap().contains("another run"));
    sandbox.run("sod", "out", &["--force", "--set", "output.formats=[]"]);
}

#[test]
fn an_unwritable_folder_is_found_before_stepping() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    let message = sandbox.fails(1, &["run", "sod", "--out", "file/out", "--set", "time.end=1e6"]);
    assert!(message.contains("cannot write file/out"), "{message}");
}

#[test]
fn closed_pipes_do_not_stop_a_run() {
    let sandbox = Sandbox::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command =
        sandbox.command(&["run", "sod", "--out", "out", "--set", "output.formats=[]"]);
    assert!(command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().success());
    assert_eq!(Results(sandbox.path("out")).summary()["status"], "finished");
}

#[test]
fn a_missing_adapter_leaves_earlier_results_alone() {
    let sandbox = Sandbox::new();
    let results = sandbox.run_json("blast", &small_blast(), &[]);
    let before = results.files();
    let mut command = sandbox.command(&["run", "blast.json", "--out", "blast", "--backend", "gpu"]);
    let output = command.args(["--adapter", "no such adapter"]).output().unwrap();
    assert!(
        !output.status.success() && String::from_utf8(output.stderr).unwrap().contains("adapter")
    );
    assert_eq!(results.files(), before);
}

#[test]
fn a_grid_too_large_for_the_machine_is_refused_at_once() {
    let sandbox = Sandbox::new();
    let message =
        fails_under_limit(&sandbox, "-v 1000000", "quadrants --set 'grid.cells=[12000,6000]'", 2);
    assert!(message.contains("would fit"), "{message}");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn an_unstable_fixed_step_says_where_and_keeps_the_last_good_frame() {
    let sandbox = Sandbox::new();
    let settings = ["--set", "grid.cells=[100]", "--set", "time.dt=0.007"];
    let message = sandbox.fails(1, &[&["run", "sod", "--out", "out"], &settings[..]].concat());
    assert!(message.contains("step") && message.contains("cell"), "{message}");
    let results = Results(sandbox.path("out"));
    assert_eq!(results.summary()["status"], "failed");
    assert!(results.last_frame()["p"].iter().all(|&p| p > 0.0));
    assert!(results.0.join("frame_0000_profiles.png").exists());
}

#[test]
fn a_time_step_that_collapses_stops_the_run_and_says_where() {
    let inflow = r#"boundaries.left={"type":"inflow","rho":1,"p":1,"u":"1 / (0.1 - t)"}"#;
    let settings = ["grid.cells=[20]", "output.formats=[]", inflow].map(|set| ["--set", set]);
    let message = Sandbox::new().fails(1, &[&["run", "sod"], settings.as_flattened()].concat());
    assert!(message.contains("collapsed") && message.contains("cell 0"), "{message}");
}

#[test]
fn a_million_single_precision_steps_end_on_time() {
    let sandbox = Sandbox::new();
    let settings =
        ["grid.cells=[4]", r#"time={"end":1,"dt":1e-6}"#, r#"output={"frames":1,"formats":[]}"#];
    let settings = settings.map(|setting| ["--set", setting]).concat();
    let engine = ["--backend", "cpu", "--precision", "f32", "--threads", "1"];
    let summary = sandbox.run("sod", "out", &[&settings[..], &engine].concat()).summary();
    assert_eq!((summary["steps"].as_u64(), summary["time"].as_f64()), (Some(1_000_000), Some(1.0)));
}

/// These files were written by the first release. They must never be written again.
#[test]
fn files_of_version_1_still_open() {
    let sandbox = Sandbox::new();
    for name in ["case.json", "checkpoint", "frame_0001.npz"] {
        sandbox.write(&format!("old/{name}"), fs::read(format!("{FIXTURES}/{name}")).unwrap());
    }
    sandbox.succeeds(&["render", "old", "--size", "300"]);
    assert!(sandbox.path("old/frame_0001_rho_filled.png").exists());

    let case = format!("{FIXTURES}/case.json");
    let stored = Results(sandbox.path("old")).frame(1);
    let resumed =
        sandbox.run(&case, "old", &["--resume", "--set", "time.end=0.200000001"]).frame(2);
    // Even so short a step averages each small cut cell with a neighbour, but it changes no other.
    let cut = stored["wet"].iter().filter(|&&wet| wet > 0.0 && wet < 1.0).count();
    for name in ["rho", "u", "v", "p", "wet"] {
        let changed =
            resumed[name].iter().zip(&stored[name]).filter(|(a, b)| (*a - *b).abs() > 1e-5);
        assert!(changed.count() <= if name == "wet" { 0 } else { cut }, "{name}");
    }
}

/// These keep more between steps than the state: slopes, a random sequence, a march.
#[test]
fn every_kind_of_one_dimensional_run_resumes_to_the_same_pictures() {
    let sandbox = Sandbox::new();
    let cases = [
        ("sod", "scheme.method=random-choice"),
        ("ripa-indicators", "output.images=[{}]"),
        ("steady-rp", "output.images=[{}]"),
    ];
    for (case, setting) in cases {
        let settings =
            [setting, "grid.cells=[400]", "output.checkpoint_seconds=1e-6", "output.frames=1"];
        let arguments =
            [&["--backend", "reference"], settings.map(|set| ["--set", set]).as_flattened()]
                .concat();
        let mut run = sandbox
            .command(&[&["run", case, "--quiet", "--out", case], &arguments[..]].concat())
            .spawn()
            .unwrap();
        wait_for(&sandbox, &format!("{case}/checkpoint"), &mut run);
        run.kill().unwrap();
        run.wait().unwrap();
        let resumed = sandbox.run(case, case, &[&arguments[..], &["--resume"]].concat());
        assert_same(&resumed, &sandbox.run(case, "unbroken", &arguments));
    }
}
