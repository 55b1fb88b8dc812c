//! The linear solver for weak faces: the acoustic GRP with the coefficients of the two cells.
//! Twin: `physics/euler/weak.wgsl`.

use super::Cell;
use crate::physics::State;

/// The primitive variables on the face at mid-step, and the larger of the two waves' |p* − p|.
/// `l` and `r` are the face values of cells `a` and `b` at mid-step.
pub(super) fn solve_weak(a: &Cell, l: State, b: &Cell, r: State) -> (State, f64) {
    let (za, zb) = (a.w[0] * a.c, b.w[0] * b.c);
    let admittance = 1.0 / (za + zb);
    let (share_a, share_b) = (za * admittance, zb * admittance);
    let (du, dp) = (r[1] - l[1], r[3] - l[3]);
    let (jump_l, jump_r) = (share_a * (dp - zb * du), -share_b * (dp + za * du));
    // The brackets keep mirror images equal to the bit.
    let u = 0.5 * (l[1] + r[1]) + (0.5 * (share_b - share_a) * du - dp * admittance);
    let p = 0.5 * ((l[3] + r[3]) + (jump_l + jump_r));
    let (sign, cell, w, jump) = if u >= 0.0 { (-1.0, a, l, jump_l) } else { (1.0, b, r, jump_r) };
    let wave_speed = sign * (w[1] + 0.25 * (cell.gas.gamma + 1.0) * (u - w[1])) + cell.c;
    let value = if wave_speed <= 0.0 {
        w
    } else {
        State::new([w[0] + jump / (cell.c * cell.c), u, w[2], p])
    };
    (value, jump_l.abs().max(jump_r.abs()))
}

/// The share of the nonlinear solver in a face's flux. It grows from 0 at half of `bar` to 1 at
/// `bar`, so that round-off cannot flip a face from one solver to the other.
pub(super) fn strong_share(jump: f64, bar: f64) -> f64 {
    if jump >= bar { 1.0 } else { (2.0 * jump / bar - 1.0).max(0.0) }
}
