// A state of up to four components. Twin: `physics/state.rs`.

alias State = real4;

// Device only: a state is made of vectors of four.
fn head(state: State) -> real4 {
    return state;
}

// Device only: as `head`.
fn tail(state: State) -> real4 {
    return real4();
}

// Device only: as `head`.
fn joined(first: real4, rest: real4) -> State {
    return first;
}
