//! Makes the plain open sides of a case with gravity hold its atmosphere up.

use super::ambient;
use crate::case::Case;
use crate::scheme::boundaries::{Condition, Part, Rule, hydrostatic, inflow};

impl Case {
    /// Whether the initial pressure is the same in the last two cells at one end of `axis`.
    fn is_level(&self, axis: usize, end: usize) -> bool {
        let Some(p) = self.model.variables().iter().position(|&name| name == "p") else {
            return true;
        };
        let pressures = |row: usize| -> Vec<f64> {
            let states = self.initial_states(row..row + 1).unwrap_or_default().into_iter();
            states
                .enumerate()
                .map(|(i, state)| self.model.values(state, self.fixed([i, row]))[p])
                .collect()
        };
        let same = |a: &f64, b: &f64| (a - b).abs() <= 1e-12 * a.abs();
        let count = self.grid.cells[axis];
        let [edge, inner] =
            if end == 0 { [0, 1.min(count - 1)] } else { [count - 1, count.saturating_sub(2)] };
        if axis == 1 {
            return pressures(edge).iter().zip(&pressures(inner)).all(|(a, b)| same(a, b));
        }
        let mut rows = self.grid.spread(1, 8).map(pressures);
        rows.all(|row| row.get(edge).zip(row.get(inner)).is_none_or(|(a, b)| same(a, b)))
    }

    /// An `outflow`, or an `inflow` without a state, continues the pressure hydrostatically. The
    /// exception is gas in free fall: its pressure is level at both ends, and neither holds it up.
    pub(in crate::case) fn hold_up_atmosphere(&mut self) {
        for axis in 0..self.grid.dimensions {
            let is_plain =
                |part: &Part| [Rule::Outflow, inflow::RULE].contains(&part.condition.rule);
            let is_free = |end: usize| self.boundaries[axis][end].iter().all(is_plain);
            let is_periodic = |part: &Part| part.condition.rule == Rule::Periodic;
            if self.gravity[axis] == 0.0
                || self.boundaries[axis][0].iter().any(is_periodic)
                || (is_free(0) && is_free(1) && self.is_level(axis, 0) && self.is_level(axis, 1))
            {
                continue;
            }
            for (end, side) in self.boundaries[axis].iter_mut().enumerate() {
                // Above a copy of its own lowest cell, a column has nothing to stand on and would sink.
                let is_below = (end == 0) == (self.gravity[axis] < 0.0);
                if side.iter().all(|part| part.region.is_some()) {
                    side.insert(
                        0,
                        Part { region: None, condition: Condition::plain(Rule::Outflow) },
                    );
                }
                for Part { condition, .. } in side {
                    let is_outflow = condition.rule == Rule::Outflow;
                    if is_outflow && !is_below {
                        condition.rule = hydrostatic::RULE;
                    } else if is_outflow
                        || (condition.rule == inflow::RULE && condition.keeps_initial_state())
                    {
                        *condition = ambient::initial_state();
                    }
                }
            }
        }
    }
}
