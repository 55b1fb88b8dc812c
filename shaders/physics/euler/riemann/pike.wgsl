// Newton's method on the square root of the star pressure. Twin: `physics/euler/riemann/pike.rs`.

fn solve_stiffened(left: Side, right: Side) -> Attempt {
    let vacuum = vacuum_pressure(left, right);
    var p = acoustic_star(left, right).p;
    if has_waves_of(left.gas, right.gas) {
        p = tets_pressure(left, right);
    }
    p = raised(left, right, p);
    for (var count = 0; count < 24; count++) {
        let a = wave_to(left, p);
        let b = wave_to(right, p);
        let change = (closing_speed(left, right) - (a.kick + b.kick)) / ((p - vacuum) * (a.compliance + b.compliance));
        let root = max(1.0 + 0.5 * change, 0.1);
        p = vacuum + (p - vacuum) * (root * root);
        if abs(change) <= select(real(3e-4), real(1e-7), DOUBLE) {
            return completed(left, right, Star(p, star_velocity(left, right, a, b)));
        }
    }
    return Attempt();
}

fn crowded(side: Side, free: Side, wave: Wave) -> Wave {
    let n = star_density(free, wave);
    let softening = select((1.0 - PIKE_COVOLUME * side.w.x) * (1.0 + PIKE_COVOLUME * n), 1.0, (wave.jump > 0.0));
    let ratio = 1.0 + wave.jump / stiffness(side);
    return Wave(wave.jump, ratio, wave.kick, wave.compliance, wave.strength * softening, n / (1.0 + PIKE_COVOLUME * n));
}

fn free_side(side: Side) -> Side {
    return new_side(side.sign, real4(side.w.x / (1.0 - PIKE_COVOLUME * side.w.x), side.w.yzw), Fit(PIKE_GAMMA, 0.0, 0.0));
}

fn solve_riemann(left: Side, right: Side) -> Attempt {
    if PIKE_COVOLUME == 0.0 {
        return solve_stiffened(left, right);
    }
    if PIKE_COVOLUME * max(left.w.x, right.w.x) >= 1.0 || min(left.w.w, right.w.w) <= 0.0 {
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
