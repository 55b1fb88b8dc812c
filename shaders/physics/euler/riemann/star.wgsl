// Formulas for the star state that several solvers share. Twin: `physics/euler/riemann/star.rs`.

// A solver's answer, with the sides whose gases it may have replaced. `Attempt()` is a failure.
struct Attempt {
    left: Side,
    right: Side,
    solution: Solution,
    solved: bool,
}

fn vacuum_pressure(left: Side, right: Side) -> real {
    return -min(left.gas.p_inf, right.gas.p_inf);
}

fn closing_speed(left: Side, right: Side) -> real {
    return left.w.y - right.w.y;
}

fn escape_speed(side: Side) -> real {
    return 2.0 * side.c / (side.gas.gamma - 1.0);
}

fn opens_vacuum(left: Side, right: Side) -> bool {
    return escape_speed(left) + escape_speed(right) + closing_speed(left, right) <= 0.0;
}

fn linear_star(left: Side, right: Side, za: real, zb: real) -> Star {
    let share_a = za / (za + zb);
    let share_b = zb / (za + zb);
    return Star(
        (share_b * left.w.w + share_a * right.w.w) + min(za, zb) * max(share_a, share_b) * closing_speed(left, right),
        (share_a * left.w.y + share_b * right.w.y) + (left.w.w - right.w.w) / (za + zb),
    );
}

fn acoustic_star(left: Side, right: Side) -> Star {
    return linear_star(left, right, left.w.x * left.c, right.w.x * right.c);
}

fn raised(left: Side, right: Side, p: real) -> real {
    let vacuum = vacuum_pressure(left, right);
    let least = min(stiffness(left), stiffness(right));
    return select(vacuum + 0.01 * least, p, (p > vacuum + 1e-12 * least));
}

fn two_rarefaction_pressure(left: Side, right: Side) -> real {
    let gamma = left.gas.gamma;
    let power = 0.5 * (gamma - 1.0) / gamma;
    let lower = left.w.w < right.w.w;
    let least = min(stiffness(left), stiffness(right));
    let room = left.c + right.c + 0.5 * (gamma - 1.0) * closing_speed(left, right);
    let spent = real_pow(least / max(stiffness(left), stiffness(right)), power);
    let weight = select(right.c, left.c, lower) + select(left.c, right.c, lower) * spent;
    return least * real_exp(min(real_log(max(room / weight, 1e-30)) / power, 50.0)) - left.gas.p_inf;
}

fn two_shock_pressure(left: Side, right: Side) -> real {
    let gamma = left.gas.gamma;
    let sa = sqrt(0.5 * (gamma + 1.0) * left.w.x);
    let sb = sqrt(0.5 * (gamma + 1.0) * right.w.x);
    let mean = (sb * stiffness(left) + sa * stiffness(right)) / (sa + sb);
    let b = 0.5 * closing_speed(left, right) * (sa * sb / (sa + sb));
    let n = mean + (gamma - 1.0) / (gamma + 1.0) * min(stiffness(left), stiffness(right));
    let sum = abs(b) + sqrt(n + b * b);
    return mean + 2.0 * b * select(n / sum, sum, (b >= 0.0)) - left.gas.p_inf;
}

fn tets_pressure(left: Side, right: Side) -> real {
    if closing_speed(left, right) > 1e-6 * (left.c + right.c) {
        return two_shock_pressure(left, right);
    }
    return two_rarefaction_pressure(left, right);
}

fn with_frozen_exponent(side: Side) -> Side {
    let p = side.w.w;
    let modulus = side.gas.gamma * stiffness(side);
    if stiffness(side) > 4.0 * p || modulus < 1.01 * p {
        return side;
    }
    let energy = internal_energy(side.gas, side.w.x, p);
    return Side(side.sign, side.w, through(Fit(modulus / p, 0.0, 0.0), side.w.x, p, energy), side.c);
}

fn completed_wave(side: Side, star: Star) -> Wave {
    var wave = wave_to(side, star.p);
    wave.kick = side.sign * (star.u - side.w.y);
    return wave;
}

fn completed(left: Side, right: Side, star: Star) -> Attempt {
    if star.p <= vacuum_pressure(left, right) {
        return Attempt();
    }
    return Attempt(left, right, Solution(star, completed_wave(left, star), completed_wave(right, star)), true);
}
