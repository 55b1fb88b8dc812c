// Osborne's law for metals. Twin: `physics/eos/osborne.rs`.

fn osborne_terms(z: real) -> vec3<real> {
    return vec3<real>(
        z * (OSBORNE_A1 + OSBORNE_A2 * abs(z)),
        OSBORNE_B0 + z * (OSBORNE_B1 + OSBORNE_B2 * z),
        OSBORNE_C0 + OSBORNE_C1 * z,
    );
}

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    let ratio = rho / RHO0;
    let volume = RHO0 / rho;
    let z = ratio - 1.0;
    let e = energy * volume;
    if e + PHI0 <= 0.0 {
        return thermo_outside(UNSTABLE);
    }
    let terms = osborne_terms(z);
    let inverse = 1.0 / (e + PHI0);
    let p = (terms.x + e * (terms.y + terms.z * e)) * inverse;
    let grueneisen = (terms.y + 2.0 * terms.z * e - p) * inverse * volume;
    let by_z = OSBORNE_A1 + 2.0 * OSBORNE_A2 * abs(z)
        + e * (OSBORNE_B1 + 2.0 * OSBORNE_B2 * z + OSBORNE_C1 * e);
    return Thermo(p, energy, ratio * by_z * inverse + grueneisen * p, grueneisen, WITHIN);
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    let ratio = rho / RHO0;
    let terms = osborne_terms(ratio - 1.0);
    // Scaled by phi0, so that squares of pressures in pascals stay small.
    let linear = (terms.y - p) / PHI0;
    let constant = (p - terms.x / PHI0) / PHI0;
    let discriminant = linear * linear + 4.0 * terms.z * constant;
    if discriminant <= 0.0 || (linear <= 0.0 && terms.z <= 0.0) {
        return thermo_outside(ANOMALOUS);
    }
    let sum = abs(linear) + sqrt(discriminant);
    let e = PHI0 * select(sum / (2.0 * terms.z), 2.0 * constant / sum, (linear > 0.0));
    return at_energy(rho, e * ratio, fractions);
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return -PHI0 * rho / RHO0;
}
