// The second-order scheme of Roe and Pike. Twin: `physics/euler/wave_limited.rs`.

struct Contribution {
    lower: Strengths,
    upper: Strengths,
}

// Part of `waves_between`.
fn advanced_side(sign: real, here: Cell) -> SideState {
    let slope = hydrostatic_slope(here);
    let later = shifted(shifted(here.w, -0.5 * sign, slope), 1.0, half_step(here, slope));
    if later.rho > 0.0 && later.p + here.gas.p_inf > 0.0 {
        return new_side_state(sign, later, here.gas);
    }
    return new_side_state(sign, here.w, here.gas);
}

fn waves_between(a: Cell, b: Cell) -> Waves {
    return linearise(advanced_side(-1.0, a), advanced_side(1.0, b));
}

fn corrections(waves: Waves) -> Strengths {
    let speeds = abs(real4(waves.speeds, waves.shear_speed));
    let factors = speeds * max(1.0 - speeds * sweep.lambda, real4());
    let normal = select(factors.xyz * waves.strengths.normal, vec3<real>(), (waves.entropy_fix > speeds.xyz));
    return Strengths(normal, factors.w * waves.strengths.shear);
}

fn contribution(before: Cell, here: Cell, after: Cell) -> Contribution {
    if is_next_to_wall(before, here, after) {
        return Contribution();
    }
    return Contribution(corrections(waves_between(before, here)), corrections(waves_between(here, after)));
}

// Part of `flux`.
fn contact_slope(upwind: real4, own: real4) -> real4 {
    return limit_with(CONTACT_LIMITER, CONTACT_ALPHA, upwind, 0.5 * (upwind + own), own);
}

// Part of `flux`.
fn stencil_flux(a: Cell, from_a: Contribution, b: Cell, from_b: Contribution) -> Conserved {
    let waves = waves_between(a, b);
    let own = corrections(waves);
    let upwind = select(from_b.upper.normal, from_a.lower.normal, (waves.speeds >= vec3<real>())).xyzz;
    let sound = limited_slope(upwind, own.normal.xyzz);
    let entropy = contact_slope(upwind, own.normal.xyzz).y;
    let upwind_shear = select(from_b.upper.shear, from_a.lower.shear, (waves.shear_speed >= 0.0));
    let shear = unpadded(contact_slope(padded(upwind_shear), padded(own.shear)));
    return roe_flux(waves, Strengths(vec3(sound.x, entropy, sound.z), shear)).flux;
}
