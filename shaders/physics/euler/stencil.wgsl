// The frame of the schemes whose flux reads further than two profiles.
// Twin: `physics/euler/stencil.rs`. The scheme defines `Reading`, `read_cells` and `stencil_flux`.

struct Profile {
    shape: Shape,
    reading: Reading,
}

fn profile(before: Cell, here: Cell, after: Cell) -> Profile {
    return Profile(limited_profile(before, here, after), read_cells(before, here, after));
}

fn face(a: Cell, pa: Profile, b: Cell, pb: Profile) -> Face {
    if is_shut(a, b) {
        return Face();
    }
    let high = Crossing(stencil_flux(a, pa.reading, b, pb.reading) - face_damping(a, pa.shape, b, pb.shape), 0.0);
    let left = arriving(a, pa.shape, 1.0).shares;
    return finish_face(a, pa.shape, b, pb.shape, left, arriving(b, pb.shape, -1.0).shares, high, 1.0);
}

fn update(here: Cell, own: Profile, lower: Face, upper: Face) -> Update {
    return updated(here, own.shape, lower, upper);
}
