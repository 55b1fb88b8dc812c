// The van der Waals gas. Twin: `physics/eos/van_der_waals.rs`.

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    let free = 1.0 - COVOLUME * rho;
    let attraction = ATTRACTION * rho * rho;
    if free <= 0.0 {
        return thermo_outside(PACKED);
    }
    if energy + attraction <= 0.0 {
        return thermo_outside(COLD);
    }
    let crowding = 1.0 / free;
    let grueneisen = DILUTE_GRUENEISEN * crowding;
    let thermal = grueneisen * (energy + attraction);
    let modulus = (1.0 + DILUTE_GRUENEISEN) * thermal * crowding - 2.0 * attraction;
    return Thermo(thermal - attraction, energy, modulus, grueneisen, WITHIN);
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    let attraction = ATTRACTION * rho * rho;
    let heat = (p + attraction) * (1.0 - COVOLUME * rho) / DILUTE_GRUENEISEN;
    return at_energy(rho, heat - attraction, fractions);
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return -ATTRACTION * rho * rho;
}
