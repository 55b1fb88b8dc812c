use serde_json::{Value, json};

use super::*;
use crate::bodies::Motion;

/// Air at rest on the unit square, with these keys in place of its own.
pub(super) fn square(changes: Value) -> Value {
    let mut case = json!({
        "model": { "type": "euler", "eos": "air" },
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [10, 10] },
        "initial": [{ "rho": 1.4, "p": 1 }],
        "time": { "end": 1 },
    });
    case.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    case
}

#[track_caller]
pub(super) fn read(changes: Value) -> Case {
    Case::parse(&square(changes).to_string()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub(super) fn assert_says(text: &str, words: &[&str]) {
    for words in words {
        assert!(text.contains(words), "no `{words}` in:\n{text}");
    }
}

/// The error from reading a case and working out its first state.
#[track_caller]
pub(super) fn refusal(changes: Value) -> String {
    let case = Case::parse(&format!("{:#}", square(changes)));
    case.and_then(|case| case.initial_states(0..case.grid.cells[1])).unwrap_err().to_string()
}

fn sod_with(overrides: &[&str]) -> Result<Case> {
    Case::load("sod", &overrides.iter().map(|&text| text.to_owned()).collect::<Vec<_>>())
}

#[test]
fn the_case_as_run_reads_back_as_itself() {
    for (name, _) in built_in_cases() {
        let case = Case::open(name).unwrap_or_else(|error| panic!("{error}"));
        let again = Case::parse(&case.resolved.to_string()).unwrap_or_else(|e| panic!("{e}"));
        assert_eq!(again.resolved, case.resolved, "{name}");
        assert_eq!(format!("{:?}", again.scheme), format!("{:?}", case.scheme), "{name}");
        assert!(!case.description.is_empty() && !case.topic.is_empty(), "{name}");
    }
}

#[test]
fn defaults_are_filled_in_and_choices_respelt() {
    let case = read(json!({
        "grid": { "x": [0, 1], "y": [0, 1], "cells": [4e2, "0.7 * 10"] },
        "boundaries": { "left": "WALL" },
        "scheme": { "method": "Muscl_Hancock" },
        "bodies": [{ "shape": { "type": "Circle", "radius": 0.1 }, "motion": "prescribed" }],
    }));
    let run = &case.resolved;
    assert_eq!(run["grid"]["cells"], json!([400, 7]));
    assert_eq!([&run["boundaries"]["left"], &run["boundaries"]["top"]], ["wall", "outflow"]);
    assert_eq!([&run["scheme"]["method"], &run["bodies"][0]["name"]], ["muscl-hancock", "body1"]);
    assert_eq!(run["scheme"]["cfl"], 0.5);
    assert_eq!(run["bodies"][0]["motion"]["type"], "prescribed");
    assert!(matches!(case.bodies[0].motion, Motion::Prescribed { .. }));
}

#[test]
fn overrides_reach_any_key() {
    let case = sod_with(&[
        "grid.cells=[50]",
        "scheme.method=godunov",
        "initial.1.p=2*k",
        "initial[2]={where:x>0.9,rho:max(3,1)}",
        "constants.k=4",
        "output.formats=[csv,npz]",
        "output.times=[0.1]",
        "title=A = B",
    ])
    .unwrap();
    let states = case.initial_states(0..1).unwrap();
    assert_eq!((states.len(), states[49][0]), (50, 3.0));
    assert!((states[0][3] - 20.0).abs() < 1e-13);
    assert_eq!((case.output.times, case.output.formats.len()), (vec![0.0, 0.1, 0.2], 2));
    assert_eq!(case.title, "A = B");
}

#[test]
fn errors_in_overrides_point_at_the_argument() {
    for (argument, words) in [
        ("scheme.metod=grp", ["--set:1:8", "did you mean `method`"]),
        ("time.end=-1", ["--set:1:10", "time.end: must be positive"]),
        ("initial.7.p=1", ["--set:1:9", "a list of 2"]),
        ("time.end.x=1", ["--set:1:10", "is a number"]),
        ("grid.cells=[1,", ["--set:1:", "closing bracket"]),
        ("godunov", ["--set:1:1", "KEY=VALUE"]),
    ] {
        assert_says(&sod_with(&[argument]).unwrap_err().to_string(), &words);
    }
}

#[test]
fn independent_errors_come_together_and_once_each() {
    let text = refusal(json!({
        "constants": { "a": "1 +", "b": "2 * a" },
        "initial": [{ "rho": 1, "p": "x - 0.5" }],
        "boundaries": { "left": "wal" },
        "scheme": { "cfl": 1.5, "alpha": "b" },
        "time": { "ennd": 1 },
        "output": { "frames": 2.5 },
    }));
    let words = ["constants.a", "initial[0].p", "`wall`", "scheme.cfl", "`end`", "output.frames"];
    assert_says(&text, &words);
    assert_eq!(text.matches("error").count(), words.len(), "{text}");
}

#[test]
fn slips_in_json_are_named() {
    for (text, words) in [
        ("{\n  “title”: 1}", ["case:2:3", "curly quotes"]),
        ("{\"title\": \"a”,\n}", ["case:1:13", "curly quotes"]),
        ("{\"gamma\": 1,4}", ["case:1:12", "decimal comma"]),
        ("{\"gamma\": 5/3}", ["case:1:12", "in quotes"]),
        ("{\"a\": 1 \"b\": 2}", ["case:1:", "comma"]),
        ("{\"a\": 'b'}", ["case:1:7", "double quotes"]),
        ("{\"a\": \"C:\\users\"}", ["case:1:", "forward slashes"]),
        ("{\"time\": 1,\n\"time\": 2}", ["case:2:1", "repeated"]),
        ("// nothing", ["case:1:1", "empty"]),
        ("[1]", ["case:1:1", "expected an object"]),
        ("{\"version\": 2, \"new\": 1}", ["case:1:13", "newer machstem"]),
    ] {
        assert_says(&Case::parse(text).unwrap_err().to_string(), &words);
    }
}

#[test]
fn mistakes_are_explained() {
    let line = json!({ "x": [0, 1], "cells": [10] });
    let ring = json!({ "x": [0, 1], "y": [0, 1], "cells": [4, 4], "symmetry": "axial" });
    for (changes, words) in [
        (json!({ "grid": { "x": [1, 0], "cells": [4] } }), "must be larger"),
        (json!({ "grid": { "x": [0, 0, 5], "cells": [4] } }), "decimal comma"),
        (json!({ "grid": { "x": [0, 1], "cells": [4, 4] } }), "give `y` too"),
        (json!({ "grid": { "x": [0, 1], "y": [0, 1], "cells": [1e6, 1e6] } }), "the limit is"),
        (json!({ "grid": { "x": [-1, 1], "cells": 4, "symmetry": "spherical" } }), "a radius"),
        (json!({ "grid": line, "initial": { "rho": "1 + y", "p": 1 } }), "`y` has no meaning"),
        (json!({ "grid": line, "boundaries": { "top": "wall" } }), "no such side"),
        (json!({ "grid": line, "model": { "type": "euler", "area": "x - 0.5" } }), "in cell 0"),
        (json!({ "grid": ring, "boundaries": { "bottom": "outflow" } }), "on the axis"),
        (json!({ "model": { "type": "euler", "eos": "helum" } }), "did you mean `helium`"),
        (json!({ "model": "euler", "initial": { "T": 300, "p": 1 } }), "no temperature"),
        (json!({ "constants": { "a": "b", "b": "a" } }), "in terms of itself"),
        (json!({ "constants": { "x": 1 }, "initial": { "rho": "x", "p": 1 } }), "both a variable"),
        (json!({ "boundaries": { "top": "periodic" } }), "make `bottom` periodic too"),
        (json!({ "boundaries": { "top": { "type": "inflow", "u": 1 } } }), "lacks two of"),
        (json!({ "boundaries": { "top": { "type": "pressure", "p": "-x" } } }), "positive"),
        (json!({ "scheme": { "method": "waf" } }), "`muscl-hancock`"),
        (json!({ "output": { "frames": 2, "times": [1] } }), "both given"),
        (json!({ "output": { "probes": [{ "at": [2, 0] }] } }), "outside the domain"),
        (json!({ "output": { "images": [{ "field": "rh0" }] } }), "did you mean `rho`"),
        (json!({ "time": null }), "`time` is missing"),
    ] {
        assert_says(&refusal(changes), &[words, "--> case:"]);
    }
}

#[test]
fn constants_may_come_in_any_order() {
    let case = read(
        json!({ "constants": { "a": "b + c", "b": "2 * c", "c": 1 }, "time": { "end": "a" } }),
    );
    assert_eq!(case.time.end, 3.0);
}

#[test]
fn an_inflow_may_be_given_by_its_temperature() {
    let inflow = json!({ "type": "inflow", "T": "300 + t", "p": 1e5, "u": "y" });
    let case = read(json!({ "boundaries": { "left": inflow } }));
    let formulas = case.boundaries[0][0][0].condition.formulas();
    let values: Vec<_> =
        formulas.iter().map(|formula| formula.evaluate(&[0.0, 0.5, 20.0])).collect();
    assert_eq!(values, [1e5 / (287.05 * 320.0), 0.5, 0.0, 1e5]);
}
