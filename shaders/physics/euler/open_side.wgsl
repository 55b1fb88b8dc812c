// The gas beyond an open side. Twin: `physics/euler/open_side.rs`.

fn from_reservoir(stored: Cell, p: real, velocity: real) -> Primitive {
    let gamma = stored.gas.gamma;
    let scale = p + stored.gas.p_inf;
    let sonic = stored.c * sqrt(2.0 / (gamma + 1.0));
    let u = clamp(velocity, -sonic, sonic);
    let cooling = 1.0 - 0.5 * (gamma - 1.0) * (u / stored.c) * (u / stored.c);
    let expansion = real_pow(cooling, 1.0 / (gamma - 1.0));
    let rho = stored.w.rho * (scale / pressure_scale(stored));
    return primitive_along(rho * expansion, u, p + scale * (expansion * cooling - 1.0));
}

fn state_near(wanted: Primitive, here: Cell) -> State {
    var w = wanted;
    var found = local_gas(w, carried_mix(here.scalars), here.gas);
    if !found.valid {
        w.rho = here.w.rho;
        found = local_gas(w, carried_mix(here.scalars), here.gas);
    }
    if !found.valid {
        return pack(here.flow, here.amounts);
    }
    return pack(to_conserved(found.gas, w), carried_fluxes(w.rho, 1.0, here.scalars));
}

fn outlet_ghost(ghost: Ghost, given_pressure: real) -> State {
    let p = given_pressure * (1.0 / MASS_UNIT);
    let outward = ghost.outward;
    var origin = group_cell(hydrostatic(ghost.inside, 0.5 * outward));
    let side = new_side_state(-outward, origin.w, origin.gas);
    let wave = wave_to(side, p);
    let star = Star(p, origin.w.u - outward * wave.du);
    let zone = region(side, wave);
    var w = behind_wave(side, wave, star);
    if zone == FAN {
        let sonic = sonic_point(side, wave);
        w = behind_wave(side, sonic.wave, sonic.star);
    } else if zone == STAR && outward * star.u < 0.0 {
        let inflow = outward * min(outward * origin.w.u, 0.0);
        origin = group_cell(ghost.given);
        w = from_reservoir(origin, p, inflow);
    }
    var on_face = pack(origin.flow, origin.amounts);
    if zone != OUTSIDE {
        on_face = state_near(w, origin);
    }
    return hydrostatic(on_face, outward * ghost.distance);
}

fn hydrostatic(state: State, cells: real) -> State {
    if !GRAVITY || gravity_along(0u) == 0.0 {
        return state;
    }
    let here = group_cell(state);
    let scale = pressure_scale(here);
    let x = cells * balanced_weight(here.w.rho * (gravity_along(0u) * sweep.h), scale) / scale;
    // WGSL has no exp(x) - 1.
    let growth = select(real_exp(x) - 1.0, x * (1.0 + x / 2.0 * (1.0 + x / 3.0 * (1.0 + x / 4.0))), (abs(x) < 0.002));
    return state_near(Primitive(here.w.rho + growth * here.w.rho, here.w.u, here.w.v, here.w.p + growth * scale), here);
}

fn with_added_velocity(state: State, du: real) -> State {
    let flow = unpack(state);
    var moved = flow;
    moved.momentum += flow.mass * du;
    moved.energy += kinetic_energy(moved) - kinetic_energy(flow);
    return pack(moved, unpack_scalars(state));
}
