// The GRP and Godunov schemes for two-layer water, and its walls.
// Twin: `physics/two_layer/scheme.rs`.

const NO_DEPTH: u32 = 1u;

struct Cell {
    state: State,
    kept: State,
    primitives: real4,
    flags: u32,
}

struct Face {
    flux: real4,
    end: real4,
}

fn parted_face(a: Cell, b: Cell) -> Face {
    let left = a.primitives;
    let right = b.primitives;
    if (a.flags & (DRY | CLOSED)) == 0u || (b.flags & (DRY | CLOSED)) == 0u {
        diagnostics.fallback = true;
        if max(left.x, right.x) < NEARLY_EMPTY * sweep.scale.x && falls_dry(left, right) {
            diagnostics.fault = NO_DEPTH;
        }
    }
    let speed = max(
        abs(left.y) + celerity(left.z, left.x),
        abs(right.y) + celerity(right.z, right.x),
    );
    let flux = rusanov(a.state, b.state, water_flux(left), water_flux(right), speed);
    return Face(flux, 0.5 * (left + right));
}

fn cell(site: Site) -> Cell {
    return Cell(site.state, site.slope, primitives_of(site.state), site.flags);
}

fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    let open = ((before.flags | here.flags | after.flags) & (DRY | CLOSED)) == 0u;
    return Reconstruction(
        slopes_across(before.primitives, here.primitives, after.primitives, here.kept, here.flags),
        u32(sweep.fresh && open && falls_dry(before.primitives, after.primitives)),
    );
}

fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    let left = a.primitives + 0.5 * left_rec.slope;
    let right = b.primitives - 0.5 * right_rec.slope;
    let waves = solve(left, right);
    if !waves.solved || parts_fast(left, right) {
        return parted_face(a, b);
    }
    let start = sample_water_wave(upwind_wave(waves));
    var change = real4();
    if !FROZEN {
        change = sweep.lambda * face_rates(waves, left_rec.slope, right_rec.slope, start);
        if start.x + 0.5 * change.x <= 0.0 {
            diagnostics.fallback = true;
            change = real4();
        }
    }
    return Face(water_flux(start + 0.5 * change), start + change);
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    if reconstruction.opens_vacuum != 0u {
        diagnostics.fault = NO_DEPTH;
    }
    return Update(here.state - sweep.lambda * (upper.flux - lower.flux), upper.end - lower.end);
}

fn signals(site: Site) -> real4 {
    if site.state.x <= 0.0 {
        diagnostics.fault = NO_DEPTH;
        return real4();
    }
    let water = fluid(site.state);
    return real4((abs(water.velocity.x) + water.c) / sweep.h, 0.0, 0.0, 0.0);
}

fn excess(here: Cell, crossing: Face) -> State {
    return sweep.lambda * (crossing.flux - water_flux(here.primitives));
}

fn fluid(state: State) -> Fluid {
    let inner = primitives_of(state);
    let h = inner.x;
    return Fluid(h, real2(inner.y, 0.0), thrust(inner.z, h), celerity(inner.z, h), 0.0);
}

fn wall_pressure(state: State, water: Fluid, closing: real) -> real2 {
    let towards = real4(water.rho, closing, state.z / state.x, 0.0);
    let waves = solve(towards, mirrored(towards));
    if !waves.solved {
        return real2(0.0, water.c);
    }
    return real2(thrust(towards.z, waves.left.star.x), closing - waves.left.head);
}

fn source(momentum: real, work: real) -> State {
    return real4(0.0, momentum, 0.0, 0.0);
}

fn floored(state: State) -> State {
    return state;
}

fn add_sources(old: State, state: State, compression: real) -> State {
    return state;
}

fn expanded(state: State, ratio: real) -> Expansion {
    let inner = primitives_of(state);
    let next = state / ratio;
    return Expansion(true, next, 0.5 * inner.x * next.x * (G + inner.z * inner.z * (inner.x + next.x)));
}
