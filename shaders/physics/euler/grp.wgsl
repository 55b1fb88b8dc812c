// The generalized Riemann problem. Twin: `physics/euler/grp.rs`.

struct Evolution {
    value: Primitive,
    rate: Primitive,
}

struct Relation {
    a: real,
    b: real,
    d: real,
    entropy: real,
    entropy_gain: real,
}

fn smooth_rates(w: Primitive, c: real, slope: Primitive, drift: real, area_change: real) -> Primitive {
    var dilation = slope.u;
    if DUCT {
        dilation += area_change * w.u;
    }
    return Primitive(
        -(drift * slope.rho + w.rho * dilation),
        -(drift * slope.u + slope.p / w.rho),
        -(drift * slope.v),
        -(drift * slope.p + w.rho * c * c * dilation),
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

fn rarefaction_relation(side: SideState, slope: Primitive, wave: Wave, u: real, area_change: real) -> Relation {
    let s = side.sign;
    let rho = side.w.rho;
    let c = side.c;
    let gamma = side.gas.gamma;
    let z = wave.ratio;
    let theta = wave.strength;
    let entropy = slope.p - c * c * slope.rho;
    let w = sqrt(z / theta);
    var d = w * (s * c * slope.u - slope.p / rho) + (z - w) * entropy / ((3.0 * gamma - 1.0) * rho);
    if DUCT && area_change != 0.0 {
        let n = 0.5 * (gamma + 1.0) / (gamma - 1.0);
        let first = power_difference(theta, w, theta, n - 1.0);
        let second = power_difference(theta, w, theta * theta, n - 2.0);
        let through_fan = side.w.u * first - s * 2.0 * c / (gamma - 1.0) * (first - second);
        d += s * area_change * 0.5 * c * (w * side.w.u + theta * u - n * through_fan);
    }
    return Relation(1.0, -s * theta / z / (rho * c), d, entropy * (z / theta) * (z / theta), 0.0);
}

fn shock_relation(side: SideState, slope: Primitive, wave: Wave, u: real, area_change: real) -> Relation {
    let s = side.sign;
    let rho = side.w.rho;
    let gamma = side.gas.gamma;
    let z = wave.ratio;
    let m = wave.strength;
    let mu2 = (gamma - 1.0) / (gamma + 1.0);
    let k = 1.0 - wave.du_dp * m;
    let rho_star = star_density(side, wave);
    let modulus = gamma * z * side_pressure_scale(side);
    let ahead = smooth_rates(side.w, side.c, slope, -s * m / rho, area_change);
    let pushed = (1.0 + mu2 * k) * ahead.p + 0.5 * wave.jump * (ahead.rho / rho);
    let adiabatic = gamma * (1.0 - mu2 * mu2) / ((1.0 + mu2 / z) * (1.0 + mu2 * z));
    let lag = s * rho_star / m;
    return Relation(
        2.0 - k,
        -s * (m / rho_star / modulus + wave.du_dp),
        ahead.u - s * pushed / m + area_change * u / lag,
        lag * (adiabatic * z * ahead.p - modulus * (ahead.rho / rho)),
        lag * (1.0 - adiabatic),
    );
}

fn relation(side: SideState, slope: Primitive, wave: Wave, u: real, area_change: real) -> Relation {
    if wave.jump > 0.0 {
        return shock_relation(side, slope, wave, u, area_change);
    }
    return rarefaction_relation(side, slope, wave, u, area_change);
}

fn contact_rates(l: Relation, r: Relation) -> real2 {
    let det = l.a * r.b - r.a * l.b;
    return real2(l.d * (r.b / det) - r.d * (l.b / det), (l.a * r.d - r.a * l.d) / det);
}

fn with_advection(side: SideState, slope: Primitive, wave: Wave, star: Star, u_rate: real, p_rate: real, entropy: real) -> Evolution {
    let value = behind_wave(side, wave, star);
    let c = star_sound_speed(side, wave);
    let rho_rate = (p_rate + star.u * entropy) / (c * c);
    return Evolution(value, Primitive(rho_rate, u_rate, -star.u * (value.rho / side.w.rho) * slope.v, p_rate));
}

// Written for the upwind side and the other one, so that each large function is called once per side.
fn grp_nonlinear(left: SideState, right: SideState, solution: Solution, left_slope: Primitive, right_slope: Primitive, area_change: real, half: real) -> Evolution {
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
    let zone = region(side, wave);
    if zone == OUTSIDE {
        return Evolution(side.w, smooth_rates(side.w, side.c, slope, side.w.u, area_change));
    }
    if zone == FAN {
        let sonic = sonic_point(side, wave);
        star = sonic.star;
        wave = sonic.wave;
    }
    var near = relation(side, slope, wave, star.u, area_change);
    let rho = star_density(side, wave);
    let c = star_sound_speed(side, wave);
    var u_rate: real;
    var p_rate: real;
    if zone == FAN {
        let gamma = side.gas.gamma;
        let widening = area_change * c * star.u;
        u_rate = ((3.0 * gamma - 1.0) * near.d - near.entropy / rho - 2.0 * gamma * side.sign * widening)
            / (2.0 * (gamma + 1.0));
        p_rate = rho * c * (side.sign * (u_rate - 2.0 * near.d) + widening);
    } else {
        let far = relation(other, other_slope, other_wave, star.u, area_change);
        let rates = contact_rates(near, far);
        let du = rates.x;
        let dp = rates.y;
        u_rate = du + star.u * (dp / (rho * c * c) + area_change * star.u);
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

// Part of `grp_acoustic`.
fn upwind_slope(left: Primitive, right: Primitive, speed: real) -> Primitive {
    if speed < 0.0 {
        return right;
    }
    return left;
}

fn grp_acoustic(value: Primitive, gas: Stiffened, left_slope: Primitive, right_slope: Primitive, area_change: real) -> Evolution {
    let rho = value.rho;
    let u = value.u;
    let c = sound_speed(gas, rho, value.p);
    let fast = upwind_slope(left_slope, right_slope, u + c);
    let slow = upwind_slope(left_slope, right_slope, u - c);
    let upwind = upwind_slope(left_slope, right_slope, u);
    let forward = (u + c) * (fast.p + rho * c * fast.u);
    let backward = (u - c) * (slow.p - rho * c * slow.u);
    let p_rate = -0.5 * (forward + backward) - area_change * rho * c * c * u;
    let u_rate = -0.5 * (forward - backward) / (rho * c);
    let rho_rate = (p_rate + u * (upwind.p - c * c * upwind.rho)) / (c * c);
    return Evolution(value, Primitive(rho_rate, u_rate, -u * upwind.v, p_rate));
}
