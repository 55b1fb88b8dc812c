// The stiffened gas that stands in for any law near one state. Twin: `physics/euler/fit.rs`.

struct Fit {
    gamma: real,
    p_inf: real,
    base: real,
}

// The fit of all states if `CONSTANT_FIT`.
const SOLE_FIT = Fit(GAMMA, P_INF, 0.0);

fn touching(rho: real, thermo: Thermo) -> Fit {
    let waves = thermo_fit(thermo);
    return through(Fit(waves.x, waves.y, 0.0), rho, thermo.p, thermo.energy);
}

fn through(gas: Fit, rho: real, p: real, energy: real) -> Fit {
    return Fit(gas.gamma, gas.p_inf, (energy - internal_energy(Fit(gas.gamma, gas.p_inf, 0.0), rho, p)) / rho);
}

fn internal_energy(gas: Fit, rho: real, p: real) -> real {
    if PERFECT {
        return p * (1.0 / (GAMMA - 1.0));
    }
    return (p + gas.gamma * gas.p_inf) * (1.0 / (gas.gamma - 1.0)) + gas.base * rho;
}

fn sound_speed(gas: Fit, rho: real, p: real) -> real {
    return sqrt(gas.gamma * (p + gas.p_inf) / rho);
}

fn has_waves_of(gas: Fit, other: Fit) -> bool {
    return gas.gamma == other.gamma && gas.p_inf == other.p_inf;
}

struct Fitted {
    gas: Fit,
    valid: bool,
}

// The fit at these primitive variables, or `otherwise` if they are out of range.
fn fit(w: real4, shares: Mix, otherwise: Fit) -> Fitted {
    if CONSTANT_FIT {
        return Fitted(SOLE_FIT, w.x > 0.0 && w.w + P_INF > 0.0);
    }
    if w.x > 0.0 {
        let thermo = at_pressure(w.x, w.w, shares);
        if thermo_limit(thermo) == WITHIN {
            return Fitted(touching(w.x, thermo), true);
        }
    }
    return Fitted(otherwise, false);
}
