// The frame of the schemes whose flux reads further than two cells.
// Twin: `physics/euler/stencil.rs`. The scheme defines `Contribution`, `contribution` and `stencil_flux`.

struct Reconstruction {
    linear: Linear,
    own: Contribution,
}

fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    return Reconstruction(limited_linear(before, here, after), contribution(before, here, after));
}

fn face(a: Cell, left: Reconstruction, b: Cell, right: Reconstruction) -> Face {
    if is_closed(a, b) {
        return Face();
    }
    let la = left.linear;
    let lb = right.linear;
    let high = FaceFlux(combined(stencil_flux(a, left.own, b, right.own), -1.0, face_damping(a, la, b, lb)), 0.0);
    return finish_face(a, la, b, lb, arrival(a, la, 1.0).scalars, arrival(b, lb, -1.0).scalars, high, 1.0);
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    return updated(here, reconstruction.linear, lower, upper);
}
