// Sun's Lagrangian step and remap. Twin: `physics/euler/lagrange_remap.rs`.
//
// A `real2` holds a velocity and a pressure.

struct Reading {
    lower: real4,
    upper: real4,
}

fn acoustic_face(a: Cell, l: real2, b: Cell, r: real2) -> real2 {
    let za = a.w.x * a.c;
    let zb = b.w.x * b.c;
    let share_a = za / (za + zb);
    let share_b = zb / (za + zb);
    return real2(
        (share_a * l.x + share_b * r.x) + (l.y - r.y) / (za + zb),
        (share_b * l.y + share_a * r.y) + min(za, zb) * max(share_a, share_b) * (l.x - r.x),
    );
}

fn moved_cell(before: Cell, here: Cell, after: Cell, l: real2, r: real2) -> real4 {
    var state = here.state;
    if !is_hemmed_in(before, here, after) {
        let lower = select(real(1.0), here.fixed.lower, DUCT);
        let upper = select(real(1.0), here.fixed.upper, DUCT);
        state.y -= sweep.lambda * 0.5 * (lower + upper) * (r.y - l.y);
        state.w -= sweep.lambda * (upper * r.y * r.x - lower * l.y * l.x);
        state /= max(1.0 + sweep.lambda * (upper * r.x - lower * l.x), 0.01);
    }
    let u = state.y / state.x + 0.5 * sweep.dt * pull(here.flags);
    return real4(state.x, u, state.z / state.x, state.w - kinetic_energy(state));
}

fn remapped_flux(x: real4, on: real2) -> real4 {
    let mass = x.x * on.x;
    let energy = x.w + 0.5 * x.x * (x.y * x.y + x.z * x.z);
    return real4(mass, mass * x.y + on.y, mass * x.z, on.x * (energy + on.y));
}

// The lower edge in `xy` and the upper in `zw`.
fn cell_edges(before: Cell, here: Cell, after: Cell) -> real4 {
    var slope = real2();
    if SHARP_LAGRANGE && !is_hemmed_in(before, here, after) {
        slope = limited_slope(here.w - before.w, after.w - here.w).yw;
    }
    let later = here.w + source_advance(here);
    let rho = here.w.x;
    let middle = later.yw - 0.5 * sweep.lambda * real2(slope.y / rho, rho * here.c * here.c * slope.x);
    return real4(middle - 0.5 * slope, middle + 0.5 * slope);
}

fn read_cells(before: Cell, here: Cell, after: Cell) -> Reading {
    let far_before = cell_at(-2);
    let far_after = cell_at(2);
    let edges_before = cell_edges(far_before, before, here);
    let edges_here = cell_edges(before, here, after);
    let edges_after = cell_edges(here, after, far_after);
    let first = acoustic_face(far_before, cell_edges(cell_at(-3), far_before, before).zw, before, edges_before.xy);
    let lower = acoustic_face(before, edges_before.zw, here, edges_here.xy);
    let upper = acoustic_face(here, edges_here.zw, after, edges_after.xy);
    let last = acoustic_face(after, edges_after.zw, far_after, cell_edges(after, far_after, cell_at(3)).xy);
    let x = moved_cell(before, here, after, lower, upper);
    var slope = real4();
    if SHARP_REMAP && !is_hemmed_in(before, here, after) {
        let behind = x - moved_cell(far_before, before, here, first, lower);
        slope = limited_slope(behind, moved_cell(here, after, far_after, upper, last) - x);
    }
    return Reading(
        remapped_flux(x + 0.5 * (-1.0 - sweep.lambda * lower.x) * slope, lower),
        remapped_flux(x + 0.5 * (1.0 - sweep.lambda * upper.x) * slope, upper),
    );
}

fn stencil_flux(a: Cell, ra: Reading, b: Cell, rb: Reading) -> real4 {
    return select(rb.lower, ra.upper, (ra.upper.x + rb.lower.x >= 0.0));
}
