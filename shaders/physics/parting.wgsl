// Streams that part, in models that have no vacuum. Twin: `physics/parting.rs`.

struct Reconstruction {
    slope: real4,
    opens_vacuum: u32,
}

fn rusanov(left: real4, right: real4, left_flux: real4, right_flux: real4, speed: real) -> real4 {
    return 0.5 * ((left_flux + right_flux) - speed * (right - left));
}
