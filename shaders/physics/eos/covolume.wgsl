// The Noble-Abel gas. Twin: `physics/eos/covolume.rs`.

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    let free = 1.0 - COVOLUME * rho;
    if free <= 0.0 {
        return thermo_outside(PACKED);
    }
    if energy <= 0.0 {
        return thermo_outside(COLD);
    }
    let crowding = 1.0 / free;
    let grueneisen = (COVOLUME_GAMMA - 1.0) * crowding;
    let p = grueneisen * energy;
    return Thermo(p, energy, COVOLUME_GAMMA * p * crowding, grueneisen, WITHIN);
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    return at_energy(rho, p * (1.0 - COVOLUME * rho) / (COVOLUME_GAMMA - 1.0), fractions);
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return 0.0;
}
