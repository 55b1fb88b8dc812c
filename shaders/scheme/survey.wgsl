// What is learnt from the cells as they are swept. Twin: `scheme/survey.rs`.
//
// An invocation gathers what is common in two registers and publishes it once. What is rare it
// publishes at once.

var<private> fastest_signal: f32;

// Floors in the low half and fallbacks in the high half.
var<private> repair_counts: u32;

// Takes in the notes of the last stage, if this invocation answers for the cell, and clears them.
fn take_notes(owned: bool, at: vec2<u32>) {
    repair_counts += u32(owned & notes.floor) + (u32(owned & notes.fallback) << 16u);
    if owned & (notes.fault != 0u) {
        atomicMax(&control.faults[notes.fault], ~(at.y * COLUMNS + at.x));
        atomicStore(&control.declined, 1u);
    }
    notes = Notes();
}

fn signals_along(axis: u32, at: vec2<u32>, record: CellRecord) -> real4 {
    let before = sweep;
    sweep.axis = axis;
    sweep.h = select(SPACING_X, SPACING_Y, (axis == 1u));
    sweep.scale = turned_for(axis ^ before.axis, before.scale);
    let found = signals(site_of(axis, i32(select(at.x, at.y, (axis == 1u))), record, 0u));
    sweep = before;
    return found;
}

// Takes in one cell's signals, and notes a fault if it has gone bad.
fn inspect(at: vec2<u32>, record: CellRecord) {
    var found = signals_along(0u, at, record);
    if DIMENSIONS == 2u {
        found = max(found, signals_along(1u, at, record));
    }
    fastest_signal = max(fastest_signal, f32(found.x));
    publish_signal(1u, f32(found.y));
    publish_signal(2u, f32(found.z));
    publish_signal(3u, f32(found.w));
    let finite = is_finite(head(record.state)) & is_finite(tail(record.state)) & (notes.fault != 0u || is_finite(found));
    notes = Notes(false, false, select(NOT_FINITE, notes.fault, finite));
}

// Inspects a wet cell at the end of a step, and returns its peak and impulse brought up to date.
fn finish_cell(at: vec2<u32>, record: CellRecord) -> real4 {
    inspect(at, record);
    take_notes(true, at);
    if !PEAKS {
        return record.peaks;
    }
    let p = fluid(record.state).p;
    let impulse = record.peaks.y + max(p - record.peaks.z, 0.0) * table[DT_AT];
    return real4(max(record.peaks.x, p), impulse, record.peaks.zw);
}

// Non-negative floats order as their bits do. Most invocations raise nothing, and only read.
fn publish_signal(k: u32, signal: f32) {
    if signal > 0.0 && bitcast<u32>(signal) > atomicLoad(&control.signals[k]) {
        atomicMax(&control.signals[k], bitcast<u32>(signal));
    }
}

fn publish_survey() {
    publish_signal(0u, fastest_signal);
    if repair_counts > 0u {
        atomicAdd(&control.floors, repair_counts & 0xffffu);
        atomicAdd(&control.fallbacks, repair_counts >> 16u);
    }
}
