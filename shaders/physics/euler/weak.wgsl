// The linear solver for weak faces. Twin: `physics/euler/weak.rs`.

struct WeakSolution {
    value: real4,
    jump: real,
}

fn solve_weak(a: Cell, l: real4, b: Cell, r: real4) -> WeakSolution {
    let za = a.w.x * a.c;
    let zb = b.w.x * b.c;
    let admittance = 1.0 / (za + zb);
    let share_a = za * admittance;
    let share_b = zb * admittance;
    let du = r.y - l.y;
    let dp = r.w - l.w;
    let jump_l = share_a * (dp - zb * du);
    let jump_r = -share_b * (dp + za * du);
    let u = 0.5 * (l.y + r.y) + (0.5 * (share_b - share_a) * du - dp * admittance);
    let p = 0.5 * ((l.w + r.w) + (jump_l + jump_r));
    let from_left = u >= 0.0;
    let w = select(r, l, from_left);
    let c = select(b.c, a.c, from_left);
    let drift = w.y + 0.25 * (select(b.gas.gamma, a.gas.gamma, from_left) + 1.0) * (u - w.y);
    let star = real4(w.x + select(jump_r, jump_l, from_left) / (c * c), u, w.z, p);
    let swept_past = select(drift, -drift, from_left) + c <= 0.0;
    return WeakSolution(select(star, w, swept_past), max(abs(jump_l), abs(jump_r)));
}

fn strong_share(jump: real, bar: real) -> real {
    if jump >= bar {
        return 1.0;
    }
    return max(2.0 * jump / bar - 1.0, 0.0);
}
