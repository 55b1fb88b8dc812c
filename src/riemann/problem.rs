//! A Riemann problem, read as a case of two cells so that it meets the same checks.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use crate::case::Case;
use crate::error::{Error, Result};
use crate::grid::{Grid, Symmetry};
use crate::physics::{Fixed, Model, State};

/// Two uniform states of a model that meet at x = 0.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) model: Arc<dyn Model>,
    pub(crate) sides: [(State, Fixed); 2],
    /// The `model` as a case would record it, with its defaults filled in.
    pub(crate) description: Value,
}

/// `text` as JSON if it is an object, and otherwise as a name.
pub(crate) fn json_or_name(text: &str) -> Result<Value> {
    if !text.trim_start().starts_with('{') {
        return Ok(json!(text.trim()));
    }
    serde_json::from_str(text)
        .map_err(|error| Error::Input(format!("`{text}` is not valid JSON: {error}")))
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())
}

/// Moves an `area` or a `bottom` that the two states give into the model, as a jump at x = 0.
fn lift_levels(model: &mut Value, states: &mut [Map<String, Value>; 2]) -> Result<()> {
    let name = match model["type"].as_str() {
        Some("nozzle") => "area",
        Some("ripa") => "bottom",
        _ => return Ok(()),
    };
    let text = |level: Value| level.as_str().map_or_else(|| level.to_string(), str::to_owned);
    match states.each_mut().map(|state| state.shift_remove(name).map(text)) {
        [None, None] => Ok(()),
        [Some(left), Some(right)] if model[name].is_null() => {
            model[name] = json!(format!("if(x < 0, {left}, {right})"));
            Ok(())
        }
        _ => Err(Error::Input(format!("give `{name}` in both states, or only in the model"))),
    }
}

impl Problem {
    /// A problem of any model. `model` is that section of a case, or just the name of its type,
    /// and the states have the names that a case's `initial` takes. They may also give the `area` of
    /// a nozzle or the `bottom` of the Ripa model.
    ///
    /// # Errors
    /// [`Error::Input`] if the model or a state would be refused in a case.
    pub fn new(model: &str, left: &[(&str, f64)], right: &[(&str, f64)]) -> Result<Self> {
        // As text, so that a NaN is refused by name and not taken for a missing value.
        let entry = |&(name, value): &(&str, f64)| (name.to_owned(), json!(format!("{value:?}")));
        Self::read(
            json_or_name(model)?,
            [left, right].map(|state| state.iter().map(entry).collect()),
            &[],
        )
    }

    /// A problem of the Euler equations. `eos` is a preset's name, or a law as JSON. A side with
    /// `rho` = 0 is a vacuum.
    ///
    /// # Errors
    /// As [`Problem::new`].
    pub fn gas(eos: &str, left: &[(&str, f64)], right: &[(&str, f64)]) -> Result<Self> {
        Self::new(&json!({ "type": "euler", "eos": json_or_name(eos)? }).to_string(), left, right)
    }

    pub(crate) fn read(
        model: Value,
        mut states: [Map<String, Value>; 2],
        overrides: &[String],
    ) -> Result<Self> {
        let mut model = if model.is_string() { json!({ "type": model }) } else { model };
        lift_levels(&mut model, &mut states)?;
        let marched = model["type"] == "steady";
        let (across, clock) = if marched { ("y", "march") } else { ("x", "time") };
        let is_empty = |k: usize| {
            let is_zero = |name| states[k].get(name).map(|value| number(value) == Some(0.0));
            model["type"] == "euler" && is_zero("rho") == Some(true) && is_zero("p") != Some(false)
        };
        // No case holds a vacuum, so the other side stands in for it while the case is read.
        let layers = [(0, "<"), (1, ">")].map(|(k, relation)| {
            let mut layer = states[if is_empty(k) { 1 - k } else { k }].clone();
            layer.insert("where".into(), json!(format!("{across} {relation} 0")));
            Value::Object(layer)
        });
        let grid = json!({ across: [-1, 1], "cells": [2], "sampling": "center" });
        let [left, right] = &layers;
        let text = format!(
            "{{\"model\": {model},\n \"initial\": [\n  {left},\n  {right}],\n \"grid\": {grid}, \"{clock}\": {{\"end\": 1}}}}"
        );
        let case = Case::from_text(text, "the problem", None, overrides)?;
        let Grid { dimensions, cells, lower, upper, symmetry } = case.grid;
        if (dimensions, cells[0], lower[0], upper[0], symmetry)
            != (1, 2, -1.0, 1.0, Symmetry::Planar)
        {
            return Err(Error::Input("a Riemann problem has no grid to set".into()));
        }
        let (conserved, variables) = (case.initial_states(0..1)?, case.model.variables());
        let sides = [0, 1].map(|k| {
            let fixed = case.fixed([k, 0]);
            let mut values = case.model.values(conserved[k], fixed);
            // The way through conserved variables costs a cold, fast gas digits of its pressure.
            for (slot, name) in variables.iter().enumerate() {
                values[slot] =
                    case.resolved["initial"][k].get(name).and_then(number).unwrap_or(values[slot]);
            }
            (if is_empty(k) { State::ZERO } else { values }, fixed)
        });
        Ok(Self { sides, description: case.resolved["model"].clone(), model: case.model })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn its_grid_cannot_be_changed() {
        let read = |change: &str| {
            let state = Map::from_iter([("rho".into(), json!(1)), ("p".into(), json!(1))]);
            let model = json!({ "type": "euler", "eos": "air" });
            Problem::read(model, [state.clone(), state], &[change.to_owned()])
        };
        read("model.eos=helium").unwrap();
        for change in [
            "grid.cells=[4]",
            "grid.x=[0,1]",
            r#"grid={"x":[0,1],"y":[0,1],"cells":[1,2]}"#,
            r#"grid={"x":[0,1],"cells":[2],"symmetry":"spherical"}"#,
        ] {
            assert_eq!(
                read(change).unwrap_err().to_string(),
                "a Riemann problem has no grid to set"
            );
        }
    }
}
