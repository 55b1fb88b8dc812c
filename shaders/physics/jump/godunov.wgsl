// The Godunov and van Leer schemes. Twin: `physics/jump/godunov.rs`.

struct Face {
    fluxes: Fluxes,
    steady: bool,
}

// With the twin of `exact_fluxes` written out.
fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    var ends = Junction(stream_of(left_rec.upper, a.level), stream_of(right_rec.lower, b.level));
    let steady = is_steady(ends.left, ends.right);
    if !steady { ends = junction(ends.left, ends.right); }
    let left = ends.left;
    let right = ends.right;
    let rightward = left.u + right.u > 0.0;
    var mass = real2(left.r * left.u, right.r * right.u);
    // One mass flux, so that conservation does not rest on the solver's tolerance. The ends of
    // a stationary wave agree to rounding already, and with their own they stay put exactly.
    if !steady {
        if rightward {
            mass.x = mass.y * (width(right) / width(left));
        } else {
            mass.y = mass.x * (width(left) / width(right));
        }
    }
    let source = select(right_rec.lower, left_rec.upper, rightward);
    return Face(Fluxes(stream_flux(left, mass.x, source), stream_flux(right, mass.y, source)), steady);
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    var leaving = upper.fluxes;
    // Both fluxes are then the cell's own, but a shader compiler may round the two differently.
    if lower.steady && upper.steady && all(reconstruction.lower == reconstruction.upper) {
        leaving.left.y = lower.fluxes.right.y;
    }
    return Update(stepped(here, lower.fluxes, leaving), State());
}

fn signals(site: Site) -> real4 {
    return stream_signals(site);
}
