// The gas against a moving wall. Twin: `physics/euler/walls.rs`.

// A group's state as a cell. The sweep has the same one, and counts its floors.
fn group_cell(state: State) -> Cell {
    let noted = notes;
    let here = floored_cell(Site(state, State(), Fixed(1.0, 1.0, 1.0), 0u, 0.0));
    notes = noted;
    return here;
}

fn fluid(state: State) -> Fluid {
    let here = group_cell(state);
    return Fluid(here.w.x, here.w.yz, here.w.w, here.c, spare_energy(here));
}

fn wall_pressure(state: State, near: Fluid, closing: real) -> real2 {
    let gas = fit(real4(near.rho, 0.0, 0.0, near.p), composition(state), SOLE_FIT).gas;
    if closing >= 0.0 {
        let k = 0.25 * (gas.gamma + 1.0) * closing;
        let shock_speed = k + sqrt(k * k + near.c * near.c);
        return real2(near.p + near.rho * closing * shock_speed, near.c + 2.0 * k);
    }
    let theta = 1.0 + 0.5 * (gas.gamma - 1.0) * closing / near.c;
    var ratio = real(0.0);
    if theta > 0.0 {
        ratio = real_pow(theta, 2.0 * gas.gamma / (gas.gamma - 1.0));
    }
    return real2(near.p + (near.p + gas.p_inf) * (ratio - 1.0), near.c);
}

fn push(momentum: real, work: real) -> State {
    return with_tracer(real4(0.0, momentum, 0.0, work), real2());
}

fn floored(state: State) -> State {
    let here = group_cell(state);
    return with_tracer(here.state, real2(here.tracer_mass, here.fraction));
}

fn settle(old: State, state: State, compression: real) -> State {
    let mass_flux = 0.5 * sweep.lambda * (head(old).y + head(state).y);
    let settled = with_tracer(head(state), tail(state).xy - real2(0.0, compression * tail(old).y));
    return joined(fall(head(state), head(old).x, mass_flux, composition(settled)), tail(settled));
}
