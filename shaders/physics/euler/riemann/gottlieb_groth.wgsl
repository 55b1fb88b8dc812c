// Newton's method on the star velocity. Twin: `physics/euler/riemann/gottlieb_groth.rs`.

fn pressure_behind(side: Side, u: real) -> real2 {
    let gamma = side.gas.gamma;
    let impedance = side.w.x * side.c;
    let kick = side.sign * (u - side.w.y);
    if kick >= 0.0 {
        let half = 0.25 * (gamma + 1.0) * kick / side.c;
        let mach = half + sqrt(1.0 + half * half);
        return real2(side.w.w + impedance * kick * mach, 2.0 * impedance * mach / (1.0 + 1.0 / (mach * mach)));
    }
    let theta = max(1.0 + 0.5 * (gamma - 1.0) * kick / side.c, 1e-4);
    let ratio = max(real_pow(theta, 2.0 * gamma / (gamma - 1.0)), 1e-30);
    return real2(stiffness(side) * ratio - side.gas.p_inf, impedance * ratio / theta);
}

fn first_velocity(left: Side, right: Side) -> real {
    if left.gas.p_inf != right.gas.p_inf {
        return acoustic_star(left, right).u;
    }
    var low = right;
    var high = left;
    if left.w.w < right.w.w {
        low = left;
        high = right;
    }
    let spent = real_pow(stiffness(low) / stiffness(high), 0.5 * (high.gas.gamma - 1.0) / high.gas.gamma);
    let weight = escape_speed(high) * spent;
    let released = high.w.y + high.sign * (weight - escape_speed(high));
    return (weight * low.w.y + escape_speed(low) * released) / (weight + escape_speed(low));
}

fn solve_riemann(left: Side, right: Side) -> Attempt {
    let tolerance = select(real(3e-4), real(1e-7), DOUBLE);
    var u = first_velocity(left, right);
    for (var count = 0; count < 24; count++) {
        let a = pressure_behind(left, u);
        let b = pressure_behind(right, u);
        let p = a.x * (b.y / (a.y + b.y)) + b.x * (a.y / (a.y + b.y));
        u += (a.x - b.x) / (a.y + b.y);
        if abs(a.x - b.x) <= tolerance * (p - vacuum_pressure(left, right)) {
            return completed(left, right, Star(p, u));
        }
    }
    return Attempt();
}
