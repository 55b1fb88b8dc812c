// Glaister's linearisation by arithmetic means.
// Twin: `physics/euler/riemann/glaister_mean.rs`.

fn linearise(left: SideState, right: SideState) -> Waves {
    let jump = shifted(right.w, -1.0, left.w);
    let gas = left.gas;
    let w = scaled_primitive(0.5, shifted(left.w, 1.0, right.w));
    let resting = gas.gamma * (w.p + gas.p_inf) / w.rho;
    let excess_kinetic = 0.25 * jump.u * jump.u;
    let kinetic = 0.5 * (speed_squared(w) + excess_kinetic + 0.25 * transverse_dot(jump.v, jump.v));
    let enthalpy = resting / (gas.gamma - 1.0) + kinetic;
    let mean = Mean(w.rho, w.u, w.v, sqrt(resting + excess_kinetic), enthalpy, kinetic - excess_kinetic / (gas.gamma - 1.0));
    var waves = split_jump(left, right, mean, jump.p + excess_kinetic * jump.rho);
    waves.shear_speed = waves.central.mass / w.rho;
    return waves;
}
