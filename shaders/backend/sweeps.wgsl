// How the workgroups of a sweep share a slab, and the sweep in y. Each sweep reads the state once
// and writes it once. The host's side is `backend/gpu/tiling.rs`.
//
// A workgroup sweeps a tile, and each of its invocations a run of cells along one line. The sweep
// in x is in `staged.wgsl` or `direct.wgsl`.

// The cells from `lower` up to `upper`, counted over the whole grid.
struct Tile {
    lower: vec2<u32>,
    upper: vec2<u32>,
}

struct Run {
    line: u32,
    first: u32,
    count: u32,
}

const TILE_X = vec2(RUNS_X * RUN_X, WORKGROUP / RUNS_X);
const COLUMNS_Y = WORKGROUP / RUNS_Y;

// Empty for the workgroups that a dispatch has to spare.
fn tile_of(axis: u32, workgroup: vec3<u32>, workgroups: vec3<u32>) -> Tile {
    let size = select(TILE_X, vec2(COLUMNS_Y, RUNS_Y * control.run_y), (axis == 1u));
    let tiles = (vec2(COLUMNS, dispatch.rows) + size - 1u) / size;
    var number = workgroup.x + workgroup.y * workgroups.x;
    if THREADS > 1u {
        // A software driver gives each thread one stretch of workgroups, and some tiles cost nothing.
        let each = (tiles.x * tiles.y + THREADS - 1u) / THREADS;
        number = select(number, number % each * THREADS + number / each, (number < each * THREADS));
    }
    let lower = vec2(number % tiles.x, number / tiles.x) * size + vec2(0u, dispatch.first_row);
    return Tile(lower, min(lower + size, vec2(COLUMNS, dispatch.first_row + dispatch.rows)));
}

// Neighbouring invocations have neighbouring runs in x, and neighbouring columns in y.
fn run_of(axis: u32, tile: Tile, local: u32) -> Run {
    let in_x = vec2(local % RUNS_X * RUN_X, local / RUNS_X);
    let in_y = vec2(local % COLUMNS_Y, local / COLUMNS_Y * control.run_y);
    let at = tile.lower + select(in_x, in_y, (axis == 1u));
    let count = min(select(RUN_X, control.run_y, (axis == 1u)), tile.upper[axis] - at[axis]);
    return Run(at[1u - axis], at[axis], select(0u, count, all(at < tile.upper)));
}

// Whether these cells must be swept. If they are passed over, they all give the signals of the first,
// which one invocation in each block is enough to `report`.
fn must_sweep(axis: u32, cells: Tile, reports: bool) -> bool {
    if control.stopped != 0u || any(cells.lower >= cells.upper) {
        return false;
    }
    if may_change(axis, cells) {
        return true;
    }
    if reports && dispatch.last != 0u {
        let index = slab_index(cells.lower.x, cells.lower.y);
        var record = stored_extras(index);
        record.state = stored_state(index * RECORD);
        inspect(cells.lower, record);
        publish_reduction();
    }
    return false;
}

fn end_run(axis: u32, run: Run) {
    if repair_counts > 0u {
        activate_blocks(axis, run, true);
    }
    publish_reduction();
}

// Without workgroup memory, each run is swept or passed over by itself.
fn sweep_tile(axis: u32, tile: Tile, local: u32) {
    begin_sweep(axis);
    let run = run_of(axis, tile, local);
    let cells = Tile(grid_cell(axis, run.line, run.first), grid_cell(axis, run.line + 1u, run.first + run.count));
    if must_sweep(axis, cells, run.line % BLOCK == 0u || run.line == tile.lower[1u - axis]) {
        activate_blocks(axis, run, false);
        // A software driver would do all of a round's work even where it only fills the window.
        if !PREFETCH {
            fill_window(axis, run.line, run.first, run.count);
        }
        sweep_line(axis, run.line, run.first, run.count, !PREFETCH);
        end_run(axis, run);
    }
}

@compute @workgroup_size(WORKGROUP)
fn sweep_y(
    @builtin(workgroup_id) workgroup: vec3<u32>,
    @builtin(local_invocation_index) local: u32,
    @builtin(num_workgroups) workgroups: vec3<u32>,
) {
    sweep_tile(1u, tile_of(1u, workgroup, workgroups), local);
}
