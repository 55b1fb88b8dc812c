// Sun's Lagrangian step and remap. Twin: `physics/euler/lagrange_remap.rs`.
//
// A `real2` holds a velocity and a pressure.

struct Contribution {
    lower: Conserved,
    upper: Conserved,
}

fn acoustic_face(a: Cell, l: real2, b: Cell, r: real2) -> real2 {
    let za = a.w.rho * a.c;
    let zb = b.w.rho * b.c;
    let weight_a = za / (za + zb);
    let weight_b = zb / (za + zb);
    return real2(
        (weight_a * l.x + weight_b * r.x) + (l.y - r.y) / (za + zb),
        (weight_b * l.y + weight_a * r.y) + min(za, zb) * max(weight_a, weight_b) * (l.x - r.x),
    );
}

// With its internal energy per volume in place of the pressure.
fn moved_cell(before: Cell, here: Cell, after: Cell, l: real2, r: real2) -> Primitive {
    var flow = here.flow;
    if !is_next_to_wall(before, here, after) {
        let lower = select(real(1.0), here.fixed.lower, DUCT);
        let upper = select(real(1.0), here.fixed.upper, DUCT);
        flow.momentum -= sweep.lambda * 0.5 * (lower + upper) * (r.y - l.y);
        flow.energy -= sweep.lambda * (upper * r.y * r.x - lower * l.y * l.x);
        flow = scaled(1.0 / max(1.0 + sweep.lambda * (upper * r.x - lower * l.x), POSITIVITY_BOUND), flow);
    }
    let u = flow.momentum / flow.mass + 0.5 * sweep.dt * gravity_along(here.flags);
    return Primitive(flow.mass, u, flow.transverse / flow.mass, flow.energy - kinetic_energy(flow));
}

fn remapped_flux(moved: Primitive, on: real2) -> Conserved {
    let mass = moved.rho * on.x;
    let energy = moved.p + 0.5 * moved.rho * speed_squared(moved);
    return Conserved(mass, mass * moved.u + on.y, mass * moved.v, on.x * (energy + on.y));
}

// The lower face in `xy` and the upper in `zw`.
fn face_values(before: Cell, here: Cell, after: Cell) -> real4 {
    var slope = real2();
    if SHARP_LAGRANGE && !is_next_to_wall(before, here, after) {
        let behind = departure(before, here, here);
        let ahead = departure(here, after, here);
        slope = limited_slope(real4(behind.u, behind.p, 0.0, 0.0), real4(ahead.u, ahead.p, 0.0, 0.0)).xy;
    }
    if GRAVITY && !is_next_to_wall(before, here, after) {
        slope.y += here.weight;
    }
    let later = shifted(here.w, 1.0, half_step(here, Primitive()));
    let rho = here.w.rho;
    let middle = real2(later.u, later.p) - 0.5 * sweep.lambda * real2(slope.y / rho, rho * here.c * here.c * slope.x);
    return real4(middle - 0.5 * slope, middle + 0.5 * slope);
}

fn contribution(before: Cell, here: Cell, after: Cell) -> Contribution {
    let far_before = cell_at(-2);
    let far_after = cell_at(2);
    let values_before = face_values(far_before, before, here);
    let values_here = face_values(before, here, after);
    let values_after = face_values(here, after, far_after);
    let first = acoustic_face(far_before, face_values(cell_at(-3), far_before, before).zw, before, values_before.xy);
    let lower = acoustic_face(before, values_before.zw, here, values_here.xy);
    let upper = acoustic_face(here, values_here.zw, after, values_after.xy);
    let last = acoustic_face(after, values_after.zw, far_after, face_values(after, far_after, cell_at(3)).xy);
    let x = moved_cell(before, here, after, lower, upper);
    var slope = Primitive();
    if SHARP_REMAP && !is_next_to_wall(before, here, after) {
        let behind = shifted(x, -1.0, moved_cell(far_before, before, here, first, lower));
        let ahead = shifted(moved_cell(here, after, far_after, upper, last), -1.0, x);
        slope = limit_primitive(behind, scaled_primitive(0.5, shifted(behind, 1.0, ahead)), ahead);
    }
    return Contribution(
        remapped_flux(shifted(x, 0.5 * (-1.0 - sweep.lambda * lower.x), slope), lower),
        remapped_flux(shifted(x, 0.5 * (1.0 - sweep.lambda * upper.x), slope), upper),
    );
}

// Part of `flux`.
fn stencil_flux(a: Cell, from_a: Contribution, b: Cell, from_b: Contribution) -> Conserved {
    if from_a.upper.mass + from_b.lower.mass >= 0.0 {
        return from_a.upper;
    }
    return from_b.lower;
}
