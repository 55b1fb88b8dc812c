//! An outflow that holds an atmosphere up. Twin: `scheme/boundaries/hydrostatic.wgsl`.

use super::{OpenRule, Rule};
use crate::physics::{Ghost, Outlet, State};

pub(crate) const RULE: Rule = Rule::Open(&OpenRule {
    name: "hydrostatic",
    shader: "scheme/boundaries/hydrostatic.wgsl",
    ghost: ghost_hydrostatic,
    remember: None,
});

fn ghost_hydrostatic(ghost: &Ghost, outlet: Option<&dyn Outlet>) -> State {
    let Some(air) = outlet.and_then(Outlet::atmosphere) else { return ghost.inside };
    air.hydrostatic(ghost.inside, ghost.outward * (ghost.distance + 0.5), ghost.sweep)
}
