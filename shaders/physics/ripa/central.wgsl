// The Rusanov and central-upwind fluxes, with what the smoothness indicators need.
// Twin: `physics/ripa/central.rs`.

struct Face {
    fluxes: Fluxes,
    entropy_flux: real,
}

fn entropy_pair(w: State, bottom: real) -> real2 {
    let kinetic = 0.5 * (w.y * w.y + w.z * w.z);
    let weight = 2.0 * KAPPA * w.w;
    return w.x * real2(kinetic + weight * (0.5 * w.x + bottom), w.y * (kinetic + weight * (w.x + bottom)));
}

// Twin: `CentralFlux::solve`.
fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    let left = stream_of(left_rec.upper, a.level);
    let right = stream_of(right_rec.lower, b.level);
    var ahead = max(max(left.u + left.c, right.u + right.c), 0.0);
    var behind = max(max(left.c - left.u, right.c - right.u), 0.0);
    if RUSANOV {
        ahead = max(ahead, behind);
        behind = ahead;
    }
    if ahead + behind == 0.0 { return Face(); }
    let state_a = state_of(left_rec.upper);
    let state_b = state_of(right_rec.lower);
    let carried = ahead * own_flux(left_rec.upper) + behind * own_flux(right_rec.lower);
    let flux = (carried - ahead * behind * (state_b - state_a)) / (ahead + behind);
    let slope_force = State(0.0, KAPPA * (b.level - a.level), 0.0, 0.0);
    let ours = entropy_pair(left_rec.upper, a.level);
    let theirs = entropy_pair(right_rec.lower, b.level);
    return Face(
        Fluxes(flux + state_a.w * slope_force, flux - state_b.w * slope_force),
        (ahead * ours.y + behind * theirs.y - ahead * behind * (theirs.x - ours.x)) / (ahead + behind),
    );
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    let state = stepped(here, lower.fluxes, upper.fluxes);
    let before = entropy_pair(here.primitive, here.level);
    let after = entropy_pair(primitive(state), here.level);
    let change = after.x - before.x;
    let production = change / sweep.dt + (upper.entropy_flux - lower.entropy_flux) / sweep.h;
    return Update(state, State(production, change, sweep.dt * (before.y + after.y), 0.0));
}

fn signals(site: Site) -> real4 {
    return stream_signals(site);
}
