// The acoustic GRP flux, which is Godunov's if there are no slopes. Twin: `physics/steady/grp.rs`.

alias Reconstruction = Stream;

// Part of `slope`.
fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    let behind = stream_values(here.stream) - stream_values(before.stream);
    let ahead = stream_values(after.stream) - stream_values(here.stream);
    let slope = stream_from_values(
        joined(limited_slope(head(behind), head(ahead)), limited_slope(tail(behind), tail(ahead))),
    );
    if marches(plus(here.stream, -0.5, slope)) && marches(plus(here.stream, 0.5, slope)) {
        return slope;
    }
    return Stream();
}

fn arriving(side: real, base: Stream, slope: Stream) -> Stream {
    let sound2 = sound_squared(base);
    let turning = base.rho * (base.u * slope.v - base.v * slope.u);
    let speeds = vec3(mach_line(-1.0, base, sound2), mach_line(1.0, base, sound2), base.v / base.u);
    let inward = side * min(side * speeds, vec3<real>());
    let drift = inward.z;
    let strengths = 0.5 * (slope.p + real2(-turning, turning) / mach_cotangent(base));
    let weights = (drift - inward.xy) * strengths;
    let below = weights.x * stream_values(weak_wave(-1.0, base, sound2));
    let above = weights.y * stream_values(weak_wave(1.0, base, sound2));
    return stream_from_values((below + above) - drift * stream_values(slope));
}

// Part of `grp_flux`.
fn face_flux(a: Stream, slope_a: Reconstruction, b: Stream, slope_b: Reconstruction) -> Tried {
    let waves = solve(plus(a, 0.5, slope_a), plus(b, -0.5, slope_b));
    if waves.breakdown != 0u {
        return Tried();
    }
    let start = sample_waves(waves);
    if !marches(start) {
        return Tried();
    }
    let change = plus(arriving(-1.0, start, slope_a), 1.0, arriving(1.0, start, slope_b));
    return Tried(stream_flux(plus(start, 0.5 * sweep.lambda, change)), true);
}
