// A strong face, by a solver that returns a state. Twin: `solve_strong` in `physics/euler/godunov.rs`.
//
// One file of `riemann/` defines `resolve`: the value on the face, with its rate if the method is
// the nonlinear GRP.

// Part of `resolve`.
fn evolve_solution(left: SideState, right: SideState, solution: Solution, around: Surroundings) -> Evolution {
    if METHOD == GRP {
        return grp_nonlinear(left, right, solution, around.left_slope, around.right_slope, around.area_change, 0.5 * sweep.lambda);
    }
    return Evolution(sample_solution(left, right, solution), Primitive());
}

// Part of `solve_strong`.
fn strong_solution(left: SideState, right: SideState, around: Surroundings) -> Strong {
    var solved = resolve(left, right, around);
    var left_gas = left.gas;
    var right_gas = right.gas;
    var gas = left_gas;
    var fractions = around.left_mix;
    if solved.value.u < 0.0 {
        gas = right_gas;
        fractions = around.right_mix;
    }
    if FOLLOWS_LAW {
        gas = local_gas(solved.value, fractions, gas).gas;
        if !MIXED || solved.value.u < 0.0 {
            right_gas = gas;
        }
        if !MIXED || solved.value.u >= 0.0 {
            left_gas = gas;
        }
    }
    if METHOD == GRP_ACOUSTIC {
        solved = grp_acoustic(solved.value, gas, around.left_slope, around.right_slope, around.area_change);
    }
    if METHOD != GRP && METHOD != GRP_ACOUSTIC {
        return Strong(upwind_flux(left_gas, right_gas, solved.value), solved.value);
    }
    if GRAVITY {
        solved.rate.u += around.gravity * sweep.h;
    }
    let middle = shifted(solved.value, 0.5 * sweep.lambda, solved.rate);
    return Strong(upwind_flux(left_gas, right_gas, middle), shifted(solved.value, sweep.lambda, solved.rate));
}
