//! The two smoothness indicators of Mungkasi and Roberts (2016), from what [`super::Central`] keeps.

use crate::physics::{Dimension, Field, Kept, State};

pub(super) const FIELDS: [Field; 2] = [
    Field::new("entropy_production", "Entropy production", "NEP", Dimension::Other),
    Field::new("weak_residual", "Weak residual", "CK", Dimension::Other),
];

/// The size of the numerical entropy production, and the weak residual of the entropy equation at
/// the worse of the cell's two faces. In 2-D each is summed over the directions.
pub(super) fn indicate(directions: &[Kept]) -> State {
    let (mut production, mut residual) = (0.0, 0.0);
    for &Kept { before, here, after, h } in directions {
        let at_face = |a: State, b: State| 0.5 * (h * (a[1] + b[1]) + (b[2] - a[2])).abs();
        let lower = before.map_or(0.0, |before| at_face(before, here));
        residual += lower.max(after.map_or(0.0, |after| at_face(here, after)));
        production += here[0];
    }
    State::new([f64::abs(production), residual])
}
