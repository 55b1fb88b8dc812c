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

fn cell(site: Site) -> Cell {
    return Cell(site.state, recover(site.state));
}

fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    if min(a.stream.rho, b.stream.rho) <= 0.0 {
        return Face();
    }
    return Face(face_flux(a.stream, left_rec, b.stream, right_rec));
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
