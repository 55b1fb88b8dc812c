// The buffers that every kernel binds, and how a cell's record lies in them.
// The host's side of these layouts is `backend/gpu/control.rs` and `backend/gpu/slabs.rs`.

// The slab and the pass that a dispatch works on.
struct Dispatch {
    first_row: u32,
    rows: u32,
    axis: u32,
    stage: u32,
    last: u32,
    fraction: f32,
}

// Where the cut cells' values begin in the table.
struct Offsets {
    loads: u32,
    loads_per_step: u32,
    slots: u32,
    excess: u32,
    transfers: u32,
    profiles: u32,
}

// The state of a batch of steps. Counts of ticks are (low word, high word).
struct Control {
    // See `seal.wgsl`.
    receipt: vec2<u32>,
    remaining: vec2<u32>,
    total: vec2<u32>,
    fixed_ticks: vec2<u32>,
    ghost_signals: vec4<u32>,
    // The range of the fastest signal in which the steps that the host has planned hold good.
    valid_signals: vec2<u32>,
    at: Offsets,
    // Whether the host puts each step's length and time into the table.
    forced: u32,
    fresh: u32,
    // The steps before this batch, since the host last wrote any cell.
    earlier_steps: u32,
    // For how many steps a block counts as active.
    quiet_steps: u32,
    // The cells of a run in y. It is no constant, so that it can be tuned without compiling anew.
    run_y: u32,
    // The steps of this batch that have begun.
    taken: u32,
    stopped: u32,
    // Set to make the next step wait for the host.
    declined: atomic<u32>,
    floors: atomic<u32>,
    fallbacks: atomic<u32>,
    tension: atomic<u32>,
    // The mass and the energy that floors added, as two `ExactSum`s.
    added: array<atomic<u32>, 2u * SUM_WORDS>,
    signals: array<atomic<u32>, 4>,
    // Those that the last whole step left.
    last_signals: array<u32, 4>,
    // For each fault, the complement of the least index of a cell that had it.
    faults: array<atomic<u32>, 32>,
    remaining_after: array<array<u32, 2>, MOST_STEPS + 1u>,
    // For each block of cells, the last step in which it was active.
    last_active: array<atomic<u32>>,
}

@group(0) @binding(0) var<uniform> dispatch: Dispatch;
@group(0) @binding(1) var<storage, read> states_in: array<real4>;
@group(0) @binding(2) var<storage, read_write> states_out: array<real4>;
// A cell's flags in the low byte, and a cut cell's slot above it.
@group(0) @binding(3) var<storage, read_write> marks: array<u32>;
@group(0) @binding(4) var<storage, read_write> control: Control;
@group(0) @binding(5) var<storage, read> boundary_words: array<u32>;
// The clock's real numbers, the ghost states, the probes' samples and the cut cells' values.
@group(0) @binding(6) var<storage, read_write> table: array<real>;
@group(0) @binding(7) var<storage, read> cut_words: array<u32>;
@group(0) @binding(8) var<storage, read> cut_reals: array<real>;

// All that is stored for a cell. The state is as a sweep in x sees it; each slope is as its own
// sweep left it.
struct CellRecord {
    state: State,
    slope_x: State,
    slope_y: State,
    accumulated: real4,
    fixed: Fixed,
}

// The number of an invocation, in a dispatch that may need two dimensions to hold its workgroups.
fn invocation_number(global: vec3<u32>, workgroups: vec3<u32>) -> u32 {
    return global.x + global.y * workgroups.x * WORKGROUP;
}

fn slab_holds(row: u32) -> bool {
    return row - dispatch.first_row < dispatch.rows;
}

// The index in the slab of a cell of the grid, which may lie in a halo row.
fn slab_index(column: u32, row: u32) -> u32 {
    return (row + HALO - dispatch.first_row) * COLUMNS + column;
}

fn stored_state(at: u32) -> State {
    if UNITS == 1u {
        return joined(states_in[at], real4());
    }
    return joined(states_in[at], states_in[at + 1u]);
}

fn store_state(at: u32, state: State) {
    states_out[at] = head(state);
    if UNITS == 2u {
        states_out[at + 1u] = tail(state);
    }
}

// The record's parts other than the state.
fn stored_extras(index: u32) -> CellRecord {
    let at = index * RECORD;
    var record = CellRecord(State(), State(), State(), real4(), Fixed(1.0, 1.0, 1.0));
    if SLOPES > 0u {
        record.slope_x = stored_state(at + UNITS);
    }
    if SLOPES > 1u {
        record.slope_y = stored_state(at + 2u * UNITS);
    }
    if ACCUMULATED > 0u {
        record.accumulated = states_in[at + (1u + SLOPES) * UNITS];
    }
    if FIXED_DATA {
        let fixed = states_in[at + RECORD - 1u];
        record.fixed = Fixed(fixed.x, fixed.y, fixed.z);
    }
    return record;
}

fn store_extras(index: u32, record: CellRecord) {
    let at = index * RECORD;
    if SLOPES > 0u {
        store_state(at + UNITS, record.slope_x);
    }
    if SLOPES > 1u {
        store_state(at + 2u * UNITS, record.slope_y);
    }
    if ACCUMULATED > 0u {
        states_out[at + (1u + SLOPES) * UNITS] = record.accumulated;
    }
    if FIXED_DATA {
        states_out[at + RECORD - 1u] = real4(record.fixed.lower, record.fixed.upper, record.fixed.centre, 0.0);
    }
}

fn stored_mark(index: u32) -> u32 {
    if BODIES {
        return marks[index];
    }
    return 0u;
}

fn table_vector(at: u32) -> real4 {
    return real4(table[at], table[at + 1u], table[at + 2u], table[at + 3u]);
}

fn set_table_vector(at: u32, vector: real4) {
    table[at] = vector.x;
    table[at + 1u] = vector.y;
    table[at + 2u] = vector.z;
    table[at + 3u] = vector.w;
}

// In the table a state takes `4 * UNITS` reals.
fn table_state(at: u32) -> State {
    if UNITS == 1u {
        return joined(table_vector(at), real4());
    }
    return joined(table_vector(at), table_vector(at + 4u));
}

fn set_table_state(at: u32, state: State) {
    set_table_vector(at, head(state));
    if UNITS == 2u {
        set_table_vector(at + 4u, tail(state));
    }
}

fn begin_sweep(axis: u32) {
    sweep.axis = axis;
    sweep.h = select(SPACING_X, SPACING_Y, (axis == 1u));
    sweep.scale = rotated(axis, table_state(SCALE_AT));
    sweep.dt = table[DT_AT] * real(dispatch.fraction);
    sweep.lambda = sweep.dt / sweep.h;
    sweep.time = table[TIME_AT];
    sweep.fresh = control.fresh != 0u && control.taken == 1u;
    sweep.signals = table_vector(SIGNALS_AT);
}
