// Two materials at one pressure. Twin: `physics/eos/mixture.rs`.

const SECOND_MATERIAL = Material(CURVE_2, GAMMA_2, RHO0_2, A_2, B_2, RATE_A_2, RATE_B_2);
const TRACE: real = 1e-3;

fn mixture_part(material: Material, mass: real, volume: real) -> real4 {
    let law = isochore(material, mass / max(volume, TRACE));
    let weight = volume / law.grueneisen;
    return weight * real4(1.0, law.offset, law.rigidity, 0.0);
}

fn mixture_isochore(rho: real, shares: Mix) -> Isochore {
    let sum = mixture_part(FIRST_MATERIAL, rho * (1.0 - shares.mass), 1.0 - shares.volume)
        + mixture_part(SECOND_MATERIAL, rho * shares.mass, shares.volume);
    let grueneisen = 1.0 / sum.x;
    return Isochore(grueneisen, grueneisen * sum.y, grueneisen * sum.z, true);
}

fn at_energy(rho: real, energy: real, shares: Mix) -> Thermo {
    return isochore_at_energy(mixture_isochore(rho, shares), energy);
}

fn at_pressure(rho: real, p: real, shares: Mix) -> Thermo {
    return isochore_at_pressure(mixture_isochore(rho, shares), p);
}

fn least_energy(rho: real, shares: Mix) -> real {
    return isochore_least_energy(mixture_isochore(rho, shares));
}
