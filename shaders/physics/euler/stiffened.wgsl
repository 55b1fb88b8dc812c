// The stiffened gas that approximates any law near one state. Twin: `physics/euler/stiffened.rs`.

struct Stiffened {
    gamma: real,
    p_inf: real,
    base: real,
}

// The gas of all states if `IS_STIFFENED`.
const CONSTANT_GAS = Stiffened(GAMMA, P_INF, 0.0);

fn tangent(rho: real, thermo: Thermo) -> Stiffened {
    let waves = thermo_stiffened(thermo);
    return through(Stiffened(waves.x, waves.y, 0.0), rho, thermo.p, thermo.energy);
}

fn through(gas: Stiffened, rho: real, p: real, energy: real) -> Stiffened {
    return Stiffened(gas.gamma, gas.p_inf, (energy - internal_energy(Stiffened(gas.gamma, gas.p_inf, 0.0), rho, p)) / rho);
}

fn internal_energy(gas: Stiffened, rho: real, p: real) -> real {
    if PERFECT {
        return p * (1.0 / (GAMMA - 1.0));
    }
    return (p + gas.gamma * gas.p_inf) * (1.0 / (gas.gamma - 1.0)) + gas.base * rho;
}

fn sound_speed(gas: Stiffened, rho: real, p: real) -> real {
    return sqrt(gas.gamma * (p + gas.p_inf) / rho);
}

fn has_waves_of(gas: Stiffened, other: Stiffened) -> bool {
    return gas.gamma == other.gamma && gas.p_inf == other.p_inf;
}

struct LocalGas {
    gas: Stiffened,
    valid: bool,
}

// The local stiffened gas at these primitive variables, or `otherwise` if they are out of range.
fn local_gas(w: Primitive, fractions: Mix, otherwise: Stiffened) -> LocalGas {
    if IS_STIFFENED {
        return LocalGas(CONSTANT_GAS, w.rho > 0.0 && w.p + P_INF > 0.0);
    }
    if w.rho > 0.0 {
        let thermo = at_pressure(w.rho, w.p, fractions);
        if thermo_limit(thermo) == WITHIN {
            return LocalGas(tangent(w.rho, thermo), true);
        }
    }
    return LocalGas(otherwise, false);
}
