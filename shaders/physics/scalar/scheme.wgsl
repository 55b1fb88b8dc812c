// The GRP scheme for a scalar law. The host writes the speed bounds of each flux as constants.
// Twin: `physics/scalar/scheme.rs`.

const STRAYED: u32 = 1u;

struct Cell {
    u: real,
    kept: real,
    flags: u32,
}

struct Reconstruction {
    slope: real,
}

struct Face {
    flux: real,
    end: real,
}

// Part of `new`.
fn bounded_domain() -> real2 {
    return select(real2(LEAST_Y, MOST_Y), real2(LEAST_X, MOST_X), (sweep.axis == 0u));
}

fn within_domain(u: real) -> real {
    return clamp(u, bounded_domain().x, bounded_domain().y);
}

fn speed_within_domain(u: real) -> real {
    return flux_speed(within_domain(u));
}

fn godunov(left_edge: real, right_edge: real) -> real2 {
    let left = within_domain(left_edge);
    let right = within_domain(right_edge);
    let side = select(real(-1.0), real(1.0), (left <= right));
    let on_left = real2(left, flux_at(left));
    let on_right = real2(right, flux_at(right));
    var best = select(on_right, on_left, (side * on_left.y < side * on_right.y));
    for (var k = 0u; k < EXTREMA_COUNT; k++) {
        let sonic = EXTREMA[k].x;
        let between = min(left, right) <= sonic && sonic <= max(left, right);
        if between && EXTREMA[k].y == real(sweep.axis) {
            let on_sonic = real2(sonic, flux_at(sonic));
            best = select(on_sonic, best, (side * best.y < side * on_sonic.y));
        }
    }
    return best;
}

fn straddle(here: real) -> real {
    if INFLECTIONS_COUNT == 0u {
        return 0.0;
    }
    let below = vec3(cell_at(-3).u, cell_at(-2).u, cell_at(-1).u);
    let above = vec3(cell_at(1).u, cell_at(2).u, cell_at(3).u);
    let lows = min(below, above);
    let highs = max(below, above);
    let least = min(min(lows.x, lows.y), min(lows.z, here));
    let most = max(max(highs.x, highs.y), max(highs.z, here));
    var depth: real;
    for (var k = 0u; k < INFLECTIONS_COUNT; k++) {
        if INFLECTIONS[k].y == real(sweep.axis) {
            depth = max(depth, min(INFLECTIONS[k].x - least, most - INFLECTIONS[k].x));
        }
    }
    if depth > 0.0 {
        return min(10.0 * depth / (most - least), 1.0);
    }
    return 0.0;
}

fn cell(site: Site) -> Cell {
    return Cell(site.state.x, site.slope.x, site.flags);
}

fn reconstruct(before: Cell, here: Cell, after: Cell) -> Reconstruction {
    let u = real4(here.u);
    let sharp = slopes_across(real4(before.u), u, real4(after.u), real4(here.kept), here.flags);
    let mild = minmod(u - before.u, sharp, after.u - u);
    return Reconstruction(sharp.x + straddle(here.u) * (mild.x - sharp.x));
}

fn face(a: Cell, left_rec: Reconstruction, b: Cell, right_rec: Reconstruction) -> Face {
    let left = a.u + 0.5 * left_rec.slope;
    let right = b.u - 0.5 * right_rec.slope;
    let change_left = -sweep.lambda * max(speed_within_domain(left), 0.0) * left_rec.slope;
    let change_right = -sweep.lambda * min(speed_within_domain(right), 0.0) * right_rec.slope;
    let middle = godunov(left + 0.5 * change_left, right + 0.5 * change_right);
    let speed = flux_speed(middle.x);
    let change = -sweep.lambda * speed * select(right_rec.slope, left_rec.slope, (speed > 0.0));
    return Face(middle.y, middle.x + 0.5 * change);
}

fn update(here: Cell, reconstruction: Reconstruction, lower: Face, upper: Face) -> Update {
    let u = here.u - sweep.lambda * (upper.flux - lower.flux);
    return Update(real4(u, 0.0, 0.0, 0.0), real4(upper.end - lower.end, 0.0, 0.0, 0.0));
}

fn signals(site: Site) -> real4 {
    let u = within_domain(site.state.x);
    let slack = 0.05 * (bounded_domain().y - bounded_domain().x) + 64.0 * EPSILON * abs(u);
    if abs(site.state.x - u) > slack {
        diagnostics.fault = STRAYED;
    }
    let fastest = select(FASTEST_Y, FASTEST_X, (sweep.axis == 0u));
    return real4(max(abs(flux_speed(u)), fastest) / sweep.h, 0.0, 0.0, 0.0);
}
