// One marching step. `grp.wgsl` or `waf.wgsl` gives `Reconstruction`, `reconstruct` and `face_flux`.
// Twin: `physics/steady/scheme.rs`.

struct Cell {
    state: State,
    // Zeros once the march has broken down here.
    stream: Stream,
}

struct Face {
    flux: State,
}

// The method's own flux, if it `found` one.
struct Tried {
    flux: State,
    found: bool,
}

fn can_take(here: Cell, side: real, flux: State) -> bool {
    return is_recoverable(here.state - 2.0 * side * sweep.lambda * (flux - stream_flux(here.stream)));
}

fn cell(site: Site) -> Cell {
    return Cell(site.state, recover(site.state));
}

fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    if min(a.stream.rho, b.stream.rho) <= 0.0 {
        return Face();
    }
    let tried = face_flux(a.stream, left_rec, b.stream, right_rec);
    if tried.found && can_take(a, 1.0, tried.flux) && can_take(b, -1.0, tried.flux) {
        return Face(tried.flux);
    }
    // Only the exact solution between the cells themselves may end the march.
    let waves = solve_exactly(a.stream, b.stream);
    if waves.breakdown != 0u {
        diagnostics.fault = waves.breakdown;
        return Face();
    }
    let flux = stream_flux(sample_waves(waves));
    diagnostics.fallback |= any(head(flux) != head(tried.flux));
    return Face(flux);
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    return Update(here.state - sweep.lambda * (upper.flux - lower.flux), State());
}

fn signals(site: Site) -> real4 {
    let stream = recover(site.state);
    if stream.rho <= 0.0 {
        return real4();
    }
    let side = select(real(1.0), real(-1.0), (stream.v < 0.0));
    return real4(abs(mach_line(side, stream, sound_squared(stream))) / sweep.h, 0.0, 0.0, 0.0);
}
