// The stages of a sweep for the Euler equations. Twin: `physics/euler/scheme.rs`.

struct Face {
    flux: real4,
    tracer_flux: real,
    end: real4,
}

fn solve_strong(a: Cell, pa: Profile, b: Cell, pb: Profile) -> Evolution {
    var l = a.w + 0.5 * pa.slope;
    var r = b.w - 0.5 * pb.slope;
    if METHOD == MUSCL_HANCOCK {
        let later_l = l + pa.advance;
        let later_r = r + pb.advance;
        if min(later_l.x, later_r.x) > 0.0 && min(later_l.w + a.gas.p_inf, later_r.w + b.gas.p_inf) > 0.0 {
            l = later_l;
            r = later_r;
        }
    }
    let left = new_side(-1.0, l, fit(l.x, l.w));
    let right = new_side(1.0, r, fit(r.x, r.w));
    let spread = 0.5 * (cell_spread(a) + cell_spread(b));
    var solved: Evolution;
    if METHOD == GRP {
        solved = grp_nonlinear(left, right, pa.slope, pb.slope, spread, 0.5 * sweep.lambda);
    } else {
        let value = sample_exact(left, right);
        if METHOD != GRP_ACOUSTIC {
            return Evolution(value, real4());
        }
        solved = grp_acoustic(value, fit(value.x, value.w), pa.slope, pb.slope, spread);
    }
    if GRAVITY {
        solved.rate.y += 0.5 * (pull(a.flags) + pull(b.flags)) * sweep.h;
    }
    return solved;
}

fn fall(state: real4, old_density: real, mass_flux: real) -> real4 {
    if !GRAVITY || pull(0u) == 0.0 || state.x <= 0.0 {
        return state;
    }
    var fallen = state;
    fallen.y += pull(0u) * sweep.dt * 0.5 * (old_density + state.x);
    let spare = state.w - kinetic_energy(state) - cold_energy(state.x);
    let least_work = kinetic_energy(fallen) - kinetic_energy(state) - 0.5 * max(spare, 0.0);
    fallen.w += max(pull(0u) * sweep.h * mass_flux, least_work);
    return fallen;
}

fn cell(site: Site) -> Cell {
    return floored_cell(site);
}

fn profile(before: Cell, here: Cell, after: Cell) -> Profile {
    return limited_profile(before, here, after);
}

// The tracer at mid-step on the upper (`sign` 1) or lower (-1) face of a cell.
fn face_tracer(here: Cell, shape: Profile, sign: real) -> real {
    return here.tracer + 0.5 * (sign - sweep.lambda * here.w.y) * shape.tracer_slope;
}

fn face(a: Cell, pa: Profile, b: Cell, pb: Profile) -> Face {
    if ((a.flags | b.flags) & DRY) != 0u || (DUCT && a.fixed.upper == 0.0) {
        return Face();
    }
    let start_l = a.w + 0.5 * pa.slope;
    let start_r = b.w - 0.5 * pb.slope;
    let l = start_l + pa.advance;
    let r = start_r + pb.advance;
    let weak = solve_weak(a, l, b, r);
    let bar = THRESHOLD * min(l.w + a.gas.p_inf, r.w + b.gas.p_inf);
    var damping = real4();
    if DAMPING && !(pa.near_body || pb.near_body) {
        damping = odd_even_damping(a, start_l, b, start_r);
    }
    var flux = sweep.lambda * (physical_flux(weak.value) - damping);
    var end = real4();
    if 2.0 * weak.jump > bar || bar <= 0.0 {
        let share = strong_share(weak.jump, bar);
        let solved = solve_strong(a, pa, b, pb);
        let strong = sweep.lambda * (physical_flux(solved.value + 0.5 * sweep.lambda * solved.rate) - damping);
        flux = select(strong, flux + share * (strong - flux), (share < 1.0));
        end = solved.value + sweep.lambda * solved.rate;
        if DAMPING {
            flux += share * shock_damping(a, b) * (safe_flux(a, pa, b, pb) - flux);
        }
    }
    flux = guarded_flux(a, pa, b, pb, flux);
    return Face(flux, flux.x * select(face_tracer(b, pb, -1.0), face_tracer(a, pa, 1.0), (flux.x >= 0.0)), end);
}

fn with_tracer(flow: real4, tracer: real) -> State {
    return joined(flow, real4(tracer, 0.0, 0.0, 0.0));
}

fn update(here: Cell, shape: Profile, lower: Face, upper: Face) -> Update {
    var entering = lower.flux;
    var leaving = upper.flux;
    var tracer_lost = upper.tracer_flux - lower.tracer_flux;
    if DUCT && cell_spread(here) != 0.0 {
        let wall = duct_push(here, shape);
        entering = here.fixed.lower * (entering - wall);
        leaving = here.fixed.upper * (leaving - wall);
        tracer_lost = here.fixed.upper * upper.tracer_flux - here.fixed.lower * lower.tracer_flux;
    }
    let state = fall(here.state - (leaving - entering), here.w.x, 0.5 * (entering.x + leaving.x));
    return Update(with_tracer(state, here.tracer_mass - tracer_lost), with_tracer(upper.end - lower.end, 0.0));
}

fn signals(site: Site) -> real4 {
    let noted = notes;
    let here = floored_cell(site);
    notes = noted;
    var speed = here.c;
    if GRAVITY {
        speed = max(speed, sqrt(abs(pull(0u)) * sweep.h));
    }
    speed += abs(here.w.y);
    if DUCT {
        speed += here.gas.gamma * max(here.w.y * cell_spread(here), 0.0);
    }
    return real4(speed / sweep.h, 0.0, 0.0, 0.0);
}

fn with_pressure(state: State, p: real) -> State {
    let flow = head(state);
    return joined(real4(flow.xyz, kinetic_energy(flow) + internal_energy(flow.x, p)), tail(state));
}

fn excess(here: Cell, crossing: Face) -> State {
    let own = sweep.lambda * physical_flux(here.w);
    return with_tracer(crossing.flux - own, crossing.tracer_flux - own.x * here.tracer);
}
