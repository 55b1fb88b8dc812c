// Blood flow in an elastic artery. Values are (A, u, v). Twin: `physics/blood/mod.rs`.

fn stretch(area: real) -> real {
    return sqrt(area / REST_AREA);
}

fn pulse_speed(stiffness: real, area: real) -> real {
    return sqrt(stiffness * stretch(area) / (2.0 * DENSITY));
}

fn vessel_flux(stiffness: real, values: real4) -> real4 {
    let swelling = values.x * stretch(values.x) - REST_AREA;
    let thrust = stiffness * swelling / (3.0 * DENSITY);
    let discharge = values.x * values.y;
    return real4(discharge, discharge * values.y + thrust, discharge * values.z, 0.0);
}

fn taper_load(area: real) -> real {
    return (area * (2.0 * stretch(area) - 3.0) + REST_AREA) / (3.0 * DENSITY);
}

// Part of `vessel`.
fn vessel_stiffness(fixed: real) -> real {
    return select(STIFFNESS, fixed, TAPERED);
}

fn conserved(values: State, fixed: Fixed) -> State {
    return real4(values.x, values.x * values.yz, 0.0);
}

// Part of `values`.
fn values_of(state: State) -> real4 {
    return real4(state.x, state.yz / state.x, 0.0);
}
