// The exact Riemann solver: the streams on the two sides of a jump.
// Twin: `physics/jump/junction.rs`, which also names the construction.

const MOST_TRIALS: u32 = select(32u, 64u, DOUBLE);

struct Junction {
    left: Stream,
    right: Stream,
}

struct Trial {
    inside: Carried,
    outlet: Carried,
    overtaking: real,
}

fn facing(pair: Junction, mirror: bool) -> Junction {
    if mirror { return Junction(reversed(pair.right), reversed(pair.left)); }
    return pair;
}

fn narrows(left: Stream, right: Stream) -> bool {
    return select((right.level < left.level), (right.level > left.level), SHALLOW);
}

fn trial(inlet: Stream, shock: bool, shock_level: real, right: Stream) -> Trial {
    var inside = Carried(inlet, -1.0);
    var slow = inlet;
    if shock {
        inside = carry(inlet, shock_level, true);
        slow = stand(inside.stream);
    }
    let outlet = carry(slow, right.level, false);
    return Trial(inside, outlet, overtaking(outlet.stream, right));
}

fn through_flow(left: Stream, right: Stream, stopped: real) -> Junction {
    let narrowing = narrows(left, right);
    var fastest = left;
    var thinnest: real;
    if left.u <= left.c {
        let sonic = ((GAMMA - 1.0) * left.u + 2.0 * left.c) / (GAMMA + 1.0);
        fastest = at_sound_speed(left, sonic, sonic);
        thinnest = fastest.r;
    } else {
        thinnest = stand(left).r;
    }
    let tolerance = 4.0 * EPSILON * (left.c + abs(left.u));

    // `at` is the inlet's density or, once `shock` is set, the shock's position from 0 to 1.
    var at = min(max(left.r, thinnest), stopped);
    var shock = false;
    // The ends of the bracket as (position, residual); a zero residual marks an unknown end.
    var fast = real2();
    var slow = real2();
    var last: real = 0.0;
    var best: Junction;
    for (var k = 0u; k < MOST_TRIALS; k++) {
        var inlet = fastest;
        var level = right.level;
        if !shock {
            inlet = at_density(left, at, 0.0);
            inlet.u = max(left.u - wave_curve(left, inlet), 0.0);
        } else if at < 1.0 {
            level = left.level + at * (right.level - left.level);
        }
        let tried = trial(inlet, shock, level, right);
        var residual = tried.overtaking;
        if narrowing { residual = max(residual, tried.outlet.choking * inlet.c); }
        best = Junction(inlet, tried.outlet.stream);
        if abs(residual) <= tolerance { break; }

        let stuck = (fast.y != 0.0) & (slow.y != 0.0) & ((residual > 0.0) == (last > 0.0));
        let damping = select(real(1.0), real(0.5), stuck);
        if residual > 0.0 {
            fast = real2(at, residual);
            slow.y *= damping;
        } else {
            slow = real2(at, residual);
            fast.y *= damping;
        }
        last = residual;

        if fast.y == 0.0 {
            if !shock && at > thinnest {
                at = thinnest;
            } else if narrowing {
                break;
            } else if shock || left.level == right.level {
                best = Junction(fastest, fastest);
                if shock { best.right = tried.inside.stream; }
                break;
            } else {
                shock = true;
                slow.x = 0.0;
                at = 1.0;
            }
        } else if slow.y == 0.0 {
            if at >= stopped { break; }
            at = stopped;
        } else {
            if abs(fast.x - slow.x) <= 4.0 * EPSILON * max(fast.x, slow.x) { break; }
            at = fast.x + (slow.x - fast.x) * (fast.y / (fast.y - slow.y));
        }
    }
    return best;
}

// The caller has already tried `is_steady`.
fn junction(left: Stream, right: Stream) -> Junction {
    let data = Junction(left, right);
    // Where either side could cross, the one that runs into the widening wins.
    let first = narrows(left, right);
    for (var k = 0u; k < 2u; k++) {
        let mirror = first != (k == 1u);
        let pair = facing(data, mirror);
        if pair.left.u > pair.left.c {
            let tried = trial(pair.left, true, pair.right.level, pair.right);
            if tried.inside.choking <= 0.0 && tried.overtaking <= 0.0 {
                return facing(Junction(pair.left, tried.inside.stream), mirror);
            }
        }
    }

    // A side crosses if, stopped by a wall and taken to the other level, it presses harder.
    let stopped = real2(wall(left), wall(reversed(right)));
    let drop = select(real(0.0), left.level - right.level, SHALLOW);
    let ours = sqrt(left.stiffness);
    let theirs = sqrt(right.stiffness);
    let rightward = (stopped.x > 0.0) & (ours * (stopped.x + drop) > theirs * stopped.y);
    let leftward = (stopped.y > 0.0) & (theirs * (stopped.y - drop) > ours * stopped.x);
    if !rightward && !leftward {
        return Junction(at_density(left, stopped.x, 0.0), at_density(right, stopped.y, 0.0));
    }
    let mirror = leftward & (first | !rightward);
    let pair = facing(data, mirror);
    return facing(through_flow(pair.left, pair.right, select(stopped.x, stopped.y, mirror)), mirror);
}
