// What is learnt from the cells as they are swept. Twin: `scheme/survey.rs`.
//
// An invocation gathers its findings in private, and publishes them once.

struct Survey {
    signals: vec4<f32>,
    floors: u32,
    fallbacks: u32,
    // The least fault so far, less one, and the index in the grid of its cell.
    fault: u32,
    fault_cell: u32,
}

var<private> survey: Survey = Survey(vec4(0.0), 0u, 0u, 0xffffffffu, 0u);

// Takes in the notes of the last stage, if this invocation answers for the cell, and clears them.
fn take_notes(owned: bool, at: vec2<u32>) {
    survey.floors += u32(owned & notes.floor);
    survey.fallbacks += u32(owned & notes.fallback);
    if owned & (notes.fault != 0u) & (notes.fault - 1u < survey.fault) {
        survey.fault = notes.fault - 1u;
        survey.fault_cell = at.y * COLUMNS + at.x;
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

// Takes in one wet cell.
fn inspect(at: vec2<u32>, record: CellRecord) {
    var found = signals_along(0u, at, record);
    if DIMENSIONS == 2u {
        found = max(found, signals_along(1u, at, record));
    }
    survey.signals = max(survey.signals, vec4<f32>(found));
    let finite = is_finite(head(record.state)) & is_finite(tail(record.state)) & (notes.fault != 0u || is_finite(found));
    notes = Notes(false, false, select(NOT_FINITE, notes.fault, finite));
    take_notes(true, at);
}

// Inspects a wet cell at the end of a step, and returns its peak and impulse brought up to date.
fn finish_cell(at: vec2<u32>, record: CellRecord) -> real4 {
    inspect(at, record);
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
    publish_signal(0u, survey.signals.x);
    publish_signal(1u, survey.signals.y);
    publish_signal(2u, survey.signals.z);
    publish_signal(3u, survey.signals.w);
    if survey.floors > 0u {
        atomicAdd(&control.floors, survey.floors);
    }
    if survey.fallbacks > 0u {
        atomicAdd(&control.fallbacks, survey.fallbacks);
    }
    if survey.fault != 0xffffffffu {
        atomicMax(&control.faults[survey.fault + 1u], ~survey.fault_cell);
        atomicStore(&control.declined, 1u);
    }
}
