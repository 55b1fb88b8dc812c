// The flux of the Godunov-type schemes. Twin: `physics/euler/godunov.rs`.
//
// `strong_state.wgsl` or `strong_flux.wgsl` defines `strong_solution` for the kind of solver.

alias Profile = Shape;

struct Strong {
    crossing: Crossing,
    end: real4,
}

// What the nonlinear solution at a face depends on, beside the two sides.
struct Surroundings {
    left_slope: real4,
    right_slope: real4,
    left_shares: Mix,
    right_shares: Mix,
    spread: real,
    pull: real,
}

fn solve_strong(a: Cell, pa: Shape, b: Cell, pb: Shape, left: Arrival, right: Arrival) -> Strong {
    var l = a.w + 0.5 * pa.slope;
    var r = b.w - 0.5 * pb.slope;
    if METHOD == MUSCL_HANCOCK {
        let later_l = l + pa.advance;
        let later_r = r + pb.advance;
        if min(later_l.x, later_r.x) > 0.0 && min(later_l.w + left.gas.p_inf, later_r.w + right.gas.p_inf) > 0.0 {
            l = later_l;
            r = later_r;
        }
    }
    let spread = 0.5 * (cell_spread(a) + cell_spread(b));
    let around = Surroundings(pa.slope, pb.slope, left.shares, right.shares, spread, 0.5 * (pull(a.flags) + pull(b.flags)));
    return strong_solution(new_side(-1.0, l, left.gas), new_side(1.0, r, right.gas), around);
}

fn profile(before: Cell, here: Cell, after: Cell) -> Profile {
    return limited_profile(before, here, after);
}

fn face(a: Cell, pa: Profile, b: Cell, pb: Profile) -> Face {
    if is_shut(a, b) {
        return Face();
    }
    let l = a.w + 0.5 * pa.slope + pa.advance;
    let r = b.w - 0.5 * pb.slope + pb.advance;
    let left = arriving(a, pa, 1.0);
    let right = arriving(b, pb, -1.0);
    let weak = solve_weak(a, l, b, r);
    let bar = THRESHOLD * min(l.w + a.gas.p_inf, r.w + b.gas.p_inf);
    var high = upwind_crossing(left.gas, right.gas, weak.value);
    let damping = face_damping(a, pa, b, pb);
    var end = real4();
    var share: real = 0.0;
    if 2.0 * weak.jump <= bar && bar > 0.0 {
        high.flux -= damping;
    } else {
        share = strong_share(weak.jump, bar);
        let rest = select(real4(), (1.0 - share) * high.flux, (share < 1.0)) - damping;
        let solved = solve_strong(a, pa, b, pb, left, right);
        high.flux = rest + share * solved.crossing.flux;
        high.velocity = select(0.0, (1.0 - share) * high.velocity, (share < 1.0)) + share * solved.crossing.velocity;
        end = solved.end;
    }
    var crossed = finish_face(a, pa, b, pb, left.shares, right.shares, high, share);
    crossed.end = end;
    return crossed;
}

fn update(here: Cell, shape: Profile, lower: Face, upper: Face) -> Update {
    return updated(here, shape, lower, upper);
}
