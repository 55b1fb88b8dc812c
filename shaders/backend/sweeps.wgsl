// The kernels that sweep a slab. Each reads the state once and writes it once.
//
// In y, neighbouring invocations walk neighbouring columns. In x they walk runs that follow one
// another through the rows, so a workgroup first copies its stretch of the state to workgroup
// memory, in order, and copies the results out the same way. A result takes the place of the cell
// one margin ahead, which its invocation has just read.

var<workgroup> staging: array<real4, STAGING_LENGTH>;

// The index in the slab of the cell at the head of `staging`.
var<private> staging_start: u32;

fn staged_state(index: u32) -> State {
    let at = (index - staging_start) * UNITS;
    if UNITS == 1u {
        return joined(staging[at], real4());
    }
    return joined(staging[at], staging[at + 1u]);
}

fn stage_result(index: u32, state: State) {
    let at = (index - staging_start + MARGIN) * UNITS;
    staging[at] = head(state);
    if UNITS == 2u {
        staging[at + 1u] = tail(state);
    }
}

// Where the states of the cells from `first` on have their vector `k`.
fn state_unit(first: u32, k: u32) -> u32 {
    return (first + k / UNITS) * RECORD + k % UNITS;
}

// The first cell of a run in x, counted from the slab's first own cell.
fn run_start(run: u32) -> u32 {
    return min(run / RUNS_PER_ROW * COLUMNS + run % RUNS_PER_ROW * RUN_X, dispatch.rows * COLUMNS);
}

@compute @workgroup_size(WORKGROUP)
fn sweep_x(
    @builtin(workgroup_id) workgroup: vec3<u32>,
    @builtin(local_invocation_index) local: u32,
    @builtin(num_workgroups) workgroups: vec3<u32>,
) {
    let first_run = (workgroup.x + workgroup.y * workgroups.x) * WORKGROUP;
    let run = first_run + local;
    // No early return: every invocation must reach the barriers.
    let going = control.stopped == 0u;
    let first = HALO * COLUMNS + run_start(first_run);
    let stretch = select(0u, run_start(first_run + WORKGROUP) - run_start(first_run), going);
    if STAGED {
        staging_start = first - MARGIN;
        let units = (dispatch.rows + 2u * HALO) * COLUMNS * RECORD;
        for (var k = local; k < (stretch + 2u * MARGIN) * UNITS; k += WORKGROUP) {
            staging[k] = states_in[min(state_unit(staging_start, k), units - 1u)];
        }
        workgroupBarrier();
    }
    begin_sweep(0u);
    let count = select(0u, run_start(run + 1u) - run_start(run), going);
    let row = dispatch.first_row + run / RUNS_PER_ROW;
    let column = run % RUNS_PER_ROW * RUN_X;
    var reconstruction: Reconstruction;
    if count > 0u {
        reconstruction = begin_line(0u, row, column, count);
    }
    if STAGED {
        // Every invocation has now read the cells that its neighbours will overwrite.
        workgroupBarrier();
    }
    if count > 0u {
        sweep_line(0u, row, column, count, reconstruction);
    }
    if STAGED {
        workgroupBarrier();
        for (var k = local; k < stretch * UNITS; k += WORKGROUP) {
            states_out[state_unit(first, k)] = staging[k + 2u * MARGIN * UNITS];
        }
    }
    publish_reduction();
}

@compute @workgroup_size(WORKGROUP)
fn sweep_y(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let run = invocation_number(global, workgroups);
    let first = run / COLUMNS * RUN_Y;
    if control.stopped != 0u || first >= dispatch.rows {
        return;
    }
    begin_sweep(1u);
    let count = min(RUN_Y, dispatch.rows - first);
    let row = dispatch.first_row + first;
    sweep_line(1u, run % COLUMNS, row, count, begin_line(1u, run % COLUMNS, row, count));
    publish_reduction();
}
