// Fields that each cell accumulates from its pressure. Twin: `physics/accumulated.rs`.
//
// A cell stores `ACCUMULATED` values, of which the last is its initial pressure. Each byte of
// `ACCUMULATIONS` says how one of them takes in a step.

fn accumulate(values: real4, p: real, dt: real) -> real4 {
    let kinds = (vec4(ACCUMULATIONS) >> vec4(0u, 8u, 16u, 24u)) & vec4(255u);
    let initial = values[max(ACCUMULATED, 1u) - 1u];
    var next = select(values, max(values, real4(p)), (kinds == vec4(MAXIMUM)));
    next = select(next, values + max(p - initial, 0.0) * dt, (kinds == vec4(POSITIVE_INTEGRAL)));
    return next;
}
