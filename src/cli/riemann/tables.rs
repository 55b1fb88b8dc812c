//! The solution and the comparison as text.

use crate::digits::significant;
use crate::physics::State;
use crate::riemann::{Comparison, Problem, Solution, Wave};

/// Derived fields that are shown beside the variables, where the model has them.
const EXTRAS: [&str; 3] = ["sound_speed", "e", "T"];

fn column(value: f64) -> String {
    format!("{:>15}", if value.is_finite() { significant(value, 7) } else { "-".into() })
}

fn headings(names: &[&str]) -> String {
    names.iter().map(|name| format!("{name:>15}")).collect()
}

pub(super) fn pattern_name(solution: &Solution) -> String {
    let kinds: Vec<_> = solution.waves.iter().map(|wave| wave.kind).collect();
    if kinds.is_empty() { "no waves".into() } else { kinds.join(", ") }
}

pub(super) fn print_solution(problem: &Problem, solution: &Solution) {
    say!("Model: {}\nPattern: {}", problem.description, pattern_name(solution));
    if let Some(construction) = &solution.construction {
        say!("Construction: {construction}");
    }
    let (model, last) = (&problem.model, solution.states.len() - 1);
    let mut fields = model.derived();
    fields.retain(|derived| EXTRAS.contains(&derived.field.name));
    let names: Vec<_> = fields.iter().map(|derived| derived.field.name).collect();
    say!("\n{:<16}{}{}", "state", headings(&solution.variables), headings(&names));
    for (k, values) in solution.states.iter().enumerate() {
        let name = match (k, last) {
            (0, _) => "left".into(),
            _ if k == last => "right".into(),
            (_, 2) => "star".into(),
            (_, 3) => ["left star", "right star"][k - 1].into(),
            _ => format!("star {k}"),
        };
        let state = State::from_fn(|slot| values.get(slot).copied().unwrap_or(0.0));
        let derived = |field: &crate::physics::Derived| {
            if values[0] == 0.0 { f64::NAN } else { field.at(state, problem.sides[0].1) }
        };
        say!(
            "{name:<16}{}",
            values
                .iter()
                .copied()
                .chain(fields.iter().map(derived))
                .map(column)
                .collect::<String>()
        );
    }
    say!("\n{:<16}{}", "wave", headings(&["speed", "to speed"]));
    for wave in &solution.waves {
        let [from, to] = wave.speeds;
        say!(
            "{:<16}{}{}",
            wave.kind,
            column(from),
            if to == from { String::new() } else { column(to) }
        );
    }
    for (side, mach) in shock_mach_numbers(problem, solution) {
        say!("The shock runs into the {side} state at Mach {}.", significant(mach, 7));
    }
}

/// The Mach number of each shock in the gas ahead of it, which is how a tube's shots are named.
fn shock_mach_numbers(problem: &Problem, solution: &Solution) -> Vec<(&'static str, f64)> {
    let (model, waves, states) = (&problem.model, &solution.waves, &solution.states);
    let sound_speed = model.find_derived("sound_speed");
    let Some(sound_speed) = sound_speed.filter(|_| model.gas().is_some()) else {
        return Vec::new();
    };
    let shocks = waves.iter().zip(states.array_windows()).filter(|(wave, _)| wave.kind == "shock");
    let mach = |(wave, [left, right]): (&Wave, &[Vec<f64>; 2])| {
        // Gas enters a shock on its thinner side.
        let (side, ahead) = if left[0] < right[0] { ("left", left) } else { ("right", right) };
        let state = State::from_fn(|slot| ahead.get(slot).copied().unwrap_or(0.0));
        let c = sound_speed.at(state, problem.sides[0].1);
        (side, (wave.speeds[0] - ahead[1]).abs() / c)
    };
    shocks.map(mach).collect()
}

pub(super) fn print_comparison(solution: &Solution, solvers: &[Comparison]) {
    if solvers.is_empty() {
        return;
    }
    let (variables, width) = (&solution.variables, 15 * solution.variables.len());
    say!(
        "\n{:<20}{}  star error  flux error  iterations   time (µs)",
        "solver",
        headings(variables)
    );
    let error = |error: Option<f64>| error.map_or("-".into(), |error| format!("{error:.1e}"));
    for row in solvers {
        if row.flux_error.is_none() {
            say!("{:<20}  fails here; in a run, a face would fall back to `exact`", row.solver);
            continue;
        }
        let star: String = row.star.iter().flatten().copied().map(column).collect();
        let (star_error, flux_error) = (error(row.star_error), error(row.flux_error));
        say!(
            "{:<20}{star:width$}{star_error:>12}{flux_error:>12}{:>12}{:>12.3}",
            row.solver,
            row.iterations,
            1e6 * row.seconds
        );
    }
    say!(
        "\nThe values are those behind the first wave. Errors are relative, against the first row."
    );
}
