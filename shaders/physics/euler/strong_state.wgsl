// A strong face, by a solver that returns a state. Twin: `solve_strong` in `physics/euler/godunov.rs`.
//
// One file of `riemann/` defines `resolve`: the value on the face, with its rate if the method is
// the nonlinear GRP.

struct Resolved {
    face: Evolution,
    contact: real,
}

// Part of `resolve`.
fn evolve_solution(left: SideState, right: SideState, solution: Solution, around: Surroundings) -> Resolved {
    if METHOD == GRP {
        let half = 0.5 * sweep.lambda;
        return Resolved(grp_nonlinear(left, right, solution, around.left_slope, around.right_slope, around.area_change, half), solution.star.u);
    }
    return Resolved(Evolution(sample_solution(left, right, solution), Primitive()), solution.star.u);
}

// Part of `solve_strong`.
fn strong_solution(left: SideState, right: SideState, around: Surroundings) -> Strong {
    let resolved = resolve(left, right, around);
    var solved = resolved.face;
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
        return Strong(FaceFlux(upwind_flux(left_gas, right_gas, solved.value).flux, resolved.contact), solved.value);
    }
    if GRAVITY {
        solved.rate.u += around.gravity * sweep.h;
    }
    let middle = shifted(solved.value, 0.5 * sweep.lambda, solved.rate);
    let velocity = resolved.contact + 0.5 * sweep.lambda * solved.rate.u;
    return Strong(FaceFlux(upwind_flux(left_gas, right_gas, middle).flux, velocity), shifted(solved.value, sweep.lambda, solved.rate));
}
