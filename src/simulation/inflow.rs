//! The states that a case's boundaries put into their ghost cells.

use crate::backend::{Moment, Problem};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::State;
use crate::scheme::{Condition, Edges, Entry, Survey};

/// Which conditions to evaluate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conditions {
    Steady,
    Timed,
}

/// Gives held sides the states of `rows`, which are the initial ones from row `first` on.
pub(super) fn hold(edges: &mut Edges, columns: usize, first: usize, rows: &[State]) {
    for (entry, ghosts) in edges.entries.iter().zip(edges.ghosts.chunks_mut(edges.depth)) {
        let place = entry.cell[1].checked_sub(first).map(|row| row * columns + entry.cell[0]);
        if let (Condition::Held, Some(&state)) =
            (&edges.conditions[entry.condition], place.and_then(|place| rows.get(place)))
        {
            ghosts.fill(state);
        }
    }
}

fn refusal(case: &Case, entry: &Entry, [x, y, t]: [f64; 3], reason: &str) -> String {
    let side = [["left", "right"], ["bottom", "top"]][entry.axis as usize][entry.end];
    let place = case.describe([x, y]);
    format!(
        "the {side} boundary is unphysical at {place}, {} = {t}: {reason}",
        case.model.coordinates()[2]
    )
}

/// Evaluates the ghost cells of these conditions at `now`, and returns their signals.
pub(super) fn refresh(
    edges: &mut Edges,
    (case, problem): (&Case, &Problem),
    now: &Moment,
    which: Conditions,
) -> Result<[f32; 4]> {
    let timed: Vec<bool> = edges.conditions.iter().map(Condition::is_timed).collect();
    let wanted = |condition: usize| timed[condition] == (which == Conditions::Timed);
    let mut survey = Survey::default();
    if !(0..timed.len()).any(wanted) {
        return Ok(survey.signals);
    }
    let sweeps = problem.sweeps(now, 0.0);
    let failure = if now.steps == 0 { Error::Input } else { Error::Run };
    let entries = edges.entries.iter().zip(edges.ghosts.chunks_mut(edges.depth));
    for (entry, ghosts) in entries.filter(|(entry, _)| wanted(entry.condition)) {
        let fixed = case.fixed(entry.cell);
        let at = |cells: f64| {
            let [x, y] = entry.beyond(&problem.grid, cells);
            [x, y, now.time]
        };
        match &edges.conditions[entry.condition] {
            Condition::Inflow(formulas) => {
                for (layer, ghost) in ghosts.iter_mut().enumerate() {
                    let at = at(layer as f64 + 0.5);
                    let values =
                        State::from_fn(|k| formulas.get(k).map_or(0.0, |f| f.evaluate(&at)));
                    if let Some(k) = values.0.iter().position(|value| !value.is_finite()) {
                        let reason = format!("{} is {}", case.model.variables()[k], values[k]);
                        return Err(failure(refusal(case, entry, at, &reason)));
                    }
                    let state = case.model.conserved(values, fixed);
                    *ghost = state.map_err(|why| failure(refusal(case, entry, at, &why.reason)))?;
                }
            }
            Condition::Pressure(formula) => {
                let p = formula.evaluate(&at(0.0));
                if !(p > 0.0 && p.is_finite()) {
                    let reason = format!("the pressure must be positive, but it is {p}");
                    return Err(failure(refusal(case, entry, at(0.0), &reason)));
                }
                ghosts.fill(State::new([p]));
                continue;
            }
            _ => {}
        }
        problem.inspect(entry.cell, (ghosts[0], [State::ZERO; 2], fixed), &sweeps, &mut survey);
    }
    Ok(survey.signals)
}
