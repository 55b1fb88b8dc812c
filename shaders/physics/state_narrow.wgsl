// A state of up to four components. Twin: `physics/state.rs`.

alias State = real4;

fn head(state: State) -> real4 {
    return state;
}

fn tail(state: State) -> real4 {
    return real4();
}

fn joined(first: real4, rest: real4) -> State {
    return first;
}
