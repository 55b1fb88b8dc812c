// The sweeps that read and write the slab itself. `staged.wgsl` defines the same names.

// The state and the mark of the next cell of a run in y, which arrive while this one is worked on.
var<private> next_state: State;
var<private> next_mark: u32;

// Starts to load the cell `offset` of a line, for `run_state` and `run_mark`.
fn prefetch(axis: u32, line: u32, offset: i32) {
    if PREFETCH && axis == 1u {
        let index = slab_index(line, u32(clamp(offset, 0, i32(ROWS) - 1)));
        next_state = stored_state(index * RECORD);
        next_mark = stored_mark(index);
    }
}

// The next cell that a run reads, if it is not a ghost.
fn run_state(axis: u32, index: u32) -> State {
    if PREFETCH && axis == 1u {
        return next_state;
    }
    return stored_state(index * RECORD);
}

fn run_mark(axis: u32, index: u32) -> u32 {
    if PREFETCH && axis == 1u {
        return next_mark;
    }
    return stored_mark(index);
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
