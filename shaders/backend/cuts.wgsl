// Carries the cut cells of a sweep to their slots and back, and runs the groups.
// Twin: `backend/host/cuts.rs`. These kernels change the slab in place, through `states_out`.

fn slot_state(slot: u32) -> State {
    return table_state(control.at.slots + slot * 4u * UNITS);
}

fn set_slot_state(slot: u32, state: State) {
    set_table_state(control.at.slots + slot * 4u * UNITS, state);
}

fn slot_excess(slot: u32, side: u32) -> State {
    return table_state(excess_at(slot, side));
}

// On one slab a sample is read where it is stored. On several it has a slot after the cells'.
fn sample_state(entry: u32) -> State {
    if HALO == 0u {
        return state_in_cell(cut_sample(dispatch.stage, entry).index);
    }
    return slot_state(slot_count(dispatch.stage) + entry);
}

fn group_profile(number: u32) -> Profile {
    let at = control.at.profiles + number * PROFILE_REALS;
    let rest = table_vector(at + 16u);
    return Profile(
        table_state(at + 21u),
        table[at + 20u],
        Gradient(table_vector(at), table_vector(at + 4u)),
        table_vector(at + 8u),
        table_vector(at + 12u),
        Change(rest.xyz, 0.0),
        rest.w,
        table_state(at + 21u + 4u * UNITS),
    );
}

fn set_group_profile(number: u32, own: Profile) {
    let at = control.at.profiles + number * PROFILE_REALS;
    set_table_vector(at, own.gradient[0]);
    set_table_vector(at + 4u, own.gradient[1]);
    set_table_vector(at + 8u, own.scales);
    set_table_vector(at + 12u, own.advance);
    set_table_vector(at + 16u, real4(own.other_advance.xyz, own.unbalanced));
    table[at + 20u] = own.impedance;
    set_table_state(at + 21u, own.mean);
    set_table_state(at + 21u + 4u * UNITS, own.flux_gradient);
}

fn panel_transfer(panel: u32) -> SlipTransfer {
    let at = control.at.transfers + panel * TRANSFER_REALS;
    return SlipTransfer(table_state(at + 2u), table[at], table_state(at + 2u + 4u * UNITS), table[at + 1u]);
}

fn set_panel_transfer(panel: u32, transfer: SlipTransfer) {
    let at = control.at.transfers + panel * TRANSFER_REALS;
    table[at] = transfer.volume;
    table[at + 1u] = transfer.drift;
    set_table_state(at + 2u, transfer.amount);
    set_table_state(at + 2u + 4u * UNITS, transfer.carried);
}

// A stair has no slip transfer, so the gas that it holds takes that place.
fn held_gas(panel: u32) -> HeldGas {
    let transfer = panel_transfer(panel);
    return HeldGas(transfer.carried, transfer.volume);
}

fn set_held_gas(panel: u32, held: HeldGas) {
    var transfer = SlipTransfer();
    transfer.carried = held.carried;
    transfer.volume = held.impedance;
    set_panel_transfer(panel, transfer);
}

// See `backend/gpu/loads.rs` for the layout.
fn load_at(piece: u32) -> u32 {
    var earlier = piece;
    for (var stage = 0u; stage < dispatch.stage; stage++) {
        earlier += piece_count(stage);
    }
    return control.at.loads + (control.taken - 1u) * control.at.loads_per_step + LOAD_REALS * earlier;
}

fn piece_load(piece: u32) -> Load {
    let at = load_at(piece);
    return Load(table[at], table[at + 1u], table[at + 2u], table[at + 3u], table[at + 4u]);
}

fn set_piece_load(piece: u32, load: Load) {
    let at = load_at(piece);
    table[at] = load.pressure;
    table[at + 1u] = load.impedance;
    table[at + 2u] = load.gas_pressure;
    table[at + 3u] = load.gas_speed;
    table[at + 4u] = load.sound_speed;
}

fn set_pocket_repair(pocket: u32, added: real4) {
    let end = control.at.loads + control.taken * control.at.loads_per_step;
    let at = end - 4u * (DIMENSIONS * pocket + dispatch.stage + 1u);
    for (var k = 0u; k < 4u; k++) {
        table[at + k] = added[k];
    }
}

fn slot_volume(slot: u32) -> real {
    return cut_cell(dispatch.stage, slot).old_volume;
}

fn slot_is_here(slot: u32) -> bool {
    return control.stopped == 0u && slot < slot_count(dispatch.stage) && slab_holds(cut_cell(dispatch.stage, slot).index.y);
}

// The slots that a group carries to and from the cells itself: all on one slab, and otherwise none.
fn own_slots(group: Group) -> vec2<u32> {
    return select(vec2(0u), group.cells, (HALO == 0u));
}

// The present state of a cell of this slab, as the sweep sees it.
fn state_in_cell(cell: vec2<u32>) -> State {
    let at = slab_index(cell.x, cell.y) * RECORD;
    return rotated(dispatch.axis, joined(states_out[at], states_out[at + UNITS - 1u]));
}

fn gather_slot(slot: u32) {
    set_slot_state(slot, state_in_cell(cut_cell(dispatch.stage, slot).index));
}

fn scatter_average(slot: u32) {
    let member = cut_cell(dispatch.stage, slot);
    let index = slab_index(member.index.x, member.index.y);
    store_state(index * RECORD, rotated(dispatch.axis, slot_state(slot)));
    marks[index] = (slot << 8u) | flags_during(member);
    activate(member.index);
}

// Bound as the sweep before it was, so `states_in` still has the cell's accumulated and fixed data.
fn scatter_update(slot: u32) {
    let member = cut_cell(dispatch.stage, slot);
    let index = slab_index(member.index.x, member.index.y);
    var record = stored_extras(index);
    var state = slot_state(slot);
    if head(floored(state)).x > head(state).x {
        let added = (UNIT_VOLUME * member.new_volume) * head(floored(state) - state);
        publish_amount(0u, f32(added.x));
        publish_amount(SUM_WORDS, f32(added.w));
        state = floored(state);
        repair_counts += 1u;
    }
    record.state = rotated(dispatch.axis, state);
    store_state(index * RECORD, record.state);
    marks[index] = flags_after(member);
    if dispatch.last != 0u && flags_after(member) == 0u {
        let accumulated = finish_cell(member.index, record);
        if ACCUMULATED > 0u {
            states_out[index * RECORD + (1u + SLOPES) * UNITS] = accumulated;
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn average_groups(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let number = invocation_number(global, workgroups);
    if control.stopped != 0u || number >= group_count(dispatch.stage) {
        return;
    }
    begin_sweep(dispatch.axis);
    let group = cut_group(dispatch.stage, number);
    for (var slot = own_slots(group).x; slot < own_slots(group).y; slot++) {
        gather_slot(slot);
    }
    merge_group(dispatch.stage, number);
    // With stencils, other groups have yet to read these cells.
    for (var slot = own_slots(group).x; !SECOND_ORDER && slot < own_slots(group).y; slot++) {
        scatter_average(slot);
    }
}

@compute @workgroup_size(WORKGROUP)
fn update_groups(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let number = invocation_number(global, workgroups);
    if control.stopped != 0u || number >= group_count(dispatch.stage) {
        return;
    }
    begin_sweep(dispatch.axis);
    let group = cut_group(dispatch.stage, number);
    if group.pocket == 0u {
        update_group(dispatch.stage, number);
    } else {
        set_pocket_repair(number, head(update_pocket(dispatch.stage, group)));
    }
    diagnostics = Diagnostics();
    let ghosts = cut_ghosts(dispatch.stage, number);
    for (var k = 0u; HALO == 0u && k < slots_in(group.cells, ghosts); k++) {
        scatter_update(slot_among(group.cells, ghosts, k));
    }
    publish_reduction();
}

@compute @workgroup_size(WORKGROUP)
fn gather_slots(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let slot = invocation_number(global, workgroups);
    if slot_is_here(slot) {
        gather_slot(slot);
    }
    let entry = slot - slot_count(dispatch.stage);
    if control.stopped == 0u && entry < sample_count(dispatch.stage) {
        let cell = cut_sample(dispatch.stage, entry).index;
        if slab_holds(cell.y) {
            set_slot_state(slot, state_in_cell(cell));
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn scatter_averages(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    if slot_is_here(invocation_number(global, workgroups)) {
        scatter_average(invocation_number(global, workgroups));
    }
}

@compute @workgroup_size(WORKGROUP)
fn scatter_updates(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    if slot_is_here(invocation_number(global, workgroups)) {
        begin_sweep(dispatch.axis);
        scatter_update(invocation_number(global, workgroups));
        publish_reduction();
    }
}
