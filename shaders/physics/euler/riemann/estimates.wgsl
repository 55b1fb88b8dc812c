// Solvers in closed form. Twin: `physics/euler/riemann/estimates.rs`.

// Part of `two_shock`.
fn shock_mass_flux(side: SideState, p: real) -> real {
    let gamma = side.gas.gamma;
    let load = (gamma + 1.0) * max(p + side.gas.p_inf, 0.0) + (gamma - 1.0) * side_pressure_scale(side);
    return side.w.rho * sqrt(0.5 * load / side.w.rho);
}

fn two_shock(left: SideState, right: SideState) -> Star {
    let p = two_shock_pressure(left, right);
    return Star(p, linear_star(left, right, shock_mass_flux(left, p), shock_mass_flux(right, p)).u);
}

// Part of `two_rarefaction`.
fn velocity_behind_fan(side: SideState, p: real) -> real {
    let ratio = max((p + side.gas.p_inf) / side_pressure_scale(side), 1e-30);
    let theta = real_pow(ratio, 0.5 * (side.gas.gamma - 1.0) / side.gas.gamma);
    return side.w.u + side.sign * escape_speed(side) * (theta - 1.0);
}

fn two_rarefaction(left: SideState, right: SideState) -> Star {
    let p = two_rarefaction_pressure(left, right);
    return Star(p, 0.5 * (velocity_behind_fan(left, p) + velocity_behind_fan(right, p)));
}

// Part of `physics/euler/riemann/mod.rs`: `solve`.
fn solve_riemann(left: SideState, right: SideState) -> Attempt {
    var star = acoustic_star(left, right);
    if TWO_SHOCK {
        star = two_shock(left, right);
    } else if TWO_RAREFACTION {
        star = two_rarefaction(left, right);
    }
    return with_waves(left, right, star);
}
