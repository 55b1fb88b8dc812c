// The time derivative at a face, from the generalised Riemann problem for two-layer water.
// Twin: `physics/two_layer/grp.rs`.

fn thrust_slope(wave: WaterWave, slope: real4) -> real {
    let h = wave.data.x;
    let c = celerity(wave.data.z, h);
    return c * c * slope.x + 2.0 * wave.data.z * h * h * h * slope.z;
}

fn through_fan(wave: WaterWave, slope: real4, depth: real) -> real {
    let h = wave.data.x;
    let shear = wave.data.z;
    let c = celerity(shear, h);
    let ahead = wave.sign * c * slope.y - thrust_slope(wave, slope) / h;
    // Gauss's three-point rule, with all three nodes at once.
    let levels = h + vec3<real>(0.11270166537925831, 0.5, 0.8872983346207417) * (depth - h);
    let speeds = sqrt(levels * (G + 3.0 * shear * shear * levels));
    let squares = levels * levels / speeds;
    let terms = squares * squares / sqrt(levels * speeds);
    let integral = (depth - h) * (5.0 * (terms.x + terms.z) + 8.0 * terms.y) / 18.0;
    let gathered = 1.5 * shear * shear * shear * slope.z / h * integral;
    return sqrt(depth * celerity(shear, depth)) * (ahead / sqrt(h * c) + gathered);
}

fn relation(wave: WaterWave, slope: real4) -> vec3<real> {
    let h = wave.data.x;
    let shear = wave.data.z;
    let depth = wave.star.x;
    let c = celerity(shear, h);
    let star_c = celerity(shear, depth);
    if ACOUSTIC || depth <= h {
        let known = through_fan(wave, slope, select(depth, h, ACOUSTIC));
        return vec3(1.0, -wave.sign / (depth * star_c), known);
    }
    let flux = bore_flux(shear, h, depth);
    let speed = wave.sign * flux / h;
    let square = star_c * star_c;
    let by_behind = 0.5 * (square / flux + flux / (depth * depth));
    let by_ahead = -0.5 * (c * c / flux + flux / (h * h));
    let by_shear = shear * (depth - h) * (depth * depth + depth * h + h * h) / flux;
    let at_fixed_thrust = by_shear - 2.0 * by_behind * shear * depth * depth * depth / square;
    let known = speed * slope.y - thrust_slope(wave, slope) / h
        + wave.sign * by_ahead * (speed * slope.x - h * slope.y)
        + flux / h * at_fixed_thrust * slope.z;
    let of_thrust = -wave.sign * (flux / (depth * depth) + by_behind) / square;
    return vec3(1.0 + by_behind * flux / square, of_thrust, known);
}

fn sonic_rates(wave: WaterWave, slope: real4, h: real, shear_rate: real) -> real2 {
    let shear = wave.data.z;
    let c = celerity(shear, h);
    let steep = steepening(shear, h);
    let crossing = through_fan(wave, slope, h);
    let time = h / c;
    let coupling = -shear * time * time * time * (2.0 * G + 3.0 * shear * shear * h);
    let standing = -((2.0 - steep) * crossing - wave.sign * coupling * shear_rate) / steep;
    return real2(crossing + 0.5 * standing, -wave.sign * h * c * (crossing - 0.5 * standing));
}

fn face_rates(waves: Surges, left_slope: real4, right_slope: real4, primitives: real4) -> real4 {
    let wave = upwind_wave(waves);
    let slope = select(left_slope, right_slope, (wave.sign > 0.0));
    let h = primitives.x;
    let u = primitives.y;
    let shear = primitives.z;
    let shear_rate = -u * slope.z * h / wave.data.x;
    if wave.sign * wave.head <= 0.0 {
        let u_rate = -u * slope.y - thrust_slope(wave, slope) / h;
        return real4(-u * slope.x - h * slope.y, u_rate, shear_rate, 0.0);
    }
    let c = celerity(shear, h);
    // Of u, then of the thrust.
    var rates: real2;
    if wave.sign * wave.tail < 0.0 {
        rates = sonic_rates(wave, slope, h, shear_rate);
    } else {
        let left = relation(waves.left, left_slope);
        let right = relation(waves.right, right_slope);
        let pivot = left.x * right.y - right.x * left.y;
        let acceleration = (left.z * right.y - right.z * left.y) / pivot;
        let compression = (left.x * right.z - right.x * left.z) / pivot;
        rates.x = acceleration + u * compression / (h * c * c);
        rates.y = compression + h * u * acceleration;
    }
    let depth_rate = (rates.y - 2.0 * shear * h * h * h * shear_rate) / (c * c);
    return real4(depth_rate, rates.x, shear_rate, 0.0);
}
