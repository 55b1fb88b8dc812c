// An outlet at a given pressure. Twin: `scheme/boundaries/pressure.rs`.

fn ghost_pressure(ghost: Ghost) -> State {
    return with_pressure(ghost.inside, ghost.numbers.x);
}
