// The semi-implicit two-speed scheme of Franck and Navoret (2020), in 1-D.
// Twin: `physics/ripa/semi_implicit.rs`.

struct Splitting {
    froude: real,
    least_depth: real,
    speed: real,
}

struct Reconstruction {
    unused: u32,
}

struct Face {
    carried: State,
    velocity: real,
    imbalance: real,
    pressure_rise: real,
    velocity_rise: real,
}

fn froude(largest: real4) -> real {
    return max(min(largest.y, 1.0), MIN_FROUDE);
}

fn splitting() -> Splitting {
    let largest = sweep.signals;
    return Splitting(froude(largest), 1.0 / largest.w, sweep.h * largest.z * sqrt(largest.w));
}

fn relaxed_imbalance(a: Site, b: Site) -> real {
    let left = primitive(a.state);
    let right = primitive(b.state);
    // The signals of the new state stop the run, and name the reason.
    if left.x == 0.0 || right.x == 0.0 { return 0.0; }
    let levels = real2(a.fixed.centre, b.fixed.centre);
    let heat = real2(a.state.w, b.state.w);
    return imbalance(left, right, heat, levels.y - levels.x, levels) + (b.slope.y - a.slope.y);
}

fn implicit_lambda() -> real {
    let fraction = froude(sweep.signals);
    return (1.0 - fraction * fraction) * sweep.lambda;
}

fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    return Reconstruction();
}

fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    // Signals do not see ghost cells, which an inflow could leave dry.
    if min(a.primitive.x, b.primitive.x) == 0.0 {
        diagnostics.fault = DRY_FAULT;
        return Face();
    }
    let split = splitting();
    let heat = real2(a.state.w, b.state.w);
    let force = imbalance(a.primitive, b.primitive, heat, b.level - a.level, real2(a.level, b.level));
    let kick = split.froude * force / (split.least_depth * split.speed);
    let velocity = 0.5 * (a.primitive.y + b.primitive.y - kick);
    return Face(
        velocity * select(b.state, a.state, (velocity >= 0.0)),
        velocity,
        force,
        pressure_rise(a.primitive, b.primitive),
        b.primitive.y - a.primitive.y,
    );
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    let split = splitting();
    let impedance = split.least_depth * split.speed;
    let viscous = impedance * (upper.velocity_rise - lower.velocity_rise);
    let force = 0.5 * split.froude * (split.froude * (lower.imbalance + upper.imbalance) - viscous);
    let outflow = upper.carried - lower.carried + State(0.0, force, 0.0, 0.0);
    let state = here.state - sweep.lambda * outflow;

    let entering = real2(max(lower.velocity, 0.0), min(upper.velocity, 0.0));
    let pressure_loss = entering.x * lower.pressure_rise
        + entering.y * upper.pressure_rise
        + impedance * split.speed * (upper.velocity - lower.velocity);
    let velocity_loss = entering.x * lower.velocity_rise
        + entering.y * upper.velocity_rise
        + force / split.least_depth;
    let w = primitive(state);
    let excess_pressure = pressure_rise(w, here.primitive) - sweep.lambda * pressure_loss;
    let excess_velocity = here.primitive.y - w.y - sweep.lambda * velocity_loss;
    return Update(state, State(excess_velocity, excess_pressure, 0.0, 0.0));
}

fn signals(site: Site) -> real4 {
    let stream = wet_stream(site);
    if stream.r == 0.0 { return real4(); }
    let u = abs(stream.u);
    return real4(u / sweep.h, u / stream.c, sqrt(stream.r) * stream.c / sweep.h, 1.0 / stream.r);
}

// Part of `row`.
fn implicit_row(before: Site, here: Site, after: Site) -> Row {
    let split = splitting();
    let courant = implicit_lambda() * split.speed;
    let coupling = courant * courant;
    let behind = primitive(before.state).y + before.slope.x;
    let ahead = primitive(after.state).y + after.slope.x;
    let unevenness = relaxed_imbalance(here, after) - relaxed_imbalance(before, here);
    let expansion = courant * split.least_depth * split.speed * 0.5 * (ahead - behind);
    return Row(coupling, coupling, coupling * unevenness - expansion);
}

fn corrected(before: Site, here: Site, after: Site, unknowns: vec3<real>) -> State {
    let force = relaxed_imbalance(before, here)
        + relaxed_imbalance(here, after)
        + (unknowns.z - unknowns.x);
    return here.state - State(0.0, 0.5 * implicit_lambda() * force, 0.0, 0.0);
}

fn rate(largest: real4) -> real {
    return largest.x + froude(largest) * largest.z * sqrt(largest.w);
}
