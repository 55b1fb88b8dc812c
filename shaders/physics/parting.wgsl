// Streams that part, in models that have no vacuum. Twin: `physics/parting.rs`.

const NEARLY_EMPTY = 1e-4;

struct Profile {
    slope: real4,
    torn: u32,
}

fn rusanov(left: real4, right: real4, left_flux: real4, right_flux: real4, speed: real) -> real4 {
    return 0.5 * ((left_flux + right_flux) - speed * (right - left));
}
