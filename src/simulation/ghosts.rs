//! Evaluates the data that a case's open sides make their ghost cells from.

use crate::backend::{Moment, Problem};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::State;
use crate::scheme::Reduction;
use crate::scheme::boundaries::{Boundaries, Condition, OpenFace};

/// Which conditions to evaluate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conditions {
    Steady,
    Timed,
}

/// Gives the sides that keep their initial state those of `rows`, which begin with row `first`.
pub(super) fn keep_initial(
    boundaries: &mut Boundaries,
    columns: usize,
    first: usize,
    rows: &[State],
) {
    for (face, condition, _, given) in boundaries.open_faces() {
        let index = face.cell[1].checked_sub(first).map(|row| row * columns + face.cell[0]);
        if let Some(&state) = index.and_then(|index| rows.get(index))
            && condition.keeps_initial_state()
        {
            given.fill(state);
        }
    }
}

fn refusal(case: &Case, face: &OpenFace, [x, y, t]: [f64; 3], reason: &str) -> String {
    let side = [["left", "right"], ["bottom", "top"]][face.axis as usize][face.end];
    let (point, clock) = (case.describe([x, y]), case.model.coordinates()[2]);
    format!("the {side} boundary is unphysical at {point}, {clock} = {t}: {reason}")
}

/// Evaluates the data of these conditions at `now`, and returns the signals of their states.
pub(super) fn refresh(
    boundaries: &mut Boundaries,
    (case, problem): (&Case, &Problem),
    now: &Moment,
    which: Conditions,
) -> Result<[f32; 4]> {
    let wanted = |condition: &Condition| condition.is_timed() == (which == Conditions::Timed);
    let wanted: Vec<bool> = boundaries.conditions.iter().map(wanted).collect();
    let mut reduction = Reduction::default();
    if !wanted.contains(&true) {
        return Ok(reduction.signals);
    }
    let sweeps = problem.sweeps(now, 0.0);
    let failure = if now.steps == 0 { Error::Input } else { Error::Run };
    for (face, condition, numbers, given) in
        boundaries.open_faces().filter(|open| wanted[open.0.condition])
    {
        let fixed = case.fixed(face.cell);
        let at = |cells: f64| {
            let [x, y] = face.beyond(&problem.grid, cells);
            [x, y, now.time]
        };
        for (k, number) in condition.numbers.iter().enumerate() {
            let value = number.evaluate(&at(0.0));
            numbers[k] = value.map_err(|why| failure(refusal(case, face, at(0.0), &why)))?;
        }
        let formulas = condition.formulas();
        for (layer, state) in given.iter_mut().enumerate().filter(|_| !formulas.is_empty()) {
            let at = at(layer as f64 + 0.5);
            let values = State::from_fn(|k| formulas.get(k).map_or(0.0, |f| f.evaluate(&at)));
            if let Some(k) = values.0.iter().position(|value| !value.is_finite()) {
                let reason = format!("{} is {}", case.model.variables()[k], values[k]);
                return Err(failure(refusal(case, face, at, &reason)));
            }
            let conserved = case.model.conserved(values, fixed);
            *state = conserved.map_err(|why| failure(refusal(case, face, at, &why.reason)))?;
        }
        if condition.state.is_some() {
            problem.inspect(
                face.cell,
                (given[0], [State::ZERO; 2], fixed),
                &sweeps,
                &mut reduction,
            );
        }
    }
    Ok(reduction.signals)
}
