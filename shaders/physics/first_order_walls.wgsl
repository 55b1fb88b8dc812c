// For a model whose walls are of first order only. Twin: `physics/stages.rs`.

fn tangent_at(state: State) -> Tangent {
    return Tangent();
}

fn admits(state: State) -> bool {
    return true;
}

fn interface_between(a: State, b: State) -> real {
    return 0.0;
}
