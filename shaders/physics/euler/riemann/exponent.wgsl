// Colella and Glaz's reconstruction of gamma_e. Twin: `physics/euler/riemann/exponent.rs`.

fn energy_exponent(gas: Stiffened, w: Primitive) -> real {
    let energy = internal_energy(gas, w.rho, w.p);
    if w.p > 0.0 && energy > 0.0 {
        return w.p / energy;
    }
    return 0.0;
}

fn exponent_slope(before: Cell, here: Cell, after: Cell) -> real {
    let a = energy_exponent(before.gas, before.w);
    let b = energy_exponent(here.gas, here.w);
    let c = energy_exponent(after.gas, after.w);
    return select(real(0.0), limited_slope(real4(b - a), real4(c - b)).x, (min(min(a, b), c) > 0.0));
}

fn face_gas(here: Cell, linear: Linear, sign: real) -> Stiffened {
    let w = shifted(here.w, 0.5 * sign, linear.slope);
    let on_face = energy_exponent(here.gas, here.w) + 0.5 * sign * linear.exponent_slope;
    if on_face > 0.0 && w.p > 0.0 {
        return through(here.gas, w.rho, w.p, w.p / on_face);
    }
    return here.gas;
}
