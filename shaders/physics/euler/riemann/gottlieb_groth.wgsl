// Newton's method on the star velocity. Twin: `physics/euler/riemann/gottlieb_groth.rs`.

fn pressure_behind(side: SideState, u: real) -> real2 {
    let gamma = side.gas.gamma;
    let impedance = side.w.rho * side.c;
    let du = side.sign * (u - side.w.u);
    if du >= 0.0 {
        let half = 0.25 * (gamma + 1.0) * du / side.c;
        let mach = half + sqrt(1.0 + half * half);
        return real2(side.w.p + impedance * du * mach, 2.0 * impedance * mach / (1.0 + 1.0 / (mach * mach)));
    }
    let theta = max(1.0 + 0.5 * (gamma - 1.0) * du / side.c, 1e-4);
    let ratio = max(real_pow(theta, 2.0 * gamma / (gamma - 1.0)), 1e-30);
    return real2(side_pressure_scale(side) * ratio - side.gas.p_inf, impedance * ratio / theta);
}

fn first_velocity(left: SideState, right: SideState) -> real {
    if left.gas.p_inf != right.gas.p_inf {
        return acoustic_star(left, right).u;
    }
    var low = right;
    var high = left;
    if left.w.p < right.w.p {
        low = left;
        high = right;
    }
    let spent = real_pow(side_pressure_scale(low) / side_pressure_scale(high), 0.5 * (high.gas.gamma - 1.0) / high.gas.gamma);
    let weight = escape_speed(high) * spent;
    let released = high.w.u + high.sign * (weight - escape_speed(high));
    return (weight * low.w.u + escape_speed(low) * released) / (weight + escape_speed(low));
}

fn solve_riemann(left: SideState, right: SideState) -> Attempt {
    let tolerance = select(real(3e-4), real(1e-7), DOUBLE);
    var u = first_velocity(left, right);
    for (var count = 0; count < 24; count++) {
        let a = pressure_behind(left, u);
        let b = pressure_behind(right, u);
        let p = a.x * (b.y / (a.y + b.y)) + b.x * (a.y / (a.y + b.y));
        u += (a.x - b.x) / (a.y + b.y);
        if abs(a.x - b.x) <= tolerance * (p - vacuum_pressure(left, right)) {
            return with_waves(left, right, Star(p, u));
        }
    }
    return Attempt();
}
