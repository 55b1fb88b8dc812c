//! The solution as JSON, as a sampled table and as a picture.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::diagrams;
use super::tables::pattern_name;
use crate::digits::significant;
use crate::error::{Error, Result};
use crate::render::{Chart, Curve, PALETTE, Pen, Scale, draw_charts};
use crate::riemann::{Comparison, Problem, Solution};

/// The version of the JSON's layout.
const VERSION: u32 = 1;

#[derive(Debug, clap::Args)]
pub(super) struct Sampling {
    /// The time at which a .csv or .png samples the solution
    #[arg(long, default_value = "1", value_parser = positive)]
    time: f64,
    /// Where the two states meet
    #[arg(long, value_name = "X", default_value = "0", value_parser = finite)]
    origin: f64,
    /// The stretch to sample, as LOW,HIGH [default: a little more than the waves cover]
    #[arg(long, value_name = "LOW,HIGH", value_parser = parse_range, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// How many points, at the centres of equal cells
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    points: u32,
}

fn finite(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|x: &f64| x.is_finite())
        .ok_or_else(|| "expected a number".into())
}

fn positive(text: &str) -> Result<f64, String> {
    finite(text).ok().filter(|&x| x > 0.0).ok_or_else(|| "expected a positive number".into())
}

fn parse_range(text: &str) -> Result<[f64; 2], String> {
    let (low, high) = text.split_once(',').ok_or("expected two numbers, as 0,1")?;
    let [low, high] = [finite(low)?, finite(high)?];
    if low < high { Ok([low, high]) } else { Err("the lower end comes first".into()) }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn parse_path(text: &str) -> Result<PathBuf, String> {
    match &*extension(text.as_ref()) {
        "json" | "csv" | "png" => Ok(text.into()),
        _ => Err("the name must end in .json, .csv or .png".into()),
    }
}

pub(super) fn record(problem: &Problem, solution: &Solution, solvers: &[Comparison]) -> Value {
    let named = |values: &Vec<f64>| -> Map<_, _> {
        solution
            .variables
            .iter()
            .zip(values)
            .map(|(&name, &value)| (name.into(), json!(value)))
            .collect()
    };
    let mut record = json!({
        "version": VERSION,
        "model": problem.description,
        "waves": solution.waves,
        "states": solution.states.iter().map(named).collect::<Vec<_>>(),
    });
    if let Some(construction) = &solution.construction {
        record["construction"] = json!(construction);
    }
    if !solvers.is_empty() {
        record["solvers"] = json!(solvers);
    }
    for (k, row) in solvers.iter().enumerate() {
        record["solvers"][k]["star"] = json!(row.star.as_ref().map(named));
    }
    record
}

impl Sampling {
    fn range(&self, solution: &Solution) -> [f64; 2] {
        let speeds = solution.waves.iter().flat_map(|wave| wave.speeds);
        let [slow, fast] =
            speeds.fold([0.0, 0.0], |[slow, fast], speed| [speed.min(slow), speed.max(fast)]);
        let margin = if fast > slow { 0.15 * (fast - slow) } else { 1.0 };
        self.range
            .unwrap_or([slow - margin, fast + margin].map(|speed| self.origin + speed * self.time))
    }

    fn samples(&self, solution: &Solution) -> Result<Vec<(f64, Vec<f64>)>> {
        let [low, high] = self.range(solution);
        if !((high - low).is_finite() && low < high) {
            return Err(Error::Input(
                "the stretch to sample is too wide or too narrow for f64".into(),
            ));
        }
        let places = (0..self.points)
            .map(|k| low + (high - low) * ((f64::from(k) + 0.5) / f64::from(self.points)));
        Ok(places.map(|x| (x, solution.sample((x - self.origin) / self.time))).collect())
    }

    fn charts(&self, problem: &Problem, solution: &Solution) -> Result<Vec<Chart>> {
        let samples = self.samples(solution)?;
        let chart = |(k, name): (usize, &&str)| {
            let points: Vec<_> = samples.iter().map(|(x, values)| [*x, values[k]]).collect();
            let range = points
                .iter()
                .fold([f64::MAX, f64::MIN], |[low, high], at| [at[1].min(low), at[1].max(high)]);
            // A variable that does not vary still needs an axis.
            let room = if range[1] - range[0] > 1e-9 * range[1].abs() {
                0.0
            } else if range[1] == 0.0 {
                1.0
            } else {
                0.1 * range[1].abs()
            };
            let range = [range[0] - room, range[1] + room];
            Chart {
                labels: ["x", name].map(str::to_owned),
                scales: [
                    Scale { range: self.range(solution), log: false },
                    Scale { range, log: false }.padded(0.08),
                ],
                curves: vec![Curve { name: String::new(), pen: Pen::Line(PALETTE[0]), points }],
                solids: Vec::new(),
            }
        };
        let mut charts: Vec<_> = solution.variables.iter().enumerate().map(chart).collect();
        if solution.construction.is_some() {
            let range = self.range(solution);
            charts.insert(0, diagrams::waves(solution, self.origin, self.time, range));
            charts.splice(1..1, diagrams::surface(problem, &samples, self.origin, range));
        }
        Ok(charts)
    }
}

/// The file is touched only once all that goes into it is ready.
fn write_whole(path: &Path, fill: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<()> {
    let mut bytes = Vec::new();
    fill(&mut bytes).and_then(|()| std::fs::write(path, bytes)).map_err(Error::writing(path))
}

pub(super) fn write(
    path: &Path,
    problem: &Problem,
    solution: &Solution,
    record: &Value,
    sampling: &Sampling,
) -> Result<()> {
    match &*extension(path) {
        "json" => write_whole(path, |file| writeln!(file, "{record:#}")),
        "csv" => {
            let samples = sampling.samples(solution)?;
            write_whole(path, |file| {
                writeln!(file, "x,{}", solution.variables.join(","))?;
                samples.iter().try_for_each(|(x, values)| {
                    writeln!(
                        file,
                        "{x:?}{}",
                        values.iter().map(|value| format!(",{value:?}")).collect::<String>()
                    )
                })
            })
        }
        _ => {
            let name = solution.construction.clone().unwrap_or_else(|| pattern_name(solution));
            let title = format!("{name}; t = {}", significant(sampling.time, 4));
            let picture = draw_charts(&sampling.charts(problem, solution)?, &title, [None; 2]);
            write_whole(path, |file| picture.write_png(file))
        }
    }
}
