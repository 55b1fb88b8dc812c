// The default solver: the exact one for the two fitted gases. Twin: `physics/euler/exact.rs`.

fn resolve(left: Side, right: Side, around: Surroundings) -> Evolution {
    return evolve_solution(left, right, solve_exact(left, right), around);
}
