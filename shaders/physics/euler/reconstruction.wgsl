// The limited slopes of a cell's variables. Twin: `physics/euler/reconstruction.rs`.

struct Linear {
    slope: Primitive,
    scalar_slopes: Scalars,
    exponent_slope: real,
    advance: Primitive,
    near_body: bool,
}

fn is_next_to_wall(before: Cell, here: Cell, after: Cell) -> bool {
    return ((before.flags | here.flags | after.flags) & DRY) != 0u || (here.flags & CLOSED) != 0u;
}

// The strengths of the entropy, forward and backward waves, and a zero.
fn wave_strengths(d: Primitive, impedance: real, compressibility: real) -> real4 {
    return real4(d.rho - d.p * compressibility, d.p + impedance * d.u, d.p - impedance * d.u, 0.0);
}

fn limit_primitive(behind: Primitive, middle: Primitive, ahead: Primitive) -> Primitive {
    let normal = limit(
        real4(behind.rho, behind.u, behind.p, 0.0),
        real4(middle.rho, middle.u, middle.p, 0.0),
        real4(ahead.rho, ahead.u, ahead.p, 0.0),
    );
    return Primitive(normal.x, normal.y, unpadded(limit(padded(behind.v), padded(middle.v), padded(ahead.v))), normal.z);
}

fn half_step(here: Cell, slope: Primitive) -> Primitive {
    var rates = smooth_rates(here.w, here.c, slope, here.w.u, cell_area_change(here));
    if GRAVITY {
        rates.u += gravity_along(here.flags) * sweep.h;
    }
    return scaled_primitive(0.5 * sweep.lambda, rates);
}

// Part of `limited_slopes`.
fn kept_departure(here: Cell) -> Primitive {
    return shifted(here.kept_slope, -1.0, hydrostatic_slope(here));
}

fn limited_slopes(before: Cell, here: Cell, after: Cell) -> Primitive {
    let behind = departure(before, here, here);
    let ahead = departure(here, after, here);
    var middle = scaled_primitive(0.5, shifted(behind, 1.0, ahead));
    let evolved = EVOLVED && !sweep.fresh;
    if evolved {
        if (here.flags & (GHOST | MIRRORED)) != GHOST {
            middle = kept_departure(here);
        } else if (after.flags & GHOST) != 0u {
            middle = shifted(behind, 0.5, shifted(middle, -1.0, kept_departure(before)));
        } else {
            middle = shifted(ahead, 0.5, shifted(middle, -1.0, kept_departure(after)));
        }
    }
    let plain = limit_primitive(behind, middle, ahead);
    if !CHARACTERISTIC {
        return plain;
    }
    let impedance = here.w.rho * here.c;
    let compressibility = 1.0 / (here.c * here.c);
    let lower = wave_strengths(behind, impedance, compressibility);
    let upper = wave_strengths(ahead, impedance, compressibility);
    let waves = limit(lower, select(0.5 * (lower + upper), wave_strengths(middle, impedance, compressibility), evolved), upper);
    let dp = 0.5 * (waves.y + waves.z);
    return Primitive(waves.x + dp * compressibility, 0.5 * (waves.y - waves.z) / impedance, plain.v, dp);
}

fn limited_linear(before: Cell, here: Cell, after: Cell) -> Linear {
    var linear: Linear;
    if METHOD != GODUNOV {
        if !is_next_to_wall(before, here, after) {
            var slope = limited_slopes(before, here, after);
            if GRAVITY {
                slope = shifted(slope, 1.0, hydrostatic_slope(here));
            }
            var mixture = vec3<real>();
            if MIXED {
                mixture = mixture_slopes(before, here, after, slope.p);
                slope.rho = mixture.x;
            }
            let steepness = max(abs(slope.rho) / here.w.rho, abs(slope.p) / pressure_scale(here));
            var kept = select(real(1.0), SLOPE_CAP / max(steepness, SLOPE_CAP), (steepness > SLOPE_CAP));
            if FIRST_CURVED || SECOND_CURVED {
                kept *= 1.0 - flattening(before, here, after);
            }
            linear.slope = Primitive(kept * slope.rho, kept * slope.u, slope.v, kept * slope.p);
            linear.scalar_slopes = scalar_slopes(before, here, after);
            if MIXED {
                linear.scalar_slopes[SECOND_MASS] = kept * mixture.y;
                linear.scalar_slopes[FRACTION] = kept * mixture.z;
            }
            if EXPONENT {
                linear.exponent_slope = exponent_slope(before, here, after);
            }
        }
        linear.advance = half_step(here, linear.slope);
    } else if GRAVITY && !is_next_to_wall(before, here, after) {
        linear.slope.p = here.weight;
    }
    linear.near_body = ((before.flags | here.flags | after.flags) & (DRY | CUT)) != 0u;
    return linear;
}
