//! The linear solver for weak faces: the acoustic GRP with the coefficients of the two cells.
//! Twin: `physics/euler/weak.wgsl`.

use super::{Cell, Primitive};

/// The primitive variables on the face at mid-step, and the larger of the two waves' |p* − p|.
/// `l` and `r` are the face values of cells `a` and `b` at mid-step.
pub(super) fn solve_weak(a: &Cell, l: Primitive, b: &Cell, r: Primitive) -> (Primitive, f64) {
    let (za, zb) = (a.w.rho * a.c, b.w.rho * b.c);
    let admittance = 1.0 / (za + zb);
    let (weight_a, weight_b) = (za * admittance, zb * admittance);
    let (du, dp) = (r.u - l.u, r.p - l.p);
    let (jump_l, jump_r) = (weight_a * (dp - zb * du), -weight_b * (dp + za * du));
    // The brackets keep mirror images equal to the bit.
    let u = 0.5 * (l.u + r.u) + (0.5 * (weight_b - weight_a) * du - dp * admittance);
    let p = 0.5 * ((l.p + r.p) + (jump_l + jump_r));
    let (sign, cell, w, jump) = if u >= 0.0 { (-1.0, a, l, jump_l) } else { (1.0, b, r, jump_r) };
    let wave_speed = sign * (w.u + 0.25 * (cell.gas.gamma + 1.0) * (u - w.u)) + cell.c;
    let value = if wave_speed <= 0.0 {
        w
    } else {
        Primitive { rho: w.rho + jump / (cell.c * cell.c), u, v: w.v, p }
    };
    (value, jump_l.abs().max(jump_r.abs()))
}

/// The weight of the nonlinear solver in a face's flux. It grows from 0 at half of `threshold` to 1 at
/// `threshold`, so that round-off cannot flip a face from one solver to the other.
pub(super) fn strong_weight(jump: f64, threshold: f64) -> f64 {
    if jump >= threshold { 1.0 } else { (2.0 * jump / threshold - 1.0).max(0.0) }
}
