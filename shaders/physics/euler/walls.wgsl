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

fn fluid_in(here: Cell) -> Fluid {
    let velocity = real2(here.w.u, padded(here.w.v).x);
    return Fluid(MASS_UNIT * here.w.rho, velocity, MASS_UNIT * here.w.p, here.c, MASS_UNIT * spare_energy(here));
}

fn fluid(state: State) -> Fluid {
    return fluid_in(group_cell(state));
}

fn wall_pressure(state: State, near: Fluid, closing: real) -> real2 {
    let at_rest = in_mass_unit(primitive_along(near.rho, 0.0, near.p));
    let gas = local_gas(at_rest, composition(unpack(state).mass, unpack_scalars(state)), CONSTANT_GAS).gas;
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
    return real2(near.p + (near.p + MASS_UNIT * gas.p_inf) * (ratio - 1.0), near.c);
}

fn source(momentum: real, work: real) -> State {
    return state_to_store(Conserved(0.0, momentum, Transverse(), work), Scalars());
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
    let pressure = MASS_UNIT * (here.w.p + pressure_scale(here) * change);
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

fn tangent_at(state: State) -> Tangent {
    let earlier = diagnostics;
    diagnostics = Diagnostics();
    let here = diagnosed_cell(state);
    let is_sound = !diagnostics.floor && diagnostics.fault == 0u;
    diagnostics = earlier;
    let gas = fluid_in(here);
    let scale = unpack(sweep.scale);
    let least = max(ENERGY_FLOOR * scale.energy, EPSILON * abs(here.flow.energy));
    if !is_sound || here.w.rho < GRADIENT_MARGIN * DENSITY_FLOOR * scale.mass || spare_energy(here) < GRADIENT_MARGIN * least {
        return Tangent();
    }
    let volume = 1.0 / here.w.rho;
    let flow = Conserved(1.0, here.w.u, here.w.v, 0.5 * speed_squared(here.w) + here.gas.base);
    let slowness = 1.0 / min(gas.c, sqrt(2.0 * volume * spare_energy(here)));
    return Tangent(
        true,
        pack(here.flow, here.amounts),
        gas,
        state_to_store(flow, carried_fluxes(volume, 0.0, here.amounts)),
        here.gas.gamma - 1.0,
        Change(1.0 / gas.rho, slowness, slowness, 1.0 / (MASS_UNIT * pressure_scale(here))),
        select(real2(GRAVITY_X, GRAVITY_Y), real2(GRAVITY_Y, GRAVITY_X), (sweep.axis == 1u)),
        IS_STIFFENED,
        MIXED,
    );
}

fn admits(state: State) -> bool {
    let earlier = diagnostics;
    diagnostics = Diagnostics();
    diagnosed_cell(state);
    let is_sound = !diagnostics.floor && diagnostics.fault == 0u;
    diagnostics = earlier;
    return is_sound;
}

fn interface_between(a: State, b: State) -> real {
    let first = composition(unpack(a).mass, unpack_scalars(a));
    let second = composition(unpack(b).mass, unpack_scalars(b));
    return min(max(abs(first.volume - second.volume), abs(first.mass - second.mass)) / INTERFACE_JUMP, 1.0);
}
