//! A side whose ghost cells hold a given state. Twin: `scheme/boundaries/inflow.wgsl`.

use super::{Ghost, OpenRule, Rule};
use crate::physics::State;

pub(crate) const RULE: Rule = Rule::Open(&OpenRule {
    name: "inflow",
    shader: "scheme/boundaries/inflow.wgsl",
    ghost: ghost_inflow,
});

fn ghost_inflow(ghost: &Ghost) -> State {
    ghost.given
}
