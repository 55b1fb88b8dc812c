//! The rough size of a case's states, from which a scheme chooses its working units.

use super::Case;
use crate::physics::State;

/// How many times over the run each side's formulas are tried at.
const MOMENTS: usize = 16;

impl Case {
    /// The largest size of each conserved component, over a sample of the first cells and of what
    /// the sides let in. It depends on the case alone, so every rank and every resume agrees on it.
    pub(super) fn typical_state(&self) -> State {
        let middle = self.grid.cells.map(|count| count / 2);
        let [x, y] = self.grid.centre(middle);
        let conditions = self.boundaries.iter().flatten().flatten().map(|part| &part.condition);
        let given = conditions.map(|condition| condition.formulas()).filter(|all| !all.is_empty());
        let entering = given.flat_map(|formulas| {
            (0..=MOMENTS).filter_map(move |moment| {
                let at = [x, y, self.time.end * moment as f64 / MOMENTS as f64];
                let values = State::from_fn(|k| formulas.get(k).map_or(0.0, |f| f.evaluate(&at)));
                self.model.conserved(values, self.fixed(middle)).ok()
            })
        });
        let states = self.initial.samples().into_iter().chain(entering);
        let finite = states.filter(|state| state.0.iter().all(|q| q.is_finite()));
        finite.fold(State::ZERO, |most, state| most.zip(state, |most, q| most.max(q.abs())))
    }
}
