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
    if control.forced != 0u {
        return table[TIME_AT];
    }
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

// Part of `simulation/stepping.rs`: `take_steps`.
@compute @workgroup_size(1)
fn clock() {
    if control.stopped != 0u {
        return;
    }
    let found = vec4(
        atomicLoad(&control.signals[0]),
        atomicLoad(&control.signals[1]),
        atomicLoad(&control.signals[2]),
        atomicLoad(&control.signals[3]),
    );
    let largest = real4(bitcast<vec4<f32>>(max(found, control.ghost_signals)));
    if control.forced == 0u {
        let ticks = next_step(rate(largest));
        if (ticks.x | ticks.y) == 0u || atomicLoad(&control.declined) != 0u {
            control.stopped = 1u;
            return;
        }
        table[TIME_AT] = clock_time();
        table[DT_AT] = duration_of(ticks);
        control.remaining = ticks_less(control.remaining, ticks);
    }
    control.remaining_after[control.taken] = control.remaining;
    control.taken += 1u;
    for (var k = 0u; k < 4u; k++) {
        table[SIGNALS_AT + k] = largest[k];
        atomicStore(&control.signals[k], 0u);
    }
}
