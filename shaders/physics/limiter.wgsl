// Slope limiters, on four variables at once. Twin: `physics/limiter.rs`.

fn minmod(a: real4, b: real4, c: real4) -> real4 {
    return max(min(min(a, b), c), real4()) + min(max(max(a, b), c), real4());
}

// Part of `slope`.
fn limited_slope(behind: real4, ahead: real4) -> real4 {
    return limit(behind, 0.5 * (behind + ahead), ahead);
}

fn limit(behind: real4, middle: real4, ahead: real4) -> real4 {
    return limit_with(LIMITER, ALPHA, behind, middle, ahead);
}

// Part of `limit`.
fn limit_with(kind: u32, alpha: real, behind: real4, middle: real4, ahead: real4) -> real4 {
    if kind == 0u {
        return minmod(alpha * behind, middle, alpha * ahead);
    }
    if kind == 1u {
        let least = minmod(behind, ahead, ahead);
        let most = max(abs(behind), abs(ahead));
        return 2.0 * least * (most / select(most + abs(least), real4(1.0), (least == real4())));
    }
    if kind == 2u {
        let most = select(ahead, behind, (abs(behind) > abs(ahead)));
        return minmod(2.0 * behind, most, 2.0 * ahead);
    }
    return real4();
}
