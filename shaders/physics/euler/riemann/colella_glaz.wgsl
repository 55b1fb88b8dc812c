// The solver of Colella and Glaz. Twin: `physics/euler/riemann/colella_glaz.rs`.

const RESOLUTION = select(real(2e-6), real(1e-11), DOUBLE);

fn modelled_mass_flux(side: SideState, own: real, trend: real, p: real) -> real {
    let mean = 0.5 * (p + side.w.p);
    let behind = own + trend * (p - side.w.p) / mean;
    let softness = 1.0 - trend * (side.w.p / mean) / own;
    if behind <= 0.0 || softness <= 0.0 {
        return 0.0;
    }
    return side.w.rho * sqrt((p + behind * mean) / (side.w.rho * softness));
}

fn jump_wave(side: SideState, star: Star, mass_flux: real) -> Wave {
    let gamma = side.gas.gamma;
    let rise = star.p - side.w.p;
    let jump = select(real(0.0), rise, (abs(rise) > RESOLUTION * side_pressure_scale(side)));
    let ratio = 1.0 + jump / side_pressure_scale(side);
    let thinning = 1.0 - (side.w.rho / mass_flux) * (jump / mass_flux);
    let load = side_pressure_scale(side) * (ratio + (gamma - 1.0) / (gamma + 1.0));
    let strength = select(sqrt(max(ratio * thinning, 0.0)), mass_flux, (jump > 0.0));
    let du = side.sign * (star.u - side.w.u);
    return Wave(jump, ratio, du, (1.0 - 0.5 * jump / load) / mass_flux, strength, side.w.rho / thinning);
}

fn solve_riemann(given_left: SideState, given_right: SideState) -> Attempt {
    let own = real2(energy_exponent(given_left.gas, given_left.w), energy_exponent(given_right.gas, given_right.w));
    if min(own.x, own.y) <= 0.0 {
        return Attempt();
    }
    let left = with_frozen_exponent(given_left);
    let right = with_frozen_exponent(given_right);
    let acoustic = left.gas.gamma * side_pressure_scale(left) / left.w.p + right.gas.gamma * side_pressure_scale(right) / right.w.p;
    let mean = 0.5 * (own.x + own.y);
    let trend = (1.0 - (1.0 + mean) / (0.5 * acoustic)) * mean;
    let lowest = 1e-6 * min(left.w.p, right.w.p);
    var p = max(acoustic_star(left, right).p, lowest);
    var last = real2(p, 0.0);
    for (var count = 0; count < 24; count++) {
        let a = modelled_mass_flux(left, own.x, trend, p);
        let b = modelled_mass_flux(right, own.y, trend, p);
        if min(a, b) <= 0.0 {
            break;
        }
        let star = linear_star(left, right, a, b);
        if abs(star.p - p) <= RESOLUTION * (p + abs(left.w.p - right.w.p)) {
            let found = Solution(star, jump_wave(left, star, a), jump_wave(right, star, b));
            let valid = min(found.left.ratio, found.right.ratio) > 0.0 && min(found.left.density, found.right.density) > 0.0;
            return Attempt(left, right, found, valid);
        }
        let miss = ((p - left.w.p) / a + (p - right.w.p) / b) - closing_speed(left, right);
        var next = star.p;
        if count > 0 && miss != last.y {
            next = p - (p - last.x) * (miss / (miss - last.y));
        }
        last = real2(p, miss);
        p = max(next, lowest);
    }
    return Attempt();
}
