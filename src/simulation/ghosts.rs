//! Evaluates the data that a case's open sides make their ghost cells from.

use crate::backend::{Moment, Problem};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::physics::{Ghost, State, Sweep};
use crate::scheme::Reduction;
use crate::scheme::boundaries::{Boundaries, Condition, OpenFace, Rule, inflow};

/// Which conditions to evaluate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conditions {
    Steady,
    Timed,
}

/// Gives the sides that keep their initial state those of some rows, which begin with row `first`.
/// Only an inflow holds a blast; the others take the `calm` states without it.
pub(super) fn keep_initial(
    boundaries: &mut Boundaries,
    columns: usize,
    first: usize,
    [rows, calm]: [&[State]; 2],
) {
    for face in 0..boundaries.open.len() {
        let (face, condition, _, given) = boundaries.open_face(face);
        let rows = if condition.rule == inflow::RULE { rows } else { calm };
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

/// Evaluates the data of the open face `index` at `time`, or says why they will not do.
pub(super) fn evaluate(
    boundaries: &mut Boundaries,
    index: usize,
    case: &Case,
    time: f64,
) -> Result<(), String> {
    let (face, condition, numbers, given) = boundaries.open_face(index);
    let at = |cells: f64| {
        let [x, y] = face.beyond(&case.grid, cells);
        [x, y, time]
    };
    for (k, number) in condition.numbers.iter().enumerate() {
        numbers[k] = number.evaluate(&at(0.0)).map_err(|why| refusal(case, face, at(0.0), &why))?;
    }
    let formulas = condition.formulas();
    for (layer, state) in given.iter_mut().enumerate().filter(|_| !formulas.is_empty()) {
        let at = at(layer as f64 + 0.5);
        let values = State::from_fn(|k| formulas.get(k).map_or(0.0, |f| f.evaluate(&at)));
        if let Some(k) = values.0.iter().position(|value| !value.is_finite()) {
            let reason = format!("{} is {}", case.model.variables()[k], values[k]);
            return Err(refusal(case, face, at, &reason));
        }
        let conserved = case.model.conserved(values, case.fixed(face.cell));
        *state = conserved.map_err(|why| refusal(case, face, at, &why.reason))?;
    }
    Ok(())
}

/// Takes in the signals of the face's first ghost cell, as it would be beside its given state.
pub(super) fn inspect(
    boundaries: &Boundaries,
    index: usize,
    (case, problem): (&Case, &Problem),
    sweeps: &[Sweep; 2],
    reduction: &mut Reduction,
) {
    let (face, given) = (boundaries.open[index], boundaries.face_data(index)[1]);
    if let Condition { rule: Rule::Open(rule), state: Some(_), .. } =
        boundaries.conditions[face.condition]
    {
        let ghost = Ghost { memory: [0.0; 2], ..boundaries.ghost(index, 0, given, sweeps) };
        let state = (rule.ghost)(&ghost, problem.scheme.outlet()).rotated(face.axis as usize);
        problem.inspect(
            face.cell,
            (state, [State::ZERO; 2], case.fixed(face.cell)),
            sweeps,
            reduction,
        );
    }
}

/// Evaluates the data of these conditions at `now`, and returns the signals of their ghost cells.
pub(super) fn refresh(
    boundaries: &mut Boundaries,
    (case, problem): (&Case, &Problem),
    now: &Moment,
    which: Conditions,
) -> Result<[f32; 4]> {
    let wanted = |condition: &Condition| condition.is_timed() == (which == Conditions::Timed);
    let wanted: Vec<bool> = boundaries.conditions.iter().map(wanted).collect();
    if !wanted.contains(&true) {
        return Ok([0.0; 4]);
    }
    let (sweeps, mut reduction) = (problem.sweeps(now, 0.0), Reduction::default());
    let failure = if now.steps == 0 { Error::Input } else { Error::Run };
    for index in 0..boundaries.open.len() {
        if wanted[boundaries.open[index].condition] {
            evaluate(boundaries, index, case, now.time).map_err(failure)?;
            inspect(boundaries, index, (case, problem), &sweeps, &mut reduction);
        }
    }
    Ok(reduction.signals)
}
