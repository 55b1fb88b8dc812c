// Any other solver that returns a state, which defines `solve_riemann`.
// Twin: `solve_or_fall_back` in `physics/euler/riemann/mod.rs`.

fn solve_or_fall_back(left: SideState, right: SideState) -> Attempt {
    if !opens_vacuum(left, right) {
        let attempt = solve_riemann(left, right);
        if attempt.solved && is_ordered(attempt.left, attempt.solution.left, attempt.solution.star) && is_ordered(attempt.right, attempt.solution.right, attempt.solution.star) {
            return attempt;
        }
    }
    diagnostics.fallback = true;
    return Attempt(left, right, solve_exact(left, right), true);
}

// Part of `physics/euler/godunov.rs`: `resolve`.
fn resolve(left: SideState, right: SideState, around: Surroundings) -> Resolved {
    let attempt = solve_or_fall_back(left, right);
    return evolve_solution(attempt.left, attempt.right, attempt.solution, around);
}
