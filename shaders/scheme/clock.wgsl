// Chooses each step's length on the device, in whole ticks. Twin: `scheme/clock.rs`.
//
// A count of ticks is (low word, high word). There are 2^52 in a span.

// Part of `ticks`.
fn ticks_in(spans: real) -> vec2<u32> {
    let high = floor(spans * 1048576.0);
    let low = min(floor((spans * 1048576.0 - high) * 4294967296.0 + 0.5), 4294967295.0);
    return vec2(u32(low), u32(high));
}

// Part of `duration`.
fn duration_of(ticks: vec2<u32>) -> real {
    return (real(ticks.y) + real(ticks.x) / 4294967296.0) / 1048576.0 * table[SPAN_AT];
}

// Device only: WGSL has no 64-bit integers.
fn ticks_less(a: vec2<u32>, b: vec2<u32>) -> vec2<u32> {
    return vec2(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

// Device only: WGSL has no 64-bit integers.
fn ticks_exceed(a: vec2<u32>, b: vec2<u32>) -> bool {
    return a.y > b.y || (a.y == b.y && a.x > b.x);
}

// The time at the start of the next step.
fn clock_time() -> real {
    return duration_of(ticks_less(control.total, control.remaining));
}

// Zero if no step can be taken.
fn next_step(step_rate: real) -> vec2<u32> {
    var wanted = control.fixed_ticks;
    if FIXED_DT > 0.0 {
        if FIXED_DT * step_rate > MOST_FIXED_COURANT {
            return vec2(0u);
        }
    } else {
        wanted = ticks_in(CFL / max(step_rate * table[SPAN_AT], 0.5 * CFL));
    }
    if ticks_exceed(vec2(LEAST_TICKS, 0u), wanted) {
        return vec2(0u);
    }
    let stretch = vec2((wanted.x >> STRETCH_BITS) | (wanted.y << (32u - STRETCH_BITS)), wanted.y >> STRETCH_BITS);
    let short = ticks_exceed(control.remaining, wanted) && ticks_exceed(ticks_less(control.remaining, wanted), stretch);
    return select(control.remaining, wanted, short);
}

// Ends a step and begins the next, unless that needs the host. It also seals the pass, as
// `seal.wgsl` does. Part of `simulation/stepping.rs`: `take_steps`.
@compute @workgroup_size(1)
fn clock() {
    control.receipt.y += control.receipt.x;
    if control.stopped != 0u {
        return;
    }
    var found: vec4<u32>;
    for (var k = 0u; k < 4u; k++) {
        found[k] = atomicExchange(&control.signals[k], 0u);
        control.last_signals[k] = found[k];
    }
    found = max(found, control.ghost_signals);
    let largest = real4(bitcast<vec4<f32>>(found));
    var goes_on = atomicLoad(&control.declined) == 0u;
    if control.forced != 0u {
        goes_on &= found.x >= control.valid_signals.x && found.x <= control.valid_signals.y;
    } else {
        let ticks = next_step(rate(largest));
        goes_on &= (ticks.x | ticks.y) != 0u;
        table[TIME_AT] = clock_time();
        table[DT_AT] = duration_of(ticks);
        control.remaining = ticks_less(control.remaining, ticks);
    }
    control.stopped = u32(!goes_on);
    control.remaining_after[control.taken] = array(control.remaining.x, control.remaining.y);
    control.taken += u32(goes_on);
    set_table_vector(SIGNALS_AT, largest);
}
