//! The range of the values that a case starts with and lets in, which bounds a scalar solution.

use super::domain::Domain;
use super::initial::Initial;
use super::reader::Read;
use crate::grid::Sides;
use crate::scheme::{Boundaries, Boundary};

/// On larger grids only some rows are looked at, so that reading a case stays quick.
const MOST_CELLS: usize = 1 << 24;
/// How many pairs of a place and a time the inflows are tried at, at least.
const INFLOW_SAMPLES: usize = 1 << 16;

/// The least and the largest first variable, over the initial state and all inflows up to `end`.
pub(super) fn of_first_variable(
    domain: &Domain,
    initial: &Initial,
    sides: &Sides<Boundary>,
    end: f64,
) -> Read<[f64; 2]> {
    let mut span = [f64::INFINITY, f64::NEG_INFINITY];
    let mut include = |value: f64| {
        if value.is_finite() {
            span = [span[0].min(value), span[1].max(value)];
        }
    };
    let rows = domain.grid.cells[1];
    let band = (INFLOW_SAMPLES / domain.grid.cells[0]).clamp(1, rows);
    let stride = band * domain.grid.cell_count().div_ceil(MOST_CELLS);
    for row in (0..rows).step_by(stride) {
        let states = initial.checked_states(row..rows.min(row + band))?;
        states.iter().for_each(|state| include(state[0]));
    }
    let boundaries = Boundaries::new(&domain.grid, sides, 0);
    let moments = (INFLOW_SAMPLES / boundaries.open.len().max(1)).max(64);
    for face in &boundaries.open {
        if let [first, ..] = boundaries.conditions[face.condition].formulas() {
            let [x, y] = face.beyond(&domain.grid, 0.5);
            let times = (0..=moments).map(|k| end * k as f64 / moments as f64);
            times.for_each(|time| include(first.evaluate(&[x, y, time])));
        }
    }
    Ok(span)
}
