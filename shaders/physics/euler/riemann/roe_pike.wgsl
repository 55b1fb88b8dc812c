// The linearisation of Roe and Pike. Twin: `physics/euler/riemann/roe_pike.rs`.

fn linearise(left: SideState, right: SideState) -> Waves {
    let average = new_average(left, right);
    let grueneisen = left.gas.gamma - 1.0;
    let square = average_of(average, left.c * left.c, right.c * right.c) + grueneisen * average.excess_kinetic;
    let kinetic = 0.5 * (average.u * average.u + transverse_dot(average.v, average.v));
    let mean = Mean(average.rho, average.u, average.v, sqrt(square), square / grueneisen + kinetic, kinetic);
    return split_jump(left, right, mean, right.w.p - left.w.p);
}
