// The flux of the Godunov-type schemes. Twin: `physics/euler/godunov.rs`.
//
// `strong_state.wgsl` or `strong_flux.wgsl` defines `strong_solution` for the kind of solver.

alias Reconstruction = Linear;

struct Strong {
    face: FaceFlux,
    end: Primitive,
}

// What the nonlinear solution at a face depends on, beside the two sides.
struct Surroundings {
    left_slope: Primitive,
    right_slope: Primitive,
    left_mix: Mix,
    right_mix: Mix,
    area_change: real,
    gravity: real,
}

fn solve_strong(a: Cell, la: Linear, b: Cell, lb: Linear, left: Arrival, right: Arrival) -> Strong {
    var l = shifted(a.w, 0.5, la.slope);
    var r = shifted(b.w, -0.5, lb.slope);
    if METHOD == MUSCL_HANCOCK {
        let later_l = shifted(l, 1.0, la.advance);
        let later_r = shifted(r, 1.0, lb.advance);
        if min(later_l.rho, later_r.rho) > 0.0 && min(later_l.p + left.gas.p_inf, later_r.p + right.gas.p_inf) > 0.0 {
            l = later_l;
            r = later_r;
        }
    }
    let area_change = 0.5 * (cell_area_change(a) + cell_area_change(b));
    let gravity = 0.5 * (gravity_along(a.flags) + gravity_along(b.flags));
    let around = Surroundings(la.slope, lb.slope, carried_mix(left.scalars), carried_mix(right.scalars), area_change, gravity);
    return strong_solution(new_side_state(-1.0, l, left.gas), new_side_state(1.0, r, right.gas), around);
}

// Part of `physics/euler/scheme.rs`: `reconstruct`.
fn reconstruct(before: Cell, here: Cell, after: Cell) -> Linear {
    return limited_linear(before, here, after);
}

// Part of `godunov_face`.
fn face(a: Cell, la: Linear, b: Cell, lb: Linear) -> Face {
    if is_closed(a, b) {
        return Face();
    }
    let l = shifted(shifted(a.w, 0.5, la.slope), 1.0, la.advance);
    let r = shifted(shifted(b.w, -0.5, lb.slope), 1.0, lb.advance);
    let left = arrival(a, la, 1.0);
    let right = arrival(b, lb, -1.0);
    let weak = solve_weak(a, l, b, r);
    let threshold = THRESHOLD * min(l.p + a.gas.p_inf, r.p + b.gas.p_inf);
    var high = upwind_flux(left.gas, right.gas, weak.value);
    let damping = face_damping(a, la, b, lb);
    var end = Primitive();
    var weight: real = 0.0;
    if 2.0 * weak.jump <= threshold && threshold > 0.0 {
        high.flux = combined(high.flux, -1.0, damping);
    } else {
        weight = strong_weight(weak.jump, threshold);
        // The weak solution of a strong face may not be finite.
        var rest = FaceFlux(scaled(-1.0, damping), 0.0);
        if weight < 1.0 {
            rest = FaceFlux(combined(rest.flux, 1.0 - weight, high.flux), (1.0 - weight) * high.velocity);
        }
        let solved = solve_strong(a, la, b, lb, left, right);
        high = FaceFlux(combined(rest.flux, weight, solved.face.flux), rest.velocity + weight * solved.face.velocity);
        end = solved.end;
    }
    var made = finish_face(a, la, b, lb, left.scalars, right.scalars, high, weight);
    made.end = end;
    return made;
}

// Part of `physics/euler/scheme.rs`: `update`.
fn update(here: Cell, linear: Linear, lower: Face, upper: Face) -> Update {
    return updated(here, linear, lower, upper);
}
