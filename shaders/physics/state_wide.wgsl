// A state of five or six components. A matrix, because WGSL can add and scale those.
// Twin: `physics/state.rs`.

alias State = mat2x4<real>;

fn head(state: State) -> real4 {
    return state[0];
}

fn tail(state: State) -> real4 {
    return state[1];
}

fn joined(first: real4, rest: real4) -> State {
    return State(first, rest);
}
