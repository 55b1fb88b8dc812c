// The flux limiter that keeps density and pressure positive. Twin: `physics/euler/positivity.rs`.

// Part of `physics/euler/reconstruction.rs`: `with_slope`. It is made where it is needed, which
// saves registers.
fn capped_flux(here: Cell) -> Conserved {
    return scaled(min(sweep.lambda, COURANT_CAP / (abs(here.w.u) + here.c)), physical_flux(here.gas, here.w));
}

// Part of `physics/euler/reconstruction.rs`: `with_slope`.
fn capped_courant(here: Cell) -> real {
    return min(sweep.lambda * (abs(here.w.u) + here.c), COURANT_CAP);
}

fn rusanov_flux(a: Cell, b: Cell) -> Conserved {
    let central = combined(capped_flux(a), 1.0, capped_flux(b));
    return scaled(0.5, combined(central, -max(capped_courant(a), capped_courant(b)), combined(b.flow, -1.0, a.flow)));
}

fn wall_pressure_source(here: Cell, linear: Linear) -> Conserved {
    return Conserved(0.0, sweep.lambda * (here.w.p + linear.advance.p), Transverse(), 0.0);
}

fn half_state(here: Cell, linear: Linear, sign: real, flux: Conserved, line: real2) -> Conserved {
    var half = here.flow;
    var weight = sign;
    if DUCT && cell_area_change(here) != 0.0 {
        half = combined(half, cell_area_change(here), combined(wall_pressure_source(here, linear), -0.5, capped_flux(here)));
        weight *= 0.5 * (here.fixed.lower + here.fixed.upper);
    }
    half = scaled(1.0 / here.w.rho, combined(half, weight, combined(capped_flux(here), -2.0, flux)));
    if !IS_STIFFENED {
        half.energy -= line.y * half.mass;
    }
    return half;
}

fn is_admissible(half: Conserved, bound: real) -> bool {
    let momentum_squared = half.momentum * half.momentum + transverse_dot(half.transverse, half.transverse);
    return (half.mass >= POSITIVITY_BOUND) & (2.0 * half.mass * (half.energy - bound) >= momentum_squared);
}

fn admissible_weight(safe: Conserved, wanted: Conserved, bound: real) -> real {
    if safe.mass <= POSITIVITY_BOUND || !conserved_is_finite(wanted) {
        return 0.0;
    }
    let safe_spare = safe.energy - kinetic_energy(safe) - bound;
    if safe_spare <= 0.0 {
        return 0.0;
    }
    var half = wanted;
    var weight = real(1.0);
    if half.mass < POSITIVITY_BOUND {
        weight = (safe.mass - POSITIVITY_BOUND) / (safe.mass - half.mass);
        half = combined(safe, weight, combined(half, -1.0, safe));
        half.mass = POSITIVITY_BOUND;
    }
    let spare = half.energy - kinetic_energy(half) - bound;
    if spare < 0.0 {
        weight *= safe_spare / (safe_spare - spare);
    }
    return weight;
}

fn bounding_line(here: Cell, other: Cell) -> real2 {
    let own = cold_line(here);
    let next = cold_line(other);
    return select(own, next, (MIXED && next.x + next.y * here.w.rho < own.x + own.y * here.w.rho));
}

struct LimitedFlux {
    flux: Conserved,
    kept: real,
}

fn positive_flux(a: Cell, la: Linear, b: Cell, lb: Linear, flux: Conserved) -> LimitedFlux {
    let line_a = bounding_line(a, b);
    let line_b = bounding_line(b, a);
    let bound_a = (line_a.x + POSITIVITY_BOUND * spare_energy(a)) / a.w.rho;
    let bound_b = (line_b.x + POSITIVITY_BOUND * spare_energy(b)) / b.w.rho;
    let half_a = half_state(a, la, 1.0, flux, line_a);
    let half_b = half_state(b, lb, -1.0, flux, line_b);
    if is_admissible(half_a, bound_a) & is_admissible(half_b, bound_b) {
        return LimitedFlux(flux, 1.0);
    }
    diagnostics.fallback = true;
    let safe = rusanov_flux(a, b);
    let weight = min(
        admissible_weight(half_state(a, la, 1.0, safe, line_a), half_a, bound_a),
        admissible_weight(half_state(b, lb, -1.0, safe, line_b), half_b, bound_b),
    );
    if weight > 0.0 {
        return LimitedFlux(combined(safe, weight, combined(flux, -1.0, safe)), weight);
    }
    return LimitedFlux(safe, 0.0);
}
