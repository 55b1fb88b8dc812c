// Glaister's linearisation for any law. Twin: `physics/euler/riemann/glaister.rs`.

fn own_pressure_slopes(side: Side) -> real2 {
    let grueneisen = side.gas.gamma - 1.0;
    return real2(side.c * side.c - grueneisen * side.w.w / side.w.x, grueneisen * side.w.x);
}

fn pressure_slopes(left: Side, right: Side, e: real2) -> real2 {
    let small_jump = select(real(1e-2), real(1e-4), DOUBLE);
    var slopes = 0.5 * (own_pressure_slopes(left) + own_pressure_slopes(right));
    let jump = right.w - left.w;
    let heating = e.y - e.x;
    let denser = abs(jump.x) > small_jump * (left.w.x + right.w.x);
    let hotter = abs(heating) > small_jump * left.c * right.c;
    if CONSTANT_FIT || !(denser || hotter) {
        return slopes;
    }
    let heated = at_energy(left.w.x, left.w.x * e.y, Mix());
    let cooled = at_energy(right.w.x, right.w.x * e.x, Mix());
    if thermo_limit(heated) == WITHIN && thermo_limit(cooled) == WITHIN {
        if denser {
            slopes.x = 0.5 * (jump.w - (heated.p - cooled.p)) / jump.x;
        }
        if hotter {
            slopes.y = max(0.5 * (jump.w + (heated.p - cooled.p)) / heating, 0.01 * slopes.y);
        }
    }
    return slopes;
}

fn linearise(given_left: Side, given_right: Side) -> Waves {
    let left = new_side(-1.0, given_left.w, fit(given_left.w, Mix(), given_left.gas).gas);
    let right = new_side(1.0, given_right.w, fit(given_right.w, Mix(), given_right.gas).gas);
    let weights = new_weights(left, right);
    let e = real2(
        internal_energy(left.gas, left.w.x, left.w.w) / left.w.x,
        internal_energy(right.gas, right.w.x, right.w.w) / right.w.x,
    );
    let slopes = pressure_slopes(left, right, e);
    let work = weighted_mean(weights, left.w.w / left.w.x, right.w.w / right.w.x) + weights.unrest;
    let least = 0.1 * min(left.c, right.c);
    let c = sqrt(max(slopes.x + work * slopes.y / weights.rho, least * least));
    let enthalpy = work + weighted_mean(weights, e.x, e.y) + 0.5 * (weights.u * weights.u + weights.v * weights.v);
    let mean = Mean(weights.rho, weights.u, weights.v, c, enthalpy, enthalpy - weights.rho * c * c / slopes.y);
    return split_jump(left, right, mean, right.w.w - left.w.w);
}
