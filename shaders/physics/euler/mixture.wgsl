// Two materials by the five-equation model. Twin: `physics/euler/mixture.rs`.

// What the flow brings to a face by mid-step. Without a mixture, `shares.mass` is the tracer.
struct Arrival {
    shares: Mix,
    gas: Fit,
}

// The changes across a cell of the first material's mass, the second's, and the second's volume.
fn mixture_slopes(before: Cell, here: Cell, after: Cell, pressure_slope: real) -> real4 {
    let squeezed = select(real(0.0), 1.0 / (here.c * here.c), CHARACTERISTIC);
    let own = squeezed * real4(1.0 - here.tracer, here.tracer, 0.0, 0.0);
    let behind = (mixture_amounts(here) - mixture_amounts(before)) - own * (here.w.w - before.w.w);
    let ahead = (mixture_amounts(after) - mixture_amounts(here)) - own * (after.w.w - here.w.w);
    return limited_slope(behind, ahead) + own * pressure_slope;
}

fn mixture_amounts(here: Cell) -> real4 {
    return real4((1.0 - here.tracer) * here.w.x, here.tracer * here.w.x, here.fraction, 1.0);
}

fn arriving(here: Cell, shape: Shape, sign: real) -> Arrival {
    let reach = 0.5 * (sign - sweep.lambda * here.w.y);
    let unchanged = Arrival(Mix(here.tracer, here.fraction), here.gas);
    if !MIXED {
        var gas = here.gas;
        if CONSTANT_FIT {
            // Spelt out, because a compiler loses sight of the constant between cells.
            gas = SOLE_FIT;
        }
        if EXPONENT {
            gas = face_gas(here, shape, sign);
        }
        return Arrival(Mix(here.tracer + reach * shape.tracer_slope, 0.0), gas);
    }
    let rho = here.w.x + reach * shape.slope.x;
    if rho <= 0.0 {
        return unchanged;
    }
    let mass = clamp((here.w.x * here.tracer + reach * shape.tracer_slope) / rho, 0.0, 1.0);
    let shares = Mix(mass, clamp(here.fraction + reach * shape.last_slope, 0.0, 1.0));
    let curved = (FIRST_CURVED && shares.volume < 1.0) || (SECOND_CURVED && shares.volume > 0.0);
    if shares.volume == here.fraction && !curved {
        return Arrival(shares, here.gas);
    }
    let found = fit(real4(rho, 0.0, 0.0, here.w.w + 0.5 * sign * shape.slope.w), shares, here.gas);
    if !found.valid {
        return unchanged;
    }
    return Arrival(shares, found.gas);
}

fn mixture_fluxes(a: Cell, pa: Shape, b: Cell, pb: Shape, left: Mix, right: Mix, high: Crossing, safe: real) -> vec3<real> {
    let own = vec3<real>(
        high.flux.x * select(left.mass, right.mass, (high.flux.x < 0.0)),
        high.velocity * select(left.volume, right.volume, (high.velocity < 0.0)),
        high.velocity,
    );
    if safe == 0.0 {
        return own;
    }
    let qa = mixture_amounts(a).yzw;
    let qb = mixture_amounts(b).yzw;
    let carried = capped_flux(a).x / a.w.x * qa + capped_flux(b).x / b.w.x * qb;
    let rusanov = 0.5 * (carried - max(capped_courant(a), capped_courant(b)) * (qb - qa));
    return select(rusanov, own + safe * (rusanov - own), (safe < 1.0));
}
