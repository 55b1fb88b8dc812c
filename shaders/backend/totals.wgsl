// Sums the states down each column, a band of rows at a time. The host adds up the bands.
//
// A compiler may reorder sums, which undoes compensated summation. So each term is split into a
// whole multiple of a power of two, whose sum is exact in any order, and a small remainder.

// A cell's state times its volume as a whole cell, in the units of the cut-cell lists.
fn weighted_state(column: u32, row: u32) -> State {
    let index = slab_index(column, row);
    if (stored_mark(index) & DRY) != 0u {
        return State();
    }
    return select(real(1.0), LOWER_RING + real(row) + 0.5, AXIAL) * stored_state(index * RECORD);
}

// The power of two that lies 2^14 times below `largest`, so that 256 terms fit 24 bits. For the
// smallest and the largest numbers of f64 the sum is merely a plain one.
fn quantum_for(largest: real4) -> real4 {
    let exponent = bitcast<vec4<u32>>(vec4<f32>(min(largest, real4(1e37)))) >> vec4(23u);
    return real4(bitcast<vec4<f32>>((max(exponent, vec4(16u)) - 14u) << vec4(23u)));
}

@compute @workgroup_size(WORKGROUP)
fn sum_columns(@builtin(global_invocation_id) global: vec3<u32>, @builtin(num_workgroups) workgroups: vec3<u32>) {
    let number = invocation_number(global, workgroups);
    let column = number % COLUMNS;
    let first = dispatch.first_row + number / COLUMNS * SUMMED_ROWS;
    let end = min(first + SUMMED_ROWS, dispatch.first_row + dispatch.rows);
    if first >= end {
        return;
    }
    var largest = mat2x4<real>();
    for (var row = first; row < end; row++) {
        let term = weighted_state(column, row);
        largest = mat2x4(max(largest[0], abs(head(term))), max(largest[1], abs(tail(term))));
    }
    let quanta = mat2x4(quantum_for(largest[0]), quantum_for(largest[1]));
    var wholes = State();
    var remainders = State();
    for (var row = first; row < end; row++) {
        let term = weighted_state(column, row);
        let whole = joined(floor(head(term) / quanta[0] + 0.5) * quanta[0], floor(tail(term) / quanta[1] + 0.5) * quanta[1]);
        wholes += whole;
        remainders += term - whole;
    }
    set_table_state(SUMS_AT + 8u * UNITS * number, wholes);
    set_table_state(SUMS_AT + 8u * UNITS * number + 4u * UNITS, remainders);
}
