// The flux limiter that keeps density and pressure positive. Twin: `physics/euler/positivity.rs`.

fn safe_flux(a: Cell, pa: Profile, b: Cell, pb: Profile) -> real4 {
    return 0.5 * ((pa.own_flux + pb.own_flux) - max(pa.courant, pb.courant) * (b.state - a.state));
}

fn duct_push(here: Cell, shape: Profile) -> real4 {
    return real4(0.0, sweep.lambda * (here.w.w + shape.advance.w), 0.0, 0.0);
}

fn half_state(here: Cell, shape: Profile, sign: real, flux: real4) -> real4 {
    var half = here.state;
    var weight = sign;
    if DUCT && cell_spread(here) != 0.0 {
        half += cell_spread(here) * (duct_push(here, shape) - 0.5 * shape.own_flux);
        weight *= 0.5 * (here.fixed.lower + here.fixed.upper);
    }
    return (1.0 / here.w.x) * (half + weight * (shape.own_flux - 2.0 * flux));
}

fn energy_bound(here: Cell) -> real {
    let spare = pressure_scale(here) / (here.gas.gamma - 1.0);
    return (here.gas.p_inf + 0.01 * spare) / here.w.x;
}

fn keeps_enough(half: real4, bound: real) -> bool {
    return (half.x >= 0.01) & (2.0 * half.x * (half.w - bound) >= half.y * half.y + half.z * half.z);
}

fn admissible_share(safe: real4, wanted: real4, bound: real) -> real {
    if safe.x <= 0.01 || !is_finite(wanted) {
        return 0.0;
    }
    let safe_spare = safe.w - kinetic_energy(safe) - bound;
    if safe_spare <= 0.0 {
        return 0.0;
    }
    var half = wanted;
    var share = real(1.0);
    if half.x < 0.01 {
        share = (safe.x - 0.01) / (safe.x - half.x);
        half = safe + share * (half - safe);
        half.x = 0.01;
    }
    let spare = half.w - kinetic_energy(half) - bound;
    if spare < 0.0 {
        share *= safe_spare / (safe_spare - spare);
    }
    return share;
}

fn guarded_flux(a: Cell, pa: Profile, b: Cell, pb: Profile, flux: real4) -> real4 {
    let half_a = half_state(a, pa, 1.0, flux);
    let half_b = half_state(b, pb, -1.0, flux);
    if keeps_enough(half_a, energy_bound(a)) & keeps_enough(half_b, energy_bound(b)) {
        return flux;
    }
    notes.fallback = true;
    let safe = safe_flux(a, pa, b, pb);
    let share = min(
        admissible_share(half_state(a, pa, 1.0, safe), half_a, energy_bound(a)),
        admissible_share(half_state(b, pb, -1.0, safe), half_b, energy_bound(b)),
    );
    return select(safe, safe + share * (flux - safe), (share > 0.0));
}
