// A side whose ghost cells hold a given state. Twin: `scheme/boundaries/inflow.rs`.

fn ghost_inflow(ghost: Ghost) -> State {
    return ghost.given;
}
