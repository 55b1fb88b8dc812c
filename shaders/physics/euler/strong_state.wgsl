// A strong face, by a solver that yields a state. Twin: `solve_strong` in `physics/euler/godunov.rs`.
//
// One file of `riemann/` defines `resolve`: the value on the face, with its rate if the method is
// the nonlinear GRP.

fn evolve_solution(left: Side, right: Side, solution: Solution, around: Surroundings) -> Evolution {
    if METHOD == GRP {
        return grp_nonlinear(left, right, solution, around.left_slope, around.right_slope, around.spread, 0.5 * sweep.lambda);
    }
    return Evolution(sample_solution(left, right, solution), real4());
}

fn strong_solution(left: Side, right: Side, around: Surroundings) -> Strong {
    var solved = resolve(left, right, around);
    var left_gas = left.gas;
    var right_gas = right.gas;
    var gas = left_gas;
    var shares = around.left_shares;
    if solved.value.y < 0.0 {
        gas = right_gas;
        shares = around.right_shares;
    }
    if FOLLOWS_LAW {
        gas = fit(solved.value, shares, gas).gas;
        if !MIXED || solved.value.y < 0.0 {
            right_gas = gas;
        }
        if !MIXED || solved.value.y >= 0.0 {
            left_gas = gas;
        }
    }
    if METHOD == GRP_ACOUSTIC {
        solved = grp_acoustic(solved.value, gas, around.left_slope, around.right_slope, around.spread);
    }
    if METHOD != GRP && METHOD != GRP_ACOUSTIC {
        return Strong(upwind_crossing(left_gas, right_gas, solved.value), solved.value);
    }
    if GRAVITY {
        solved.rate.y += around.pull * sweep.h;
    }
    let middle = solved.value + 0.5 * sweep.lambda * solved.rate;
    return Strong(upwind_crossing(left_gas, right_gas, middle), solved.value + sweep.lambda * solved.rate);
}
