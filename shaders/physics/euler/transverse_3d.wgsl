// Two velocities across the line, stored as (rho, rho u, rho v, E, rho w) and then the scalars.
// Twin: `physics/euler/variables.rs`.

alias Transverse = real2;

fn transverse_dot(a: Transverse, b: Transverse) -> real {
    return dot(a, b);
}

// Device only: the limiters take vectors of four.
fn padded(v: Transverse) -> real4 {
    return real4(v, 0.0, 0.0);
}

// Device only: the inverse of `padded`.
fn unpadded(v: real4) -> Transverse {
    return v.xy;
}

// Part of `unpack`.
fn stored_flow(state: State) -> Conserved {
    let q = head(state);
    return Conserved(q.x, q.y, real2(q.z, tail(state).x), q.w);
}

// Part of `unpack`.
fn stored_scalars(state: State) -> Scalars {
    return carried_only(real4(tail(state).yzw, 0.0));
}

// Part of `pack`.
fn state_to_store(flow: Conserved, scalars: Scalars) -> State {
    let first = real4(flow.mass, flow.momentum, flow.transverse.x, flow.energy);
    return joined(first, real4(flow.transverse.y, carried_only(scalars).xyz));
}
