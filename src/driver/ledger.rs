//! What a checkpoint holds beside the cells, and the conditions for going on from it.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::bodies::{Body, LoadHistory};
use crate::case::{Case, built_in_case};
use crate::error::{Error, Result};
use crate::geometry::{CutMethod, WallOrder};
use crate::output::{Checkpoint, LogLengths};
use crate::simulation::{Options, Progress, Simulation};

/// The keys that may grow between a checkpoint and its resumption.
const END_KEYS: [&str; 2] = ["time.end", "march.end"];

/// The value of `scheme.walls` that the first release always had.
const FIRST_ORDER: &str = "first-order";

/// What a run has recorded so far.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Ledger {
    /// The time of each frame.
    pub frames: Vec<f64>,
    /// No frame is due up to this time, which is just after an end that was later moved: the new
    /// frames may meet the old end but for rounding.
    pub passed: f64,
    pub log_lengths: LogLengths,
    /// The step after which the wave diagram gets its next line.
    pub next_line: u64,
    pub initial_totals: Vec<f64>,
    pub latest_totals: Vec<f64>,
    pub solver_seconds: f64,
    #[serde(default)]
    pub wall_seconds: f64,
    #[serde(default)]
    pub warnings: Vec<String>,
    /// The rows that `bodies.csv` does not have yet.
    #[serde(default)]
    pub loads: LoadHistory,
}

/// The header of a checkpoint.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Restart {
    case: Value,
    end: f64,
    /// A digest of each body's outline, which may come from a file that has changed since.
    shapes: Vec<u32>,
    ledger: Ledger,
    progress: Progress,
}

impl Restart {
    pub fn new(case: &Case, ledger: Ledger, progress: Progress) -> Self {
        let shapes = case.bodies.iter().map(shape_digest).collect();
        Self { case: case.resolved.clone(), end: case.time.end, shapes, ledger, progress }
    }

    /// Opens a checkpoint, if it is one of this case.
    pub fn resume(path: &Path, case: &Case, options: &Options) -> Result<(Simulation, Ledger)> {
        let (mut checkpoint, restart) = Checkpoint::open::<Self>(path)?;
        if let Some(change) = restart.change_in(case) {
            return Err(Error::Input(format!(
                "cannot resume, because the case has changed: {change}\n\
                 help: only a later end and other `checkpoint_seconds` are allowed; undo the change, or start again with --force alone"
            )));
        }
        let per_row = case.grid.cells[0] * Simulation::stored_per_cell(case);
        if checkpoint.numbers() != (per_row * case.grid.cells[1]) as u64 {
            return Err(Checkpoint::refusal(
                path,
                &"it is damaged (its cells do not fit its case)",
            ));
        }
        if !restart.ledger.loads.fits(case.bodies.len()) {
            return Err(Checkpoint::refusal(
                path,
                &"it is damaged (its loads do not fit its case)",
            ));
        }
        let simulation = Simulation::resume(case, options, restart.progress, &mut |rows| {
            checkpoint.read(rows.start * per_row..rows.end * per_row)
        })?;
        let mut ledger = restart.ledger;
        // The first release timed only the stepping.
        ledger.wall_seconds = ledger.wall_seconds.max(ledger.solver_seconds);
        if let Some(last) = ledger.frames.last().filter(|_| case.time.end > restart.end) {
            ledger.passed = last * (1.0 + 8.0 * f64::EPSILON);
        }
        Ok((simulation, ledger))
    }

    /// A later release may have better walls by default, and may give a built-in case better sides
    /// or longer steps. This is `case` with what the checkpoint has in their place, and the keys
    /// that this changes, if there are any.
    pub fn as_begun(path: &Path, case: &Case) -> Option<(Case, Vec<&'static str>)> {
        let (_, restart) = Checkpoint::open::<Self>(path).ok()?;
        let then = restart.case_in_full(case);
        let text = built_in_case(case.name()).map_or("", |found| found.1);
        // A case that reads an outline file cannot be parsed from its text alone.
        let built_in = Case::parse(text).map(|case| case.resolved);
        let built_in = built_in.ok().or_else(|| serde_json::from_str(text).ok());
        let is_outdated = |pointer: &str| {
            let now = case.resolved.pointer(pointer);
            then.pointer(pointer) != now
                && built_in.as_ref().is_some_and(|given| given.pointer(pointer) == now)
        };
        let (mut earlier, mut keys) = (case.clone(), Vec::new());
        if is_outdated("/boundaries") {
            earlier.resolved["boundaries"] = then["boundaries"].clone();
            earlier = Case::parse(&earlier.resolved.to_string()).ok()?.named(case.name().into());
            keys.push("boundaries");
        }
        if then["scheme"]["cfl"] == CutMethod::SHORT_STEPS
            && !case.bodies.is_empty()
            && is_outdated("/scheme/cfl")
        {
            earlier.cfl = CutMethod::SHORT_STEPS;
            earlier.resolved["scheme"]["cfl"] = then["scheme"]["cfl"].clone();
            keys.push("scheme.cfl");
        }
        if then["scheme"]["walls"] == FIRST_ORDER && case.has_default_walls {
            earlier.walls = WallOrder::First;
            earlier.resolved["scheme"]["walls"] = FIRST_ORDER.into();
            keys.push("scheme.walls");
        }
        (!keys.is_empty()).then_some((earlier, keys))
    }

    /// The checkpoint's case, with the walls that went without saying before there was a choice.
    fn case_in_full(&self, now: &Case) -> Value {
        let mut then = self.case.clone();
        if !now.bodies.is_empty()
            && now.resolved["scheme"].get("walls").is_some()
            && let Some(scheme) = then.get_mut("scheme").and_then(Value::as_object_mut)
        {
            scheme.entry("walls").or_insert(FIRST_ORDER.into());
        }
        then
    }

    fn change_in(&self, case: &Case) -> Option<String> {
        if case.time.end < self.end {
            let key = END_KEYS[usize::from(case.resolved.get("march").is_some())];
            return Some(format!("`{key}` was {} and is now {}", self.end, case.time.end));
        }
        let then = self.case_in_full(case);
        let change = first_change("", &then, &case.resolved).and_then(|change| {
            // An earlier release may have written fewer defaults. Today's reader fills them in.
            let Ok(then) = Case::parse(&then.to_string()) else { return Some(change) };
            first_change("", &then.resolved, &case.resolved)
        });
        change.or_else(|| {
            let digests = case.bodies.iter().map(shape_digest);
            let body = digests.zip(&self.shapes).position(|(now, &then)| now != then)?;
            Some(format!("`bodies[{body}].shape` has another outline"))
        })
    }
}

/// In single precision, so that the sines of another platform give the same digest.
fn shape_digest(body: &Body) -> u32 {
    let mut digest = crc32fast::Hasher::new();
    for outline in &body.outlines {
        let size = outline.outer.as_flattened().iter().fold(0.0, |size, x| x.abs().max(size));
        for x in std::iter::once(&outline.outer).chain(&outline.holes).flatten().flatten() {
            digest.update(&((x + 2.0 * size) as f32).to_le_bytes());
        }
    }
    digest.finalize()
}

fn first_change(key: &str, then: &Value, now: &Value) -> Option<String> {
    match (then, now) {
        _ if END_KEYS.contains(&key) || key == "output.checkpoint_seconds" => None,
        (Value::Object(old), Value::Object(new)) => old.keys().chain(new.keys()).find_map(|name| {
            let key = if key.is_empty() { name.clone() } else { format!("{key}.{name}") };
            first_change(&key, &then[name], &now[name])
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => (0..old.len())
            .find_map(|index| first_change(&format!("{key}[{index}]"), &old[index], &new[index])),
        (Value::Number(old), Value::Number(new)) if old.as_f64() == new.as_f64() => None,
        _ => {
            (then != now).then(|| format!("`{key}` was {} and is now {}", brief(then), brief(now)))
        }
    }
}

fn brief(value: &Value) -> String {
    let text = if value.is_null() { "not set".to_owned() } else { value.to_string() };
    if text.chars().count() > 60 { format!("{text:.57}...") } else { text }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_change_is_named_by_its_key_and_the_end_may_move() {
        let then = json!({"time": {"end": 1}, "grid": {"cells": [4, 2]}});
        let change = |now| first_change("", &then, &now);
        assert_eq!(change(json!({"grid": {"cells": [4.0, 2]}, "time": {"end": 2}})), None);
        assert_eq!(
            change(json!({"time": {"end": 1}, "grid": {"cells": [4, 3]}})).unwrap(),
            "`grid.cells[1]` was 2 and is now 3"
        );
        assert_eq!(
            change(json!({"time": {"end": 1, "dt": 0.5}, "grid": {"cells": [4, 2]}})).unwrap(),
            "`time.dt` was not set and is now 0.5"
        );
    }
}
