// The GRP and Godunov schemes for blood flow. Twin: `physics/blood/scheme.rs`.

const COLLAPSED: u32 = 1u;

struct Cell {
    state: State,
    kept: State,
    values: real4,
    // The fixed data at the lower and the upper face.
    fixed: real2,
    forcing: real,
    flags: u32,
}

struct Face {
    flux: real4,
    end: real4,
    stiffness: real,
    taper_load: real,
}

fn site_forcing(site: Site) -> real {
    let span = RIGHT_END - LEFT_END;
    var x = site.position - span * floor((site.position - LEFT_END) / span);
    if (site.flags & GHOST) != 0u {
        x = min(max(site.position, LEFT_END + 0.5 * sweep.h), RIGHT_END - 0.5 * sweep.h);
    }
    return forcing_at(x, sweep.time + 0.5 * sweep.dt);
}

fn section_between(left: Cell, right: Cell) -> Section {
    if ((left.flags | right.flags) & MIRRORED) != 0u {
        return Section(vessel_stiffness(left.fixed.y), 0.0);
    }
    if (left.flags & GHOST) != 0u {
        return Section(vessel_stiffness(right.fixed.x), right.fixed.y - right.fixed.x);
    }
    if (right.flags & GHOST) != 0u {
        return Section(vessel_stiffness(left.fixed.y), left.fixed.y - left.fixed.x);
    }
    let mean = 0.5 * (left.fixed.y + right.fixed.x);
    return Section(vessel_stiffness(mean), 0.5 * (right.fixed.y - left.fixed.x));
}

fn parted_face(stiffness: real, a: Cell, b: Cell) -> Face {
    diagnostics.fallback = true;
    if max(a.values.x, b.values.x) < NEARLY_EMPTY * sweep.scale.x
        && parting_share(stiffness, a.values, b.values) >= 1.0 {
        diagnostics.fault = COLLAPSED;
    }
    let speed = max(
        abs(a.values.y) + pulse_speed(stiffness, a.values.x),
        abs(b.values.y) + pulse_speed(stiffness, b.values.x),
    );
    let left_flux = vessel_flux(stiffness, a.values);
    let flux = rusanov(a.state, b.state, left_flux, vessel_flux(stiffness, b.values), speed);
    let end = 0.5 * (a.values + b.values);
    return Face(flux, end, stiffness, taper_load(end.x));
}

fn cell(site: Site) -> Cell {
    if site.state.x <= 0.0 {
        diagnostics.fault = COLLAPSED;
    }
    let forcing = site_forcing(site);
    let fixed = real2(site.fixed.lower, site.fixed.upper);
    return Cell(site.state, site.slope, values_of(site.state), fixed, forcing, site.flags);
}

fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    let slope = slopes_across(before.values, here.values, after.values, here.kept, here.flags);
    let stiffness = vessel_stiffness(here.fixed.x);
    let opens_vacuum = sweep.fresh && parting_share(stiffness, before.values, after.values) >= 1.0;
    return Reconstruction(slope, u32(opens_vacuum));
}

fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    let section = section_between(a, b);
    let left = a.values + 0.5 * left_rec.slope;
    let right = b.values - 0.5 * right_rec.slope;
    let waves = solve(section.stiffness, left, right);
    if !waves.solved || parting_share(section.stiffness, left, right) >= 0.5 {
        return parted_face(section.stiffness, a, b);
    }
    let values = sample_vessel_wave(upwind_wave(waves));
    var change = real4();
    if !FROZEN {
        let rates = face_rates(section, waves, left_rec.slope, right_rec.slope, values);
        change = sweep.lambda * rates;
        if ((a.flags | b.flags) & MIRRORED) == 0u {
            change.y += sweep.dt * 0.5 * (a.forcing + b.forcing) / values.x;
        }
        if values.x + 0.5 * change.x <= 0.0 {
            diagnostics.fallback = true;
            change = real4();
        }
    }
    let middle = values + 0.5 * change;
    let flux = vessel_flux(section.stiffness, middle);
    return Face(flux, values + change, section.stiffness, taper_load(middle.x));
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    if reconstruction.opens_vacuum != 0u {
        diagnostics.fault = COLLAPSED;
    }
    var state = here.state - sweep.lambda * (upper.flux - lower.flux);
    let load = 0.5 * (lower.taper_load + upper.taper_load) * (upper.stiffness - lower.stiffness);
    state.y += sweep.dt * here.forcing - sweep.lambda * load;
    return Update(state, upper.end - lower.end);
}

fn signals(site: Site) -> real4 {
    let area = site.state.x;
    if area <= 0.0 {
        diagnostics.fault = COLLAPSED;
        return real4();
    }
    let c = pulse_speed(vessel_stiffness(max(site.fixed.lower, site.fixed.upper)), area);
    return real4((abs(site.state.y / area) + c) / sweep.h, 0.0, 0.0, 0.0);
}
