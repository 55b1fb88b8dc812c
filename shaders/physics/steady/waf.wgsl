// The weighted average flux in its TVD form. Twin: `physics/steady/waf.rs`.

// The jumps in density over the three waves at a cell's lower and upper face.
struct Reconstruction {
    lower: real4,
    upper: real4,
}

fn density_jumps(waves: Waves) -> real4 {
    let below = waves.below;
    let above = waves.above;
    let from_below = real4(below.data.rho, below.star.rho, above.star.rho, 0.0);
    return real4(below.star.rho, above.star.rho, above.data.rho, 0.0) - from_below;
}

fn jumps_between(below: Stream, above: Stream) -> real4 {
    if min(below.rho, above.rho) <= 0.0 {
        return real4();
    }
    return density_jumps(solve(below, above));
}

// Part of `physics/steady/scheme.rs`: `reconstruct`.
fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    let stream = here.stream;
    return Reconstruction(jumps_between(before.stream, stream), jumps_between(stream, after.stream));
}

// Part of `waf_flux`.
fn face_flux(a: Stream, left_rec: Reconstruction, b: Stream, right_rec: Reconstruction) -> Tried {
    let waves = solve(a, b);
    if waves.breakdown != 0u {
        return Tried();
    }
    let below = waves.below;
    let above = waves.above;
    let edges = 0.5 * real2(below.head + below.tail, above.head + above.tail);
    let courant = sweep.lambda * real4(edges.x, waves.slip, edges.y, 0.0);
    let jumps = density_jumps(waves);
    let noise = 4.0 * EPSILON * (a.rho + b.rho);
    let upwind = select(right_rec.upper, left_rec.lower, (courant > real4()));
    let fraction = abs(limited_slope(upwind, jumps)) / max(abs(jumps), real4(noise));
    let weights = sign(courant) * (1.0 - (1.0 - abs(courant)) * fraction);
    let first = weights.x * (stream_flux(below.star) - stream_flux(a));
    let second = weights.y * (stream_flux(above.star) - stream_flux(below.star));
    let third = weights.z * (stream_flux(b) - stream_flux(above.star));
    let flux = real(0.5) * ((stream_flux(a) + stream_flux(b)) - ((first + third) + second));
    return Tried(flux, true);
}
