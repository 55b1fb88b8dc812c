// Toro and Chou's linearized Riemann solver. Twin: `physics/steady/linear.rs`.

fn weak_wave(side: real, base: Stream, sound2: real) -> Stream {
    let cotangent = side * sqrt(speed_squared(base) / sound2 - 1.0);
    let inertia = base.rho * speed_squared(base);
    let u = -(base.u + cotangent * base.v) / inertia;
    let v = -(base.v - cotangent * base.u) / inertia;
    return Stream(1.0 / sound2, u, v, 0.0, 1.0);
}

// Part of `solve_linearly`.
fn linear_turn(side: real, data: Stream, mean: Stream, sound2: real, p: real) -> Turn {
    let slope = mach_line(side, mean, sound2);
    return Turn(side, data, plus(data, p - data.p, weak_wave(side, mean, sound2)), slope, slope);
}

fn solve_linearly(below: Stream, above: Stream) -> Waves {
    let mean = stream_from_values(real(0.5) * (stream_values(below) + stream_values(above)));
    let sound = 0.5 * (sqrt(sound_squared(below)) + sqrt(sound_squared(above)));
    let sound2 = sound * sound;
    let cotangent = sqrt(speed_squared(mean) / sound2 - 1.0);
    let parting = mean.u * (above.v - below.v) - mean.v * (above.u - below.u);
    let p = mean.p - mean.rho * parting / (2.0 * cotangent);
    return Waves(
        linear_turn(-1.0, below, mean, sound2, p),
        mean.v / mean.u,
        linear_turn(1.0, above, mean, sound2, p),
        0u,
    );
}
