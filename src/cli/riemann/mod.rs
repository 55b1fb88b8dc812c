//! `machstem riemann`: the exact solution of one Riemann problem, and the solvers compared on it.

mod diagrams;
mod files;
mod tables;

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use crate::error::{Error, Result};
use crate::riemann::{Problem, json_or_name};

const EXAMPLES: &str = "Examples:
  machstem riemann --left rho=1,u=0,p=1 --right rho=0.125,u=0,p=0.1 --compare
  machstem riemann --eos tnt --left rho=1.7,p=10 --right rho=1,p=0.5 --out tube.png
  machstem riemann --eos stiffened,gamma=4.4,p_inf=6e8 --left rho=1000,p=1e9 --right rho=1000,p=1e5
  machstem riemann --eos air+helium --left T=300,p=1e6,fraction=1 --right T=300,p=1e4
  machstem riemann --model ripa,g=9.8 --left h=0.5,u=4,bottom=0.5 --right h=1.1,u=1,bottom=0";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// The state for x < 0, as rho=1,u=0,p=1; for a gas, rho=0 is a vacuum
    #[arg(long, value_name = "STATE", value_parser = parse_state)]
    left: Map<String, Value>,
    /// The state for x > 0
    #[arg(long, value_name = "STATE", value_parser = parse_state)]
    right: Map<String, Value>,
    /// The gas: a preset, two joined by +, a law as TYPE,KEY=VALUE,..., or a case's `eos` as JSON
    #[arg(long, value_name = "GAS", value_parser = parse_section, conflicts_with = "model")]
    eos: Option<Value>,
    /// The ratio of specific heats of a perfect gas [default: 1.4]
    #[arg(long, conflicts_with_all = ["eos", "model"])]
    gamma: Option<String>,
    /// Another model: TYPE,KEY=VALUE,..., or a case's `model` as JSON
    #[arg(long, value_parser = parse_section)]
    model: Option<Value>,
    /// Change one value of the model, as in `run`: model.eos.gamma=1.3
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// List each solver's error, iterations and time
    #[arg(long)]
    compare: bool,
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
    /// Write a .json file, or the sampled solution as .csv or .png; may be repeated
    #[arg(long, value_name = "FILE", value_parser = files::parse_path)]
    out: Vec<PathBuf>,
    #[command(flatten)]
    sampling: files::Sampling,
}

/// Splits at the commas that are not within brackets, as those of `if(x < 0, 1, 2)` are.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let at_comma = move |letter| {
        depth += i32::from(matches!(letter, '(' | '[')) - i32::from(matches!(letter, ')' | ']'));
        letter == ',' && depth == 0
    };
    text.split(at_comma).map(str::trim).filter(|item| !item.is_empty())
}

fn parse_pairs<'a>(items: impl Iterator<Item = &'a str>) -> Result<Map<String, Value>, String> {
    let mut pairs = Map::new();
    for item in items {
        let (name, value) = item.split_once('=').ok_or_else(|| {
            format!("`{item}` is not NAME=VALUE; write rho=1,u=0,p=1, with a point in decimals")
        })?;
        let value = serde_json::from_str(value).unwrap_or_else(|_| json!(value.trim()));
        if pairs.insert(name.trim().to_owned(), value).is_some() {
            return Err(format!("`{}` is given twice", name.trim()));
        }
    }
    Ok(pairs)
}

fn parse_state(text: &str) -> Result<Map<String, Value>, String> {
    let state = parse_pairs(items(text))?;
    match ["where", "shock", "file", "energy"].iter().find(|key| state.contains_key(**key)) {
        Some(key) => Err(format!("`{key}` is not a variable of a state")),
        None => Ok(state),
    }
}

fn parse_section(text: &str) -> Result<Value, String> {
    if text.trim_start().starts_with('{') || !text.contains('=') {
        return match text.split_once('+').filter(|_| !text.contains('{')) {
            Some((first, second)) => Ok(json!({ "type": "mixture", "gases": [first, second] })),
            None => json_or_name(text).map_err(|error| error.to_string()),
        };
    }
    let mut items = items(text).peekable();
    let kind = items.next_if(|item| !item.contains('='));
    let mut section: Map<_, _> =
        kind.map(|kind| ("type".to_owned(), json!(kind))).into_iter().collect();
    section.extend(parse_pairs(items)?);
    Ok(Value::Object(section))
}

pub(super) fn execute(arguments: Arguments) -> Result<()> {
    let Arguments { left, right, eos, gamma, model, set, compare, json, out, sampling } = arguments;
    let perfect =
        json!({ "type": "ideal", "gamma": gamma.map_or(json!(1.4), |gamma| json!(gamma)) });
    let model = model.unwrap_or_else(|| json!({ "type": "euler", "eos": eos.unwrap_or(perfect) }));
    let problem = Problem::read(model, [left, right], &set)?;
    let solution = problem.solve()?;
    let solvers = if compare { problem.compare() } else { Vec::new() };
    if compare && solvers.is_empty() {
        let why = "there is nothing to compare: a side is empty, or the model has only one solver";
        return Err(Error::Input(why.into()));
    }
    let record = files::record(&problem, &solution, &solvers);
    if json {
        say!("{record:#}");
    } else {
        tables::print_solution(&problem, &solution);
        tables::print_comparison(&solution, &solvers);
    }
    out.iter().try_for_each(|path| files::write(path, &problem, &solution, &record, &sampling))
}
