// Limited slopes and Hancock's half step. Twin: `physics/jump/slopes.rs`.

struct Reconstruction {
    lower: State,
    upper: State,
}

// A negative density says that the neighbour could not reach the level of `here`.
fn seen_from(here: Cell, neighbour: Cell) -> State {
    let source = select(here.primitive, neighbour.primitive, (neighbour.primitive.x > 0.0));
    if neighbour.level == here.level { return State(neighbour.primitive.xy, source.zw); }
    let stream = stream_of(neighbour.primitive, neighbour.level);
    // Carrying would turn the rounding of a steady flow into slopes.
    if is_steady(stream_of(here.primitive, here.level), stream) {
        return State(here.primitive.xy, source.zw);
    }
    let carried = carry(stream, here.level, is_supersonic(stream));
    if carried.choking > 0.0 { return State(-1.0); }
    return State(carried.stream.r, carried.stream.u, source.zw);
}

// Twin: `Reconstructor::reconstruct`.
fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    let w = here.primitive;
    let uniform_cell = Reconstruction(w, w);
    if !SLOPED || w.x == 0.0 { return uniform_cell; }
    var states: Reconstruction;
    var primitives: Reconstruction;
    if BALANCED {
        let behind = seen_from(here, before);
        let ahead = seen_from(here, after);
        if min(behind.x, ahead.x) < 0.0 { return uniform_cell; }
        let half_slope = 0.5 * limited_slope(w - behind, ahead - w);
        primitives = Reconstruction(w - half_slope, w + half_slope);
        states = Reconstruction(state_of(primitives.lower), state_of(primitives.upper));
    } else {
        let half_slope = 0.5 * limited_slope(here.state - before.state, after.state - here.state);
        states = Reconstruction(here.state - half_slope, here.state + half_slope);
        primitives = Reconstruction(primitive(states.lower), primitive(states.upper));
    }
    if all(states.lower == states.upper) || min(primitives.lower.x, primitives.upper.x) <= 0.0 {
        return uniform_cell;
    }
    let change = 0.5 * sweep.lambda * (own_flux(primitives.upper) - own_flux(primitives.lower));
    let lower = primitive(states.lower - change);
    let upper = primitive(states.upper - change);
    let stray = max(abs(lower.y - w.y), abs(upper.y - w.y));
    if min(lower.x, upper.x) > 0.0 && stray <= stream_of(w, here.level).c {
        return Reconstruction(lower, upper);
    }
    return uniform_cell;
}
