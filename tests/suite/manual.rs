//! The cases and commands that the tutorial and the case reference show.

use serde_json::{Value, json};

use crate::support::Sandbox;

/// The language and text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn run_commands(sandbox: &Sandbox, block: &str) {
    for line in block.lines() {
        let mut arguments: Vec<_> = line.split(' ').skip(1).collect();
        if arguments[0] == "run" {
            arguments.extend(["--set", "time.max_steps=5", "--set", "output.formats=[npz]"]);
        }
        let (_, remarks) = sandbox.exits(0, &arguments);
        assert!(!remarks.contains("-->"), "{line}\n{remarks}");
    }
}

#[test]
fn the_tutorial_can_be_followed() {
    let sandbox = Sandbox::new();
    for (language, block) in blocks(include_str!("../../docs/tutorial.md")) {
        match language.trim() {
            "json" => sandbox.write(block.lines().next().unwrap().trim_start_matches("// "), block),
            _ => run_commands(&sandbox, block),
        }
    }
    let summary = sandbox.run("tube.json", "whole", &["--set", "output.formats=[]"]).summary();
    let gauge = |probe: &str, key: &str| summary["probes"][probe][key].as_f64().unwrap();
    assert!((gauge("side", "arrival_time") - 1.81e-3).abs() < 1e-5);
    assert!((gauge("side", "peak_overpressure") - 1.85e5).abs() < 1e3);
    assert!((gauge("end", "arrival_time") - 3.63e-3).abs() < 1e-5);
}

#[test]
fn a_run_prints_its_gauges() {
    let probes =
        r#"output={"formats":[],"probes":[{"name":"near","at":0.7},{"name":"far","at":0.99}]}"#;
    let said = Sandbox::new().succeeds(&["run", "sod", "--set", probes]);
    // The shock runs at 1.752 and raises the pressure by 0.2031.
    assert!(said.contains("Probe \"near\": arrival 0.11"), "{said}");
    assert!(said.contains("peak overpressure 0.20"), "{said}");
    assert!(said.contains("Probe \"far\": no front came"), "{said}");
}

#[test]
fn riemann_prints_what_its_page_shows() {
    let sandbox = Sandbox::new();
    let (_, shown) = blocks(include_str!("../../docs/riemann.md")).next().unwrap();
    let (command, answer) = shown.split_once('\n').unwrap();
    let said = sandbox.succeeds(&Vec::from_iter(command.split_whitespace().skip(2)));
    assert!(said.lines().eq(answer.lines()), "{said}");
    // The same shock, mirrored and seen by an observer who moves.
    let moving = ["riemann", "--left", "rho=0.125,u=3,p=0.1", "--right", "rho=1,u=3,p=1"];
    assert!(sandbox.succeeds(&moving).contains("into the left state at Mach 1.65563"));
}

#[test]
fn render_says_how_to_get_peaks_that_were_not_recorded() {
    let sandbox = Sandbox::new();
    sandbox.run("sod", "sod", &["--set", "output.formats=npz"]);
    assert!(sandbox.fails(2, &["render", "sod", "--field", "impulse"]).contains("run it again"));
}

#[test]
fn the_examples_of_the_reference_run() {
    let sandbox = Sandbox::new();
    for (language, block) in blocks(include_str!("../../docs/cases.md")) {
        if language.trim() != "json" {
            run_commands(&sandbox, block);
            continue;
        }
        let mut case = json!({
            "model": { "type": "euler", "eos": "air" },
            "grid": { "x": [0, 1], "y": [0, 0.2], "cells": [200, 40] },
            "initial": [{ "p": 1e5, "T": 293 }],
            "time": { "end": 1e-3 },
        });
        let whole = if block.starts_with('{') { block.to_owned() } else { format!("{{{block}}}") };
        let Ok(Value::Object(shown)) = serde_json::from_str(&whole) else { panic!("{block}") };
        case.as_object_mut().unwrap().extend(shown);
        sandbox.write("shown.json", case.to_string());
        run_commands(&sandbox, "machstem run shown.json");
    }
}

#[test]
fn the_case_in_the_readme_runs() {
    let sandbox = Sandbox::new();
    let case = blocks(include_str!("../../README.md")).find(|block| block.0.trim() == "json");
    sandbox.write("step.json", case.unwrap().1);
    run_commands(&sandbox, "machstem run step.json");
}
