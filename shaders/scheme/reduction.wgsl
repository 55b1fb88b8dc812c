// The reductions over the cells as they are swept. Twin: `scheme/reduction.rs`.
//
// An invocation gathers what is common in two registers and publishes it once. What is rare it
// publishes at once.

var<private> fastest_signal: f32;

// Floors in the low half and fallbacks in the high half.
var<private> repair_counts: u32;

// Takes in the diagnostics of the last stage, if this invocation owns the cell, and clears them.
// Part of `add`.
fn take_diagnostics(owned: bool, at: vec2<u32>) {
    repair_counts += u32(owned & diagnostics.floor) + (u32(owned & diagnostics.fallback) << 16u);
    if owned & (diagnostics.fault != 0u) {
        atomicMax(&control.faults[diagnostics.fault], ~(at.y * COLUMNS + at.x));
        atomicStore(&control.declined, 1u);
    }
    diagnostics = Diagnostics();
}

// Adds to an `ExactSum` in `control.added`. Part of `scheme/exact_sum.rs`: `add`.
fn publish_amount(first: u32, amount: f32) {
    let bits = min(bitcast<u32>(amount) & 0x7fffffffu, 0x7f7fffffu);
    let mantissa = (bits & 0x7fffffu) | (u32(bits >= 0x800000u) << 23u);
    let position = max(bits >> 23u, 1u) - 1u;
    var digit = mantissa << (position % 32u);
    var next = (mantissa >> 1u) >> (31u - position % 32u);
    for (var word = position / 32u; word < SUM_WORDS && (digit | next) != 0u; word++) {
        let old = atomicAdd(&control.added[first + word], select(digit, 0u - digit, (amount < 0.0)));
        digit = next + u32(select((old > ~digit), (old < digit), (amount < 0.0)));
        next = 0u;
    }
}

// Takes in what the last stage's floor added. Call it before `take_diagnostics`.
fn weigh(owned: bool, at: vec2<u32>) {
    if owned & diagnostics.floor {
        let amounts = diagnostics.added * f32(fluid_volume(at));
        for (var k = 0u; k < 2u; k++) {
            publish_amount(k * SUM_WORDS, amounts[k]);
        }
    }
}

// Part of `backend/host/scalar.rs`: `report`.
fn fluid_volume(at: vec2<u32>) -> real {
    let index = slab_index(at.x, at.y);
    if (stored_mark(index) & CUT) != 0u {
        return UNIT_VOLUME * slot_volume(stored_mark(index) >> 8u);
    }
    let r = select(LOWER_X + (real(at.x) + 0.5) * SPACING_X, LOWER_Y + (real(at.y) + 0.5) * SPACING_Y, AXIAL);
    return (VOLUME_0 + r * (VOLUME_1 + r * VOLUME_2)) * select(real(1.0), stored_extras(index).fixed.centre, AREAS);
}

// Part of `inspect`.
fn signals_along(axis: u32, at: vec2<u32>, record: CellRecord) -> real4 {
    let before = sweep;
    sweep.axis = axis;
    sweep.h = select(SPACING_X, SPACING_Y, (axis == 1u));
    sweep.scale = rotated(axis ^ before.axis, before.scale);
    let found = signals(site_of(axis, i32(select(at.x, at.y, (axis == 1u))), record, 0u));
    sweep = before;
    return found;
}

// Takes in one cell's signals, and sets a fault if it has gone bad.
fn inspect(at: vec2<u32>, record: CellRecord) {
    var found = signals_along(0u, at, record);
    if DIMENSIONS == 2u {
        found = max(found, signals_along(1u, at, record));
    }
    fastest_signal = max(fastest_signal, f32(found.x));
    publish_signal(1u, f32(found.y));
    publish_signal(2u, f32(found.z));
    publish_signal(3u, f32(found.w));
    let finite = is_finite(head(record.state)) & is_finite(tail(record.state)) & (diagnostics.fault != 0u || is_finite(found));
    if diagnostics.tension > 0.0 && bitcast<u32>(diagnostics.tension) > atomicLoad(&control.tension) {
        atomicMax(&control.tension, bitcast<u32>(diagnostics.tension));
    }
    let fault = select(NOT_FINITE, diagnostics.fault, finite);
    diagnostics = Diagnostics();
    diagnostics.fault = fault;
}

// Inspects a wet cell at the end of a step, and returns what it accumulates.
// Part of `backend/host/scalar.rs`: `finish_cell`.
fn finish_cell(at: vec2<u32>, record: CellRecord) -> real4 {
    inspect(at, record);
    take_diagnostics(true, at);
    return accumulated_over(record.accumulated, record.state, table[DT_AT]);
}

// Device only: the host found the initial pressure, and rounded it otherwise. Gas that nothing has
// reached must not gather an impulse from the difference.
fn accumulated_over(values: real4, state: State, dt: real) -> real4 {
    if ACCUMULATED == 0u {
        return values;
    }
    let gas = fluid(state);
    let initial = values[max(ACCUMULATED, 1u) - 1u];
    let rounding = 2.0 * EPSILON * gas.rho * (gas.c * gas.c + dot(gas.velocity, gas.velocity));
    return accumulate(values, select(gas.p, initial, (abs(gas.p - initial) <= rounding)), dt);
}

// Non-negative floats order as their bits do. Most invocations raise nothing, and only read.
// Part of `raise`.
fn publish_signal(k: u32, signal: f32) {
    if signal > 0.0 && bitcast<u32>(signal) > atomicLoad(&control.signals[k]) {
        atomicMax(&control.signals[k], bitcast<u32>(signal));
    }
}

// Part of `merge`.
fn publish_reduction() {
    publish_signal(0u, fastest_signal);
    if repair_counts > 0u {
        atomicAdd(&control.floors, repair_counts & 0xffffu);
        atomicAdd(&control.fallbacks, repair_counts >> 16u);
    }
}
