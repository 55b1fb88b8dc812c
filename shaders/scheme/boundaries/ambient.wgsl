// A side that lets waves out and returns to an ambient state. Twin: `scheme/boundaries/ambient.rs`.

fn ambient_at(ghost: Ghost, distance: real) -> State {
    return hydrostatic(ghost.given, ghost.outward * (distance - ghost.numbers.x));
}

fn ghost_ambient(ghost: Ghost) -> State {
    return ambient_at(ghost, ghost.distance);
}

fn ghost_radiating(ghost: Ghost) -> State {
    return with_added_velocity(ghost_ambient(ghost), ghost.outward * ghost.memory.y);
}

fn remember_radiating(ghost: Ghost) -> real2 {
    let cosine = ghost.numbers.y;
    let ambient = fluid(ambient_at(ghost, -0.5));
    let impedance = ambient.rho * ambient.c;
    let most = impedance * ambient.c;
    let inside = fluid(ghost.inside);
    let inflow = min(ghost.outward * (inside.velocity.x - ambient.velocity.x), 0.0);
    let overpressure = clamp(inside.p - ambient.p, -most, most);
    let total = clamp(overpressure + 0.5 * ambient.rho * inflow * inflow, -most, most);
    let integral = clamp(ghost.memory.x + sweep.dt * ghost.numbers.z * ambient.c * total, -most, most);
    return real2(integral, (cosine * integral - (1.0 - cosine) * overpressure) / impedance);
}
