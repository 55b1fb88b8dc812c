//! Runs cases through the library, or with the real binary in a temporary folder.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::ops::Index;
use std::path::{Path, PathBuf};
use std::process::Command;

use machstem::{BackendChoice, Case, Error, Options, Precision, Simulation};
use serde_json::{Value, json};
use tempfile::TempDir;

pub type Engine = (BackendChoice, Precision);

pub const REFERENCE: Engine = (BackendChoice::Reference, Precision::F64);

/// One of each backend.
pub const BACKENDS: [Engine; 3] =
    [REFERENCE, (BackendChoice::Cpu, Precision::F64), (BackendChoice::Gpu, Precision::F32)];

/// Runs a case to its end.
#[track_caller]
pub fn finish(case: &Value, engine: Engine) -> Simulation {
    let parsed = Case::parse(&case.to_string()).unwrap_or_else(|error| panic!("{error}"));
    let mut simulation = start(&parsed, engine);
    let steps = case["time"]["max_steps"].as_u64().unwrap_or(u64::MAX);
    simulation.advance_by(steps).unwrap_or_else(|error| panic!("{case}: {error}"));
    simulation
}

/// The total of this name at the start of a case.
pub fn initial_total(case: &Value, engine: Engine, name: &str) -> f64 {
    total(
        &mut start(&Case::parse(&case.to_string()).unwrap(), (BackendChoice::Cpu, engine.1)),
        name,
    )
}

pub fn total(simulation: &mut Simulation, name: &str) -> f64 {
    simulation.totals().unwrap().into_iter().find(|total| total.0 == name).unwrap().1
}

pub fn largest_magnitude(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// The case under each pair of method and solver in the schema that its model accepts.
pub fn under_every_scheme(case: &Value) -> Vec<Value> {
    let schema: Value = serde_json::from_str(&Sandbox::new().succeeds(&["schema"])).unwrap();
    let [methods, solvers] = ["method", "riemann"].map(|key| {
        let lists = schema["properties"]["scheme"]["properties"][key]["anyOf"].as_array().unwrap();
        let names = lists.iter().flat_map(|list| list["enum"].as_array().unwrap());
        names.map(|name| name.as_str().unwrap()).collect::<std::collections::BTreeSet<_>>()
    });
    let accepted = |scheme| {
        let mut case = case.clone();
        case["scheme"] = scheme;
        Some(case).filter(|case| Case::parse(&case.to_string()).is_ok())
    };
    let under = |method: &&str| {
        let paired = |solver| accepted(json!({ "method": method, "riemann": solver }));
        let pairs: Vec<_> = solvers.iter().filter_map(paired).collect();
        // Some methods have a flux of their own.
        if pairs.is_empty() { Vec::from_iter(accepted(json!({ "method": method }))) } else { pairs }
    };
    methods.iter().flat_map(under).collect()
}

/// A built-in case with changes, as `--set` takes them.
pub fn load(name: &str, changes: &[&str]) -> Result<Case, Error> {
    Case::load(name, &changes.iter().map(|&change| change.to_owned()).collect::<Vec<_>>())
}

/// On one thread, since tests run side by side.
pub fn start(case: &Case, (backend, precision): Engine) -> Simulation {
    let mut options = Options::on(backend, precision);
    options.threads = Some(1);
    Simulation::new(case, &options).unwrap_or_else(|error| panic!("{error}"))
}

/// A shock that throws a cylinder past two probes, small enough to run in a moment.
pub fn small_blast() -> Value {
    json!({
        "model": {"type": "euler", "eos": {"type": "ideal", "gamma": 1.4}},
        "grid": {"x": [-0.2, 1], "y": [0.1, 0.6], "cells": [47, 21]},
        "initial": [{"rho": 1.4, "p": 1}, {"shock": {"mach": 2, "x": 0}}],
        "boundaries": {"left": "inflow", "bottom": "wall", "top": "wall"},
        "bodies": [{
            "name": "=disc, \"light\"",
            "shape": {"type": "circle", "center": [0.2, 0.3], "radius": 0.1, "sides": 24},
            "motion": {"type": "free", "density": 8, "omega": 1}
        }],
        "time": {"end": 0.3},
        "output": {
            "frames": 3,
            "formats": ["npz"],
            "probes": [{"name": "wall", "at": [0.1, 0.6]}, {"name": "behind", "at": [0.4, 0.3]}]
        }
    })
}

/// A temporary working folder, removed when dropped.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_machstem"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// Asserts the exit code, and returns standard output and standard error.
    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &[&str]) -> (String, String) {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
        assert_eq!(output.status.code(), Some(code), "machstem {arguments:?}\n{out}\n{err}");
        (out, err)
    }

    /// Standard output of a command that must succeed.
    #[track_caller]
    pub fn succeeds(&self, arguments: &[&str]) -> String {
        self.exits(0, arguments).0
    }

    /// Standard error of a command that must end with this code.
    #[track_caller]
    pub fn fails(&self, code: i32, arguments: &[&str]) -> String {
        self.exits(code, arguments).1
    }

    /// Runs a file or built-in case to its end, into the folder `out`.
    #[track_caller]
    pub fn run(&self, case: &str, out: &str, arguments: &[&str]) -> Results {
        self.succeeds(&[&["run", case, "--out", out], arguments].concat());
        Results(self.path(out))
    }

    /// Saves a case as `NAME.json` and runs it into the folder `NAME`.
    #[track_caller]
    pub fn run_json(&self, name: &str, case: &Value, arguments: &[&str]) -> Results {
        let file = format!("{name}.json");
        self.write(&file, case.to_string());
        self.run(&file, name, arguments)
    }
}

/// A folder of results.
pub struct Results(pub PathBuf);

impl Results {
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn summary(&self) -> Value {
        serde_json::from_str(&self.text("summary.json")).unwrap()
    }

    /// The names of the files, sorted.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn frame(&self, index: usize) -> Frame {
        Frame::read(&self.0.join(format!("frame_{index:04}.npz")))
    }

    pub fn last_frame(&self) -> Frame {
        let is_frame = |name: &&String| name.starts_with("frame_") && name.ends_with(".npz");
        self.frame(self.files().iter().filter(is_frame).count() - 1)
    }

    /// One column of numbers from a CSV file.
    pub fn column(&self, file: &str, name: &str) -> Vec<f64> {
        let mut reader = csv::Reader::from_path(self.0.join(file)).unwrap();
        let place = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
        reader.records().map(|row| row.unwrap()[place].parse().unwrap()).collect()
    }
}

/// The arrays of an `.npz` frame, flattened row by row: `frame["rho"][j * nx + i]`.
pub struct Frame(pub BTreeMap<String, Vec<f64>>);

impl Frame {
    pub fn read(path: &Path) -> Self {
        let mut archive = zip::ZipArchive::new(File::open(path).unwrap()).unwrap();
        let arrays = (0..archive.len()).map(|k| {
            let entry = archive.by_index(k).unwrap();
            let name = entry.name().unwrap().trim_end_matches(".npy").to_owned();
            (name, npyz::NpyFile::new(entry).unwrap().into_vec().unwrap())
        });
        Self(arrays.collect())
    }
}

impl Index<&str> for Frame {
    type Output = Vec<f64>;
    fn index(&self, name: &str) -> &Vec<f64> {
        self.0.get(name).unwrap_or_else(|| panic!("the frame has no array {name}"))
    }
}

/// A program that is no part of Rust. Without it a test is left out, unless
/// `MACHSTEM_REQUIRE_TOOLS` is set, as it is in CI.
pub fn outside_tool<T>(name: &str, found: Option<T>) -> Option<T> {
    if found.is_none() {
        assert!(std::env::var_os("MACHSTEM_REQUIRE_TOOLS").is_none(), "this test needs {name}");
        // Not `eprintln!`, which the test harness would hide.
        std::io::stderr()
            .write_all(format!("left out a test that needs {name}\n").as_bytes())
            .unwrap();
    }
    found
}

/// A browser that keeps to the sandbox and logs its console to standard error; see [`outside_tool`].
pub fn headless_chromium(sandbox: &Sandbox) -> Option<Command> {
    let is_installed = Command::new("chromium").arg("--version").output().is_ok();
    let mut browser = outside_tool("chromium", is_installed.then(|| Command::new("chromium")))?;
    browser.args(["--headless", "--disable-quic", "--no-first-run", "--disable-sync"]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    browser.arg("--enable-logging=stderr");
    browser.arg(format!("--user-data-dir={}", sandbox.path("profile").display()));
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&sandbox.path("").metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    Some(browser)
}
