// What the sweep names, but never calls, if a scheme has no walls. Twin: `physics/stages.rs`.

fn excess(here: Cell, through: Face) -> State {
    return State();
}

fn fluid(state: State) -> Fluid {
    return Fluid();
}
