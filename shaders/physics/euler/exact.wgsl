// The exact Riemann solver for two stiffened gases. Twin: `physics/euler/exact.rs`.

struct Side {
    sign: real,
    w: real4,
    gas: Fit,
    c: real,
}

struct Wave {
    jump: real,
    ratio: real,
    kick: real,
    compliance: real,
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

fn new_side(sign: real, w: real4, gas: Fit) -> Side {
    return Side(sign, w, gas, sound_speed(gas, w.x, w.w));
}

fn stiffness(side: Side) -> real {
    return side.w.w + side.gas.p_inf;
}

fn wave_to(side: Side, p: real) -> Wave {
    let rho = side.w.x;
    let gamma = side.gas.gamma;
    let jump = p - side.w.w;
    let ratio = max((p + side.gas.p_inf) / stiffness(side), 1e-30);
    if jump > 0.0 {
        let load = p + side.gas.p_inf + (gamma - 1.0) / (gamma + 1.0) * stiffness(side);
        let mass_flux = rho * sqrt(0.5 * (gamma + 1.0) * load / rho);
        return Wave(jump, ratio, jump / mass_flux, (1.0 - 0.5 * jump / load) / mass_flux, mass_flux, 0.0);
    }
    let exponent = 0.5 * (gamma - 1.0) / gamma;
    let theta = real_pow(ratio, exponent);
    var kick = 2.0 * side.c * (theta - 1.0) / (gamma - 1.0);
    let x = jump / stiffness(side);
    if !DOUBLE && x > -0.03 {
        // In f32, theta - 1 has few correct digits for a weak wave.
        let inner = 1.0 - (2.0 - exponent) * (x / 3.0) * (1.0 - (3.0 - exponent) * x * 0.25);
        kick = side.c * x / gamma * (1.0 - (1.0 - exponent) * 0.5 * x * inner);
    }
    return Wave(jump, ratio, kick, theta / ratio / (rho * side.c), theta, 0.0);
}

fn star_density(side: Side, wave: Wave) -> real {
    if OWN_DENSITIES && wave.density > 0.0 {
        return wave.density;
    }
    let mu2 = (side.gas.gamma - 1.0) / (side.gas.gamma + 1.0);
    if wave.jump > 0.0 {
        return side.w.x * ((wave.ratio + mu2) / (1.0 + mu2 * wave.ratio));
    }
    return side.w.x * (wave.ratio / (wave.strength * wave.strength));
}

fn star_sound_speed(side: Side, wave: Wave) -> real {
    if wave.jump > 0.0 {
        return side.c * sqrt(wave.ratio * (side.w.x / star_density(side, wave)));
    }
    return side.c * wave.strength;
}

fn first_guess(left: Side, right: Side, p_inf: real) -> real {
    let za = left.w.x * left.c;
    let zb = right.w.x * right.c;
    let share_a = za / (za + zb);
    let share_b = zb / (za + zb);
    let parting = right.w.y - left.w.y;
    let linear = (share_b * left.w.w + share_a * right.w.w) - min(za, zb) * max(share_a, share_b) * parting;
    let least = min(stiffness(left), stiffness(right));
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
    let lower = stiffness(left) < stiffness(right);
    let spent = real_pow(least / max(stiffness(left), stiffness(right)), exponent);
    let weight = select(right.c, left.c, lower) + select(left.c, right.c, lower) * spent;
    return least * real_pow(clamp(room / weight, 1e-30, 1.0), 1.0 / exponent) - p_inf;
}

fn star_velocity(left: Side, right: Side, a: Wave, b: Wave) -> real {
    let compliance = a.compliance + b.compliance;
    return a.compliance / compliance * (right.w.y + b.kick) + b.compliance / compliance * (left.w.y - a.kick);
}

fn solve_exact(left: Side, right: Side) -> Solution {
    let p_inf = min(left.gas.p_inf, right.gas.p_inf);
    let lowest = 1e-8 * min(stiffness(left), stiffness(right)) - p_inf;
    let tolerance = select(real(1e-4), real(1e-8), DOUBLE);
    var p = max(first_guess(left, right, p_inf), lowest);
    var rounds_left = 40u;
    var a: Wave;
    var b: Wave;
    loop {
        a = wave_to(left, p);
        b = wave_to(right, p);
        if rounds_left == 0u {
            break;
        }
        let change = ((a.kick + b.kick) + (right.w.y - left.w.y)) / (a.compliance + b.compliance);
        let next = max(max(p - change, 0.1 * (p + p_inf) - p_inf), lowest);
        rounds_left = select(rounds_left - 1u, 0u, (abs(next - p) <= tolerance * (next + p_inf)));
        p = next;
    }
    return Solution(Star(p, star_velocity(left, right, a, b)), a, b);
}

fn region(side: Side, wave: Wave) -> u32 {
    let outward = side.sign * side.w.y;
    let shock = wave.jump > 0.0;
    if outward + select(side.c, wave.strength / side.w.x, shock) <= 0.0 {
        return OUTSIDE;
    }
    return select(STAR, FAN, (!shock && outward + wave.kick + side.c * wave.strength < 0.0));
}

fn sonic_point(side: Side, whole: Wave) -> SonicPoint {
    if OWN_DENSITIES && whole.density > 0.0 {
        let share = (side.sign * side.w.y + side.c) / (side.c * (1.0 - whole.strength) - whole.kick);
        let start = vec3<real>(1.0, 1.0, side.w.x);
        let at = start + share * (vec3<real>(whole.ratio, whole.strength, whole.density) - start);
        let star = Star(side.w.w + share * whole.jump, -side.sign * side.c * at.y);
        return SonicPoint(star, Wave(0.0, at.x, 0.0, 0.0, at.y, at.z));
    }
    let gamma = side.gas.gamma;
    let theta = max((2.0 - side.sign * (gamma - 1.0) * side.w.y / side.c) / (gamma + 1.0), 1e-6);
    let ratio = max(real_pow(theta, 2.0 * gamma / (gamma - 1.0)), 1e-30);
    let p = stiffness(side) * ratio - side.gas.p_inf;
    return SonicPoint(Star(p, -side.sign * side.c * theta), Wave(0.0, ratio, 0.0, 0.0, theta, 0.0));
}

fn behind_wave(side: Side, wave: Wave, star: Star) -> real4 {
    return real4(star_density(side, wave), star.u, side.w.z, star.p);
}

fn sample_solution(left: Side, right: Side, solution: Solution) -> real4 {
    var side = left;
    var wave = solution.left;
    if solution.star.u < 0.0 {
        side = right;
        wave = solution.right;
    }
    let place = region(side, wave);
    if place == OUTSIDE {
        return side.w;
    }
    if place == FAN {
        let sonic = sonic_point(side, wave);
        return behind_wave(side, sonic.wave, sonic.star);
    }
    return behind_wave(side, wave, solution.star);
}
