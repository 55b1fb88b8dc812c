// Any other solver that returns a state, which defines `solve_riemann`.
// Twin: `solve_or_fall_back` in `physics/euler/riemann/mod.rs`.

fn solve_or_fall_back(left: SideState, right: SideState) -> Attempt {
    if !opens_vacuum(left, right) {
        let attempt = solve_riemann(left, right);
        if attempt.solved {
            return attempt;
        }
    }
    diagnostics.fallback = true;
    return Attempt(left, right, solve_exact(left, right), true);
}

// Part of `physics/euler/godunov.rs`: `resolve`.
fn resolve(left: SideState, right: SideState, around: Surroundings) -> Evolution {
    let attempt = solve_or_fall_back(left, right);
    return evolve_solution(attempt.left, attempt.right, attempt.solution, around);
}
