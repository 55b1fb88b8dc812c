// The flux limiter that keeps density and pressure positive. Twin: `physics/euler/positivity.rs`.

// The Rust profile keeps these two. Here they are made where they are needed, which saves registers.
fn capped_flux(here: Cell) -> real4 {
    return min(sweep.lambda, 0.98 / (abs(here.w.y) + here.c)) * physical_flux(here.gas, here.w);
}

fn capped_courant(here: Cell) -> real {
    return min(sweep.lambda * (abs(here.w.y) + here.c), 0.98);
}

fn safe_flux(a: Cell, b: Cell) -> real4 {
    return 0.5 * ((capped_flux(a) + capped_flux(b)) - max(capped_courant(a), capped_courant(b)) * (b.state - a.state));
}

fn duct_push(here: Cell, shape: Shape) -> real4 {
    return real4(0.0, sweep.lambda * (here.w.w + shape.advance.w), 0.0, 0.0);
}

fn half_state(here: Cell, shape: Shape, sign: real, flux: real4, line: real2) -> real4 {
    var half = here.state;
    var weight = sign;
    if DUCT && cell_spread(here) != 0.0 {
        half += cell_spread(here) * (duct_push(here, shape) - 0.5 * capped_flux(here));
        weight *= 0.5 * (here.fixed.lower + here.fixed.upper);
    }
    half = (1.0 / here.w.x) * (half + weight * (capped_flux(here) - 2.0 * flux));
    if !CONSTANT_FIT {
        half.w -= line.y * half.x;
    }
    return half;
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

fn guard_line(here: Cell, other: Cell) -> real2 {
    let own = cold_line(here);
    let next = cold_line(other);
    return select(own, next, (MIXED && next.x + next.y * here.w.x < own.x + own.y * here.w.x));
}

struct Guarded {
    flux: real4,
    kept: real,
}

fn guarded_flux(a: Cell, pa: Shape, b: Cell, pb: Shape, flux: real4) -> Guarded {
    let line_a = guard_line(a, b);
    let line_b = guard_line(b, a);
    let bound_a = (line_a.x + 0.01 * spare_energy(a)) / a.w.x;
    let bound_b = (line_b.x + 0.01 * spare_energy(b)) / b.w.x;
    let half_a = half_state(a, pa, 1.0, flux, line_a);
    let half_b = half_state(b, pb, -1.0, flux, line_b);
    if keeps_enough(half_a, bound_a) & keeps_enough(half_b, bound_b) {
        return Guarded(flux, 1.0);
    }
    notes.fallback = true;
    let safe = safe_flux(a, b);
    let share = min(
        admissible_share(half_state(a, pa, 1.0, safe, line_a), half_a, bound_a),
        admissible_share(half_state(b, pb, -1.0, safe, line_b), half_b, bound_b),
    );
    return Guarded(select(safe, safe + share * (flux - safe), (share > 0.0)), share);
}
