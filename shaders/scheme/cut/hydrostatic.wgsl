// Keeps gas at rest under gravity beside a thin wall. Twin: `scheme/cut/hydrostatic.rs`.

// The profile is flat where the twin has none.
fn fill_hydrostatic(stage: u32, group: Group, near: Tangent) -> Profile {
    if near.gravity.x == 0.0 && near.gravity.y == 0.0 {
        return Profile();
    }
    let weights = near.gas.rho * (near.gravity * real2(sweep.h, h_across()));
    let isentrope = Change(1.0 / (near.gas.c * near.gas.c), 0.0, 0.0, 1.0);
    let first = weights.x * isentrope;
    let second = weights.y * isentrope;
    let balance = min(change_limit(4.0 * first, near.scales), change_limit(4.0 * second, near.scales));
    let own = profile_with(near, Gradient(balance * first, balance * second), balance, 0.0);

    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        let member = cut_cell(stage, slot);
        var at = cut_offsets(stage, slot).centre;
        var fall: real = 0.0;
        if member.closed {
            at.x += select(real(-0.5), real(0.5), (member.areas.x == 0.0));
            fall = 0.5 * balance * near.gravity.x * sweep.dt;
        }
        var change = profile_change_to(own, at);
        change.y = -fall;
        let state = near.state + tangent_conserved(near, change);
        if !near.stiffened && !admits(state) {
            return Profile();
        }
        set_slot_state(slot, state);
    }
    return own;
}
