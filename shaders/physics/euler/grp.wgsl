// The generalized Riemann problem. Twin: `physics/euler/grp.rs`.

struct Evolution {
    value: real4,
    rate: real4,
}

struct Relation {
    a: real,
    b: real,
    d: real,
    entropy: real,
    entropy_gain: real,
}

fn smooth_rates(w: real4, c: real, slope: real4, drift: real, spread: real) -> real4 {
    var dilation = slope.y;
    if DUCT {
        dilation += spread * w.y;
    }
    return -real4(
        drift * slope.x + w.x * dilation,
        drift * slope.y + slope.w / w.x,
        drift * slope.z,
        drift * slope.w + w.x * c * c * dilation,
    );
}

fn power_difference(theta: real, theta_n: real, theta_i: real, gap: real) -> real {
    let logarithm = real_log(theta);
    let y = gap * logarithm;
    if abs(y) >= 0.1 {
        return (theta_n - theta_i) / gap;
    }
    let late = 1.0 + y * (1.0 + y * (1.0 + y * (1.0 + y / 9.0) / 8.0) / 7.0) / 6.0;
    return theta_i * logarithm * (1.0 + y * (1.0 + y * (1.0 + y * (1.0 + y * late / 5.0) / 4.0) / 3.0) / 2.0);
}

fn rarefaction_relation(side: Side, slope: real4, wave: Wave, u: real, spread: real) -> Relation {
    let s = side.sign;
    let rho = side.w.x;
    let c = side.c;
    let gamma = side.gas.gamma;
    let z = wave.ratio;
    let theta = wave.strength;
    let entropy = slope.w - c * c * slope.x;
    let w = sqrt(z / theta);
    var d = w * (s * c * slope.y - slope.w / rho) + (z - w) * entropy / ((3.0 * gamma - 1.0) * rho);
    if DUCT && spread != 0.0 {
        let n = 0.5 * (gamma + 1.0) / (gamma - 1.0);
        let first = power_difference(theta, w, theta, n - 1.0);
        let second = power_difference(theta, w, theta * theta, n - 2.0);
        let through_fan = side.w.y * first - s * 2.0 * c / (gamma - 1.0) * (first - second);
        d += s * spread * 0.5 * c * (w * side.w.y + theta * u - n * through_fan);
    }
    return Relation(1.0, -s * theta / z / (rho * c), d, entropy * (z / theta) * (z / theta), 0.0);
}

fn shock_relation(side: Side, slope: real4, wave: Wave, u: real, spread: real) -> Relation {
    let s = side.sign;
    let rho = side.w.x;
    let gamma = side.gas.gamma;
    let z = wave.ratio;
    let m = wave.strength;
    let mu2 = (gamma - 1.0) / (gamma + 1.0);
    let k = 1.0 - wave.compliance * m;
    let rho_star = star_density(side, wave);
    let modulus = gamma * z * stiffness(side);
    let ahead = smooth_rates(side.w, side.c, slope, -s * m / rho, spread);
    let pushed = (1.0 + mu2 * k) * ahead.w + 0.5 * wave.jump * (ahead.x / rho);
    let adiabatic = gamma * (1.0 - mu2 * mu2) / ((1.0 + mu2 / z) * (1.0 + mu2 * z));
    let lag = s * rho_star / m;
    return Relation(
        2.0 - k,
        -s * (m / rho_star / modulus + wave.compliance),
        ahead.y - s * pushed / m + spread * u / lag,
        lag * (adiabatic * z * ahead.w - modulus * (ahead.x / rho)),
        lag * (1.0 - adiabatic),
    );
}

fn relation(side: Side, slope: real4, wave: Wave, u: real, spread: real) -> Relation {
    if wave.jump > 0.0 {
        return shock_relation(side, slope, wave, u, spread);
    }
    return rarefaction_relation(side, slope, wave, u, spread);
}

fn contact_rates(l: Relation, r: Relation) -> real2 {
    let det = l.a * r.b - r.a * l.b;
    return real2(l.d * (r.b / det) - r.d * (l.b / det), (l.a * r.d - r.a * l.d) / det);
}

fn with_advection(side: Side, slope: real4, wave: Wave, star: Star, u_rate: real, p_rate: real, entropy: real) -> Evolution {
    let value = behind_wave(side, wave, star);
    let c = star_sound_speed(side, wave);
    let rho_rate = (p_rate + star.u * entropy) / (c * c);
    return Evolution(value, real4(rho_rate, u_rate, -star.u * (value.x / side.w.x) * slope.z, p_rate));
}

// Written for the upwind side and the other one, so that each large function is called once per side.
fn grp_nonlinear(left: Side, right: Side, solution: Solution, left_slope: real4, right_slope: real4, spread: real, half: real) -> Evolution {
    var star = solution.star;
    var side = left;
    var slope = left_slope;
    var wave = solution.left;
    var other = right;
    var other_slope = right_slope;
    var other_wave = solution.right;
    if star.u < 0.0 {
        side = right;
        slope = right_slope;
        wave = solution.right;
        other = left;
        other_slope = left_slope;
        other_wave = solution.left;
    }
    let place = region(side, wave);
    if place == OUTSIDE {
        return Evolution(side.w, smooth_rates(side.w, side.c, slope, side.w.y, spread));
    }
    if place == FAN {
        let sonic = sonic_point(side, wave);
        star = sonic.star;
        wave = sonic.wave;
    }
    var near = relation(side, slope, wave, star.u, spread);
    let rho = star_density(side, wave);
    let c = star_sound_speed(side, wave);
    var u_rate: real;
    var p_rate: real;
    if place == FAN {
        let gamma = side.gas.gamma;
        let widening = spread * c * star.u;
        u_rate = ((3.0 * gamma - 1.0) * near.d - near.entropy / rho - 2.0 * gamma * side.sign * widening)
            / (2.0 * (gamma + 1.0));
        p_rate = rho * c * (side.sign * (u_rate - 2.0 * near.d) + widening);
    } else {
        let far = relation(other, other_slope, other_wave, star.u, spread);
        let rates = contact_rates(near, far);
        let du = rates.x;
        let dp = rates.y;
        u_rate = du + star.u * (dp / rho / (c * c) + spread * star.u);
        p_rate = dp + rho * star.u * du;
        if (star.u + half * u_rate < 0.0) != (star.u < 0.0) {
            side = other;
            slope = other_slope;
            wave = other_wave;
            near = far;
        }
        near.entropy += near.entropy_gain * (dp - side.sign * wave.strength * du);
    }
    return with_advection(side, slope, wave, star, u_rate, p_rate, near.entropy);
}

fn grp_acoustic(value: real4, gas: Fit, left_slope: real4, right_slope: real4, spread: real) -> Evolution {
    let rho = value.x;
    let u = value.y;
    let c = sound_speed(gas, rho, value.w);
    let fast = select(left_slope, right_slope, (u + c < 0.0));
    let slow = select(left_slope, right_slope, (u - c < 0.0));
    let upwind = select(left_slope, right_slope, (u < 0.0));
    let forward = (u + c) * (fast.w + rho * c * fast.y);
    let backward = (u - c) * (slow.w - rho * c * slow.y);
    let p_rate = -0.5 * (forward + backward) - spread * rho * c * c * u;
    let u_rate = -0.5 * (forward - backward) / (rho * c);
    let rho_rate = (p_rate + u * (upwind.w - c * c * upwind.x)) / (c * c);
    return Evolution(value, real4(rho_rate, u_rate, -u * upwind.z, p_rate));
}
