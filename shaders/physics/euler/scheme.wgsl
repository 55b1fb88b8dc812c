// The stages of a sweep for the Euler equations. Twin: `physics/euler/scheme.rs`.
//
// `profile`, `face` and `update` are in `godunov.wgsl` or `stencil.wgsl`.

fn fall(state: real4, old_density: real, mass_flux: real, shares: Mix) -> real4 {
    if !GRAVITY || pull(0u) == 0.0 || state.x <= 0.0 {
        return state;
    }
    var fallen = state;
    fallen.y += pull(0u) * sweep.dt * 0.5 * (old_density + state.x);
    let spare = state.w - kinetic_energy(state) - least_energy(state.x, shares);
    let least_work = kinetic_energy(fallen) - kinetic_energy(state) - 0.5 * max(spare, 0.0);
    fallen.w += max(pull(0u) * sweep.h * mass_flux, least_work);
    return fallen;
}

fn cell(site: Site) -> Cell {
    return floored_cell(site);
}

fn with_tracer(flow: real4, tracer: real2) -> State {
    return joined(flow, real4(tracer, 0.0, 0.0));
}

// The fluxes of the tracer and of a mixture's fraction, which is carried along but not compressed.
fn tracer_fluxes(here: Cell, crossing: Face) -> real2 {
    return real2(crossing.tracer_flux, crossing.fraction_flux - here.fraction * crossing.swept);
}

fn updated(here: Cell, shape: Shape, lower: Face, upper: Face) -> Update {
    var entering = lower.flux;
    var leaving = upper.flux;
    var lost = tracer_fluxes(here, upper) - tracer_fluxes(here, lower);
    if DUCT && cell_spread(here) != 0.0 {
        let wall = duct_push(here, shape);
        entering = here.fixed.lower * (entering - wall);
        leaving = here.fixed.upper * (leaving - wall);
        lost = here.fixed.upper * tracer_fluxes(here, upper) - here.fixed.lower * tracer_fluxes(here, lower);
    }
    let state = with_tracer(here.state - (leaving - entering), real2(here.tracer_mass, here.fraction) - lost);
    let fallen = fall(head(state), here.w.x, 0.5 * (entering.x + leaving.x), composition(state));
    return Update(joined(fallen, tail(state)), with_tracer(upper.end - lower.end, real2()));
}

fn signals(site: Site) -> real4 {
    let floored = notes.floor;
    let here = floored_cell(site);
    notes.floor = floored;
    var speed = here.c;
    if GRAVITY {
        speed = max(speed, sqrt(abs(pull(0u)) * sweep.h));
    }
    if PACKING > 0.0 {
        speed += abs(here.w.y) / max(1.0 - PACKING * here.w.x, 1e-3);
    } else {
        speed += abs(here.w.y);
    }
    if DUCT && DIMENSIONS == 1u {
        speed *= max(0.5 * (site.fixed.lower + site.fixed.upper), 1.0);
    }
    if DUCT {
        speed += here.gas.gamma * max(here.w.y * cell_spread(here), 0.0);
    }
    return real4(speed / sweep.h, 0.0, 0.0, 0.0);
}

fn with_pressure(state: State, p: real) -> State {
    let flow = head(state);
    return joined(real4(flow.xyz, kinetic_energy(flow) + at_pressure(flow.x, p, composition(state)).energy), tail(state));
}

fn excess(here: Cell, crossing: Face) -> State {
    let own = sweep.lambda * physical_flux(here.gas, here.w);
    return with_tracer(crossing.flux - own, tracer_fluxes(here, crossing) - real2(own.x * here.tracer, 0.0));
}
