// The exact Riemann solver: oblique shocks, Prandtl-Meyer fans and a slip line.
// Twin: `physics/steady/exact.rs`.

struct Deflection {
    angle: real,
    growth: real,
}

fn least_volume() -> real {
    return (GAMMA - 1.0) / (GAMMA + 1.0);
}

fn mach_squared(stream: Stream) -> real {
    return speed_squared(stream) / sound_squared(stream);
}

fn stream_behind(data: Stream, p: real) -> Stream {
    let ratio = p / data.p;
    var compression = (ratio + least_volume()) / (least_volume() * ratio + 1.0);
    if ratio <= 1.0 {
        compression = real_pow(ratio, 1.0 / GAMMA);
    }
    let rho = data.rho * compression;
    let cooling = 2.0 * GAMMA / (GAMMA - 1.0) * (data.p / data.rho - p / rho);
    return Stream(rho, sqrt(speed_squared(data) + cooling), 0.0, data.w, p);
}

fn shock_cotangent(data: Stream, ratio: real) -> real {
    let normal = (ratio + least_volume()) * (GAMMA + 1.0) / (2.0 * GAMMA);
    return sqrt(mach_squared(data) / normal - 1.0);
}

fn turn_to_vacuum(cotangent: real) -> real {
    let root = sqrt(least_volume());
    return real_atan(1.0 / (root * cotangent)) / root - real_atan(1.0 / cotangent);
}

fn deflection(data: Stream, p: real) -> Deflection {
    let ratio = p / data.p;
    if ratio <= 1.0 {
        let star = stream_behind(data, p);
        let before = mach_cotangent(data);
        let after = mach_cotangent(star);
        let gap = before - after;
        let product = before * after;
        let root = sqrt(least_volume());
        let angle = real_atan(root * gap / (1.0 + least_volume() * product)) / root
            - real_atan(gap / (1.0 + product));
        return Deflection(angle, p * after / (star.rho * speed_squared(star)));
    }
    let cotangent = shock_cotangent(data, ratio);
    let impulse = GAMMA * mach_squared(data);
    let rest = impulse + 1.0 - ratio;
    let tangent = (ratio - 1.0) * cotangent / rest;
    let steepening = 0.5 * (1.0 + 1.0 / (cotangent * cotangent)) / (ratio + least_volume());
    let by_ratio = cotangent / rest * (impulse / rest - (ratio - 1.0) * steepening);
    return Deflection(real_atan(tangent), ratio * by_ratio / (1.0 + tangent * tangent));
}

fn sonic_pressure(data: Stream) -> real {
    let half = 0.5 * (mach_squared(data) - 1.0);
    return data.p * (half + sqrt(half * half + 2.0 * least_volume() * half + 1.0));
}

// `direction` holds the cosine and the sine of the angle of the slip line.
fn exact_turn(side: real, data: Stream, p: real, direction: real2) -> Turn {
    let straight = stream_behind(data, p);
    let velocity = straight.u * direction;
    let star = Stream(straight.rho, velocity.x, velocity.y, data.w, p);
    if p > data.p {
        let cotangent = shock_cotangent(data, p / data.p);
        let slope = (cotangent * data.v + side * data.u) / (cotangent * data.u - side * data.v);
        return Turn(side, data, star, slope, slope);
    }
    let first = mach_line(side, data, sound_squared(data));
    return Turn(side, data, star, first, mach_line(side, star, sound_squared(star)));
}

// The device needs only the ray y = 0.
fn inside_fan(side: real, data: Stream) -> Stream {
    let root = sqrt(least_volume());
    let before = mach_cotangent(data);
    let from_head = side * real_atan(data.v / data.u) + real_atan(1.0 / before);
    let phase = real_atan(root * before) + root * from_head;
    let cotangent = real_sin(phase) / (real_cos(phase) * root);
    let ahead = sound_squared(data);
    let sound2 = (2.0 * ahead + (GAMMA - 1.0) * speed_squared(data))
        / (GAMMA + 1.0 + (GAMMA - 1.0) * cotangent * cotangent);
    let rho = data.rho * real_pow(sound2 / ahead, 1.0 / (GAMMA - 1.0));
    let sound = sqrt(sound2);
    return Stream(rho, sound * cotangent, -side * sound, data.w, rho * sound2 / GAMMA);
}

fn solve_exactly(below: Stream, above: Stream) -> Waves {
    let angles = real2(real_atan(below.v / below.u), real_atan(above.v / above.u));
    let closing = angles.x - angles.y;
    let reach = turn_to_vacuum(mach_cotangent(below)) + turn_to_vacuum(mach_cotangent(above));
    if closing + reach <= 0.0 {
        return broken(VACUUM);
    }
    let cap = min(sonic_pressure(below), sonic_pressure(above));
    var p = min(below.p, above.p);
    var imbalance: real;
    for (var count = 0u; count < 40u; count++) {
        let lower = deflection(below, p);
        let upper = deflection(above, p);
        let step = (closing - (lower.angle + upper.angle)) / (lower.growth + upper.growth);
        if p >= cap && step > 0.0 {
            return broken(DETACHED);
        }
        imbalance = (upper.angle - lower.angle) + step * (upper.growth - lower.growth);
        p = min(cap, p * select(real_exp(min(step, 0.0)), 1.0 + step, (step > 0.0)));
        if 16.0 * step * step <= EPSILON {
            break;
        }
    }
    let angle = 0.5 * ((angles.x + angles.y) + imbalance);
    let direction = real2(real_cos(angle), real_sin(angle));
    let lower = exact_turn(-1.0, below, p, direction);
    let upper = exact_turn(1.0, above, p, direction);
    if !(marches(lower.star) && marches(upper.star)) {
        return broken(SUBSONIC);
    }
    return Waves(lower, lower.star.v / lower.star.u, upper, 0u);
}
