// The flux of a linearised solver, which defines `linearise`. Twin: `physics/euler/riemann/roe.rs`.

struct Mean {
    rho: real,
    u: real,
    v: Transverse,
    c: real,
    enthalpy: real,
    entropy_energy: real,
}

struct Strengths {
    // The backward sound wave, the entropy wave and the forward sound wave.
    normal: vec3<real>,
    shear: Transverse,
}

struct Waves {
    mean: Mean,
    speeds: vec3<real>,
    shear_speed: real,
    strengths: Strengths,
    entropy_fix: vec3<real>,
    central: Conserved,
}

fn split_jump(left: SideState, right: SideState, mean: Mean, dp: real) -> Waves {
    let jump = shifted(right.w, -1.0, left.w);
    let c = mean.c;
    let backward = 0.5 * (dp - mean.rho * c * jump.u) / (c * c);
    let forward = 0.5 * (dp + mean.rho * c * jump.u) / (c * c);
    let steepening = 0.125 * (left.gas.gamma + right.gas.gamma + 2.0) * c / mean.rho;
    return Waves(
        mean,
        vec3(mean.u - c, mean.u, mean.u + c),
        mean.u,
        Strengths(vec3(backward, jump.rho - dp / (c * c), forward), mean.rho * jump.v),
        steepening * vec3<real>(max(-backward, 0.0), 0.0, max(forward, 0.0)),
        scaled(0.5, combined(physical_flux(left.gas, left.w), 1.0, physical_flux(right.gas, right.w))),
    );
}

fn roe_flux(waves: Waves, antidiffusion: Strengths) -> FaceFlux {
    let mean = waves.mean;
    let parts = max(abs(waves.speeds), waves.entropy_fix) * waves.strengths.normal - antidiffusion.normal;
    let shear = abs(waves.shear_speed) * waves.strengths.shear - antidiffusion.shear;
    let sound = parts.z + parts.x;
    let imbalance = mean.c * (parts.z - parts.x);
    let mass = sound + parts.y;
    let energy = mean.enthalpy * sound + mean.u * imbalance + mean.entropy_energy * parts.y + transverse_dot(mean.v, shear);
    return FaceFlux(combined(waves.central, -0.5, Conserved(mass, mean.u * mass + imbalance, mean.v * mass + shear, energy)), mean.u);
}

// Part of `physics/euler/riemann/mod.rs`: `flux`.
fn solve_flux(left: SideState, right: SideState) -> FaceFlux {
    return roe_flux(linearise(left, right), Strengths());
}

struct Average {
    weights: real2,
    rho: real,
    u: real,
    v: Transverse,
    excess_kinetic: real,
}

fn new_average(left: SideState, right: SideState) -> Average {
    let roots = sqrt(real2(left.w.rho, right.w.rho));
    let weights = roots / (roots.x + roots.y);
    let mean = shifted(scaled_primitive(weights.x, left.w), weights.y, right.w);
    let excess_kinetic = 0.5 * (weights.x * weights.y) * speed_squared(shifted(right.w, -1.0, left.w));
    return Average(weights, roots.x * roots.y, mean.u, mean.v, excess_kinetic);
}

fn average_of(average: Average, left: real, right: real) -> real {
    return average.weights.x * left + average.weights.y * right;
}
