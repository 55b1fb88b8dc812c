// The exact Riemann solver for two stiffened gases. Twin: `physics/euler/exact.rs`.

struct SideState {
    sign: real,
    w: Primitive,
    gas: Stiffened,
    c: real,
}

struct Wave {
    jump: real,
    ratio: real,
    du: real,
    du_dp: real,
    strength: real,
    density: real,
}

struct Star {
    p: real,
    u: real,
}

struct Solution {
    star: Star,
    left: Wave,
    right: Wave,
}

struct SonicPoint {
    star: Star,
    wave: Wave,
}

const OUTSIDE: u32 = 0u;
const FAN: u32 = 1u;
const STAR: u32 = 2u;

fn new_side_state(sign: real, w: Primitive, gas: Stiffened) -> SideState {
    return SideState(sign, w, gas, sound_speed(gas, w.rho, w.p));
}

// Part of `pressure_scale`.
fn side_pressure_scale(side: SideState) -> real {
    return side.w.p + side.gas.p_inf;
}

fn wave_to(side: SideState, p: real) -> Wave {
    let rho = side.w.rho;
    let gamma = side.gas.gamma;
    let jump = p - side.w.p;
    let ratio = max((p + side.gas.p_inf) / side_pressure_scale(side), 1e-30);
    if jump > 0.0 {
        let load = p + side.gas.p_inf + (gamma - 1.0) / (gamma + 1.0) * side_pressure_scale(side);
        let mass_flux = rho * sqrt(0.5 * (gamma + 1.0) * load / rho);
        return Wave(jump, ratio, jump / mass_flux, (1.0 - 0.5 * jump / load) / mass_flux, mass_flux, 0.0);
    }
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let theta = real_pow(ratio, exponent);
    var du = 2.0 * side.c * (theta - 1.0) / (gamma - 1.0);
    let x = jump / side_pressure_scale(side);
    if !DOUBLE && x > -0.03 {
        // In f32, theta - 1 has few correct digits for a weak wave.
        let inner = 1.0 - (2.0 - exponent) * (x / 3.0) * (1.0 - (3.0 - exponent) * x * 0.25);
        du = side.c * x / gamma * (1.0 - (1.0 - exponent) * 0.5 * x * inner);
    }
    return Wave(jump, ratio, du, theta / ratio / (rho * side.c), theta, 0.0);
}

fn star_density(side: SideState, wave: Wave) -> real {
    if OWN_DENSITIES && wave.density > 0.0 {
        return wave.density;
    }
    let mu2 = (side.gas.gamma - 1.0) / (side.gas.gamma + 1.0);
    if wave.jump > 0.0 {
        return side.w.rho * ((wave.ratio + mu2) / (1.0 + mu2 * wave.ratio));
    }
    return side.w.rho * (wave.ratio / (wave.strength * wave.strength));
}

fn star_sound_speed(side: SideState, wave: Wave) -> real {
    if wave.jump > 0.0 {
        return side.c * sqrt(wave.ratio * (side.w.rho / star_density(side, wave)));
    }
    return side.c * wave.strength;
}

fn first_guess(left: SideState, right: SideState, p_inf: real) -> real {
    let za = left.w.rho * left.c;
    let zb = right.w.rho * right.c;
    let weight_a = za / (za + zb);
    let weight_b = zb / (za + zb);
    let parting = right.w.u - left.w.u;
    let linear = (weight_b * left.w.p + weight_a * right.w.p) - min(za, zb) * max(weight_a, weight_b) * parting;
    let least = min(side_pressure_scale(left), side_pressure_scale(right));
    if linear + p_inf >= 0.9 * least {
        return linear;
    }
    if !has_waves_of(left.gas, right.gas) {
        return max(linear, 0.1 * least - p_inf);
    }
    let gamma = left.gas.gamma;
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let room = left.c + right.c - 0.5 * (gamma - 1.0) * parting;
    // The side of least pressure has the weight c, so one power serves both.
    let lower = side_pressure_scale(left) < side_pressure_scale(right);
    let spent = real_pow(least / max(side_pressure_scale(left), side_pressure_scale(right)), exponent);
    let weight = select(right.c, left.c, lower) + select(left.c, right.c, lower) * spent;
    return least * real_pow(clamp(room / weight, 1e-30, 1.0), 1.0 / exponent) - p_inf;
}

fn star_velocity(left: SideState, right: SideState, a: Wave, b: Wave) -> real {
    let du_dp = a.du_dp + b.du_dp;
    return a.du_dp / du_dp * (right.w.u + b.du) + b.du_dp / du_dp * (left.w.u - a.du);
}

fn solve_exact(left: SideState, right: SideState) -> Solution {
    let p_inf = min(left.gas.p_inf, right.gas.p_inf);
    let lowest = STAR_PRESSURE_FLOOR * min(side_pressure_scale(left), side_pressure_scale(right)) - p_inf;
    let tolerance = select(NEWTON_TOLERANCE_F32, NEWTON_TOLERANCE, DOUBLE);
    var p = max(first_guess(left, right, p_inf), lowest);
    var rounds_left = NEWTON_ITERATIONS;
    var a: Wave;
    var b: Wave;
    loop {
        a = wave_to(left, p);
        b = wave_to(right, p);
        if rounds_left == 0u {
            break;
        }
        let change = ((a.du + b.du) + (right.w.u - left.w.u)) / (a.du_dp + b.du_dp);
        let next = max(max(p - change, 0.1 * (p + p_inf) - p_inf), lowest);
        rounds_left = select(rounds_left - 1u, 0u, (abs(next - p) <= tolerance * (next + p_inf)));
        p = next;
    }
    return Solution(Star(p, star_velocity(left, right, a, b)), a, b);
}

fn region(side: SideState, wave: Wave) -> u32 {
    let outward = side.sign * side.w.u;
    let shock = wave.jump > 0.0;
    if outward + select(side.c, wave.strength / side.w.rho, shock) <= 0.0 {
        return OUTSIDE;
    }
    return select(STAR, FAN, (!shock && outward + wave.du + side.c * wave.strength < 0.0));
}

fn sonic_point(side: SideState, whole: Wave) -> SonicPoint {
    if OWN_DENSITIES && whole.density > 0.0 {
        let fraction = (side.sign * side.w.u + side.c) / (side.c * (1.0 - whole.strength) - whole.du);
        let start = vec3<real>(1.0, 1.0, side.w.rho);
        let at = start + fraction * (vec3<real>(whole.ratio, whole.strength, whole.density) - start);
        let star = Star(side.w.p + fraction * whole.jump, -side.sign * side.c * at.y);
        return SonicPoint(star, Wave(0.0, at.x, 0.0, 0.0, at.y, at.z));
    }
    let gamma = side.gas.gamma;
    let theta = max((2.0 - side.sign * (gamma - 1.0) * side.w.u / side.c) / (gamma + 1.0), 1e-6);
    let ratio = max(real_pow(theta, 2.0 * gamma / (gamma - 1.0)), 1e-30);
    let p = side_pressure_scale(side) * ratio - side.gas.p_inf;
    return SonicPoint(Star(p, -side.sign * side.c * theta), Wave(0.0, ratio, 0.0, 0.0, theta, 0.0));
}

fn behind_wave(side: SideState, wave: Wave, star: Star) -> Primitive {
    return Primitive(star_density(side, wave), star.u, side.w.v, star.p);
}

fn sample_solution(left: SideState, right: SideState, solution: Solution) -> Primitive {
    var side = left;
    var wave = solution.left;
    if solution.star.u < 0.0 {
        side = right;
        wave = solution.right;
    }
    let zone = region(side, wave);
    if zone == OUTSIDE {
        return side.w;
    }
    if zone == FAN {
        let sonic = sonic_point(side, wave);
        return behind_wave(side, sonic.wave, sonic.star);
    }
    return behind_wave(side, wave, solution.star);
}
