// The variables of the Euler equations. Twin: `physics/euler/variables.rs`.
//
// `transverse_2d.wgsl` or `transverse_3d.wgsl` defines `Transverse` and the stored order.
//
// Densities, pressures and energies are in units of `MASS_UNIT`, as is the gas law. A `State`, and
// all else that passes to or from the sweep, is in the case's units.

struct Primitive {
    rho: real,
    u: real,
    v: Transverse,
    p: real,
}

struct Conserved {
    mass: real,
    momentum: real,
    transverse: Transverse,
    energy: real,
}

alias Scalars = real4;

// a + k b. Device only: an operator.
fn shifted(a: Primitive, k: real, b: Primitive) -> Primitive {
    return Primitive(a.rho + k * b.rho, a.u + k * b.u, a.v + k * b.v, a.p + k * b.p);
}

// Device only: an operator.
fn scaled_primitive(k: real, w: Primitive) -> Primitive {
    return Primitive(k * w.rho, k * w.u, k * w.v, k * w.p);
}

// a + k b. Device only: an operator.
fn combined(a: Conserved, k: real, b: Conserved) -> Conserved {
    return Conserved(a.mass + k * b.mass, a.momentum + k * b.momentum, a.transverse + k * b.transverse, a.energy + k * b.energy);
}

// Device only: an operator.
fn scaled(k: real, flow: Conserved) -> Conserved {
    return Conserved(k * flow.mass, k * flow.momentum, k * flow.transverse, k * flow.energy);
}

// Part of `along`.
fn primitive_along(rho: real, u: real, p: real) -> Primitive {
    return Primitive(rho, u, Transverse(), p);
}

fn speed_squared(w: Primitive) -> real {
    return w.u * w.u + transverse_dot(w.v, w.v);
}

fn conserved_is_finite(flow: Conserved) -> bool {
    return is_finite(real4(flow.mass, flow.momentum, transverse_dot(flow.transverse, Transverse(1.0)), flow.energy));
}

// Device only: the unit of each carried amount. A volume fraction has none.
fn scalar_units() -> Scalars {
    return select(Scalars(MASS_UNIT), Scalars(1.0), (vec4(MIXED) & (vec4(0u, 1u, 2u, 3u) == vec4(FRACTION))));
}

fn unpack(state: State) -> Conserved {
    return scaled(1.0 / MASS_UNIT, stored_flow(state));
}

// Part of `unpack`.
fn unpack_scalars(state: State) -> Scalars {
    return stored_scalars(state) * (1.0 / scalar_units());
}

fn pack(flow: Conserved, scalars: Scalars) -> State {
    return state_to_store(scaled(MASS_UNIT, flow), scalars * scalar_units());
}

// Device only: from the case's units.
fn in_mass_unit(w: Primitive) -> Primitive {
    return Primitive(w.rho * (1.0 / MASS_UNIT), w.u, w.v, w.p * (1.0 / MASS_UNIT));
}

fn unpack_slope(slope: State) -> Primitive {
    let stored = stored_flow(slope);
    return in_mass_unit(Primitive(stored.mass, stored.momentum, stored.transverse, stored.energy));
}

fn pack_slope(slope: Primitive) -> State {
    return state_to_store(Conserved(MASS_UNIT * slope.rho, slope.u, slope.v, MASS_UNIT * slope.p), Scalars());
}
