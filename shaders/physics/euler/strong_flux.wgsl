// A strong face, by a solver that returns only a flux. Twin: `solve_strong` in `physics/euler/godunov.rs`.

// Part of `solve_strong`.
fn strong_solution(left: SideState, right: SideState, around: Surroundings) -> Strong {
    return Strong(solve_flux(left, right), Primitive());
}
