// Glaister's linearisation by arithmetic means.
// Twin: `physics/euler/riemann/glaister_mean.rs`.

fn linearise(left: Side, right: Side) -> Waves {
    let jump = right.w - left.w;
    let gas = left.gas;
    let w = 0.5 * (left.w + right.w);
    let resting = gas.gamma * (w.w + gas.p_inf) / w.x;
    let unrest = 0.25 * jump.y * jump.y;
    let kinetic = 0.5 * (w.y * w.y + w.z * w.z + unrest + 0.25 * jump.z * jump.z);
    let enthalpy = resting / (gas.gamma - 1.0) + kinetic;
    let mean = Mean(w.x, w.y, w.z, sqrt(resting + unrest), enthalpy, kinetic - unrest / (gas.gamma - 1.0));
    var waves = split_jump(left, right, mean, jump.w + unrest * jump.x);
    waves.speeds.z = waves.central.x / w.x;
    return waves;
}
