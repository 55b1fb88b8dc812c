//! Case files as people write them, through the real binary.

use std::io::Write;

use serde_json::{Value, json};
use zip::CompressionMethod;

use crate::support::Sandbox;

const TUBE: &str = r#"{
  // Résumé of test 7
  "$schema": "machstem.schema.json",
  "title": "Tube at 20 °C",
  "model": { "type": "Euler", "eos": "AIR" },
  "grid": { "x": [0, 1], "cells": [4e1] },
  "initial": [{ "p": 1e5, "T": 293 }, /* driver */ { "where": "x < 0.5", "p": 5e5 },],
  "time": { "end": 1e-4 },
  "output": { "frames": 1.0, "formats": ["NPZ"] },
}"#;

/// Still gas in a box of 3 by 2 cells, with these keys in place of its own.
fn small_box(changes: Value) -> Value {
    let mut case = json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": { "x": [0, 3], "y": [0, 2], "cells": [3, 2] },
        "initial": [{ "rho": 1, "p": 1 }],
        "time": { "end": 0.1 },
        "output": { "frames": 1, "formats": ["npz"] },
    });
    case.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    case
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no `{words}` in:\n{text}");
}

#[test]
fn any_encoding_gives_the_result_of_the_clean_file() {
    let sandbox = Sandbox::new();
    let windows = TUBE.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let variants: [Vec<u8>; 6] = [
        TUBE.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.chars().map(|c| c as u8).collect(),
    ];
    let results = variants.map(|bytes| {
        sandbox.write("mes données/tube 1.json", bytes);
        let results = sandbox.run("mes données/tube 1.json", "out", &[]);
        (results.text("case.json"), results.last_frame().0)
    });
    assert_says(&results[0].0, "20 °C");
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn the_case_as_run_runs_again_from_its_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("input/wedge.csv", "x,y\n1,-1\n4,-1\n4,1\n");
    let bodies = json!([{ "shape": { "type": "file", "path": "wedge.csv" } }]);
    sandbox.write("input/case.json", small_box(json!({ "bodies": bodies })).to_string());
    let first = sandbox.run("input/case.json", "a", &["--set", "initial.0.u=0.5"]);
    let second = sandbox.run("a/case.json", "b", &[]);
    assert_eq!(first.text("case.json"), second.text("case.json"));
    assert_eq!(first.summary()["totals"], second.summary()["totals"]);
}

#[test]
fn errors_name_the_file_line_and_column() {
    let sandbox = Sandbox::new();
    sandbox.write("tube.json", TUBE.replace("\"end\"", "\"edn\"").replace("5e5", "\"-x\""));
    for command in ["check", "run"] {
        let errors = sandbox.fails(2, &[command, "tube.json"]);
        for words in ["tube.json:7:79", "in cell 0", "tube.json:8:13", "did you mean `end`"] {
            assert_says(&errors, words);
        }
    }
    assert!(!sandbox.path("out").exists());
    assert_says(&sandbox.fails(2, &["check", "sodd"]), "did you mean `sod`");
    assert_says(&sandbox.fails(2, &["check", "tube"]), "did you mean `tube.json`");
}

#[test]
fn check_shows_where_a_drawing_lands() {
    let sandbox = Sandbox::new();
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="30mm" height="20mm" viewBox="0 0 30 20">
        <rect x="10" y="5" width="15" height="15"/></svg>"#;
    sandbox.write("wall.svg", drawing);
    let shape = json!({ "type": "file", "path": "wall.svg", "scale": 0.1 });
    sandbox.write("case.json", small_box(json!({ "bodies": { "shape": shape } })).to_string());
    assert_says(&sandbox.succeeds(&["check", "case.json"]), "x from 1 to 2.5, y from -2 to -0.5");
    let raised = ["check", "case.json", "--set", "bodies.shape.translate=[0,2]"];
    assert_says(&sandbox.succeeds(&raised), "y from 0 to 1.5");
}

#[test]
fn check_warns_of_what_will_disappoint() {
    let sandbox = Sandbox::new();
    let grid = json!({ "x": [0, 3], "y": [0, 2], "cells": [30, 20] });
    let slab = |from: f64, to: f64| json!([{ "shape": { "type": "rectangle", "min": [from, 0.5], "max": [to, 1.5] } }]);
    let jet = json!({ "left": { "type": "inflow", "rho": 1, "u": 1000, "p": 1 } });
    let huge = json!({ "x": [0, 1], "cells": [100_000] });
    let driver = json!({ "where": "x < 1", "rho": 2, "p": 2 });
    let duct = |area: &str| json!({ "model": { "type": "euler", "eos": "air", "area": area }, "grid": { "x": [0, 3], "cells": 30 } });
    let charge = |p: f64| json!({ "model": { "type": "euler", "eos": { "type": "mixture", "gases": ["air", "TNT"] } }, "initial": { "rho": 1, "p": p } });
    let warnings = |changes: Value, arguments: &[&str]| {
        sandbox.write("case.json", small_box(changes).to_string());
        sandbox.exits(0, &[&["check", "case.json"], arguments].concat()).1
    };
    for (changes, words) in [
        (json!({ "grid": grid, "bodies": slab(5.0, 6.0) }), "outside the domain"),
        (json!({ "grid": grid, "bodies": slab(1.0, 1.1) }), "cells thick"),
        (
            json!({ "grid": grid, "bodies": slab(1.0, 2.0), "output": { "probes": [{ "at": [1.5, 1] }] } }),
            "inside a body",
        ),
        (
            json!({ "initial": [{ "rho": 1, "p": 1 }, { "where": "x > 3", "p": 2 }] }),
            "covers no cell",
        ),
        (json!({ "initial": [{ "rho": 1, "p": "1 + 1e-8 * x" }] }), "--precision f64"),
        (json!({ "boundaries": jet }), "--precision f64"),
        (json!({ "initial": [driver, { "rho": 1, "p": 1 }] }), "hides the `rho` of initial[0]"),
        (duct("if(x < 1.2, 4, 1)"), "the area jumps at x = 1.2"),
        (charge(1e5), "in megabars"),
        (json!({ "time": { "end": 1e12 } }), "days"),
        (json!({ "time": { "end": 9, "dt": 3 } }), "stability limit"),
        (
            json!({ "grid": huge, "output": { "frames": 1e5, "formats": ["csv", "npz", "vti"] }, "time": { "end": 1e9 }, "bodies": [{ "shape": { "type": "interval", "min": 0, "max": 0.1 } }] }),
            "disk",
        ),
    ] {
        assert_says(&warnings(changes, &[]), words);
    }
    let wind = json!({ "initial": [{ "rho": 1, "p": 1 }, driver, { "u": 1 }] });
    for harmless in [json!({}), wind, duct("2 - tanh(5 * (x - 1))"), charge(1e-6)] {
        assert_eq!(warnings(harmless, &[]), "");
    }
    assert_eq!(warnings(json!({ "boundaries": jet }), &["--precision", "f64"]), "");
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let sandbox = Sandbox::new();
    let with_density =
        |rho: String| small_box(json!({ "initial": { "rho": rho, "p": 1 } })).to_string();
    let circle = json!([{ "shape": { "type": "circle", "radius": 1, "sides": 1e9 } }]);
    for (text, words) in [
        (" ".repeat(65 << 20), "64 MiB"),
        (format!("[{}]", "0,".repeat(4_000_001)), "4000000"),
        ("[".repeat(100_000), "nested"),
        (format!("{}1{}", "{\"a\":".repeat(210), "}".repeat(210)), "nested"),
        (with_density("(".repeat(10_000)), "nested"),
        (with_density("1+".repeat(100_000) + "1"), "100000"),
        (small_box(json!({ "bodies": circle })).to_string(), "2000000"),
        (small_box(json!({ "output": { "frames": 1e9 } })).to_string(), "100000"),
        (small_box(json!({ "grid": { "x": [0, 1], "cells": [1e300] } })).to_string(), "16777216"),
    ] {
        sandbox.write("case.json", text);
        assert_says(&sandbox.fails(2, &["check", "case.json"]), words);
    }
}

/// An `.npz` file with one array, `rho`.
fn archive(kind: &str, layout: &str, data: &[u8], method: CompressionMethod) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', {layout}, }}\n");
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(method);
    zip.start_file("rho.npy", options).unwrap();
    let length = (header.len() as u16).to_le_bytes();
    zip.write_all(&[b"\x93NUMPY\x01\x00", &length[..], header.as_bytes(), data].concat()).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn initial_states_come_from_any_numpy_array() {
    use CompressionMethod::{Deflated, Stored};
    const BY_ROWS: &str = "'fortran_order': False, 'shape': (2, 3)";
    const BY_COLUMNS: &str = "'fortran_order': True, 'shape': (2, 3)";
    let sandbox = Sandbox::new();
    let (rows, columns) = ([1u8, 2, 3, 4, 5, 6], [1u8, 4, 2, 5, 3, 6]);
    let case = small_box(json!({ "initial": [{ "file": "state.npz", "p": 1 }] }));
    for (kind, layout, data, method) in [
        ("<f8", BY_ROWS, rows.map(|v| f64::from(v).to_le_bytes()).concat(), Stored),
        (">f4", BY_COLUMNS, columns.map(|v| f32::from(v).to_be_bytes()).concat(), Deflated),
        (">i2", BY_ROWS, rows.map(|v| i16::from(v).to_be_bytes()).concat(), Deflated),
        ("<i8", BY_COLUMNS, columns.map(|v| i64::from(v).to_le_bytes()).concat(), Stored),
        ("|u1", BY_ROWS, rows.to_vec(), Stored),
    ] {
        sandbox.write("state.npz", archive(kind, layout, &data, method));
        assert_eq!(sandbox.run_json("case", &case, &[]).frame(0)["rho"], rows.map(f64::from));
    }
    for (kind, layout, data, words) in [
        ("|u1", "'fortran_order': False, 'shape': (3, 2)", &rows[..], "transpose"),
        ("|u1", BY_ROWS, &rows[..5], "length"),
        ("<c8", BY_ROWS, &rows[..], "its type"),
        ("|i1", BY_ROWS, &[1, 1, 1, 1, 255, 1], "cell (1, 1)"),
    ] {
        sandbox.write("state.npz", archive(kind, layout, data, Stored));
        assert_says(&sandbox.fails(2, &["check", "case.json"]), words);
    }
}

#[test]
fn a_frame_with_bodies_and_a_tracer_starts_another_run() {
    let sandbox = Sandbox::new();
    let mut case = small_box(json!({
        "grid": { "x": [0, 3], "y": [0, 2], "cells": [24, 16] },
        "initial": [{ "rho": 1, "p": 1, "u": 1, "tracer": "x" }],
        "bodies": [{ "shape": { "type": "circle", "center": [0.2, 0.2], "radius": 0.7 } }],
    }));
    let end = sandbox.run_json("first", &case, &[]).last_frame();
    case["initial"] = json!([{ "file": "first/frame_0001.npz" }]);
    let start = sandbox.run_json("second", &case, &[]).frame(0);
    for name in ["rho", "u", "v", "p", "tracer"] {
        let same = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-13 || (a.is_nan() && b.is_nan());
        assert!(start[name].iter().zip(&end[name]).all(same), "{name}");
    }
}

/// Whether `value` meets `schema`, for the keywords that ours uses.
fn meets(value: &Value, schema: &Value) -> bool {
    let all = |list: &Value| list.as_array().cloned().unwrap_or_else(|| vec![list.clone()]);
    let members = || value.as_object().into_iter().flatten();
    let is = |kind: &Value| match kind.as_str().unwrap() {
        "object" => value.is_object(),
        "array" => value.is_array(),
        "string" => value.is_string(),
        "boolean" => value.is_boolean(),
        "integer" => value.as_f64().is_some_and(|number| number.fract() == 0.0),
        _ => value.is_number(),
    };
    let Some(keywords) = schema.as_object() else { return *schema == true };
    keywords.iter().all(|(keyword, rule)| match keyword.as_str() {
        "type" => all(rule).iter().any(is),
        "const" | "enum" => all(rule).contains(value),
        "anyOf" => all(rule).iter().any(|choice| meets(value, choice)),
        "oneOf" => all(rule).iter().filter(|choice| meets(value, choice)).count() == 1,
        "items" => value.as_array().into_iter().flatten().all(|item| meets(item, rule)),
        "required" => all(rule).iter().all(|key| value.get(key.as_str().unwrap()).is_some()),
        "properties" => members().all(|(key, inner)| rule.get(key).is_none_or(|r| meets(inner, r))),
        "additionalProperties" => members()
            .all(|(key, inner)| schema["properties"].get(key).is_some() || meets(inner, rule)),
        "$schema" | "title" | "description" | "allowComments" | "allowTrailingCommas" => true,
        unknown => panic!("the schema uses `{unknown}`"),
    })
}

fn describes_every_key(schema: &Value) -> bool {
    let mut keys = schema["properties"].as_object().into_iter().flat_map(|keys| keys.values());
    let choices = schema["anyOf"].as_array().into_iter().flatten();
    keys.all(|key| key["description"].is_string() && describes_every_key(key))
        && choices.chain(schema.get("items")).all(describes_every_key)
}

#[test]
fn every_built_in_case_is_listed_and_meets_the_schema() {
    let sandbox = Sandbox::new();
    let schema: Value = serde_json::from_str(&sandbox.succeeds(&["schema"])).unwrap();
    assert!(describes_every_key(&schema));
    let list = sandbox.succeeds(&["cases"]);
    let names: Vec<_> =
        list.lines().filter_map(|l| l.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"sod") && names.len() > 30);
    for name in names {
        let text = sandbox.succeeds(&["cases", name]);
        let plain: String = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
        assert!(meets(&serde_json::from_str(&plain).expect(name), &schema), "{name}");
    }
    let as_run = sandbox.run_json("box", &small_box(json!({})), &[]).text("case.json");
    assert!(meets(&serde_json::from_str(&as_run).unwrap(), &schema));
    for wrong in
        [json!({ "tiem": 1 }), json!({ "boundaries": { "top": "lid" } }), json!({ "grid": {} })]
    {
        assert!(!meets(&small_box(wrong), &schema));
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "PowerShell", "elvish"] {
        assert_says(&Sandbox::new().succeeds(&["completions", shell]), "converge");
    }
}

#[test]
fn a_case_of_version_one_keeps_its_meaning() {
    let case = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/every-key-1.json");
    let sandbox = Sandbox::new();
    let summary = sandbox.run(case, "out", &[]).summary();
    // Behind a Mach 2 shock the density is 8/3 of that ahead; the bodies take 0.095 of the area.
    let mass = 1.4 * (0.25 * 8.0 / 3.0 + 1.75 - 0.095);
    assert!((summary["totals"]["initial"]["mass"].as_f64().unwrap() - mass).abs() < 1e-9);
    assert_eq!((&summary["status"], &summary["steps"]), (&json!("finished"), &json!(3)));
}
