//! An outlet at a given pressure. Twin: `scheme/boundaries/pressure.wgsl`.

use super::{Ghost, OpenRule, Rule};
use crate::physics::State;

pub(crate) const RULE: Rule = Rule::Open(&OpenRule {
    name: "pressure",
    shader: "scheme/boundaries/pressure.wgsl",
    ghost: ghost_pressure,
});

fn ghost_pressure(ghost: &Ghost) -> State {
    let [p, ..] = ghost.numbers;
    ghost.outlet.map_or(ghost.inside, |outlet| outlet.with_pressure(ghost.inside, p))
}
