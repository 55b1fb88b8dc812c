// Glaister's linearisation for any law. Twin: `physics/euler/riemann/glaister.rs`.

// Part of `pressure_slopes`.
fn own_pressure_slopes(side: SideState) -> real2 {
    let grueneisen = side.gas.gamma - 1.0;
    return real2(side.c * side.c - grueneisen * side.w.p / side.w.rho, grueneisen * side.w.rho);
}

fn pressure_slopes(left: SideState, right: SideState, e: real2) -> real2 {
    let small_jump = select(real(1e-2), real(1e-4), DOUBLE);
    var slopes = 0.5 * (own_pressure_slopes(left) + own_pressure_slopes(right));
    let jump = shifted(right.w, -1.0, left.w);
    let heating = e.y - e.x;
    let denser = abs(jump.rho) > small_jump * (left.w.rho + right.w.rho);
    let hotter = abs(heating) > small_jump * left.c * right.c;
    if IS_STIFFENED || !(denser || hotter) {
        return slopes;
    }
    let heated = at_energy(left.w.rho, left.w.rho * e.y, Mix());
    let cooled = at_energy(right.w.rho, right.w.rho * e.x, Mix());
    if thermo_limit(heated) == WITHIN && thermo_limit(cooled) == WITHIN {
        if denser {
            slopes.x = 0.5 * (jump.p - (heated.p - cooled.p)) / jump.rho;
        }
        if hotter {
            slopes.y = max(0.5 * (jump.p + (heated.p - cooled.p)) / heating, 0.01 * slopes.y);
        }
    }
    return slopes;
}

fn linearise(given_left: SideState, given_right: SideState) -> Waves {
    let left = new_side_state(-1.0, given_left.w, local_gas(given_left.w, Mix(), given_left.gas).gas);
    let right = new_side_state(1.0, given_right.w, local_gas(given_right.w, Mix(), given_right.gas).gas);
    let average = new_average(left, right);
    let e = real2(
        internal_energy(left.gas, left.w.rho, left.w.p) / left.w.rho,
        internal_energy(right.gas, right.w.rho, right.w.p) / right.w.rho,
    );
    let slopes = pressure_slopes(left, right, e);
    let work = average_of(average, left.w.p / left.w.rho, right.w.p / right.w.rho) + average.excess_kinetic;
    let least = 0.1 * min(left.c, right.c);
    let c = sqrt(max(slopes.x + work * slopes.y / average.rho, least * least));
    let enthalpy = work + average_of(average, e.x, e.y) + 0.5 * (average.u * average.u + transverse_dot(average.v, average.v));
    let mean = Mean(average.rho, average.u, average.v, c, enthalpy, enthalpy - average.rho * c * c / slopes.y);
    return split_jump(left, right, mean, right.w.p - left.w.p);
}
