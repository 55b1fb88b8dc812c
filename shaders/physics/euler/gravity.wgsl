// Gravity, balanced so that an atmosphere at rest stays at rest. Twin: `physics/euler/gravity.rs`.

fn balanced_weight(weight: real, scale: real) -> real {
    return weight * clamp(BALANCED_WEIGHT_LIMIT - abs(weight) / scale, 0.0, 1.0);
}

fn hydrostatic_slope(here: Cell) -> Primitive {
    if !GRAVITY {
        return Primitive();
    }
    return primitive_along(here.weight / (here.c * here.c), 0.0, here.weight);
}

fn departure(a: Cell, b: Cell, at: Cell) -> Primitive {
    let change = shifted(b.w, -1.0, a.w);
    if !GRAVITY {
        return change;
    }
    let weight = 0.5 * (a.weight + b.weight);
    return shifted(change, -1.0, primitive_along(weight / (at.c * at.c), 0.0, weight));
}

fn gravity_along(flags: u32) -> real {
    let along = select(GRAVITY_X, GRAVITY_Y, (sweep.axis == 1u));
    return select(along, -along, ((flags & MIRRORED) != 0u));
}

fn weigh_cell(plain: Cell) -> Cell {
    var here = plain;
    if GRAVITY && gravity_along(0u) != 0.0 {
        let scale = pressure_scale(here);
        here.weight = balanced_weight(here.w.rho * (gravity_along(here.flags) * sweep.h), scale);
        here.w.p += here.weight * (here.weight / scale) / 12.0;
        here.c = sound_speed(here.gas, here.w.rho, here.w.p);
    }
    return here;
}

fn add_gravity(flow: Conserved, amounts: Scalars, old_density: real, mass_flux: real) -> Conserved {
    if !GRAVITY || gravity_along(0u) == 0.0 || flow.mass <= 0.0 {
        return flow;
    }
    var next = flow;
    next.momentum += gravity_along(0u) * sweep.dt * 0.5 * (old_density + flow.mass);
    let spare = flow.energy - kinetic_energy(flow) - least_energy(flow.mass, composition(flow.mass, amounts));
    let least_work = kinetic_energy(next) - kinetic_energy(flow) - GRAVITY_COOLING_CAP * max(spare, 0.0);
    let work = gravity_along(0u) * sweep.h * mass_flux;
    if work < least_work {
        add_floor(0.0, MASS_UNIT * (least_work - work));
    }
    next.energy += max(work, least_work);
    return next;
}
