// The virial gas. Twin: `physics/eos/virial.rs`.

fn virial_sums(x: real) -> vec3<real> {
    let square = x * x;
    let fourth = square * square;
    let a = VIRIAL_1 * x;
    let b = VIRIAL_2 * square;
    let c = VIRIAL_3 * x * square;
    let d = VIRIAL_4 * fourth;
    let e = VIRIAL_5 * x * fourth;
    return vec3<real>(
        (a + b) + (c + d) + e,
        (a + 2.0 * b) + (3.0 * c + 4.0 * d) + 5.0 * e,
        (a + 4.0 * b) + (9.0 * c + 16.0 * d) + 25.0 * e,
    );
}

// Zeros if there is no such temperature.
fn virial_solve(rho: real, dilute: real, weight: real) -> real2 {
    let alpha = VIRIAL_ALPHA;
    var x = VIRIAL_OMEGA * rho * real_exp(-alpha * real_log(dilute));
    var fraction: real = 1.0;
    for (var count = 0; count < 24; count++) {
        let s = virial_sums(x);
        let f = 1.0 + weight * s.x;
        let slope = f - weight * alpha * s.y;
        if slope <= 0.0 || f <= 0.0 {
            break;
        }
        let bend = slope + weight * alpha * (alpha * s.z - s.y);
        let miss = 1.0 - fraction * f;
        let newton = 0.5 * (1.0 + fraction * f) * slope * slope;
        let halley = newton + 0.5 * miss * (bend * f - slope * slope);
        let step = clamp(miss * f * slope / max(halley, 0.5 * newton), -0.7, 0.7);
        fraction *= real_exp(step);
        x *= real_exp(-alpha * step);
        if abs(step) < select(real(2e-3), real(1e-5), DOUBLE) {
            return real2(dilute * fraction, x);
        }
    }
    return real2();
}

fn virial_thermo(rho: real, dilute: real, weight: real) -> Thermo {
    if dilute <= 0.0 {
        return thermo_outside(COLD);
    }
    let found = virial_solve(rho, dilute, weight);
    if found.x == 0.0 {
        return thermo_outside(ANOMALOUS);
    }
    let s = virial_sums(found.y);
    let ideal = rho * GAS_CONSTANT * found.x;
    let capacity = HEAT_CAPACITY / GAS_CONSTANT;
    let by_temperature = 1.0 + s.x - VIRIAL_ALPHA * s.y;
    let grueneisen = by_temperature / (capacity + VIRIAL_ALPHA * (by_temperature - 1.0));
    let modulus = ideal * (1.0 + s.x + s.y + grueneisen * by_temperature);
    let energy = ideal * (capacity + VIRIAL_ALPHA * s.x);
    return Thermo(ideal * (1.0 + s.x), energy, modulus, grueneisen, WITHIN);
}

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    let weight = VIRIAL_ALPHA * GAS_CONSTANT / HEAT_CAPACITY;
    var thermo = virial_thermo(rho, energy / (rho * HEAT_CAPACITY), weight);
    thermo.energy = energy;
    return thermo;
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    var thermo = virial_thermo(rho, p / (rho * GAS_CONSTANT), 1.0);
    thermo.p = p;
    return thermo;
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return 0.0;
}
