// What every Euler scheme does to the flux that it has found. Twin: `physics/euler/face.rs`.

struct Face {
    flux: Conserved,
    scalar_fluxes: Scalars,
    volume_flux: real,
    end: Primitive,
}

fn is_closed(a: Cell, b: Cell) -> bool {
    return ((a.flags | b.flags) & DRY) != 0u || (DUCT && a.fixed.upper == 0.0);
}

// Part of `finish_face`. It is taken from the flux early, so that the slopes need not stay in
// registers throughout the nonlinear solver.
fn face_damping(a: Cell, la: Linear, b: Cell, lb: Linear) -> Conserved {
    if !DAMPING || la.near_body || lb.near_body {
        return Conserved();
    }
    let l = shifted(a.w, 0.5, la.slope);
    let r = shifted(b.w, -0.5, lb.slope);
    return odd_even_damping(a, l, b, r, entropy_weight(a, b, r.p - l.p));
}

// `found` has had `face_damping` taken from it.
fn finish_face(a: Cell, la: Linear, b: Cell, lb: Linear, left: Scalars, right: Scalars, found: FaceFlux, weight: real) -> Face {
    let high = FaceFlux(scaled(sweep.lambda, found.flux), sweep.lambda * found.velocity);
    var flux = high.flux;
    var damped: real = 0.0;
    if DAMPING && weight > 0.0 {
        damped = weight * shock_damping(a, b);
        flux = combined(flux, damped, combined(rusanov_flux(a, b), -1.0, flux));
    }
    let limited = positive_flux(a, la, b, lb, flux);
    var made = Face(limited.flux, limited.flux.mass * select(left, right, (limited.flux.mass < 0.0)), 0.0, Primitive());
    if MIXED {
        let mixture = mixture_fluxes(a, b, left, right, high, 1.0 - limited.kept * (1.0 - damped));
        made.scalar_fluxes[SECOND_MASS] = mixture.x;
        made.scalar_fluxes[FRACTION] = mixture.y;
        made.volume_flux = mixture.z;
    }
    return made;
}
