// Colella and Glaz's reconstruction of gamma_e. Twin: `physics/euler/riemann/exponent.rs`.

fn energy_exponent(gas: Fit, w: real4) -> real {
    let energy = internal_energy(gas, w.x, w.w);
    if w.w > 0.0 && energy > 0.0 {
        return w.w / energy;
    }
    return 0.0;
}

fn exponent_slope(before: Cell, here: Cell, after: Cell) -> real {
    let a = energy_exponent(before.gas, before.w);
    let b = energy_exponent(here.gas, here.w);
    let c = energy_exponent(after.gas, after.w);
    return select(real(0.0), limited_slope(real4(b - a), real4(c - b)).x, (min(min(a, b), c) > 0.0));
}

fn face_gas(here: Cell, shape: Shape, sign: real) -> Fit {
    let w = here.w + 0.5 * sign * shape.slope;
    let on_face = energy_exponent(here.gas, here.w) + 0.5 * sign * shape.last_slope;
    if on_face > 0.0 && w.w > 0.0 {
        return through(here.gas, w.x, w.w, w.w / on_face);
    }
    return here.gas;
}
