// Two materials at one pressure. Twin: `physics/eos/mixture.rs`.

const SECOND_MATERIAL = Material(CURVE_2, GAMMA_2, RHO0_2, A_2, B_2, RATE_A_2, RATE_B_2);

fn mixture_part(material: Material, mass: real, volume: real) -> real4 {
    let law = isochore(material, mass / max(volume, TRACE));
    let weight = volume / law.grueneisen;
    return weight * real4(1.0, law.offset, law.rigidity, 0.0);
}

fn mixture_isochore(rho: real, fractions: Mix) -> Isochore {
    let sum = mixture_part(FIRST_MATERIAL, rho * (1.0 - fractions.mass), 1.0 - fractions.volume)
        + mixture_part(SECOND_MATERIAL, rho * fractions.mass, fractions.volume);
    let grueneisen = 1.0 / sum.x;
    return Isochore(grueneisen, grueneisen * sum.y, grueneisen * sum.z, true);
}

fn at_energy(rho: real, energy: real, fractions: Mix) -> Thermo {
    return isochore_at_energy(mixture_isochore(rho, fractions), energy);
}

fn at_pressure(rho: real, p: real, fractions: Mix) -> Thermo {
    return isochore_at_pressure(mixture_isochore(rho, fractions), p);
}

fn least_energy(rho: real, fractions: Mix) -> real {
    return isochore_least_energy(mixture_isochore(rho, fractions));
}
