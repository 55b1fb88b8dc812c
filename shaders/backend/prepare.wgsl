// Between two steps: samples the probes, and makes the ghost cells that depend on the time.
// Twin: `simulation/inflow.rs`. The generated `boundary_values` holds the case's formulas.

fn sample_probe(probe: u32) {
    let at = vec2(edge_words[PROBE_CELLS_AT + 2u * probe], edge_words[PROBE_CELLS_AT + 2u * probe + 1u]);
    if control.taken == 0u || !slab_holds(at.y) {
        return;
    }
    let sample = SAMPLES_AT + ((control.taken - 1u) * PROBES + probe) * (4u * UNITS + 1u);
    set_table_state(sample, stored_state(slab_index(at.x, at.y) * RECORD));
    table[sample + 4u * UNITS] = select(real(0.0), real(1.0), is_wet(at));
}

// A timed face is four words: its entry, its cell, and its direction, end, rule and condition.
fn refresh_ghosts(timed: u32) {
    let words = TIMED_FACES_AT + 4u * timed;
    let at = vec2(edge_words[words + 1u], edge_words[words + 2u]);
    if !slab_holds(at.y) {
        return;
    }
    let code = edge_words[words + 3u];
    let outward = select(real2(1.0, 0.0), real2(0.0, 1.0), ((code & 1u) != 0u)) * select(real(-1.0), real(1.0), ((code & 2u) != 0u));
    let outlet = (code & 4u) != 0u;
    var record = stored_extras(slab_index(at.x, at.y));
    record.slope_x = State();
    record.slope_y = State();
    begin_sweep(0u);
    var sound = true;
    // From the outermost ghost in, so that the one at the face is left for the signals.
    for (var layer = MARGIN - 1u; layer < MARGIN; layer--) {
        let cells = real2(at) + 0.5 + select(real(layer + 1u), 0.5, outlet) * outward;
        let point = real2(LOWER_X, LOWER_Y) + cells * real2(SPACING_X, SPACING_Y);
        record.state = boundary_values(code >> 3u, point.x, point.y, clock_time());
        sound &= is_finite(head(record.state)) & is_finite(tail(record.state));
        if outlet {
            sound &= head(record.state).x > 0.0;
        } else {
            record.state = conserved(record.state, record.fixed);
        }
        set_table_state(ghost_at(edge_words[words], layer), record.state);
    }
    if control.forced != 0u {
        return;
    }
    if !sound || notes.fault != 0u {
        // The host evaluates the same formulas, and can say what is wrong with them.
        atomicStore(&control.declined, 1u);
    } else if !outlet {
        inspect(at, record);
        publish_survey();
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
