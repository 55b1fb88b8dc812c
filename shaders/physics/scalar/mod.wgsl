// A scalar conservation law. The host writes the user's `flux_x` and `flux_y`, and their
// derivatives `speed_x` and `speed_y`. Twin: `physics/scalar/mod.rs`.

fn flux_at(u: real) -> real {
    if sweep.axis == 0u {
        return flux_x(u);
    }
    return flux_y(u);
}

fn flux_speed(u: real) -> real {
    if sweep.axis == 0u {
        return speed_x(u);
    }
    return speed_y(u);
}

fn conserved(values: State, fixed: Fixed) -> State {
    return values;
}
