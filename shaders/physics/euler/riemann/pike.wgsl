// Newton's method on the square root of the star pressure. Twin: `physics/euler/riemann/pike.rs`.

fn solve_stiffened(left: SideState, right: SideState) -> Attempt {
    let vacuum = vacuum_pressure(left, right);
    var p = acoustic_star(left, right).p;
    if has_waves_of(left.gas, right.gas) {
        p = tets_pressure(left, right);
    }
    p = raised(left, right, p);
    for (var count = 0; count < 24; count++) {
        let a = wave_to(left, p);
        let b = wave_to(right, p);
        let change = (closing_speed(left, right) - (a.du + b.du)) / ((p - vacuum) * (a.du_dp + b.du_dp));
        let root = max(1.0 + 0.5 * change, 0.1);
        p = vacuum + (p - vacuum) * (root * root);
        if abs(change) <= select(real(3e-4), real(1e-7), DOUBLE) {
            return with_waves(left, right, Star(p, star_velocity(left, right, a, b)));
        }
    }
    return Attempt();
}

fn crowded(side: SideState, free: SideState, wave: Wave) -> Wave {
    let n = star_density(free, wave);
    let softening = select((1.0 - PIKE_COVOLUME * side.w.rho) * (1.0 + PIKE_COVOLUME * n), 1.0, (wave.jump > 0.0));
    let ratio = 1.0 + wave.jump / side_pressure_scale(side);
    return Wave(wave.jump, ratio, wave.du, wave.du_dp, wave.strength * softening, n / (1.0 + PIKE_COVOLUME * n));
}

// Part of `solve_riemann`.
fn free_side(side: SideState) -> SideState {
    return new_side_state(side.sign, Primitive(side.w.rho / (1.0 - PIKE_COVOLUME * side.w.rho), side.w.u, side.w.v, side.w.p), Stiffened(PIKE_GAMMA, 0.0, 0.0));
}

fn solve_riemann(left: SideState, right: SideState) -> Attempt {
    if PIKE_COVOLUME == 0.0 {
        return solve_stiffened(left, right);
    }
    if PIKE_COVOLUME * max(left.w.rho, right.w.rho) >= 1.0 || min(left.w.p, right.w.p) <= 0.0 {
        return Attempt();
    }
    let free = solve_stiffened(free_side(left), free_side(right));
    if !free.solved {
        return free;
    }
    let found = free.solution;
    let solution = Solution(found.star, crowded(left, free.left, found.left), crowded(right, free.right, found.right));
    return Attempt(left, right, solution, true);
}
