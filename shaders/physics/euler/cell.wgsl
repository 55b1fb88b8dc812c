// From a conserved state to primitive variables. Twin: `physics/euler/cell.rs`.
//
// The tracer is kept apart from the four variables that make the flow. In a mixture it is the
// second material's share of the mass, and `fraction` is its share of the volume.

struct Cell {
    state: real4,
    w: real4,
    tracer_mass: real,
    tracer: real,
    fraction: real,
    gas: Fit,
    c: real,
    kept_slope: real4,
    fixed: Fixed,
    flags: u32,
}

fn cell_spread(here: Cell) -> real {
    return select(real(0.0), here.fixed.upper - here.fixed.lower, DUCT);
}

fn pressure_scale(here: Cell) -> real {
    return here.w.w + here.gas.p_inf;
}

fn composition(state: State) -> Mix {
    if !MIXED {
        return Mix();
    }
    return Mix(clamp(tail(state).x / head(state).x, 0.0, 1.0), clamp(tail(state).y, 0.0, 1.0));
}

fn floored_thermo(rho: real, energy: real, margin: real, shares: Mix) -> Thermo {
    var thermo = at_energy(rho, energy, shares);
    let reached = thermo_limit(thermo);
    if reached == WITHIN && thermo.stiffness >= thermo.grueneisen * margin {
        return thermo;
    }
    let least = least_energy(rho, shares) + margin;
    if energy < least && reached <= COLD {
        thermo = at_energy(rho, least, shares);
    }
    if thermo_limit(thermo) != WITHIN {
        notes.fault = 1u + thermo_limit(thermo);
        return Thermo(0.0, energy, margin, 1.0, WITHIN);
    }
    return thermo;
}

fn floored_cell(site: Site) -> Cell {
    let least_density = 1e-15 * head(sweep.scale).x;
    let emptied = head(site.state).x < least_density;
    var state = select(head(site.state), real4(least_density, 0.0, 0.0, 0.0), emptied);
    let tracer_mass = select(tail(site.state).x, 0.0, emptied);
    let rho = state.x;
    let kinetic = kinetic_energy(state);
    let margin = max(1e-22 * head(sweep.scale).w, EPSILON * kinetic);
    let stored = state.w - kinetic;
    let volume = 1.0 / rho;
    var shares = Mix(tracer_mass * volume, 0.0);
    if MIXED {
        shares = composition(joined(state, real4(tracer_mass, tail(site.state).yzw)));
    }
    var energy = stored;
    var p: real;
    var gas = SOLE_FIT;
    if CONSTANT_FIT {
        let least = P_INF * (1.0 + 32.0 * EPSILON) + margin;
        if stored < least {
            energy = least;
            state.w = kinetic + least;
            notes.floor = true;
        }
        p = (GAMMA - 1.0) * energy - GAMMA * P_INF;
    } else {
        let thermo = floored_thermo(rho, stored, max(margin, 32.0 * EPSILON * abs(stored)), shares);
        if thermo.energy > stored {
            state.w = kinetic + thermo.energy;
            notes.floor = true;
        }
        p = thermo.p;
        gas = touching(rho, thermo);
    }
    let w = real4(rho, state.yz * volume, p);
    let c = sound_speed(gas, rho, p);
    return Cell(state, w, tracer_mass, shares.mass, shares.volume, gas, c, head(site.slope), site.fixed, site.flags);
}

fn cold_line(here: Cell) -> real2 {
    if CONDENSED {
        return real2(here.gas.p_inf, here.gas.base);
    }
    return real2(least_energy(here.w.x, Mix()), 0.0);
}

fn spare_energy(here: Cell) -> real {
    if CONDENSED {
        return pressure_scale(here) / (here.gas.gamma - 1.0);
    }
    return internal_energy(here.gas, here.w.x, here.w.w) - cold_line(here).x;
}
