// The force that is left over between two cells. Twin: `physics/ripa/balance.rs`.

fn logarithmic_mean(a: real, b: real) -> real {
    let spread = (b - a) / (a + b);
    let y = spread * spread;
    if y < select(real(1e-2), real(1e-4), DOUBLE) {
        return 0.5 * (a + b) / (1.0 + y * (1.0 / 3.0 + y * (0.2 + y / 7.0)));
    }
    return abs(b - a) / real_log(max(a, b) / min(a, b));
}

fn pressure_rise(a: State, b: State) -> real {
    let deeper = (a.w + b.w) * (a.x + b.x) * (b.x - a.x);
    let warmer = (a.x * a.x + b.x * b.x) * (b.w - a.w);
    return 0.5 * KAPPA * (deeper + warmer);
}

// `heat` is the stored hθ of each side. The pressures are taken from it, because θ comes from a
// division that may be off by 2.5 units in the last place, which is more than the force that is dropped.
fn imbalance(a: State, b: State, heat: real2, rise: real, levels: real2) -> real {
    let weight = KAPPA * logarithmic_mean(a.w, b.w) * (a.x + b.x);
    let push = 0.5 * KAPPA * ((heat.x + heat.y) * (b.x - a.x) + (a.x + b.x) * (heat.y - heat.x));
    let force = push + weight * rise;
    let height = select(max(abs(levels.x), abs(levels.y)), real(0.0), (rise == 0.0));
    let load = KAPPA * (a.w * a.x * (a.x + height) + b.w * b.x * (b.x + height));
    return select(force, real(0.0), (abs(force) <= EPSILON * load));
}
