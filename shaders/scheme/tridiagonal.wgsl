// The implicit stage of a step on a 1-D grid, by parallel cyclic reduction.
// Twin: `scheme/tridiagonal.rs`, which solves the same system by elimination.
//
// A row couples its cell to the two that lie one stride away. Each round substitutes those cells'
// rows, which doubles the stride, until the couplings vanish and `right` is the answer. In this
// form nothing is subtracted, so f32 serves however strong the couplings are.

// The table holds two copies of the system, and each row there ends with its stride.
// Device only: the rows lie in the table.
fn row_at(copy: u32, column: u32) -> u32 {
    return SYSTEM_AT + 4u * (copy * COLUMNS + column);
}

// Device only: the rows lie in the table.
fn store_row(copy: u32, column: u32, row: real4) {
    let at = row_at(copy, column);
    table[at] = row.x;
    table[at + 1u] = row.y;
    table[at + 2u] = row.z;
    table[at + 3u] = row.w;
}

// Device only: the rows lie in the table.
fn stored_row(copy: u32, column: u32) -> real4 {
    let at = row_at(copy, column);
    return real4(table[at], table[at + 1u], table[at + 2u], table[at + 3u]);
}

// Part of `solve_line`.
fn is_ring() -> bool {
    return RULE_LEFT == RULE_PERIODIC;
}

// Part of `backend/host/implicit.rs`: `solve_implicit`.
fn neighbour(column: u32, offset: i32) -> Site {
    return site_at(0u, 0u, i32(column) + offset, false);
}

// Part of `backend/host/implicit.rs`: `solve_implicit`.
@compute @workgroup_size(WORKGROUP)
fn write_rows(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let column = invocation_number(global, workgroups);
    if control.stopped != 0u || column >= COLUMNS { return; }
    begin_sweep(0u);
    var row = implicit_row(neighbour(column, -1), neighbour(column, 0), neighbour(column, 1));
    if !is_ring() && column == 0u { row.lower = 0.0; }
    if !is_ring() && column == COLUMNS - 1u { row.upper = 0.0; }
    store_row(0u, column, real4(row.lower, row.upper, row.right, 1.0));
}

// Part of `solve_line`.
fn reduce_row(copy: u32, column: u32) {
    if control.stopped != 0u || column >= COLUMNS { return; }
    let row = stored_row(copy, column);
    // Past the end of a line that is no ring, the coupling is zero and any row will do.
    let stride = u32(f32(row.w)) % COLUMNS;
    let below = stored_row(copy, (column + COLUMNS - stride) % COLUMNS);
    let above = stored_row(copy, (column + stride) % COLUMNS);
    let fraction = row.xy / real2(1.0 + below.x + below.y, 1.0 + above.x + above.y);
    let reduced = vec3(fraction.x * below.x, fraction.y * above.y, row.z + fraction.x * below.z + fraction.y * above.z);
    store_row(1u - copy, column, real4(reduced / (1.0 + fraction.x + fraction.y), 2.0 * row.w));
}

// Part of `solve_line`.
@compute @workgroup_size(WORKGROUP)
fn reduce_out(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    reduce_row(0u, invocation_number(global, workgroups));
}

// Part of `solve_line`.
@compute @workgroup_size(WORKGROUP)
fn reduce_back(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    reduce_row(1u, invocation_number(global, workgroups));
}

// Part of `backend/host/implicit.rs`: `solve_implicit`.
@compute @workgroup_size(WORKGROUP)
fn correct_cells(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let column = invocation_number(global, workgroups);
    if control.stopped != 0u || column >= COLUMNS { return; }
    begin_sweep(0u);
    let lower = select(max(column, 1u) - 1u, (column + COLUMNS - 1u) % COLUMNS, is_ring());
    let upper = select(min(column + 1u, COLUMNS - 1u), (column + 1u) % COLUMNS, is_ring());
    let unknowns = vec3(stored_row(0u, lower).z, stored_row(0u, column).z, stored_row(0u, upper).z);
    var record = stored_extras(column);
    record.state = corrected(neighbour(column, -1), neighbour(column, 0), neighbour(column, 1), unknowns);
    record.accumulated = finish_cell(vec2(column, 0u), record);
    store_extras(column, record);
    store_state(column * RECORD, record.state);
    publish_reduction();
}
