// An outflow that holds an atmosphere up. Twin: `scheme/boundaries/hydrostatic.rs`.

fn ghost_hydrostatic(ghost: Ghost) -> State {
    return hydrostatic(ghost.inside, ghost.outward * (ghost.distance + 0.5));
}
