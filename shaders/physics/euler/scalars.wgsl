// The scalars that the flow carries. Twin: `physics/euler/scalars.rs`.

// Zero beyond the case's scalars. Device only: it lets the compiler drop all work on the rest.
fn carried_only(scalars: Scalars) -> Scalars {
    return select(Scalars(), scalars, (vec4(0u, 1u, 2u, 3u) < vec4(SCALARS)));
}

fn carried_mix(scalars: Scalars) -> Mix {
    if !MIXED {
        return Mix();
    }
    return Mix(scalars[SECOND_MASS], scalars[FRACTION]);
}

fn per_mass(rho: real, amounts: Scalars) -> Scalars {
    var scalars = (1.0 / rho) * amounts;
    if MIXED {
        scalars[SECOND_MASS] = clamp(amounts[SECOND_MASS] / rho, 0.0, 1.0);
        scalars[FRACTION] = clamp(amounts[FRACTION], 0.0, 1.0);
    }
    return scalars;
}

fn carried_fluxes(mass: real, volume: real, scalars: Scalars) -> Scalars {
    var fluxes = mass * scalars;
    if MIXED {
        fluxes[FRACTION] = volume * scalars[FRACTION];
    }
    return fluxes;
}

fn composition(rho: real, amounts: Scalars) -> Mix {
    return carried_mix(per_mass(rho, amounts));
}

struct Arrival {
    scalars: Scalars,
    gas: Stiffened,
}

fn scalar_slopes(before: Cell, here: Cell, after: Cell) -> Scalars {
    return limited_slope(here.scalars - before.scalars, after.scalars - here.scalars);
}

fn arrival(here: Cell, linear: Linear, sign: real) -> Arrival {
    let passive = Arrival(here.scalars + 0.5 * (sign - sweep.lambda * here.w.u) * linear.scalar_slopes, here.gas);
    if MIXED {
        return arriving_mixture(here, linear, sign, passive);
    }
    if EXPONENT {
        return Arrival(passive.scalars, face_gas(here, linear, sign));
    }
    if IS_STIFFENED {
        // Spelt out, because a compiler loses sight of the constant between cells.
        return Arrival(passive.scalars, CONSTANT_GAS);
    }
    return passive;
}
