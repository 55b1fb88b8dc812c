// The time derivative at a face, from the generalised Riemann problem for blood flow.
// Twin: `physics/blood/grp.rs`.

struct Section {
    stiffness: real,
    taper: real,
}

fn taper_drag(section: Section, area: real) -> real {
    return section.taper * (stretch(area) - 1.0) / DENSITY;
}

fn through_fan(section: Section, wave: VesselWave, slope: real4, ratio: real) -> real {
    let root = sqrt(ratio);
    let signed_c = wave.sign * wave.c;
    let carried = ratio * root * (slope.y - signed_c * slope.x / wave.data.x);
    let gathered = (wave.data.y - 4.0 * signed_c) * (ratio * root - 1.0) / 3.0
        + 7.0 * signed_c * ratio * (root - 1.0);
    return carried + 2.0 * section.taper / section.stiffness * gathered;
}

fn relation(section: Section, wave: VesselWave, slope: real4) -> vec3<real> {
    if ACOUSTIC || wave.ratio <= 1.0 {
        let ratio = select(wave.ratio, real(1.0), ACOUSTIC);
        return vec3(1.0, -wave.sign, through_fan(section, wave, slope, ratio));
    }
    let c = wave.c;
    let star_c = c * wave.ratio;
    let ahead = wave.head - wave.data.y;
    let behind = ahead * wave.data.x / wave.star.x;
    let mean_ahead = 0.5 * (c * c / ahead + ahead);
    let mean_behind = 0.5 * (star_c * star_c / behind + behind);
    let known = (ahead + mean_ahead) * slope.y
        - (c * c + mean_ahead * ahead) * slope.x / wave.data.x
        + (taper_drag(section, wave.star.x) - taper_drag(section, wave.data.x))
        + wave.head * (ahead - behind) * section.taper / (2.0 * section.stiffness);
    return vec3(behind + mean_behind, -(star_c + mean_behind * behind / star_c), known);
}

fn smooth_rates(
    section: Section,
    values: real4,
    c: real,
    area_slope: real,
    u_slope: real,
) -> real2 {
    let area = values.x;
    let u = values.y;
    let pressure_drag = c * c * area_slope / area + taper_drag(section, area);
    return real2(-u * area_slope - area * u_slope, -u * u_slope - pressure_drag);
}

fn sonic_rates(section: Section, wave: VesselWave, slope: real4, values: real4) -> real2 {
    let ratio = fan_ratio(wave);
    let area = values.x;
    let c = wave.c * ratio;
    let crossing = -2.0 * values.y * through_fan(section, wave, slope, ratio)
        - taper_drag(section, area);
    let source = section.taper * (1.0 / DENSITY - 2.0 * c * c / section.stiffness);
    let standing = 0.5 * (source - 0.6 * crossing);
    let area_rate = -wave.sign * area * (crossing - standing) / (2.0 * c);
    return real2(area_rate, 0.5 * (crossing + standing));
}

fn face_rates(
    section: Section,
    waves: Pulses,
    left_slope: real4,
    right_slope: real4,
    values: real4,
) -> real4 {
    let wave = upwind_wave(waves);
    let slope = select(left_slope, right_slope, (wave.sign > 0.0));
    var rates: real2;
    if wave.sign * wave.head <= 0.0 {
        rates = smooth_rates(section, values, wave.c, slope.x, slope.y);
    } else if wave.sign * wave.tail < 0.0 {
        rates = sonic_rates(section, wave, slope, values);
    } else {
        let left = relation(section, waves.left, left_slope);
        let right = relation(section, waves.right, right_slope);
        let pivot = left.x * right.y - right.x * left.y;
        let u_slope = (left.z * right.y - right.z * left.y) / pivot;
        let swelling = (left.x * right.z - right.x * left.z) / pivot;
        let star_c = wave.c * wave.ratio;
        rates = smooth_rates(section, values, star_c, swelling * values.x / star_c, u_slope);
    }
    return real4(rates, -values.y * values.x / wave.data.x * slope.z, 0.0);
}
