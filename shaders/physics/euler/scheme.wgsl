// The stages of a sweep for the Euler equations. Twin: `physics/euler/scheme.rs`.
//
// `reconstruction`, `face` and `update` are in `godunov.wgsl` or `stencil.wgsl`.

fn net_scalar_fluxes(here: Cell, through: Face) -> Scalars {
    var fluxes = through.scalar_fluxes;
    if MIXED {
        fluxes[FRACTION] -= here.scalars[FRACTION] * through.volume_flux;
    }
    return fluxes;
}

fn cell(site: Site) -> Cell {
    return weigh_cell(floored_cell(site));
}

// Part of `update`.
fn updated(here: Cell, linear: Linear, lower: Face, upper: Face) -> Update {
    var entering = lower.flux;
    var leaving = upper.flux;
    var gained = net_scalar_fluxes(here, lower);
    var lost = net_scalar_fluxes(here, upper);
    if DUCT && cell_area_change(here) != 0.0 {
        let wall = wall_pressure_source(here, linear);
        entering = scaled(here.fixed.lower, combined(entering, -1.0, wall));
        leaving = scaled(here.fixed.upper, combined(leaving, -1.0, wall));
        gained *= here.fixed.lower;
        lost *= here.fixed.upper;
    }
    let amounts = here.amounts - (lost - gained);
    let flow = combined(here.flow, -1.0, combined(leaving, -1.0, entering));
    let next = add_gravity(flow, amounts, here.w.rho, 0.5 * (entering.mass + leaving.mass));
    return Update(pack(next, amounts), pack_slope(shifted(upper.end, -1.0, lower.end)));
}

fn signals(site: Site) -> real4 {
    let floored = diagnostics.floor;
    let here = floored_cell(site);
    diagnostics.floor = floored;
    if !PERFECT {
        diagnostics.tension = f32(MASS_UNIT * tension(here));
    }
    var speed = here.c;
    if GRAVITY {
        speed = max(speed, sqrt(abs(gravity_along(0u)) * sweep.h));
    }
    if PACKING > 0.0 {
        speed += abs(here.w.u) / max(1.0 - PACKING * here.w.rho, FREE_VOLUME_FLOOR);
    } else {
        speed += abs(here.w.u);
    }
    if DUCT && DIMENSIONS == 1u {
        speed *= max(0.5 * (site.fixed.lower + site.fixed.upper), 1.0);
    }
    if DUCT {
        speed += here.gas.gamma * max(here.w.u * cell_area_change(here), 0.0);
    }
    return real4(speed / sweep.h, 0.0, 0.0, 0.0);
}

fn excess(here: Cell, through: Face) -> State {
    let own = scaled(sweep.lambda, physical_flux(here.gas, here.w));
    var carried = carried_fluxes(own.mass, through.volume_flux, here.scalars);
    if MIXED {
        carried[SECOND_MASS] = own.mass * (here.amounts[SECOND_MASS] / here.w.rho);
    }
    return pack(combined(through.flux, -1.0, own), through.scalar_fluxes - carried);
}
