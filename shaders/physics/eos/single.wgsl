// One Mie-Grüneisen material as the law. Twin: `Law for Material` in `physics/eos/material.rs`.

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    return isochore_at_energy(isochore(FIRST_MATERIAL, rho), energy);
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    return isochore_at_pressure(isochore(FIRST_MATERIAL, rho), p);
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return isochore_least_energy(isochore(FIRST_MATERIAL, rho));
}
