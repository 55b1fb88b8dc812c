// Between two steps: samples the probes, and makes the ghost cells that depend on the time.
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

// A timed face is four words: its index, its cell, and its direction, end and condition.
fn refresh_ghosts(timed: u32) {
    let words = TIMED_FACES_AT + 4u * timed;
    let at = vec2(boundary_words[words + 1u], boundary_words[words + 2u]);
    if !slab_holds(at.y) {
        return;
    }
    let code = boundary_words[words + 3u];
    let outward = select(real2(1.0, 0.0), real2(0.0, 1.0), ((code & 1u) != 0u)) * select(real(-1.0), real(1.0), ((code & 2u) != 0u));
    var record = stored_extras(slab_index(at.x, at.y));
    record.slope_x = State();
    record.slope_y = State();
    begin_sweep(0u);
    var valid = true;
    var has_state = false;
    // From the outermost ghost in to the face, so that the nearest ghost is left for the signals.
    for (var entry = MARGIN; entry <= MARGIN; entry--) {
        let cells = real2(at) + 0.5 + max(real(entry), 0.5) * outward;
        let point = real2(LOWER_X, LOWER_Y) + cells * real2(SPACING_X, SPACING_Y);
        let found = timed_data(code >> 2u, point.x, point.y, clock_time());
        let data_at = face_data_at(boundary_words[words], entry);
        if entry == 0u {
            valid &= is_finite(found.numbers) & !any(found.must_be_positive & (found.numbers <= real4()));
            set_table_vector(data_at, found.numbers);
        } else if found.has_values {
            valid &= is_finite(head(found.values)) & is_finite(tail(found.values));
            record.state = conserved(found.values, record.fixed);
            has_state = true;
            set_table_state(data_at, record.state);
        }
    }
    if control.forced != 0u {
        return;
    }
    if !valid || diagnostics.fault != 0u {
        // The host evaluates the same formulas, and can say what is wrong with them.
        atomicStore(&control.declined, 1u);
    } else if has_state {
        inspect(at, record);
        publish_reduction();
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
    } else if TIMED_FACES > 0u && number < PROBES + TIMED_FACES {
        refresh_ghosts(number - PROBES);
    }
}
