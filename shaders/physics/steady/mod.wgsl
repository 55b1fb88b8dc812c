// Steady supersonic flow, marched along x. Twin: `physics/steady/mod.rs`.

const SUBSONIC: u32 = 1u;
const DETACHED: u32 = 2u;
const VACUUM: u32 = 3u;
const TOO_STRONG_TO_LINEARIZE: u32 = 4u;

// Its density and pressure are in units of `MASS_UNIT`. States and fluxes are in the case's units.
struct Stream {
    rho: real,
    u: real,
    v: real,
    w: real,
    p: real,
}

fn stream_from_values(values: State) -> Stream {
    let first = head(values);
    return Stream(first.x, first.y, first.z, first.w, tail(values).x);
}

fn stream_values(stream: Stream) -> State {
    return joined(real4(stream.rho, stream.u, stream.v, stream.w), real4(stream.p, 0.0, 0.0, 0.0));
}

fn speed_squared(stream: Stream) -> real {
    return stream.u * stream.u + stream.v * stream.v;
}

fn plus(stream: Stream, times: real, change: Stream) -> Stream {
    return stream_from_values(stream_values(stream) + times * stream_values(change));
}

fn mach_line(side: real, stream: Stream, sound2: real) -> real {
    let spread = sqrt(max(sound2 * (speed_squared(stream) - sound2), 0.0));
    return (stream.u * stream.v + side * spread) / (stream.u * stream.u - sound2);
}

fn sound_squared(stream: Stream) -> real {
    return GAMMA * stream.p / stream.rho;
}

fn mach_cotangent(stream: Stream) -> real {
    return sqrt(max(speed_squared(stream) / sound_squared(stream) - 1.0, 0.0));
}

fn marches(stream: Stream) -> bool {
    let positive = min(min(stream.rho, stream.p), stream.u) > 0.0;
    return positive && stream.rho * stream.u * stream.u > GAMMA * stream.p;
}

fn enthalpy(stream: Stream) -> real {
    let kinetic = 0.5 * stream.rho * (speed_squared(stream) + stream.w * stream.w);
    return GAMMA / (GAMMA - 1.0) * stream.p + kinetic;
}

fn marched(stream: Stream) -> State {
    let mass = stream.rho * stream.u;
    let first = real4(mass, mass * stream.v, mass * stream.w, mass * stream.u + stream.p);
    return MASS_UNIT * joined(first, real4(stream.u * enthalpy(stream), 0.0, 0.0, 0.0));
}

fn stream_flux(stream: Stream) -> State {
    let mass = stream.rho * stream.v;
    let first = real4(mass, mass * stream.v + stream.p, mass * stream.w, mass * stream.u);
    return MASS_UNIT * joined(first, real4(stream.v * enthalpy(stream), 0.0, 0.0, 0.0));
}

fn is_recoverable(stored: State) -> bool {
    let state = (1.0 / MASS_UNIT) * stored;
    let first = head(state);
    if min(first.x, first.w) <= 0.0 {
        return false;
    }
    let per_mass = first / first.x;
    let energy = 2.0 * tail(state).x / first.x - dot(per_mass.yz, per_mass.yz);
    let impulse2 = per_mass.w * per_mass.w;
    return (energy > impulse2) && ((GAMMA * GAMMA - 1.0) * energy < GAMMA * GAMMA * impulse2);
}

// If there is no such stream, this sets the fault and returns zeros.
fn recover(stored: State) -> Stream {
    let state = (1.0 / MASS_UNIT) * stored;
    let first = head(state);
    let mass = first.x;
    let v = first.y / mass;
    let w = first.z / mass;
    let impulse = first.w / mass;
    let energy = 2.0 * tail(state).x / mass - (v * v + w * w);
    let discriminant = GAMMA * GAMMA * impulse * impulse - (GAMMA * GAMMA - 1.0) * energy;
    if mass <= 0.0 || discriminant <= 0.0 {
        diagnostics.fault = SUBSONIC;
        return Stream();
    }
    let u = (GAMMA * impulse + sqrt(discriminant)) / (GAMMA + 1.0);
    let p = first.w - mass * u;
    if p <= 0.0 {
        diagnostics.fault = VACUUM;
        return Stream();
    }
    return Stream(mass / u, u, v, w, p);
}

fn conserved(values: State, fixed: Fixed) -> State {
    var stream = stream_from_values(values);
    stream.rho *= 1.0 / MASS_UNIT;
    stream.p *= 1.0 / MASS_UNIT;
    return marched(stream);
}
