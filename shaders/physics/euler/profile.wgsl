// The limited slopes of a cell's primitive variables. Twin: `physics/euler/profile.rs`.

// `last_slope` is that of a mixture's fraction, or else of Colella and Glaz's gamma_e.
struct Shape {
    slope: real4,
    advance: real4,
    tracer_slope: real,
    last_slope: real,
    near_body: bool,
}

fn is_hemmed_in(before: Cell, here: Cell, after: Cell) -> bool {
    return ((before.flags | here.flags | after.flags) & DRY) != 0u || (here.flags & CLOSED) != 0u;
}

fn pull(flags: u32) -> real {
    let along = select(GRAVITY_X, GRAVITY_Y, (sweep.axis == 1u));
    return select(along, -along, ((flags & MIRRORED) != 0u));
}

fn source_advance(here: Cell) -> real4 {
    return half_step(here, real4());
}

fn half_step(here: Cell, slope: real4) -> real4 {
    var rates = smooth_rates(here.w, here.c, slope, here.w.y, cell_spread(here));
    if GRAVITY {
        rates.y += pull(here.flags) * sweep.h;
    }
    return 0.5 * sweep.lambda * rates;
}

// The strengths of the entropy, forward, shear and backward waves in a change of primitive variables.
fn wave_strengths(d: real4, impedance: real, compressibility: real) -> real4 {
    return real4(d.x - d.w * compressibility, d.w + impedance * d.y, d.z, d.w - impedance * d.y);
}

fn limited_slopes(before: Cell, here: Cell, after: Cell) -> real4 {
    var behind = here.w - before.w;
    var ahead = after.w - here.w;
    var kept = here.kept_slope;
    if EVOLVED && (here.flags & (GHOST | MIRRORED)) == GHOST {
        let is_upper = (after.flags & GHOST) != 0u;
        let inner_slope = select(after.kept_slope, before.kept_slope, is_upper);
        kept = 0.5 * (0.5 * (behind + ahead) - inner_slope) + select(ahead, behind, is_upper);
    }
    let impedance = here.w.x * here.c;
    let compressibility = 1.0 / (here.c * here.c);
    if CHARACTERISTIC {
        behind = wave_strengths(behind, impedance, compressibility);
        ahead = wave_strengths(ahead, impedance, compressibility);
        kept = wave_strengths(kept, impedance, compressibility);
    }
    let evolved = EVOLVED && !sweep.fresh;
    let limited = limit(behind, select(0.5 * (behind + ahead), kept, evolved), ahead);
    if !CHARACTERISTIC {
        return limited;
    }
    let dp = 0.5 * (limited.y + limited.w);
    return real4(limited.x + dp * compressibility, 0.5 * (limited.y - limited.w) / impedance, limited.z, dp);
}

fn limited_profile(before: Cell, here: Cell, after: Cell) -> Shape {
    let around = before.flags | here.flags | after.flags;
    var shape: Shape;
    if METHOD != GODUNOV {
        if !is_hemmed_in(before, here, after) {
            var slope = limited_slopes(before, here, after);
            var parts = real4();
            if MIXED {
                parts = mixture_slopes(before, here, after, slope.w);
                slope.x = parts.x + parts.y;
            }
            let steepness = max(abs(slope.x) / here.w.x, abs(slope.w) / pressure_scale(here));
            let kept = select(real(1.0), 1.8 / max(steepness, 1.8), (steepness > 1.8));
            shape.slope = real4(kept * slope.xy, slope.z, kept * slope.w);
            if MIXED {
                shape.tracer_slope = kept * parts.y;
                shape.last_slope = kept * parts.z;
            } else {
                shape.tracer_slope = limited_slope(real4(here.tracer - before.tracer), real4(after.tracer - here.tracer)).x;
            }
            if EXPONENT {
                shape.last_slope = exponent_slope(before, here, after);
            }
        }
        shape.advance = half_step(here, shape.slope);
    }
    shape.near_body = (around & (DRY | LISTED)) != 0u;
    return shape;
}
