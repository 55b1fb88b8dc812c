// The sweep in x on a card. `direct.wgsl` defines the same names.
//
// Neighbouring invocations walk cells that lie a run apart, so a workgroup first copies its tile to
// workgroup memory, in order, and copies the results out the same way. A result takes the place of
// the cell one margin ahead, which its invocation has just read.

// The vectors in a row of the tile with its margins, and in all its rows.
const PITCH = (TILE_X.x + 2u * MARGIN) * UNITS;
const STAGED_VECTORS = PITCH * TILE_X.y;

var<workgroup> staging: array<real4, STAGED_VECTORS>;
var<workgroup> is_swept: u32;

// Where the slab's first vector would be in `staging`, for the row of this invocation.
var<private> staging_origin: u32;

// By its turn, the next cell's place in `staging` may have taken a neighbour's result.
fn is_prefetched(axis: u32) -> bool {
    return true;
}

fn prefetch(axis: u32, line: u32, offset: i32) {
    let at = staging_origin + slab_index(u32(offset), line) * UNITS;
    next_state = joined(staging[at], staging[at + UNITS - 1u]);
    next_mark = stored_mark(slab_index(u32(clamp(offset, 0, i32(COLUMNS) - 1)), line));
}

fn store_result(index: u32, state: State) {
    let at = staging_origin + (index + MARGIN) * UNITS;
    staging[at] = head(state);
    if UNITS == 2u {
        staging[at + 1u] = tail(state);
    }
}

// Where the vector `k` of `staging` lies in the slab, if its first belongs to the cell `first`.
fn slab_vector(first: u32, k: u32) -> u32 {
    return (first + k / PITCH * COLUMNS + k % PITCH / UNITS) * RECORD + k % UNITS;
}

// Past the end of `staging`, an invocation takes its first vector again. A branch would make it wait.
fn staged_index(k: u32) -> u32 {
    return select(k, k % WORKGROUP, (k >= STAGED_VECTORS));
}

// What lies past the ends of the slab is never used.
fn load_vector(first: u32, k: u32) -> real4 {
    let last = (dispatch.rows + 2u * HALO) * COLUMNS * RECORD - 1u;
    return states_in[min(slab_vector(first, staged_index(k)), last)];
}

// Device compilers wait for a load that is stored in the same round of a loop, so these go in eights.
fn stage_tile(first: u32, local: u32) {
    for (var start = 0u; start < STAGED_VECTORS; start += 8u * WORKGROUP) {
        let k = start + local;
        let loaded = array(
            load_vector(first, k),
            load_vector(first, k + WORKGROUP),
            load_vector(first, k + 2u * WORKGROUP),
            load_vector(first, k + 3u * WORKGROUP),
            load_vector(first, k + 4u * WORKGROUP),
            load_vector(first, k + 5u * WORKGROUP),
            load_vector(first, k + 6u * WORKGROUP),
            load_vector(first, k + 7u * WORKGROUP),
        );
        staging[staged_index(k)] = loaded[0];
        staging[staged_index(k + WORKGROUP)] = loaded[1];
        staging[staged_index(k + 2u * WORKGROUP)] = loaded[2];
        staging[staged_index(k + 3u * WORKGROUP)] = loaded[3];
        staging[staged_index(k + 4u * WORKGROUP)] = loaded[4];
        staging[staged_index(k + 5u * WORKGROUP)] = loaded[5];
        staging[staged_index(k + 6u * WORKGROUP)] = loaded[6];
        staging[staged_index(k + 7u * WORKGROUP)] = loaded[7];
    }
}

@compute @workgroup_size(WORKGROUP)
fn sweep_x(
    @builtin(workgroup_id) workgroup: vec3<u32>,
    @builtin(local_invocation_index) local: u32,
    @builtin(num_workgroups) workgroups: vec3<u32>,
) {
    begin_sweep(0u);
    let tile = tile_of(0u, workgroup, workgroups);
    if local == 0u {
        is_swept = u32(must_sweep(0u, tile, true));
    }
    if workgroupUniformLoad(&is_swept) == 0u {
        return;
    }
    let first = slab_index(tile.lower.x, tile.lower.y);
    stage_tile(first - MARGIN, local);
    workgroupBarrier();

    let run = run_of(0u, tile, local);
    let row = run.line - tile.lower.y;
    staging_origin = row * PITCH - (first + row * COLUMNS - MARGIN) * UNITS;
    if run.count > 0u {
        activate_blocks(0u, run, false);
        fill_window(0u, run.line, run.first, run.count);
    }
    // Every invocation has now read the cells that its neighbours will overwrite.
    workgroupBarrier();
    if run.count > 0u {
        sweep_line(0u, run.line, run.first, run.count, true);
    }
    workgroupBarrier();

    let size = tile.upper - tile.lower;
    for (var k = local; k < size.y * PITCH; k += WORKGROUP) {
        if k % PITCH < size.x * UNITS {
            states_out[slab_vector(first, k)] = staging[k + 2u * MARGIN * UNITS];
        }
    }
    end_run(0u, run);
}
