// Carries the cut cells of a sweep to their slots and back, and runs the groups.
// Twin: `backend/host/cuts.rs`. These kernels change the slab in place, through `states_out`.

fn slot_state(slot: u32) -> State {
    return table_state(control.slots_at + slot * 4u * UNITS);
}

fn set_slot_state(slot: u32, state: State) {
    set_table_state(control.slots_at + slot * 4u * UNITS, state);
}

fn slot_excess(slot: u32, side: u32) -> State {
    return table_state(excess_at(slot, side));
}

fn panel_transfer(panel: u32) -> SlipTransfer {
    let at = control.transfers_at + panel * (4u * UNITS + 1u);
    return SlipTransfer(table_state(at), table[at + 4u * UNITS]);
}

fn set_panel_transfer(panel: u32, transfer: SlipTransfer) {
    let at = control.transfers_at + panel * (4u * UNITS + 1u);
    set_table_state(at, transfer.amount);
    table[at + 4u * UNITS] = transfer.volume;
}

// See `backend/gpu/loads.rs` for the layout.
fn load_at(piece: u32) -> u32 {
    var earlier = piece;
    for (var stage = 0u; stage < dispatch.stage; stage++) {
        earlier += piece_count(stage);
    }
    return control.loads_at + (control.taken - 1u) * control.loads_per_step + LOAD_REALS * earlier;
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
    let end = control.loads_at + control.taken * control.loads_per_step;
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

fn current_state(at: u32) -> State {
    return joined(states_out[at], states_out[at + UNITS - 1u]);
}

@compute @workgroup_size(WORKGROUP)
fn gather_slots(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let slot = invocation_number(global, workgroups);
    if slot_is_here(slot) {
        let at = cut_cell(dispatch.stage, slot).index;
        set_slot_state(slot, rotated(dispatch.axis, current_state(slab_index(at.x, at.y) * RECORD)));
    }
}

@compute @workgroup_size(WORKGROUP)
fn average_groups(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let number = invocation_number(global, workgroups);
    if control.stopped == 0u && number < group_count(dispatch.stage) {
        begin_sweep(dispatch.axis);
        average_group(dispatch.stage, cut_group(dispatch.stage, number));
    }
}

@compute @workgroup_size(WORKGROUP)
fn scatter_averages(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let slot = invocation_number(global, workgroups);
    if slot_is_here(slot) {
        let member = cut_cell(dispatch.stage, slot);
        let index = slab_index(member.index.x, member.index.y);
        store_state(index * RECORD, rotated(dispatch.axis, slot_state(slot)));
        marks[index] = (slot << 8u) | flags_during(member);
    }
}

@compute @workgroup_size(WORKGROUP)
fn update_groups(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let number = invocation_number(global, workgroups);
    if control.stopped == 0u && number < group_count(dispatch.stage) {
        begin_sweep(dispatch.axis);
        let group = cut_group(dispatch.stage, number);
        if group.pocket == 0u {
            update_group(dispatch.stage, group);
        } else {
            set_pocket_repair(number, head(update_pocket(dispatch.stage, group)));
        }
    }
}

// Bound as the sweep before it was, so `states_in` still has the cell's accumulated and fixed data.
@compute @workgroup_size(WORKGROUP)
fn scatter_updates(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let slot = invocation_number(global, workgroups);
    if !slot_is_here(slot) {
        return;
    }
    let member = cut_cell(dispatch.stage, slot);
    let index = slab_index(member.index.x, member.index.y);
    var record = stored_extras(index);
    begin_sweep(dispatch.axis);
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
    publish_reduction();
}
