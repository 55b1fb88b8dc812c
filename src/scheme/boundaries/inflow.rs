//! A side whose ghost cells hold a given state. Twin: `scheme/boundaries/inflow.wgsl`.

use super::{OpenRule, Rule};
use crate::physics::{Ghost, Outlet, State};

pub(crate) const RULE: Rule = Rule::Open(&OpenRule {
    name: "inflow",
    shader: "scheme/boundaries/inflow.wgsl",
    ghost: ghost_inflow,
    remember: None,
});

fn ghost_inflow(ghost: &Ghost, _: Option<&dyn Outlet>) -> State {
    ghost.given
}
