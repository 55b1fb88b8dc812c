// A cell's primitive variables and their limited slopes. Twin: `physics/euler/profile.rs`.
//
// The tracer is kept apart from the four variables that make the flow.

struct Cell {
    state: real4,
    w: real4,
    tracer_mass: real,
    tracer: real,
    gas: Fit,
    c: real,
    kept_slope: real4,
    fixed: Fixed,
    flags: u32,
}

struct Profile {
    slope: real4,
    advance: real4,
    tracer_slope: real,
    own_flux: real4,
    courant: real,
    near_body: bool,
}

fn cell_spread(here: Cell) -> real {
    return select(real(0.0), here.fixed.upper - here.fixed.lower, DUCT);
}

fn pressure_scale(here: Cell) -> real {
    return here.w.w + here.gas.p_inf;
}

fn floored_cell(site: Site) -> Cell {
    let least_density = 1e-15 * head(sweep.scale).x;
    let least_energy = 1e-22 * head(sweep.scale).w;
    let emptied = head(site.state).x < least_density;
    var state = select(head(site.state), real4(least_density, 0.0, 0.0, 0.0), emptied);
    let rho = state.x;
    let kinetic = kinetic_energy(state);
    let least = cold_energy(rho) + max(least_energy, EPSILON * kinetic);
    var energy = state.w - kinetic;
    if energy < least {
        energy = least;
        state.w = kinetic + least;
        notes.floor = true;
    }
    let p = pressure(rho, energy);
    let gas = fit(rho, p);
    let volume = 1.0 / rho;
    let w = real4(rho, state.yz * volume, p);
    let tracer_mass = select(tail(site.state).x, 0.0, emptied);
    let c = sound_speed(gas, rho, p);
    return Cell(state, w, tracer_mass, tracer_mass * volume, gas, c, head(site.slope), site.fixed, site.flags);
}

fn pull(flags: u32) -> real {
    let along = select(GRAVITY_X, GRAVITY_Y, (sweep.axis == 1u));
    return select(along, -along, ((flags & MIRRORED) != 0u));
}

// The strengths of the entropy, forward, shear and backward waves in a change of primitive variables.
fn wave_strengths(d: real4, impedance: real, compressibility: real) -> real4 {
    return real4(d.x - d.w * compressibility, d.w + impedance * d.y, d.z, d.w - impedance * d.y);
}

fn limited_slopes(before: Cell, here: Cell, after: Cell) -> real4 {
    var behind = here.w - before.w;
    var ahead = after.w - here.w;
    var kept = here.kept_slope;
    let impedance = here.w.x * here.c;
    let compressibility = 1.0 / (here.c * here.c);
    if CHARACTERISTIC {
        behind = wave_strengths(behind, impedance, compressibility);
        ahead = wave_strengths(ahead, impedance, compressibility);
        kept = wave_strengths(kept, impedance, compressibility);
    }
    let limited = limit(behind, select(0.5 * (behind + ahead), kept, (EVOLVED && !sweep.fresh)), ahead);
    if !CHARACTERISTIC {
        return limited;
    }
    let dp = 0.5 * (limited.y + limited.w);
    return real4(limited.x + dp * compressibility, 0.5 * (limited.y - limited.w) / impedance, limited.z, dp);
}

fn limited_profile(before: Cell, here: Cell, after: Cell) -> Profile {
    let around = before.flags | here.flags | after.flags;
    let u = here.w.y;
    var shape: Profile;
    if METHOD != GODUNOV {
        if (around & DRY) == 0u && (here.flags & CLOSED) == 0u {
            let slope = limited_slopes(before, here, after);
            let steepness = max(abs(slope.x) / here.w.x, abs(slope.w) / pressure_scale(here));
            let kept = select(real(1.0), 1.8 / max(steepness, 1.8), (steepness > 1.8));
            shape.slope = real4(kept * slope.xy, slope.z, kept * slope.w);
            shape.tracer_slope = limited_slope(real4(here.tracer - before.tracer), real4(after.tracer - here.tracer)).x;
        }
        var rates = smooth_rates(here.w, here.c, shape.slope, u, cell_spread(here));
        if GRAVITY {
            rates.y += pull(here.flags) * sweep.h;
        }
        shape.advance = 0.5 * sweep.lambda * rates;
    }
    let speed = abs(u) + here.c;
    let lambda = min(sweep.lambda, 0.98 / speed);
    shape.own_flux = lambda * physical_flux(here.w);
    shape.courant = lambda * speed;
    shape.near_body = (around & (DRY | LISTED)) != 0u;
    return shape;
}
