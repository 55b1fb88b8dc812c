// Energies and the physical flux. Twin: `physics/euler/flux.rs`.
//
// A `real4` holds (rho, rho u, rho v, E) or the primitive variables (rho, u, v, p).

struct Crossing {
    flux: real4,
    velocity: real,
}

fn kinetic_energy(state: real4) -> real {
    let volume = 1.0 / state.x;
    return 0.5 * (state.y * (state.y * volume) + state.z * (state.z * volume));
}

fn total_energy(gas: Fit, w: real4) -> real {
    return internal_energy(gas, w.x, w.w) + 0.5 * w.x * (w.y * w.y + w.z * w.z);
}

fn physical_flux(gas: Fit, w: real4) -> real4 {
    let mass = w.x * w.y;
    return real4(mass, mass * w.y + w.w, mass * w.z, w.y * (total_energy(gas, w) + w.w));
}

fn upwind_crossing(left: Fit, right: Fit, w: real4) -> Crossing {
    var gas = left;
    if w.y < 0.0 {
        gas = right;
    }
    return Crossing(physical_flux(gas, w), w.y);
}
