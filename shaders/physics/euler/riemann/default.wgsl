// The default solver: the exact one for the two fitted gases. Twin: `physics/euler/exact.rs`.

// Part of `physics/euler/godunov.rs`: `resolve`.
fn resolve(left: SideState, right: SideState, around: Surroundings) -> Resolved {
    return evolve_solution(left, right, solve_exact(left, right), around);
}
