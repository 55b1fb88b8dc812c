// Energies and the physical flux. Twin: `physics/euler/flux.rs`.

struct FaceFlux {
    flux: Conserved,
    velocity: real,
}

fn kinetic_energy(flow: Conserved) -> real {
    let volume = 1.0 / flow.mass;
    return 0.5 * (flow.momentum * (flow.momentum * volume) + transverse_dot(flow.transverse, flow.transverse * volume));
}

fn total_energy(gas: Stiffened, w: Primitive) -> real {
    return internal_energy(gas, w.rho, w.p) + 0.5 * w.rho * speed_squared(w);
}

fn to_conserved(gas: Stiffened, w: Primitive) -> Conserved {
    return Conserved(w.rho, w.rho * w.u, w.rho * w.v, total_energy(gas, w));
}

fn physical_flux(gas: Stiffened, w: Primitive) -> Conserved {
    let mass = w.rho * w.u;
    return Conserved(mass, mass * w.u + w.p, mass * w.v, w.u * (total_energy(gas, w) + w.p));
}

fn upwind_flux(left: Stiffened, right: Stiffened, w: Primitive) -> FaceFlux {
    var gas = left;
    if w.u < 0.0 {
        gas = right;
    }
    return FaceFlux(physical_flux(gas, w), w.u);
}
