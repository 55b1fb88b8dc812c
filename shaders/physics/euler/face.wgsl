// What every Euler scheme does to the flux that it has found. Twin: `physics/euler/face.rs`.

struct Face {
    flux: real4,
    tracer_flux: real,
    fraction_flux: real,
    swept: real,
    end: real4,
}

fn is_shut(a: Cell, b: Cell) -> bool {
    return ((a.flags | b.flags) & DRY) != 0u || (DUCT && a.fixed.upper == 0.0);
}

fn face_damping(a: Cell, pa: Shape, b: Cell, pb: Shape) -> real4 {
    if !DAMPING || pa.near_body || pb.near_body {
        return real4();
    }
    return odd_even_damping(a, a.w + 0.5 * pa.slope, b, b.w - 0.5 * pb.slope);
}

// Unlike its twin this takes a crossing that has had `face_damping` taken from it already, so that
// the slopes need not stay in registers throughout the nonlinear solver.
fn finish_face(a: Cell, pa: Shape, b: Cell, pb: Shape, left: Mix, right: Mix, found: Crossing, share: real) -> Face {
    let high = Crossing(sweep.lambda * found.flux, sweep.lambda * found.velocity);
    var flux = high.flux;
    var damped: real = 0.0;
    if DAMPING && share > 0.0 {
        damped = share * shock_damping(a, b);
        flux += damped * (safe_flux(a, b) - flux);
    }
    let guarded = guarded_flux(a, pa, b, pb, flux);
    if MIXED {
        let more = mixture_fluxes(a, pa, b, pb, left, right, high, 1.0 - guarded.kept * (1.0 - damped));
        return Face(guarded.flux, more.x, more.y, more.z, real4());
    }
    let tracer = select(left.mass, right.mass, (guarded.flux.x < 0.0));
    return Face(guarded.flux, guarded.flux.x * tracer, 0.0, 0.0, real4());
}
