// The waves that a solution over a jump is made of. Twin: `physics/jump/waves.rs`.

const NEWTON_STEPS: u32 = select(5u, 8u, DOUBLE);

struct Stream {
    r: real,
    u: real,
    c: real,
    stiffness: real,
    level: real,
}

struct Carried {
    stream: Stream,
    choking: real,
}

fn reversed(stream: Stream) -> Stream {
    return Stream(stream.r, -stream.u, stream.c, stream.stiffness, stream.level);
}

fn is_supersonic(stream: Stream) -> bool {
    return abs(stream.u) > stream.c;
}

fn negligible(change: real, value: real) -> bool {
    return abs(change) <= 2.0 * EPSILON * value;
}

fn heating(ratio: real) -> real {
    // `pow` is undefined at zero.
    if SHALLOW || ratio <= 0.0 { return ratio; }
    return real_pow(ratio, GAMMA - 1.0);
}

fn compression(ratio: real) -> real {
    if SHALLOW || ratio <= 0.0 { return ratio; }
    return real_pow(ratio, 1.0 / (GAMMA - 1.0));
}

fn at_density(like: Stream, r: real, u: real) -> Stream {
    return Stream(r, u, sqrt(GAMMA * like.stiffness * heating(r)), like.stiffness, like.level);
}

fn at_sound_speed(like: Stream, c: real, u: real) -> Stream {
    return Stream(compression(c * c / (GAMMA * like.stiffness)), u, c, like.stiffness, like.level);
}

fn pressure(stream: Stream) -> real {
    if SHALLOW { return stream.stiffness * stream.r * stream.r; }
    return stream.r * stream.c * stream.c / GAMMA;
}

fn bernoulli(stream: Stream) -> real {
    return 0.5 * stream.u * stream.u + stream.c * stream.c / (GAMMA - 1.0);
}

fn width(stream: Stream) -> real {
    return select(stream.level, real(1.0), SHALLOW);
}

// Room for the rounding of the data. More would let errors gather along a smooth flow.
// Device only: the tolerance depends on the precision.
fn slack() -> real {
    return 4.0 * EPSILON;
}

// Device only: the tolerance depends on the precision.
fn agree(a: real, b: real) -> bool {
    return abs(a - b) <= slack() * max(abs(a), abs(b));
}

fn is_steady(left: Stream, right: Stream) -> bool {
    if left.level == right.level {
        return (left.r == right.r) & (left.u == right.u) & (left.stiffness == right.stiffness);
    }
    let weight = select(real(0.0), 2.0 * left.stiffness, SHALLOW);
    let ours = bernoulli(left);
    let theirs = bernoulli(right);
    let scale = max(ours, theirs) + weight * max(abs(left.level), abs(right.level));
    return (left.r > 0.0)
        & (right.r > 0.0)
        & (is_supersonic(left) == is_supersonic(right))
        & agree(left.stiffness, right.stiffness)
        & agree(width(left) * left.r * left.u, width(right) * right.r * right.u)
        & (abs(ours - theirs + weight * (left.level - right.level)) <= slack() * scale);
}

fn wave_curve(ahead: Stream, behind: Stream) -> real {
    let rise = behind.r - ahead.r;
    if rise <= 0.0 { return 2.0 * (behind.c - ahead.c) / (GAMMA - 1.0); }
    if SHALLOW { return rise * sqrt(ahead.stiffness * (1.0 / behind.r + 1.0 / ahead.r)); }
    let thrust = max(pressure(behind) - pressure(ahead), 0.0);
    return sqrt(thrust / ahead.r * (rise / behind.r));
}

fn carry(stream: Stream, level: real, supersonic: bool) -> Carried {
    if level == stream.level { return Carried(stream, -1.0); }
    let there = Stream(stream.r, stream.u, stream.c, stream.stiffness, level);
    let drop = select(real(0.0), stream.level - level, SHALLOW);
    let mass = stream.r * stream.u * (width(stream) / width(there));
    if mass == 0.0 {
        // Without the rounding of the general case, so that a lake stays level.
        return Carried(at_density(there, max(stream.r + drop, 0.0), 0.0), -1.0);
    }
    let total = max(bernoulli(stream) + 2.0 * stream.stiffness * drop, 0.0);
    let speed = sqrt(2.0 * (GAMMA - 1.0) / (GAMMA + 1.0) * total);
    let sonic = at_sound_speed(there, speed, select(speed, -speed, (mass < 0.0)));
    let capacity = sonic.r * speed;
    if abs(mass) >= capacity { return Carried(sonic, (abs(mass) - capacity) / abs(mass)); }
    let choking = (abs(mass) - capacity) / capacity;

    let load = abs(mass) / capacity;
    let gap = sqrt(-2.0 * choking / (GAMMA + 1.0));
    let b = 0.5 * (GAMMA - 1.0);
    if supersonic {
        var pace = 1.0 + gap;
        for (var k = 0u; k < NEWTON_STEPS; k++) {
            let heat = heating(load / pace);
            let slope = (GAMMA - 1.0) * max(pace - heat / pace, gap);
            let change = (heat + b * pace * pace - (1.0 + b)) / slope;
            pace = max(pace - change, 1.0);
            if negligible(change, pace) { break; }
        }
        let u = pace * sonic.u;
        return Carried(at_density(there, mass / u, u), choking);
    }
    var heat = 1.0 + b - b * (1.0 - gap) * (1.0 - gap);
    for (var k = 0u; k < NEWTON_STEPS; k++) {
        let pace = load / compression(heat);
        let change = (heat + b * pace * pace - (1.0 + b)) / max(1.0 - pace * pace / heat, gap);
        heat = max(heat - change, 1.0);
        if negligible(change, heat) { break; }
    }
    let r = sonic.r * compression(heat);
    return Carried(Stream(r, mass / r, speed * sqrt(heat), stream.stiffness, level), choking);
}

fn stand(stream: Stream) -> Stream {
    if !is_supersonic(stream) || stream.c == 0.0 { return stream; }
    let mach_sq = (stream.u / stream.c) * (stream.u / stream.c);
    var ratio = 0.5 * (sqrt(1.0 + 8.0 * mach_sq) - 1.0);
    if !SHALLOW {
        let weak = real_pow(mach_sq, 2.0 / (GAMMA + 1.0));
        ratio = min(weak, real_pow(1.0 + GAMMA * mach_sq, 1.0 / GAMMA));
        for (var k = 0u; k < NEWTON_STEPS; k++) {
            let heat = heating(ratio);
            let imbalance = (ratio * heat - 1.0) / GAMMA - mach_sq * (1.0 - 1.0 / ratio);
            let change = imbalance / max(heat - mach_sq / (ratio * ratio), 1e-6);
            ratio = max(ratio - change, 1.0);
            if negligible(change, ratio) { break; }
        }
    }
    return at_density(stream, ratio * stream.r, stream.u / ratio);
}

fn wall(stream: Stream) -> real {
    if stream.u == 0.0 { return stream.r; }
    let mach = stream.u / stream.c;
    let sound = max(1.0 + 0.5 * (GAMMA - 1.0) * mach, 0.0);
    // A shock this weak differs from smooth compression by less than rounding.
    if mach * mach * mach <= EPSILON { return stream.r * compression(sound * sound); }
    var strong = 1.0 + mach + sqrt(2.0) * mach;
    if !SHALLOW { strong = 1.0 + mach + real_pow(GAMMA * mach * mach, 1.0 / GAMMA); }
    var ratio = compression(min(sound * sound, heating(strong)));
    for (var k = 0u; k < NEWTON_STEPS; k++) {
        let heat = heating(ratio);
        let thrust = (ratio * heat - 1.0) / GAMMA;
        let squeeze = 1.0 - 1.0 / ratio;
        let change = (thrust * squeeze - mach * mach) / (heat * squeeze + thrust / (ratio * ratio));
        ratio -= change;
        if negligible(change, ratio) { break; }
    }
    return ratio * stream.r;
}

fn overtaking(stream: Stream, right: Stream) -> real {
    if right.r == 0.0 { return -(abs(stream.u) + stream.c); }
    return stream.u - right.u - wave_curve(right, across_contact(stream, right));
}

fn across_contact(stream: Stream, other: Stream) -> Stream {
    if !SHALLOW || stream.stiffness == other.stiffness { return stream; }
    return at_density(other, stream.r * sqrt(stream.stiffness / other.stiffness), stream.u);
}
