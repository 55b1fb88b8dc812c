// An outlet at a given pressure. Twin: `scheme/boundaries/pressure.rs`.

fn ghost_pressure(ghost: Ghost) -> State {
    return outlet_ghost(ghost, ghost.numbers.x);
}
