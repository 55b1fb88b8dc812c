// What all schemes of both models do with one cell. Twin: `physics/jump/cells.rs`.
//
// The density of primitive variables and of streams is in units of `MASS_UNIT`, as is `KAPPA`.
// States and fluxes are in the case's units.

const DRY_FAULT: u32 = 1u;

struct Cell {
    state: State,
    primitive: State,
    level: real,
}

struct Fluxes {
    left: State,
    right: State,
}

fn emptiness() -> real {
    return max(select(real(1e-6), real(1e-10), DOUBLE) * sweep.scale.x, 1e-18 * MASS_UNIT);
}

fn primitive(state: State) -> State {
    if state.x <= emptiness() || (SHALLOW && state.w <= 0.0) { return State(); }
    let own = (1.0 / MASS_UNIT) * state;
    return State(own.x, own.yzw / own.x);
}

fn state_of(w: State) -> State {
    return MASS_UNIT * State(w.x, w.x * w.yzw);
}

fn stream_of(w: State, level: real) -> Stream {
    // An empty stream needs some positive stiffness. No result depends on which.
    let stiffness = select(KAPPA, KAPPA * w.w, SHALLOW & (w.x > 0.0));
    return at_density(Stream(w.x, w.y, 0.0, stiffness, level), w.x, w.y);
}

fn stream_flux(stream: Stream, mass: real, source: State) -> State {
    return MASS_UNIT * State(mass, mass * stream.u + pressure(stream), mass * source.zw);
}

fn own_flux(w: State) -> State {
    return stream_flux(stream_of(w, 0.0), w.x * w.y, w);
}

fn cell(site: Site) -> Cell {
    return Cell(site.state, primitive(site.state), site.fixed.centre);
}

fn floored_state(old: Cell, state: State) -> State {
    var whole = state;
    let empty = emptiness();
    if state.x < 0.0 {
        if state.x < -empty {
            add_floor(-state.x, 0.0);
        }
        return State();
    }
    if state.x <= empty {
        whole.y = 0.0;
        whole.z = 0.0;
    }
    if SHALLOW && state.w < 0.0 {
        diagnostics.floor |= state.x > empty;
        whole.w = state.x * old.primitive.w;
    }
    return whole;
}

fn stepped(here: Cell, lower: Fluxes, upper: Fluxes) -> State {
    return floored_state(here, here.state - sweep.lambda * (upper.left - lower.right));
}

fn wet_stream(site: Site) -> Stream {
    let stream = stream_of(primitive(site.state), site.fixed.centre);
    if stream.r == 0.0 { diagnostics.fault = DRY_FAULT; }
    return stream;
}

fn stream_signals(site: Site) -> real4 {
    let stream = stream_of(primitive(site.state), site.fixed.centre);
    return real4((abs(stream.u) + stream.c) / sweep.h, 0.0, 0.0, 0.0);
}
