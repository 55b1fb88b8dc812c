// The linear solver for weak faces. Twin: `physics/euler/weak.rs`.

struct WeakSolution {
    value: Primitive,
    jump: real,
}

fn solve_weak(a: Cell, l: Primitive, b: Cell, r: Primitive) -> WeakSolution {
    let za = a.w.rho * a.c;
    let zb = b.w.rho * b.c;
    let admittance = 1.0 / (za + zb);
    let weight_a = za * admittance;
    let weight_b = zb * admittance;
    let du = r.u - l.u;
    let dp = r.p - l.p;
    let jump_l = weight_a * (dp - zb * du);
    let jump_r = -weight_b * (dp + za * du);
    let u = 0.5 * (l.u + r.u) + (0.5 * (weight_b - weight_a) * du - dp * admittance);
    let p = 0.5 * ((l.p + r.p) + (jump_l + jump_r));
    let from_left = u >= 0.0;
    let w = Primitive(select(r.rho, l.rho, from_left), select(r.u, l.u, from_left), select(r.v, l.v, from_left), select(r.p, l.p, from_left));
    let c = select(b.c, a.c, from_left);
    let drift = w.u + 0.25 * (select(b.gas.gamma, a.gas.gamma, from_left) + 1.0) * (u - w.u);
    let rho = w.rho + select(jump_r, jump_l, from_left) / (c * c);
    let supersonic = select(drift, -drift, from_left) + c <= 0.0;
    let value = Primitive(select(rho, w.rho, supersonic), select(u, w.u, supersonic), w.v, select(p, w.p, supersonic));
    return WeakSolution(value, max(abs(jump_l), abs(jump_r)));
}

fn strong_weight(jump: real, threshold: real) -> real {
    if jump >= threshold {
        return 1.0;
    }
    return max(2.0 * jump / threshold - 1.0, 0.0);
}
