// The provided methods of `Stages` and `Walls`. Twin: `physics/stages.rs`.
//
// Each paragraph is joined to a kernel only if the scheme has no function of that name.

fn rate(largest: real4) -> real {
    return largest.x;
}

fn with_pressure(state: State, p: real) -> State {
    return state;
}

fn excess(here: Cell, crossing: Face) -> State {
    return State();
}

fn fluid(state: State) -> Fluid {
    return Fluid();
}

fn floored(state: State) -> State {
    return state;
}

fn settle(old: State, state: State, compression: real) -> State {
    return state;
}
