// From a conserved state to primitive variables. Twin: `physics/euler/cell.rs`.

struct Cell {
    flow: Conserved,
    w: Primitive,
    amounts: Scalars,
    scalars: Scalars,
    gas: Stiffened,
    c: real,
    weight: real,
    kept_slope: Primitive,
    fixed: Fixed,
    flags: u32,
}

fn cell_area_change(here: Cell) -> real {
    return select(real(0.0), here.fixed.upper - here.fixed.lower, DUCT);
}

fn pressure_scale(here: Cell) -> real {
    return here.w.p + here.gas.p_inf;
}

fn tension(here: Cell) -> real {
    return select(real(0.0), -here.w.p, (-here.w.p > TENSION_MARGIN * EPSILON * here.w.rho * here.c * here.c));
}

fn floored_thermo(rho: real, energy: real, margin: real, fractions: Mix) -> Thermo {
    var thermo = at_energy(rho, energy, fractions);
    let reached = thermo_limit(thermo);
    if reached == WITHIN && thermo.modulus >= thermo.grueneisen * margin {
        return thermo;
    }
    let cold = least_energy(rho, fractions);
    let least = cold + max(margin, ROUNDING_MARGIN * EPSILON * abs(cold));
    if energy < least && reached <= COLD {
        thermo = at_energy(rho, least, fractions);
    }
    if thermo_limit(thermo) != WITHIN {
        diagnostics.fault = 1u + thermo_limit(thermo);
        return Thermo(0.0, energy, margin, 1.0, WITHIN);
    }
    return thermo;
}

// Part of `floored_cell`.
fn note_floor(site: Site, raised: Conserved) {
    let added = scaled(MASS_UNIT, combined(raised, -1.0, unpack(site.state)));
    add_floor(added.mass, added.energy);
}

fn floored_cell(site: Site) -> Cell {
    let scale = unpack(sweep.scale);
    var flow = unpack(site.state);
    var amounts = unpack_scalars(site.state);
    if flow.mass < DENSITY_FLOOR * scale.mass {
        flow = Conserved(DENSITY_FLOOR * scale.mass, 0.0, Transverse(), 0.0);
        amounts = carried_fluxes(0.0, 1.0, amounts);
    }
    let rho = flow.mass;
    let kinetic = kinetic_energy(flow);
    let margin = max(ENERGY_FLOOR * scale.energy, EPSILON * kinetic);
    let stored = flow.energy - kinetic;
    let scalars = per_mass(rho, amounts);
    if MIXED {
        amounts[FRACTION] = scalars[FRACTION];
    }
    var p: real;
    var gas = CONSTANT_GAS;
    if IS_STIFFENED {
        var energy = stored;
        let least = P_INF * (1.0 + ROUNDING_MARGIN * EPSILON) + margin;
        if stored < least {
            energy = least;
            flow.energy = kinetic + least;
            note_floor(site, flow);
        }
        p = (GAMMA - 1.0) * energy - GAMMA * P_INF;
    } else {
        let thermo = floored_thermo(rho, stored, max(margin, ROUNDING_MARGIN * EPSILON * abs(stored)), carried_mix(scalars));
        if thermo.energy > stored {
            flow.energy = kinetic + thermo.energy;
            note_floor(site, flow);
        }
        p = thermo.p;
        gas = tangent(rho, thermo);
    }
    let volume = 1.0 / rho;
    let w = Primitive(rho, flow.momentum * volume, flow.transverse * volume, p);
    return Cell(flow, w, amounts, scalars, gas, sound_speed(gas, rho, p), 0.0, unpack_slope(site.slope), site.fixed, site.flags);
}

fn cold_line(here: Cell) -> real2 {
    if CONDENSED {
        return real2(here.gas.p_inf, here.gas.base);
    }
    return real2(least_energy(here.w.rho, Mix()), 0.0);
}

fn spare_energy(here: Cell) -> real {
    if CONDENSED {
        return pressure_scale(here) / (here.gas.gamma - 1.0);
    }
    return internal_energy(here.gas, here.w.rho, here.w.p) - cold_line(here).x;
}
