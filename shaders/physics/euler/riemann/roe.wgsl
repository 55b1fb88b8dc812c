// The flux of a linearised solver, which defines `linearise`. Twin: `physics/euler/riemann/roe.rs`.

struct Mean {
    rho: real,
    u: real,
    v: real,
    c: real,
    enthalpy: real,
    entropy_energy: real,
}

struct Waves {
    mean: Mean,
    speeds: real4,
    strengths: real4,
    spreads: real4,
    central: real4,
}

fn split_jump(left: Side, right: Side, mean: Mean, thrust: real) -> Waves {
    let jump = right.w - left.w;
    let c = mean.c;
    let backward = 0.5 * (thrust - mean.rho * c * jump.y) / (c * c);
    let forward = 0.5 * (thrust + mean.rho * c * jump.y) / (c * c);
    let steepening = 0.125 * (left.gas.gamma + right.gas.gamma + 2.0) * c / mean.rho;
    return Waves(
        mean,
        real4(mean.u - c, mean.u, mean.u, mean.u + c),
        real4(backward, jump.x - thrust / (c * c), mean.rho * jump.z, forward),
        steepening * real4(max(-backward, 0.0), 0.0, 0.0, max(forward, 0.0)),
        0.5 * (physical_flux(left.gas, left.w) + physical_flux(right.gas, right.w)),
    );
}

fn roe_flux(waves: Waves, restored: real4) -> Crossing {
    let mean = waves.mean;
    let parts = max(abs(waves.speeds), waves.spreads) * waves.strengths - restored;
    let sound = parts.w + parts.x;
    let tilt = mean.c * (parts.w - parts.x);
    let mass = sound + parts.y;
    let energy = mean.enthalpy * sound + mean.u * tilt + mean.entropy_energy * parts.y + mean.v * parts.z;
    return Crossing(waves.central - 0.5 * real4(mass, mean.u * mass + tilt, mean.v * mass + parts.z, energy), mean.u);
}

fn solve_flux(left: Side, right: Side) -> Crossing {
    return roe_flux(linearise(left, right), real4());
}

struct Weights {
    shares: real2,
    rho: real,
    u: real,
    v: real,
    unrest: real,
}

fn new_weights(left: Side, right: Side) -> Weights {
    let roots = sqrt(real2(left.w.x, right.w.x));
    let shares = roots / (roots.x + roots.y);
    let mean = shares.x * left.w.yz + shares.y * right.w.yz;
    let jump = right.w.yz - left.w.yz;
    return Weights(shares, roots.x * roots.y, mean.x, mean.y, 0.5 * (shares.x * shares.y) * dot(jump, jump));
}

fn weighted_mean(weights: Weights, left: real, right: real) -> real {
    return weights.shares.x * left + weights.shares.y * right;
}
