// The solver of Saurel, Larini and Loraud. Twin: `physics/euler/riemann/saurel.rs`.

// The wave has no compliance if the shock leaves the law's range.
fn true_shock(side: Side, p: real) -> Wave {
    let rho = side.w.x;
    let fitted = wave_to(side, p);
    if fitted.jump <= select(real(1e-2), real(1e-5), DOUBLE) * stiffness(side) {
        return fitted;
    }
    let energy = internal_energy(side.gas, rho, side.w.w);
    let mean = 0.5 * (p + side.w.w);
    var squeeze = rho * fitted.kick / fitted.strength;
    var low: real = 0.0;
    var high: real = 1.0;
    for (var count = 0; count < 60; count++) {
        let rest = 1.0 - squeeze;
        let behind = at_energy(rho / rest, (energy + mean * squeeze) / rest, Mix());
        let slope = behind.stiffness + behind.grueneisen * (mean - behind.p);
        var next: real = -1.0;
        if thermo_limit(behind) == WITHIN && slope > 0.0 {
            next = squeeze + rest * (p - behind.p) / slope;
        }
        if abs(next - squeeze) <= select(real(5e-4), real(1e-9), DOUBLE) * squeeze * rest {
            let strength = rho * sqrt(fitted.jump / (rho * next));
            let yielding = (rest - 0.5 * behind.grueneisen * next) / slope * (fitted.jump / next);
            let compliance = 0.5 * (1.0 + yielding) / strength;
            return Wave(fitted.jump, fitted.ratio, fitted.jump / strength, compliance, strength, rho / (1.0 - next));
        }
        if next > squeeze {
            low = squeeze;
        } else {
            high = squeeze;
        }
        squeeze = select(0.5 * (low + high), next, (next > low && next < high));
    }
    return Wave();
}

fn solve_riemann(given_left: Side, given_right: Side) -> Attempt {
    let left_gas = fit(given_left.w, Mix(), given_left.gas);
    let right_gas = fit(given_right.w, Mix(), given_right.gas);
    if !left_gas.valid || !right_gas.valid {
        return Attempt();
    }
    let left = with_frozen_exponent(new_side(-1.0, given_left.w, left_gas.gas));
    let right = with_frozen_exponent(new_side(1.0, given_right.w, right_gas.gas));
    let vacuum = vacuum_pressure(left, right);
    var p = solve_exact(left, right).star.p;
    for (var count = 0; count < 24; count++) {
        let a = true_shock(left, p);
        let b = true_shock(right, p);
        if a.compliance == 0.0 || b.compliance == 0.0 {
            break;
        }
        let miss = closing_speed(left, right) - (a.kick + b.kick);
        let change = miss / (a.compliance + b.compliance);
        let next = max(p + change, vacuum + 0.1 * (p - vacuum));
        let is_round_off = abs(miss) <= select(real(1e-6), real(1e-14), DOUBLE) * (left.c + right.c);
        if is_round_off || abs(change) <= select(real(1e-5), real(1e-10), DOUBLE) * (p - vacuum) {
            return Attempt(left, right, Solution(Star(next, star_velocity(left, right, a, b)), a, b), true);
        }
        p = next;
    }
    return Attempt();
}
