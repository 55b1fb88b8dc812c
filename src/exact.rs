//! The exact solution of a case that is one Riemann problem.

use crate::case::Case;
use crate::error::Result;
use crate::grid::{Axis, Symmetry};
use crate::physics::{Fixed, RiemannSolution, State};
use crate::scheme::boundaries::{Rule, inflow};

/// Averaging a constant over a cell may change its last bits.
const SAME: f64 = 1e-12;

/// The waves from the one jump in a case's initial state.
pub(crate) struct Exact {
    solution: RiemannSolution,
    origin: f64,
    sides: [(State, Fixed); 2],
    /// The ends of the domain that would reflect a wave, each with its undisturbed values.
    closed_ends: Vec<(f64, State)>,
}

impl Exact {
    /// `None` unless the case is planar and 1-D, starts as two uniform states, has no bodies or
    /// gravity, and has ends that make no waves of their own.
    pub fn of(case: &Case) -> Result<Option<Self>> {
        let grid = &case.grid;
        let is_plain = grid.symmetry == Symmetry::Planar && case.gravity == [0.0; 2];
        if grid.dimensions != 1 || !is_plain || !case.bodies.is_empty() {
            return Ok(None);
        }
        Ok(Self::from_states(case, &case.initial_states(0..1)?))
    }

    fn from_states(case: &Case, states: &[State]) -> Option<Self> {
        let ends = [0, states.len() - 1];
        let differs = |i: usize, end: usize| {
            let fixed = [i, end].map(|i| State::new([case.fixed([i, 0]).centre]));
            !same(states[i], states[end]) || !same(fixed[0], fixed[1])
        };
        let first = (0..states.len()).find(|&i| differs(i, ends[0]))?;
        if (first + 1..states.len()).any(|i| differs(i, ends[1])) {
            return None;
        }
        // The jump may lie inside a cell, which then holds a blend of the two states.
        let [left, right] = ends.map(|end| states[end]);
        let size = |k: &usize| (left[*k] - right[*k]).abs();
        let k = (0..left.0.len()).max_by(|a, b| size(a).total_cmp(&size(b)))?;
        let share =
            if size(&k) > 0.0 { (states[first][k] - right[k]) / (left[k] - right[k]) } else { 0.0 };
        if !(0.0..1.0).contains(&(share + SAME)) {
            return None;
        }

        let sides = ends.map(|end| {
            let fixed = case.fixed([end, 0]);
            (case.model.values(states[end], fixed), fixed)
        });
        let mut closed_ends = Vec::new();
        for (side, x) in [case.grid.lower[0], case.grid.upper[0]].into_iter().enumerate() {
            match case.boundaries[0][side].last().map(|part| &part.condition) {
                None => continue,
                Some(end) if end.rule == Rule::Outflow => continue,
                Some(end) if end.rule == inflow::RULE && end.keeps_initial_state() => {}
                Some(end) if end.rule == Rule::Wall && states[ends[side]][1] == 0.0 => {}
                Some(_) => return None,
            }
            closed_ends.push((x, sides[side].0));
        }
        Some(Self {
            solution: case.model.riemann(sides[0], sides[1])?,
            origin: case.grid.coordinate(Axis::X, first as f64 + share),
            sides,
            closed_ends,
        })
    }

    /// False once a wave has reached an end that reflects it.
    pub fn holds_at(&self, time: f64) -> bool {
        self.closed_ends.iter().all(|&(x, undisturbed)| same(self.at(x, time).0, undisturbed))
    }

    /// The model's values, with the fixed data there.
    pub fn at(&self, x: f64, time: f64) -> (State, Fixed) {
        let side = self.sides[usize::from(x >= self.origin)];
        if time > 0.0 { ((self.solution)((x - self.origin) / time), side.1) } else { side }
    }
}

fn same(a: State, b: State) -> bool {
    a.0.iter().zip(b.0).all(|(a, b)| (a - b).abs() <= SAME * a.abs().max(b.abs()))
}
