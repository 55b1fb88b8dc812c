// Shallow water in two layers. Primitives are (h, u, S). Twin: `physics/two_layer/mod.rs`.

fn thrust(shear: real, h: real) -> real {
    return h * h * (0.5 * G + shear * shear * h);
}

fn celerity(shear: real, h: real) -> real {
    return sqrt(h * (G + 3.0 * shear * shear * h));
}

fn escape_speed(shear: real, h: real) -> real {
    let y = 3.0 * shear * shear * h / G;
    // asinh(√y)/√y. The logarithm cancels for small y, where the series is good to round-off.
    var factor = 1.0 - y * (1.0 / 6.0 - y * (3.0 / 40.0 - y * (5.0 / 112.0
        - y * (35.0 / 1152.0 - y * (63.0 / 2816.0)))));
    if y > select(real(0.09), real(0.004), DOUBLE) {
        factor = real_log(sqrt(y) + sqrt(1.0 + y)) / sqrt(y);
    }
    return celerity(shear, h) + sqrt(G * h) * factor;
}

fn steepening(shear: real, h: real) -> real {
    let sheared = 3.0 * shear * shear * h;
    return 1.5 + 0.5 * sheared / (G + sheared);
}

fn depth_at(shear: real, p: real) -> real {
    var h = sqrt(2.0 * p / G);
    let sheared = 2.0 * shear * shear * h / G;
    if sheared > 1.0 {
        h /= real_pow(sheared, 1.0 / 3.0);
    }
    for (var count = 0u; count < select(4u, 5u, DOUBLE); count++) {
        h -= (thrust(shear, h) - p) / (h * (G + 3.0 * shear * shear * h));
    }
    return h;
}

fn primitives_of(state: State) -> real4 {
    return real4(state.x, state.yz / state.x, 0.0);
}

// Part of `flux`.
fn water_flux(primitives: real4) -> real4 {
    let discharge = primitives.x * primitives.y;
    let momentum = discharge * primitives.y + thrust(primitives.z, primitives.x);
    return real4(discharge, momentum, discharge * primitives.z, 0.0);
}

fn conserved(values: State, fixed: Fixed) -> State {
    let h = values.x;
    return real4(h, h * 0.5 * (values.y + values.z), 0.5 * (values.z - values.y), 0.0);
}
