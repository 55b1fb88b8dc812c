// Isentropic flow in a duct whose area may jump. Twin: `physics/nozzle/mod.rs`.

fn conserved(values: State, fixed: Fixed) -> State {
    return State(values.x, values.x * values.y, 0.0, 0.0);
}
