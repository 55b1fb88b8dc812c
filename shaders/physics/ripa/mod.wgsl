// Shallow water with a temperature field. Twin: `physics/ripa/mod.rs`.

fn conserved(values: State, fixed: Fixed) -> State {
    if DIMENSIONS == 1u { return state_of(State(values.xy, 0.0, values.z)); }
    return state_of(values);
}
