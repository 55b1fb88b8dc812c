// Solvers in closed form. Twin: `physics/euler/riemann/estimates.rs`.

fn shock_mass_flux(side: Side, p: real) -> real {
    let gamma = side.gas.gamma;
    let load = (gamma + 1.0) * max(p + side.gas.p_inf, 0.0) + (gamma - 1.0) * stiffness(side);
    return side.w.x * sqrt(0.5 * load / side.w.x);
}

fn two_shock(left: Side, right: Side) -> Star {
    let p = two_shock_pressure(left, right);
    return Star(p, linear_star(left, right, shock_mass_flux(left, p), shock_mass_flux(right, p)).u);
}

fn velocity_behind_fan(side: Side, p: real) -> real {
    let ratio = max((p + side.gas.p_inf) / stiffness(side), 1e-30);
    let theta = real_pow(ratio, 0.5 * (side.gas.gamma - 1.0) / side.gas.gamma);
    return side.w.y + side.sign * escape_speed(side) * (theta - 1.0);
}

fn two_rarefaction(left: Side, right: Side) -> Star {
    let p = two_rarefaction_pressure(left, right);
    return Star(p, 0.5 * (velocity_behind_fan(left, p) + velocity_behind_fan(right, p)));
}

fn solve_riemann(left: Side, right: Side) -> Attempt {
    var star = acoustic_star(left, right);
    if TWO_SHOCK {
        star = two_shock(left, right);
    } else if TWO_RAREFACTION {
        star = two_rarefaction(left, right);
    }
    return completed(left, right, star);
}
