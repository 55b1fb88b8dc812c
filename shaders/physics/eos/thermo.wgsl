// What an equation of state says about one state. Twin: `physics/eos/thermo.rs`.
//
// One other file of this folder defines:
//
//   fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo
//   fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo
//   fn least_energy(rho: real, fractions: Mix) -> real

struct Mix {
    mass: real,
    volume: real,
}

// The host gives the numbers of the limits.
const WITHIN: u32 = 0u;

struct Thermo {
    p: real,
    energy: real,
    modulus: real,
    grueneisen: real,
    beyond: u32,
}

fn thermo_outside(reached: u32) -> Thermo {
    return Thermo(0.0, 0.0, 0.0, 1.0, reached);
}

fn thermo_limit(thermo: Thermo) -> u32 {
    if thermo.beyond != WITHIN {
        return thermo.beyond;
    }
    if thermo.grueneisen <= 0.0 {
        return ANOMALOUS;
    }
    return select(UNSTABLE, WITHIN, (thermo.modulus > 0.0));
}

fn thermo_stiffened(thermo: Thermo) -> real2 {
    let gamma = 1.0 + thermo.grueneisen;
    return real2(gamma, thermo.modulus / gamma - thermo.p);
}
