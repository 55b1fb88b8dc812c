// One velocity across the line, stored as (rho, rho u, rho v, E) and then the scalars.
// Twin: `physics/euler/variables.rs`.

alias Transverse = real;

fn transverse_dot(a: Transverse, b: Transverse) -> real {
    return a * b;
}

// Device only: the limiters take vectors of four.
fn padded(v: Transverse) -> real4 {
    return real4(v, 0.0, 0.0, 0.0);
}

// Device only: the inverse of `padded`.
fn unpadded(v: real4) -> Transverse {
    return v.x;
}

// Part of `unpack`.
fn stored_flow(state: State) -> Conserved {
    let q = head(state);
    return Conserved(q.x, q.y, q.z, q.w);
}

// Part of `unpack`.
fn stored_scalars(state: State) -> Scalars {
    return carried_only(tail(state));
}

// Part of `pack`.
fn state_to_store(flow: Conserved, scalars: Scalars) -> State {
    return joined(real4(flow.mass, flow.momentum, flow.transverse, flow.energy), carried_only(scalars));
}
