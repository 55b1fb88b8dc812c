// The exact Riemann solver for two-layer water. Twin: `physics/two_layer/riemann.rs`.

struct WaterWave {
    sign: real,
    data: real4,
    star: real4,
    head: real,
    tail: real,
}

struct Surges {
    left: WaterWave,
    right: WaterWave,
    solved: bool,
}

fn bore_flux(shear: real, ahead: real, behind: real) -> real {
    let squares = behind * behind + behind * ahead + ahead * ahead;
    let secant = 0.5 * G * (behind + ahead) + shear * shear * squares;
    return sqrt(behind * secant) * sqrt(ahead);
}

fn velocity_change(shear: real, ahead: real, behind: real) -> real2 {
    let impedance = behind * celerity(shear, behind);
    if behind <= ahead {
        return real2(escape_speed(shear, behind) - escape_speed(shear, ahead), 1.0 / impedance);
    }
    let flux = bore_flux(shear, ahead, behind);
    let change = (behind - ahead) / behind * (flux / ahead);
    return real2(change, 0.5 * (1.0 / flux + flux / impedance / impedance));
}

fn new_water_wave(side: real, data: real4, depth: real, star_u: real) -> WaterWave {
    let h = data.x;
    let shear = data.z;
    let star = real4(depth, star_u, shear, 0.0);
    if depth > h {
        let speed = data.y + side * bore_flux(shear, h, depth) / h;
        return WaterWave(side, data, star, speed, speed);
    }
    let first = data.y + side * celerity(shear, h);
    return WaterWave(side, data, star, first, star_u + side * celerity(shear, depth));
}

// The device needs only the ray x = 0.
fn sample_water_wave(wave: WaterWave) -> real4 {
    if wave.sign * wave.head <= 0.0 {
        return wave.data;
    }
    if wave.sign * wave.tail >= 0.0 {
        return wave.star;
    }
    let shear = wave.data.z;
    var h = wave.data.x;
    let constant = escape_speed(shear, h) - wave.sign * wave.data.y;
    for (var count = 0u; count < 8u; count++) {
        let c = celerity(shear, h);
        let step = (escape_speed(shear, h) + c - constant) / (2.0 * c * steepening(shear, h));
        h *= (1.0 - step) * (1.0 - step);
    }
    return real4(h, -wave.sign * celerity(shear, h), shear, 0.0);
}

fn parts_fast(left: real4, right: real4) -> bool {
    return right.y - left.y > celerity(left.z, left.x) + celerity(right.z, right.x);
}

fn falls_dry(left: real4, right: real4) -> bool {
    return parts_fast(left, right)
        && right.y - left.y >= escape_speed(left.z, left.x) + escape_speed(right.z, right.x);
}

fn solve(left: real4, right: real4) -> Surges {
    let ahead = real2(left.x, right.x);
    let thrusts = real2(thrust(left.z, left.x), thrust(right.z, right.x));
    let parting = right.y - left.y;
    var behind = ahead;
    var star_u = 0.5 * (left.y + right.y);
    if parting != 0.0 || thrusts.x != thrusts.y {
        if falls_dry(left, right) {
            return Surges();
        }
        let roots = sqrt(sqrt(thrusts));
        let celerities = real2(celerity(left.z, left.x), celerity(right.z, right.x));
        let reach = 4.0 * thrusts / (ahead * celerities);
        let guess = (reach.x + reach.y - parting) / (reach.x / roots.x + reach.y / roots.y);
        var root = max(guess, 0.01 * min(roots.x, roots.y));
        var imbalance: real;
        for (var count = 0u; count < 30u; count++) {
            let p = (root * root) * (root * root);
            let on_left = velocity_change(left.z, left.x, depth_at(left.z, p));
            let on_right = velocity_change(right.z, right.x, depth_at(right.z, p));
            let surplus = (on_left.x + on_right.x + parting) / (on_left.y + on_right.y);
            imbalance = (on_right.x - on_left.x) - surplus * (on_right.y - on_left.y);
            let step = min(surplus / (4.0 * p), 0.9);
            root -= root * step;
            if 16.0 * step * step <= EPSILON {
                break;
            }
        }
        let p = (root * root) * (root * root);
        behind = real2(depth_at(left.z, p), depth_at(right.z, p));
        star_u += 0.5 * imbalance;
    }
    return Surges(
        new_water_wave(-1.0, left, behind.x, star_u),
        new_water_wave(1.0, right, behind.y, star_u),
        true,
    );
}

fn upwind_wave(waves: Surges) -> WaterWave {
    if waves.left.star.y < 0.0 {
        return waves.right;
    }
    return waves.left;
}
