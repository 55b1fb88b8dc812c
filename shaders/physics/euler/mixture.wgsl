// Two materials by the five-equation model. Twin: `physics/euler/mixture.rs`.

fn interface_weight(a: Cell, b: Cell) -> real {
    return min(abs(b.scalars[FRACTION] - a.scalars[FRACTION]) / INTERFACE_JUMP, 1.0);
}

fn flattening(before: Cell, here: Cell, after: Cell) -> real {
    let scale = max(abs(after.w.p), abs(before.w.p)) + FLATTENING_SCALE * pressure_scale(here);
    let wave = (abs(after.w.p - before.w.p) / scale - FLATTENING_ONSET) / FLATTENING_RAMP;
    return interface_weight(before, after) * clamp(wave, 0.0, 1.0);
}

// The first material's mass, the second's, the second's volume, and all volume.
// Part of `mixture_slopes`.
fn mixture_amounts(here: Cell) -> real4 {
    let y = here.scalars[SECOND_MASS];
    return real4((1.0 - y) * here.w.rho, y * here.w.rho, here.scalars[FRACTION], 1.0);
}

// The slopes of the density, of the second material's mass and of its volume fraction.
fn mixture_slopes(before: Cell, here: Cell, after: Cell, dp: real) -> vec3<real> {
    let compressibility = select(real(0.0), 1.0 / (here.c * here.c), CHARACTERISTIC);
    let y = here.scalars[SECOND_MASS];
    let own = compressibility * real4(1.0 - y, y, 0.0, 0.0);
    let behind = (mixture_amounts(here) - mixture_amounts(before)) - own * (here.w.p - before.w.p);
    let ahead = (mixture_amounts(after) - mixture_amounts(here)) - own * (after.w.p - here.w.p);
    let slopes = limited_slope(behind, ahead) + own * dp;
    return vec3(slopes.x + slopes.y, slopes.yz);
}

// `passive` with the mixture's two scalars and its gas.
fn arriving_mixture(here: Cell, linear: Linear, sign: real, passive: Arrival) -> Arrival {
    let own = carried_mix(here.scalars);
    let offset = 0.5 * (sign - sweep.lambda * here.w.u);
    let rho = here.w.rho + offset * linear.slope.rho;
    var found = passive;
    var mixed = own;
    if rho > 0.0 {
        mixed.mass = clamp((here.w.rho * own.mass + offset * linear.scalar_slopes[SECOND_MASS]) / rho, 0.0, 1.0);
        mixed.volume = clamp(own.volume + offset * linear.scalar_slopes[FRACTION], 0.0, 1.0);
        if mixed.volume != own.volume || (FIRST_CURVED && mixed.volume < 1.0) || (SECOND_CURVED && mixed.volume > 0.0) {
            let local = local_gas(primitive_along(rho, 0.0, here.w.p + 0.5 * sign * linear.slope.p), mixed, here.gas);
            found.gas = local.gas;
            if !local.valid {
                mixed = own;
            }
        }
    }
    found.scalars[SECOND_MASS] = mixed.mass;
    found.scalars[FRACTION] = mixed.volume;
    return found;
}

fn mixture_fluxes(a: Cell, b: Cell, left: Scalars, right: Scalars, high: FaceFlux, low_weight: real) -> vec3<real> {
    let own = vec3<real>(
        high.flux.mass * select(left[SECOND_MASS], right[SECOND_MASS], (high.flux.mass < 0.0)),
        high.velocity * select(left[FRACTION], right[FRACTION], (high.velocity < 0.0)),
        high.velocity,
    );
    if low_weight == 0.0 {
        return own;
    }
    let qa = mixture_amounts(a).yzw;
    let qb = mixture_amounts(b).yzw;
    let central = capped_flux(a).mass / a.w.rho * qa + capped_flux(b).mass / b.w.rho * qb;
    let rusanov = 0.5 * (central - max(capped_courant(a), capped_courant(b)) * (qb - qa));
    return select(rusanov, own + low_weight * (rusanov - own), (low_weight < 1.0));
}
