// The sweeps that read and write the slab itself. `staged.wgsl` defines the same names.

// On a card the next cell of a run in y arrives while this one is worked on.
fn is_prefetched(axis: u32) -> bool {
    return PREFETCH && axis == 1u;
}

// Starts to load the cell `offset` of a line into `next_state` and `next_mark`.
fn prefetch(axis: u32, line: u32, offset: i32) {
    if is_prefetched(axis) {
        let index = slab_index(line, u32(clamp(offset, 0, i32(ROWS) - 1)));
        next_state = stored_state(index * RECORD);
        next_mark = stored_mark(index);
    }
}

fn store_result(index: u32, state: State) {
    store_state(index * RECORD, state);
}

@compute @workgroup_size(WORKGROUP)
fn sweep_x(
    @builtin(workgroup_id) workgroup: vec3<u32>,
    @builtin(local_invocation_index) local: u32,
    @builtin(num_workgroups) workgroups: vec3<u32>,
) {
    sweep_tile(0u, tile_of(0u, workgroup, workgroups), local);
}
