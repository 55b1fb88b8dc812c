// How the gas varies within a group, in space and over the sweep. Twin: `scheme/cut/profile.rs`.

// The changes over one cell, along the line and across it.
alias Gradient = mat2x4<real>;

struct Profile {
    mean: State,
    impedance: real,
    gradient: Gradient,
    scales: Change,
    advance: Change,
    other_advance: Change,
    unbalanced: real,
    flux_gradient: State,
}

struct AtWall {
    change: Change,
    normal: real2,
    wall_velocity: real2,
    relative: real2,
    closing_change: real,
}

fn change_at(gradient: Gradient, offset: real2) -> Change {
    return offset.x * gradient[0] + offset.y * gradient[1];
}

// The largest factor, up to 1, that keeps a change within `MAX_CHANGE`.
fn change_limit(change: Change, scales: Change) -> real {
    let square = dot(change * scales, change * scales);
    if square > MAX_CHANGE * MAX_CHANGE {
        return MAX_CHANGE / sqrt(square);
    }
    return 1.0;
}

// The change of velocity that a change of the conserved variables truly makes.
fn true_velocity_change(change: Change, scales: Change) -> real2 {
    return (1.0 / (1.0 + max(change.x * scales.x, -MAX_CHANGE))) * change.yz;
}

fn flat_profile(mean: State, gas: Fluid) -> Profile {
    var flat = Profile();
    flat.mean = mean;
    flat.impedance = gas.rho * gas.c;
    return flat;
}

fn is_flat(own: Profile) -> bool {
    return !SECOND_ORDER || own.scales.x == 0.0;
}

fn profile_change_to(own: Profile, offset: real2) -> Change {
    let change = change_at(own.gradient, offset);
    return change_limit(change, own.scales) * change;
}

// `balance` is the fraction of the pressure gradient that the limiters have kept.
fn profile_with(near: Tangent, gradient: Gradient, balance: real, area_change: real) -> Profile {
    let gas = near.gas;
    let u = gas.velocity.x;
    let along = gradient[0];
    let across = gradient[1];
    let unbalanced = real2(along.w, across.w) - (balance * gas.rho) * (near.gravity * real2(sweep.h, h_across()));
    let divergence = along.y + balance * area_change * u;
    let rates = u * along + Change(gas.rho * divergence, near.scales.x * unbalanced.x, 0.0, gas.rho * gas.c * gas.c * divergence);
    let other_rates = Change(gas.velocity.y * across.xyz, 0.0) + Change(gas.rho * across.z, 0.0, near.scales.x * unbalanced.y, 0.0);
    return Profile(
        near.state,
        gas.rho * gas.c,
        gradient,
        near.scales,
        -0.5 * sweep.lambda * rates,
        -(0.5 * sweep.dt / h_across()) * other_rates,
        unbalanced.x,
        u * tangent_conserved(near, across) + across.y * near.state + source(across.w, u * across.w + across.y * gas.p),
    );
}

// Gives a group's members and ghosts the values at their centres. False if one is out of range.
fn fill(stage: u32, group: Group, stencil: Stencil, near: Tangent, own: Profile) -> bool {
    for (var k = 0u; k < slots_in(group.cells, stencil.ghosts); k++) {
        let slot = slot_among(group.cells, stencil.ghosts, k);
        let state = near.state + tangent_conserved(near, profile_change_to(own, cut_offsets(stage, slot).centre));
        if !near.stiffened && !admits(state) {
            return false;
        }
        set_slot_state(slot, state);
    }
    return true;
}

fn fill_flat(stage: u32, number: u32, state: State) {
    let members = cut_group(stage, number).cells;
    let ghosts = cut_ghosts(stage, number);
    for (var k = 0u; k < slots_in(members, ghosts); k++) {
        set_slot_state(slot_among(members, ghosts, k), state);
    }
}

// Gives a group's members the values at their new centroids, whose mean is `state`.
fn spread(stage: u32, group: Group, own: Profile, state: State) {
    if group.cells.y > group.cells.x + 1u && !is_flat(own) {
        let near = tangent_at(state);
        var factor: real = 1.0;
        for (var slot = group.cells.x; slot < group.cells.y; slot++) {
            factor = min(factor, change_limit(change_at(own.gradient, cut_offsets(stage, slot).centroid), near.scales));
        }
        var is_admitted = near.exists;
        for (var slot = group.cells.x; slot < group.cells.y && is_admitted; slot++) {
            let member = state + tangent_conserved(near, factor * change_at(own.gradient, cut_offsets(stage, slot).centroid));
            set_slot_state(slot, member);
            is_admitted = near.stiffened || admits(member);
        }
        if is_admitted {
            return;
        }
    }
    for (var slot = group.cells.x; slot < group.cells.y; slot++) {
        set_slot_state(slot, state);
    }
}

// 1 in a step's first sweep and -1 in its second.
fn turn(stage: u32) -> real {
    return select(real(-1.0), real(1.0), (stage == 0u));
}

// The gas at the piece `entry` of a group whose mean is `gas`.
fn at_wall(stage: u32, entry: u32, gas: Fluid, own: Profile) -> AtWall {
    let panel = cut_panel(cut_piece(stage, entry).panel);
    var wall = AtWall();
    wall.normal = select(panel.normal, panel.normal.yx, (sweep.axis == 1u));
    wall.wall_velocity = select(panel.velocity, panel.velocity.yx, (sweep.axis == 1u));
    wall.relative = gas.velocity - wall.wall_velocity;
    if !is_flat(own) {
        let change = change_at(own.gradient, cut_piece_offset(stage, entry)) + own.advance;
        let factor = change_limit(change, own.scales);
        let travel = 0.5 * sweep.dt * wall.wall_velocity.y / h_across();
        let onward = turn(stage) * (own.other_advance + travel * own.gradient[1]);
        let now = true_velocity_change(factor * change, own.scales);
        wall.change = factor * change;
        wall.relative += now;
        wall.closing_change = dot(wall.normal, now - true_velocity_change(factor * (change + onward), own.scales));
    }
    return wall;
}
