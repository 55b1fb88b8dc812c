// The limited least-squares gradient of a group. Twin: `scheme/cut/fit.rs`.

// The fraction of a wave's gradient to keep, from the sums of its squared misfits and changes.
fn smoothness(misfits: real, changes: real) -> real {
    if misfits <= MISFIT_ONSET * MISFIT_ONSET * changes {
        return 1.0;
    }
    return max(2.0 - sqrt(misfits / changes) / MISFIT_ONSET, 0.0);
}

// The change from a group's mean to one of its samples. Part of `fit`.
fn change_to_sample(near: Tangent, entry: u32) -> Change {
    if near.mixed {
        let other = fluid(sample_state(entry));
        return Change(other.rho - near.gas.rho, other.velocity - near.gas.velocity, other.p - near.gas.p);
    }
    return tangent_change_to(near, sample_state(entry));
}

// The factors for the sound waves and for the entropy.
fn limiters(stage: u32, stencil: Stencil, near: Tangent, gradient: Gradient) -> real2 {
    // The relative change of density that is not due to that of pressure is that of entropy.
    let exponent = near.scales.x / (near.scales.w * near.gas.c * near.gas.c);
    let slopes = Gradient(gradient[0] * near.scales, gradient[1] * near.scales);
    var misfits = real2();
    var sizes = real2();
    for (var entry = stencil.samples.x; entry < stencil.samples.y; entry++) {
        let change = change_to_sample(near, entry) * near.scales;
        let misfit = change - change_at(slopes, cut_sample(stage, entry).offset);
        let waves = real2(misfit.w, misfit.x - exponent * misfit.w);
        let entropy = change.x - exponent * change.w;
        misfits += waves * waves;
        sizes += real2(dot(change, change), entropy * entropy);
    }
    let small = real(stencil.samples.y - stencil.samples.x) * SMALL_CHANGE * SMALL_CHANGE;
    let share = clamp(abs(near.gas.p * near.scales.w), LEAST_PRESSURE_SHARE, 1.0);
    return real2(smoothness(misfits.x, sizes.x + share * share * small), smoothness(misfits.y, sizes.y + small));
}

// The largest factor, up to 1, that keeps the relative change within `MAX_CHANGE` in a box.
fn corner_limit(gradient: Gradient, scales: Change, low: real2, high: real2) -> real {
    let a = gradient[0] * scales;
    let b = gradient[1] * scales;
    let x = real4(low.x, low.x, high.x, high.x);
    let y = real4(low.y, high.y, low.y, high.y);
    let squares = dot(a, a) * x * x + 2.0 * dot(a, b) * x * y + dot(b, b) * y * y;
    let largest = max(max(squares.x, squares.y), max(squares.z, squares.w));
    if largest > MAX_CHANGE * MAX_CHANGE {
        return MAX_CHANGE / sqrt(largest);
    }
    return 1.0;
}

// Keeps the fractions `kept` of the sound waves and of the entropy.
fn limited(near: Tangent, fitted: Gradient, kept: real2) -> Gradient {
    let aspect = h_across() / sweep.h;
    let rise = near.scales.w * real2(fitted[0].w, fitted[1].w / aspect);
    let size = sqrt(dot(rise, rise));
    var along = fitted[0].yz;
    var across = fitted[1].yz;
    if kept.x < 1.0 && size > 0.0 {
        let direction = rise / size;
        let removed = (1.0 - kept.x) * (direction.x * dot(direction, along) + direction.y * dot(direction, across) / aspect);
        along -= removed * direction.x * direction;
        across -= removed * (direction.y * aspect) * direction;
    }
    let p = real2(fitted[0].w, fitted[1].w);
    let acoustic = p / (near.gas.c * near.gas.c);
    let rho = kept.x * acoustic + kept.y * (real2(fitted[0].x, fitted[1].x) - acoustic);
    return Gradient(Change(rho.x, along, kept.x * p.x), Change(rho.y, across, kept.x * p.y));
}

// The profile of a group, which is flat if it gets no gradient.
fn fit(stage: u32, stencil: Stencil, near: Tangent) -> Profile {
    var purity: real = 1.0;
    var sums = Gradient();
    for (var entry = stencil.samples.x; entry < stencil.samples.y; entry++) {
        if near.mixed {
            purity = min(purity, 1.0 - interface_between(near.state, sample_state(entry)));
        }
        let cell = cut_sample(stage, entry);
        if cell.inner {
            let change = change_to_sample(near, entry);
            sums += Gradient(cell.offset.x * change, cell.offset.y * change);
        }
    }
    if purity == 0.0 {
        return Profile();
    }
    var gradient = Gradient(change_at(sums, stencil.inverse.xy), change_at(sums, stencil.inverse.yz));
    let kept = limiters(stage, stencil, near, gradient);
    if any(kept != real2(1.0)) {
        gradient = limited(near, gradient, kept);
    }
    let scale = purity * corner_limit(gradient, near.scales, stencil.low, stencil.high);
    return profile_with(near, scale * gradient, scale * kept.x, stencil.area_change);
}
