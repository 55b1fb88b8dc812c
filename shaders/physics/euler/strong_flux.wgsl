// A strong face, by a solver that yields only a flux. Twin: `solve_strong` in `physics/euler/godunov.rs`.

fn strong_solution(left: Side, right: Side, around: Surroundings) -> Strong {
    return Strong(solve_flux(left, right), real4());
}
