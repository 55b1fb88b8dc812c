// What an equation of state says about one state. Twin: `physics/eos/thermo.rs`.
//
// One other file of this folder defines:
//
//   fn at_energy(rho: real, energy: real, shares: Mix) -> Thermo
//   fn at_pressure(rho: real, p: real, shares: Mix) -> Thermo
//   fn least_energy(rho: real, shares: Mix) -> real

struct Mix {
    mass: real,
    volume: real,
}

const WITHIN: u32 = 0u;
const COLD: u32 = 1u;
const PACKED: u32 = 2u;
const UNSTABLE: u32 = 3u;
const ANOMALOUS: u32 = 4u;

struct Thermo {
    p: real,
    energy: real,
    stiffness: real,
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
    return select(UNSTABLE, WITHIN, (thermo.stiffness > 0.0));
}

fn thermo_fit(thermo: Thermo) -> real2 {
    let gamma = 1.0 + thermo.grueneisen;
    return real2(gamma, thermo.stiffness / gamma - thermo.p);
}
