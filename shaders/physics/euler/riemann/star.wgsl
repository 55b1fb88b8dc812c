// Formulas for the star state that several solvers share. Twin: `physics/euler/riemann/star.rs`.

// A solver's result, with the sides whose gases it may have replaced. `Attempt()` is a failure.
struct Attempt {
    left: SideState,
    right: SideState,
    solution: Solution,
    solved: bool,
}

fn vacuum_pressure(left: SideState, right: SideState) -> real {
    return -min(left.gas.p_inf, right.gas.p_inf);
}

fn closing_speed(left: SideState, right: SideState) -> real {
    return left.w.u - right.w.u;
}

// Part of `opens_vacuum`.
fn escape_speed(side: SideState) -> real {
    return 2.0 * side.c / (side.gas.gamma - 1.0);
}

fn opens_vacuum(left: SideState, right: SideState) -> bool {
    return escape_speed(left) + escape_speed(right) + closing_speed(left, right) <= 0.0;
}

fn linear_star(left: SideState, right: SideState, za: real, zb: real) -> Star {
    let weight_a = za / (za + zb);
    let weight_b = zb / (za + zb);
    return Star(
        (weight_b * left.w.p + weight_a * right.w.p) + min(za, zb) * max(weight_a, weight_b) * closing_speed(left, right),
        (weight_a * left.w.u + weight_b * right.w.u) + (left.w.p - right.w.p) / (za + zb),
    );
}

fn acoustic_star(left: SideState, right: SideState) -> Star {
    return linear_star(left, right, left.w.rho * left.c, right.w.rho * right.c);
}

fn raised(left: SideState, right: SideState, p: real) -> real {
    let vacuum = vacuum_pressure(left, right);
    let least = min(side_pressure_scale(left), side_pressure_scale(right));
    return select(vacuum + 0.01 * least, p, (p > vacuum + 1e-12 * least));
}

fn two_rarefaction_pressure(left: SideState, right: SideState) -> real {
    let gamma = left.gas.gamma;
    let power = 0.5 * (gamma - 1.0) / gamma;
    let lower = left.w.p < right.w.p;
    let least = min(side_pressure_scale(left), side_pressure_scale(right));
    let room = left.c + right.c + 0.5 * (gamma - 1.0) * closing_speed(left, right);
    let spent = real_pow(least / max(side_pressure_scale(left), side_pressure_scale(right)), power);
    let weight = select(right.c, left.c, lower) + select(left.c, right.c, lower) * spent;
    return least * real_exp(min(real_log(max(room / weight, 1e-30)) / power, 50.0)) - left.gas.p_inf;
}

fn two_shock_pressure(left: SideState, right: SideState) -> real {
    let gamma = left.gas.gamma;
    let sa = sqrt(0.5 * (gamma + 1.0) * left.w.rho);
    let sb = sqrt(0.5 * (gamma + 1.0) * right.w.rho);
    let mean = (sb * side_pressure_scale(left) + sa * side_pressure_scale(right)) / (sa + sb);
    let b = 0.5 * closing_speed(left, right) * (sa * sb / (sa + sb));
    let n = mean + (gamma - 1.0) / (gamma + 1.0) * min(side_pressure_scale(left), side_pressure_scale(right));
    let sum = abs(b) + sqrt(n + b * b);
    return mean + 2.0 * b * select(n / sum, sum, (b >= 0.0)) - left.gas.p_inf;
}

fn tets_pressure(left: SideState, right: SideState) -> real {
    if closing_speed(left, right) > 1e-6 * (left.c + right.c) {
        return two_shock_pressure(left, right);
    }
    return two_rarefaction_pressure(left, right);
}

fn with_frozen_exponent(side: SideState) -> SideState {
    let p = side.w.p;
    let modulus = side.gas.gamma * side_pressure_scale(side);
    if side_pressure_scale(side) > 4.0 * p || modulus < 1.01 * p {
        return side;
    }
    let energy = internal_energy(side.gas, side.w.rho, p);
    return SideState(side.sign, side.w, through(Stiffened(modulus / p, 0.0, 0.0), side.w.rho, p, energy), side.c);
}

// Part of `with_waves`.
fn completed_wave(side: SideState, star: Star) -> Wave {
    var wave = wave_to(side, star.p);
    wave.du = side.sign * (star.u - side.w.u);
    return wave;
}

fn with_waves(left: SideState, right: SideState, star: Star) -> Attempt {
    if star.p <= vacuum_pressure(left, right) {
        return Attempt();
    }
    return Attempt(left, right, Solution(star, completed_wave(left, star), completed_wave(right, star)), true);
}

// For one side.
fn is_ordered(side: SideState, wave: Wave, star: Star) -> bool {
    return side.sign * (star.u - side.w.u) < select(side.c, wave.strength / side.w.rho, (wave.jump > 0.0));
}
