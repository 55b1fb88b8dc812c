// The solver of Saurel, Larini and Loraud. Twin: `physics/euler/riemann/saurel.rs`.

// The wave has no compliance if the shock leaves the law's range.
fn true_shock(side: SideState, p: real) -> Wave {
    let rho = side.w.rho;
    let fitted = wave_to(side, p);
    if fitted.jump <= select(real(1e-2), real(1e-5), DOUBLE) * side_pressure_scale(side) {
        return fitted;
    }
    let energy = internal_energy(side.gas, rho, side.w.p);
    let mean = 0.5 * (p + side.w.p);
    var strain = rho * fitted.du / fitted.strength;
    var low: real = 0.0;
    var high: real = 1.0;
    for (var count = 0; count < 60; count++) {
        let rest = 1.0 - strain;
        let behind = at_energy(rho / rest, (energy + mean * strain) / rest, Mix());
        let slope = behind.modulus + behind.grueneisen * (mean - behind.p);
        var next: real = -1.0;
        if thermo_limit(behind) == WITHIN && slope > 0.0 {
            next = strain + rest * (p - behind.p) / slope;
        }
        if abs(next - strain) <= select(real(5e-4), real(1e-9), DOUBLE) * strain * rest {
            let strength = rho * sqrt(fitted.jump / (rho * next));
            let softness = (rest - 0.5 * behind.grueneisen * next) / slope * (fitted.jump / next);
            let du_dp = 0.5 * (1.0 + softness) / strength;
            return Wave(fitted.jump, fitted.ratio, fitted.jump / strength, du_dp, strength, rho / (1.0 - next));
        }
        if next > strain {
            low = strain;
        } else {
            high = strain;
        }
        strain = select(0.5 * (low + high), next, (next > low && next < high));
    }
    return Wave();
}

fn solve_riemann(given_left: SideState, given_right: SideState) -> Attempt {
    let left_gas = local_gas(given_left.w, Mix(), given_left.gas);
    let right_gas = local_gas(given_right.w, Mix(), given_right.gas);
    if !left_gas.valid || !right_gas.valid {
        return Attempt();
    }
    let left = with_frozen_exponent(new_side_state(-1.0, given_left.w, left_gas.gas));
    let right = with_frozen_exponent(new_side_state(1.0, given_right.w, right_gas.gas));
    let vacuum = vacuum_pressure(left, right);
    var p = solve_exact(left, right).star.p;
    for (var count = 0; count < 24; count++) {
        let a = true_shock(left, p);
        let b = true_shock(right, p);
        if a.du_dp == 0.0 || b.du_dp == 0.0 {
            break;
        }
        let miss = closing_speed(left, right) - (a.du + b.du);
        let change = miss / (a.du_dp + b.du_dp);
        let next = max(p + change, vacuum + 0.1 * (p - vacuum));
        let is_round_off = abs(miss) <= select(real(1e-6), real(1e-14), DOUBLE) * (left.c + right.c);
        if is_round_off || abs(change) <= select(real(1e-5), real(1e-10), DOUBLE) * (p - vacuum) {
            return Attempt(left, right, Solution(Star(next, star_velocity(left, right, a, b)), a, b), true);
        }
        p = next;
    }
    return Attempt();
}
