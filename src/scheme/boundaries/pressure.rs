//! An outlet at a given pressure, which is a reservoir for fluid that enters.
//! Twin: `scheme/boundaries/pressure.wgsl`.

use super::{OpenRule, Rule};
use crate::physics::{Ghost, Outlet, State};

pub(crate) const RULE: Rule = Rule::Open(&OpenRule {
    name: "pressure",
    shader: "scheme/boundaries/pressure.wgsl",
    ghost: ghost_pressure,
    remember: None,
});

fn ghost_pressure(ghost: &Ghost, outlet: Option<&dyn Outlet>) -> State {
    let [p, ..] = ghost.numbers;
    outlet.map_or(ghost.inside, |outlet| outlet.outlet_ghost(ghost, p))
}
