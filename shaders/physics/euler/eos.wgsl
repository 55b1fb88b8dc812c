// The equation of state. Twin: `physics/euler/eos.rs`.

struct Fit {
    gamma: real,
    p_inf: real,
}

fn pressure(rho: real, energy: real) -> real {
    return (GAMMA - 1.0) * energy - GAMMA * P_INF;
}

fn internal_energy(rho: real, p: real) -> real {
    return (p + GAMMA * P_INF) * (1.0 / (GAMMA - 1.0));
}

fn cold_energy(rho: real) -> real {
    return P_INF;
}

fn fit(rho: real, p: real) -> Fit {
    return Fit(GAMMA, P_INF);
}

fn sound_speed(gas: Fit, rho: real, p: real) -> real {
    return sqrt(gas.gamma * (p + gas.p_inf) / rho);
}
