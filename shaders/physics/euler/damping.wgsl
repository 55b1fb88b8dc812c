// Two small damping terms that keep strong shocks planar. Twin: `physics/euler/damping.rs`.

fn entropy_weight(a: Cell, b: Cell, jump: real) -> real {
    var weight = real(1.0);
    if FIRST_CURVED || SECOND_CURVED {
        weight -= interface_weight(a, b);
    }
    let both = abs(a.weight) + abs(b.weight);
    if GRAVITY && abs(jump) < both {
        weight *= abs(jump) / both;
    }
    return weight;
}

fn odd_even_damping(a: Cell, l: Primitive, b: Cell, r: Primitive, weight: real) -> Conserved {
    let c = max(a.c, b.c);
    let rho = min(a.w.rho, b.w.rho);
    let speed = 0.5 * max(c - max(abs(a.w.u), abs(b.w.u)), 0.0);
    let jump = shifted(r, -1.0, l);
    let mean = scaled_primitive(0.5, shifted(l, 1.0, r));
    let slowness = 1.0 / c;
    let most_shear = SHEAR_DAMPING_CAP * abs(jump.p) / (a.w.rho * a.c + b.w.rho * b.c);
    let most_entropy = weight * rho * min(most_shear * slowness, ENTROPY_DAMPING_CAP);
    let shear = speed * rho * clamp(jump.v, Transverse(-most_shear), Transverse(most_shear));
    let mass = speed * clamp(jump.rho - jump.p * slowness * slowness, -most_entropy, most_entropy);
    var energy = speed_squared(mean);
    if !IS_STIFFENED {
        energy += a.gas.base + b.gas.base;
    }
    return Conserved(mass, mass * mean.u, mass * mean.v + shear, 0.5 * mass * energy + transverse_dot(shear, mean.v));
}

fn shock_damping(a: Cell, b: Cell) -> real {
    let compression = (a.w.u - b.w.u) / min(a.c, b.c);
    return clamp((compression - SHOCK_DAMPING_ONSET) / SHOCK_DAMPING_RAMP, 0.0, SHOCK_DAMPING_CAP);
}
