// The linearisation of Roe and Pike. Twin: `physics/euler/riemann/roe_pike.rs`.

fn linearise(left: Side, right: Side) -> Waves {
    let weights = new_weights(left, right);
    let grueneisen = left.gas.gamma - 1.0;
    let square = weighted_mean(weights, left.c * left.c, right.c * right.c) + grueneisen * weights.unrest;
    let kinetic = 0.5 * (weights.u * weights.u + weights.v * weights.v);
    let mean = Mean(weights.rho, weights.u, weights.v, sqrt(square), square / grueneisen + kinetic, kinetic);
    return split_jump(left, right, mean, right.w.w - left.w.w);
}
