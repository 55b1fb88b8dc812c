// A state of five to eight components. A matrix, because WGSL can add and scale those.
// Twin: `physics/state.rs`.

alias State = mat2x4<real>;

// Device only: a state is made of vectors of four.
fn head(state: State) -> real4 {
    return state[0];
}

// Device only: as `head`.
fn tail(state: State) -> real4 {
    return state[1];
}

// Device only: as `head`.
fn joined(first: real4, rest: real4) -> State {
    return State(first, rest);
}
