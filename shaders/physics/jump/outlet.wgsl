// A side at a given pressure. Twin: `physics/jump/outlet.rs`.

fn rest_at_pressure(w: State, p: real) -> Stream {
    let like = stream_of(w, 0.0);
    // `pow` is undefined at zero.
    if p <= 0.0 { return at_density(like, 0.0, 0.0); }
    return at_density(like, real_pow(p * (1.0 / MASS_UNIT) / like.stiffness, 1.0 / GAMMA), 0.0);
}

fn outer_state(stream: Stream, outward: real, source: State) -> State {
    return state_of(State(stream.r, outward * stream.u, source.zw));
}

fn outlet_ghost(ghost: Ghost, p: real) -> State {
    let outward = ghost.outward;
    let inside = primitive(ghost.inside);
    let u = outward * inside.y;
    if inside.x > 0.0 {
        var leaving = rest_at_pressure(inside, p);
        let edge = at_density(leaving, inside.x, u);
        // Only a shock stronger than a standing one can run in against a supersonic stream.
        if u > edge.c && leaving.r <= stand(edge).r { return ghost.inside; }
        leaving.u = u - wave_curve(edge, leaving);
        if leaving.u > leaving.c {
            // The side is choked: the rest of the fan lies beyond it.
            let sonic = (2.0 * edge.c + (GAMMA - 1.0) * u) / (GAMMA + 1.0);
            return outer_state(at_sound_speed(edge, sonic, sonic), outward, inside);
        }
        if leaving.u >= 0.0 { return outer_state(leaving, outward, inside); }
    }
    // Fluid enters from rest at p.
    var source = primitive(ghost.given);
    if source.x == 0.0 {
        // A side that began dry has no θ of its own.
        let theta = select(select(real(0.0), real(1.0), SHALLOW), inside.w, (inside.x > 0.0));
        source = State(1.0, 0.0, 0.0, theta);
    }
    let rest = rest_at_pressure(source, p);
    let speed = clamp(-u, 0.0, rest.c * sqrt(2.0 / (GAMMA + 1.0)));
    let c = sqrt(rest.c * rest.c - 0.5 * (GAMMA - 1.0) * speed * speed);
    return outer_state(at_sound_speed(rest, c, -speed), outward, source);
}
