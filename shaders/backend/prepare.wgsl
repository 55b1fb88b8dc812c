// Between two steps: samples the probes, and brings the open faces up to date.
// Twin: `simulation/ghosts.rs`. The generated `timed_data` holds the case's formulas.

fn sample_probe(probe: u32) {
    let at = vec2(boundary_words[PROBE_CELLS_AT + 2u * probe], boundary_words[PROBE_CELLS_AT + 2u * probe + 1u]);
    if control.taken == 0u || !slab_holds(at.y) {
        return;
    }
    let sample = SAMPLES_AT + ((control.taken - 1u) * PROBES + probe) * (4u * UNITS + 1u);
    set_table_state(sample, stored_state(slab_index(at.x, at.y) * RECORD));
    table[sample + 4u * UNITS] = select(real(0.0), real(1.0), is_wet(at));
}

// The edge cell of a face, with its index among the open faces and its rule.
struct ChangingFace {
    open: u32,
    rule: u32,
    at: vec2<u32>,
    axis: u32,
    upper: bool,
    condition: u32,
}

fn remember(edge: ChangingFace) {
    sweep.dt = table[DT_AT];
    let inside = rotated(edge.axis, stored_state(slab_index(edge.at.x, edge.at.y) * RECORD));
    let memory = open_memory(edge.rule, boundaries_ghost(edge.axis, edge.upper, edge.open, 0u, inside));
    if memory.x != table[MEMORY_AT + 2u * edge.open] || memory.y != table[MEMORY_AT + 2u * edge.open + 1u] {
        activate(edge.at);
    }
    table[MEMORY_AT + 2u * edge.open] = memory.x;
    table[MEMORY_AT + 2u * edge.open + 1u] = memory.y;
}

fn refresh_ghosts(edge: ChangingFace) {
    let outward = select(real2(1.0, 0.0), real2(0.0, 1.0), (edge.axis == 1u)) * select(real(-1.0), real(1.0), edge.upper);
    var record = stored_extras(slab_index(edge.at.x, edge.at.y));
    var valid = true;
    for (var entry = 0u; entry <= MARGIN; entry++) {
        let cells = real2(edge.at) + 0.5 + max(real(entry), 0.5) * outward;
        let point = real2(LOWER_X, LOWER_Y) + cells * real2(SPACING_X, SPACING_Y);
        let found = timed_data(edge.condition, point.x, point.y, clock_time());
        let data_at = face_data_at(edge.open, entry);
        if entry == 0u {
            valid &= is_finite(found.numbers) & !any(found.must_be_positive & (found.numbers <= real4()));
            set_table_vector(data_at, found.numbers);
        } else if found.has_values {
            valid &= is_finite(head(found.values)) & is_finite(tail(found.values));
            set_table_state(data_at, conserved(found.values, record.fixed));
        }
    }
    if !valid || diagnostics.fault != 0u {
        // The host evaluates the same formulas, and can say what is wrong with them.
        atomicStore(&control.declined, 1u);
        return;
    }
    var ghost = boundaries_ghost(edge.axis, edge.upper, edge.open, 0u, State());
    ghost.inside = ghost.given;
    ghost.memory = real2();
    record.state = rotated(edge.axis, open_ghost(edge.rule, ghost));
    record.slope_x = State();
    record.slope_y = State();
    inspect(edge.at, record);
    publish_reduction();
}

// A changing face is four words: its index, its cell, and bits for its direction, its end, whether
// it depends on the time, and its condition.
fn prepare_face(number: u32) {
    let words = CHANGING_FACES_AT + 4u * number;
    let at = vec2(boundary_words[words + 1u], boundary_words[words + 2u]);
    if !slab_holds(at.y) {
        return;
    }
    let code = boundary_words[words + 3u];
    let axis = code & 1u;
    let upper = (code & 2u) != 0u;
    let rule = boundary_word(axis, upper, select(at.y, at.x, (axis == 1u))) & RULE_BY_FACE;
    let edge = ChangingFace(boundary_words[words], rule, at, axis, upper, code >> 3u);
    begin_sweep(axis);
    if ANY_MEMORY && control.taken > 0u && is_wet(at) {
        remember(edge);
    }
    if (code & 4u) != 0u {
        activate(at);
        // A host that chooses the steps sends these data with each.
        if control.forced == 0u {
            refresh_ghosts(edge);
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn prepare(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let number = invocation_number(global, workgroups);
    if control.stopped != 0u {
        return;
    }
    if number < PROBES {
        sample_probe(number);
    } else if CHANGING_FACES > 0u && number < PROBES + CHANGING_FACES {
        prepare_face(number - PROBES);
    }
}
