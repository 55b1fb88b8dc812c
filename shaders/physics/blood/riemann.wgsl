// The exact Riemann solver for blood flow. Twin: `physics/blood/riemann.rs`.

struct VesselWave {
    sign: real,
    data: real4,
    c: real,
    star: real4,
    ratio: real,
    head: real,
    tail: real,
}

struct Pulses {
    left: VesselWave,
    right: VesselWave,
    solved: bool,
}

fn shock_factor(ratio: real) -> real {
    let square = ratio * ratio;
    return sqrt(2.0 * (square * square + square + 1.0) / (3.0 * (square + 1.0)));
}

fn velocity_change(c: real, star_c: real) -> real2 {
    if star_c <= c {
        return real2(4.0 * (star_c - c), 4.0);
    }
    let ratio = star_c / c;
    let square = ratio * ratio;
    let factor = shock_factor(ratio);
    let change = (star_c - c) * (ratio + 1.0) * (square + 1.0) * factor / square;
    return real2(change, 2.0 * (square * ratio / factor + factor / (square * ratio)));
}

fn new_vessel_wave(side: real, data: real4, c: real, star_c: real, star_u: real) -> VesselWave {
    let ratio = 1.0 + (star_c - c) / c;
    let square = ratio * ratio;
    let star = real4(data.x * square * square, star_u, data.z, 0.0);
    if ratio > 1.0 {
        let speed = data.y + side * c * shock_factor(ratio) * square;
        return VesselWave(side, data, c, star, ratio, speed, speed);
    }
    return VesselWave(side, data, c, star, ratio, data.y + side * c, star_u + side * star_c);
}

fn fan_ratio(wave: VesselWave) -> real {
    return (4.0 - wave.sign * wave.data.y / wave.c) / 5.0;
}

// The device needs only the ray x = 0.
fn sample_vessel_wave(wave: VesselWave) -> real4 {
    if wave.sign * wave.head <= 0.0 {
        return wave.data;
    }
    if wave.sign * wave.tail >= 0.0 {
        return wave.star;
    }
    let ratio = fan_ratio(wave);
    let area = wave.data.x * (ratio * ratio) * (ratio * ratio);
    return real4(area, -wave.sign * wave.c * ratio, wave.data.z, 0.0);
}

fn parting_share(stiffness: real, left: real4, right: real4) -> real {
    let speeds = pulse_speed(stiffness, left.x) + pulse_speed(stiffness, right.x);
    return (right.y - left.y) / (4.0 * speeds);
}

fn solve(stiffness: real, left: real4, right: real4) -> Pulses {
    let c_left = pulse_speed(stiffness, left.x);
    let c_right = pulse_speed(stiffness, right.x);
    let parting = right.y - left.y;
    var star_c = 0.5 * (c_left + c_right) - parting / 8.0;
    if star_c <= 0.0 {
        return Pulses();
    }
    var star_u: real;
    for (var count = 0u; count < 30u; count++) {
        let on_left = velocity_change(c_left, star_c);
        let on_right = velocity_change(c_right, star_c);
        let step = (on_left.x + on_right.x + parting) / (on_left.y + on_right.y);
        star_c -= step;
        let imbalance = (on_right.x - on_left.x) - step * (on_right.y - on_left.y);
        star_u = 0.5 * (left.y + right.y) + 0.5 * imbalance;
        if step * step <= EPSILON * star_c * star_c {
            break;
        }
    }
    return Pulses(
        new_vessel_wave(-1.0, left, c_left, star_c, star_u),
        new_vessel_wave(1.0, right, c_right, star_c, star_u),
        true,
    );
}

fn upwind_wave(waves: Pulses) -> VesselWave {
    if waves.left.star.y < 0.0 {
        return waves.right;
    }
    return waves.left;
}
