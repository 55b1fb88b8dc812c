// The second-order scheme of Roe and Pike. Twin: `physics/euler/wave_limited.rs`.

struct Reading {
    lower: real4,
    upper: real4,
}

fn advanced_side(sign: real, here: Cell) -> Side {
    let later = here.w + source_advance(here);
    return new_side(sign, select(here.w, later, (later.x > 0.0 && later.w + here.gas.p_inf > 0.0)), here.gas);
}

fn waves_between(a: Cell, b: Cell) -> Waves {
    return linearise(advanced_side(-1.0, a), advanced_side(1.0, b));
}

fn corrections(waves: Waves) -> real4 {
    let speeds = abs(waves.speeds);
    let wanted = speeds * max(1.0 - speeds * sweep.lambda, real4()) * waves.strengths;
    return select(wanted, real4(), (waves.spreads > speeds));
}

fn read_cells(before: Cell, here: Cell, after: Cell) -> Reading {
    if is_hemmed_in(before, here, after) {
        return Reading();
    }
    return Reading(corrections(waves_between(before, here)), corrections(waves_between(here, after)));
}

fn stencil_flux(a: Cell, ra: Reading, b: Cell, rb: Reading) -> real4 {
    let waves = waves_between(a, b);
    let own = corrections(waves);
    let upwind = select(rb.upper, ra.lower, (waves.speeds >= real4()));
    let sound = limited_slope(upwind, own);
    let contact = limit_with(CONTACT_LIMITER, CONTACT_ALPHA, upwind, 0.5 * (upwind + own), own);
    return roe_flux(waves, real4(sound.x, contact.yz, sound.w)).flux;
}
