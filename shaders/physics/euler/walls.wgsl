// The gas against a moving wall. Twin: `physics/euler/walls.rs`.

// A group's state as a cell. The sweep has the same one, and counts its floors.
fn group_cell(state: State) -> Cell {
    let earlier = diagnostics;
    let here = diagnosed_cell(state);
    diagnostics = earlier;
    return here;
}

fn diagnosed_cell(state: State) -> Cell {
    return floored_cell(Site(state, State(), Fixed(1.0, 1.0, 1.0), 0u, 0.0));
}

fn fluid(state: State) -> Fluid {
    let here = group_cell(state);
    return Fluid(here.w.rho, real2(here.w.u, padded(here.w.v).x), here.w.p, here.c, spare_energy(here));
}

fn wall_pressure(state: State, near: Fluid, closing: real) -> real2 {
    let gas = local_gas(primitive_along(near.rho, 0.0, near.p), composition(unpack(state).mass, unpack_scalars(state)), CONSTANT_GAS).gas;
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

fn source(momentum: real, work: real) -> State {
    return pack(Conserved(0.0, momentum, Transverse(), work), Scalars());
}

fn floored(state: State) -> State {
    let here = group_cell(state);
    return pack(here.flow, here.amounts);
}

fn add_sources(old: State, state: State, compression: real) -> State {
    let before = unpack(old);
    let flow = unpack(state);
    var amounts = unpack_scalars(state);
    if MIXED {
        amounts[FRACTION] -= compression * unpack_scalars(old)[FRACTION];
    }
    return pack(add_gravity(flow, amounts, before.mass, 0.5 * sweep.lambda * (before.momentum + flow.momentum)), amounts);
}

fn expanded(state: State, ratio: real) -> Expansion {
    let here = group_cell(state);
    let gamma = here.gas.gamma;
    let x = ratio - 1.0;
    var change = -0.5 * gamma * x * (1.0 - (gamma + 1.0) * x / 3.0 * (1.0 - 0.25 * (gamma + 2.0) * x));
    if abs(x) >= 0.01 {
        change = (1.0 - real_pow(ratio, 1.0 - gamma)) / ((gamma - 1.0) * x) - 1.0;
    }
    let pressure = here.w.p + pressure_scale(here) * change;
    let scaled = (1.0 / ratio) * (state + source(0.0, -pressure * x));
    var amounts = unpack_scalars(scaled);
    if MIXED {
        amounts[FRACTION] = here.amounts[FRACTION];
    }
    let next = pack(unpack(scaled), amounts);
    let earlier = diagnostics;
    diagnostics = Diagnostics();
    diagnosed_cell(next);
    let in_range = diagnostics.fault == 0u;
    diagnostics = earlier;
    return Expansion(in_range, next, pressure);
}
