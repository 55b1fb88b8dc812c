// The gas that panels hold between a step's two sweeps. Twin: `scheme/cut/transfer.rs`.

struct SlipTransfer {
    amount: State,
    volume: real,
    carried: State,
    drift: real,
}

// Fills the transfers of the panels that a group owns.
fn hold(group: Group, gas: Fluid, near: Tangent, own: Profile) {
    let lambda = sweep.lambda;
    let handedness = select(real(1.0), real(-1.0), (sweep.axis == 1u));
    let stairs = stairs_in(0u, group.cells);
    for (var entry = stairs.x; entry < stairs.y; entry++) {
        let held = rotated(sweep.axis, with_enthalpy(floored(own.mean), gas));
        set_held_gas(cut_stair(0u, entry).panel, HeldGas(held, gas.rho * gas.c));
    }
    for (var entry = group.pieces.x; entry < group.pieces.y; entry++) {
        let number = cut_piece(0u, entry).panel;
        let panel = cut_panel(number);
        if panel.owner < group.cells.x || panel.owner >= group.cells.y {
            continue;
        }
        let wall = at_wall(0u, entry, gas, own);
        let n = wall.normal;
        let slip = n.y * wall.relative.x - n.x * wall.relative.y;
        let volume = lambda * panel.area * (n.y * slip + n.x * wall.closing_change);
        var carried = with_enthalpy(own.mean, gas);
        var pushed = State();
        if !is_flat(own) {
            carried += tangent_conserved(near, wall.change) + source(0.0, wall.change.w);
            let impulse = -0.5 * lambda * lambda * panel.area * wall.relative.x * own.unbalanced;
            pushed = source(impulse, impulse * wall.wall_velocity.x);
        }
        let travel = real2(lambda * n.y, -sweep.dt / h_across() * n.x) * slip;
        let drift = -0.5 * handedness * travel.x * travel.y;
        set_panel_transfer(number, SlipTransfer(volume * carried + pushed, volume, carried, drift));
    }
}

// The amount and the volume that a panel gives back in the second sweep, as that sees them.
fn released(panel: u32) -> SlipTransfer {
    var own = panel_transfer(panel);
    for (var end = 0u; SECOND_ORDER && end < 2u; end++) {
        let joint = cut_joint(panel, end);
        if joint.weight != 0.0 {
            let other = panel_transfer(joint.panel);
            let gained = select(joint.weight, -joint.weight, (end == 1u)) * 0.5 * (own.drift + other.drift);
            own.amount += max(gained, 0.0) * other.carried + min(gained, 0.0) * own.carried;
            own.volume += gained;
        }
    }
    own.amount = swapped(own.amount);
    return own;
}
