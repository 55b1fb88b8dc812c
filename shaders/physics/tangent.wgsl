// Small changes of a gas, to first order about one state. Twin: `physics/tangent.rs`.

// Of density, the velocities along and across the line, and pressure.
alias Change = real4;

struct Tangent {
    // False where the twin has none.
    exists: bool,
    state: State,
    gas: Fluid,
    per_mass: State,
    grueneisen: real,
    scales: Change,
    gravity: real2,
    stiffened: bool,
    mixed: bool,
}

fn tangent_change_to(near: Tangent, other: State) -> Change {
    let change = head(other) - head(near.state);
    let momentum = change.yz - change.x * near.gas.velocity;
    let heat = change.w - head(near.per_mass).w * change.x - dot(near.gas.velocity, momentum);
    return Change(change.x, near.scales.x * momentum, near.grueneisen * heat);
}

fn tangent_conserved(near: Tangent, change: Change) -> State {
    let momentum = near.gas.rho * change.yz;
    let energy = dot(near.gas.velocity, momentum) + change.w / near.grueneisen;
    return change.x * near.per_mass + joined(real4(0.0, momentum, energy), real4());
}
