// A perfect gas in equilibrium with radiation. Twin: `physics/eos/radiation.rs`.
//
// The constant comes as its cube root: in physical units it is below the range of f32.

// The T of `linear` T + `fraction` a T⁴ = `total`.
fn quartic_root(linear: real, fraction: real, total: real) -> real {
    let unit = total / linear;
    // k = m⁴, which would overflow in f32 where radiation rules, so only m is formed.
    let scaled = sqrt(sqrt(RADIATION_ROOT * unit));
    let m = scaled * scaled * scaled * sqrt(sqrt(fraction / linear));
    let square_m = min(m, 100.0) * min(m, 100.0);
    var y = 1.0 / max(m, sqrt(sqrt(1.0 + square_m * square_m)));
    for (var step = 0; step < 2; step++) {
        let square_my = (m * y) * (m * y);
        let quartic = square_my * square_my;
        let f = y + quartic - 1.0;
        let slope = y + 4.0 * quartic;
        let bend = 6.0 * quartic;
        let square = slope * slope;
        let below = slope * (square - 2.0 * f * bend) + (2.0 / 3.0) * f * f * bend;
        y -= y * f * (square - f * bend) / below;
    }
    return unit * y;
}

fn radiation_ratio(rho: real, temperature: real) -> real {
    let scaled = RADIATION_ROOT * temperature;
    return scaled * scaled * (scaled / rho);
}

fn radiation_coefficients(r: real) -> vec3<real> {
    let g = GAS_GAMMA - 1.0;
    let a = g + (4.0 / 3.0) * r;
    let grueneisen = a / (1.0 + 4.0 * r);
    return vec3<real>(a, grueneisen, g + grueneisen * a);
}

fn at_temperature(rho: real, temperature: real) -> Thermo {
    let r = radiation_ratio(rho, temperature);
    let coefficients = radiation_coefficients(r);
    let heat = rho * temperature;
    let p = heat * (GAS_GAMMA - 1.0 + r * (1.0 / 3.0));
    return Thermo(p, heat * (1.0 + r), heat * coefficients.z, coefficients.y, WITHIN);
}

fn temperature_of(rho: real, p: real) -> real {
    return quartic_root((GAS_GAMMA - 1.0) * rho, 1.0 / 3.0, p);
}

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    if energy <= 0.0 {
        return thermo_outside(COLD);
    }
    var thermo = at_temperature(rho, quartic_root(rho, 1.0, energy));
    thermo.energy = energy;
    return thermo;
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    if p <= 0.0 {
        return thermo_outside(COLD);
    }
    var thermo = at_temperature(rho, temperature_of(rho, p));
    thermo.p = p;
    return thermo;
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return 0.0;
}
