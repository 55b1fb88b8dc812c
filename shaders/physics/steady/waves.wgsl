// The waves where two streams meet, and the choice of solver. Twin: `physics/steady/waves.rs`.

struct Turn {
    sign: real,
    data: Stream,
    star: Stream,
    head: real,
    tail: real,
}

struct Waves {
    below: Turn,
    slip: real,
    above: Turn,
    // Zero, or why there is no solution.
    breakdown: u32,
}

// Device only: WGSL has no `Result`.
fn broken(breakdown: u32) -> Waves {
    return Waves(Turn(), 0.0, Turn(), breakdown);
}

// The device needs only the ray y = 0.
// Part of `sample`.
fn sample_waves(waves: Waves) -> Stream {
    var turn = waves.above;
    if waves.slip > 0.0 {
        turn = waves.below;
    }
    if turn.sign * turn.head <= 0.0 {
        return turn.data;
    }
    if turn.sign * turn.tail >= 0.0 {
        return turn.star;
    }
    return inside_fan(turn.sign, turn.data);
}

fn is_plain(turn: Turn) -> bool {
    let ahead = turn.sign * mach_line(turn.sign, turn.data, sound_squared(turn.data));
    let behind = turn.sign * mach_line(turn.sign, turn.star, sound_squared(turn.star));
    return marches(turn.star) && !((ahead > 0.0) && (behind < 0.0));
}

fn solve(below: Stream, above: Stream) -> Waves {
    if TRIES_LINEAR {
        let waves = solve_linearly(below, above);
        let p = waves.below.star.p;
        if !TRIES_EXACT {
            if min(p, min(waves.below.star.rho, waves.above.star.rho)) > 0.0 {
                return waves;
            }
            return broken(TOO_STRONG_TO_LINEARIZE);
        }
        let weak = max(p, max(below.p, above.p)) < 2.0 * min(p, min(below.p, above.p));
        if weak && is_plain(waves.below) && is_plain(waves.above) {
            return waves;
        }
    }
    return solve_exactly(below, above);
}
