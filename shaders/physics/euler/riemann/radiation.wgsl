// The Riemann solver and GRP of Kuang and Tang. Twin: `physics/euler/riemann/radiation.rs`.

const GAUSS_NODES = array(
    real2(0.033765242898423975, 0.08566224618958517),
    real2(0.16939530676686776, 0.1803807865240693),
    real2(0.3806904069584015, 0.23395696728634552),
    real2(0.6193095930415985, 0.23395696728634552),
    real2(0.8306046932331322, 0.1803807865240693),
    real2(0.966234757101576, 0.08566224618958517),
);

struct Glow {
    rho: real,
    temperature: real,
    p: real,
    c: real,
    r: real,
    a: real,
    grueneisen: real,
    heat: real,
}

struct Branch {
    parameter: real,
    behind: Glow,
    kick: real,
    compliance: real,
    gain: real,
    mass_flux: real,
    squeeze: real,
    yielding: real,
}

struct Branches {
    left: Branch,
    right: Branch,
    u: real,
    solved: bool,
}

// The rate of ln r along an isentrope.
fn softening() -> real {
    let gamma = GAS_GAMMA;
    return 3.0 * gamma - 4.0;
}

// (exp(x) - 1) / x, since WGSL has no expm1.
fn relative_exp(x: real) -> real {
    if abs(x) >= 0.3 {
        return (real_exp(x) - 1.0) / x;
    }
    var sum: real = 1.0;
    for (var k = select(7, 13, DOUBLE); k > 1; k--) {
        sum = 1.0 + sum * x * (1.0 / real(k));
    }
    return sum;
}

fn glow(rho: real, temperature: real) -> Glow {
    let r = radiation_ratio(rho, temperature);
    let k = radiation_coefficients(r);
    let p = rho * temperature * (GAS_GAMMA - 1.0 + r / 3.0);
    return Glow(rho, temperature, p, sqrt(temperature * k.z), r, k.x, k.y, k.z);
}

fn isentrope(ahead: Glow, z: real) -> Glow {
    let x = ahead.r * z * relative_exp(softening() * z);
    let thinning = max(z + 4.0 * x, -40.0);
    let cooling = max((GAS_GAMMA - 1.0) * z + (4.0 / 3.0) * x, -40.0);
    return glow(ahead.rho * real_exp(thinning), ahead.temperature * real_exp(cooling));
}

fn fan_branch(ahead: Glow, parameter: real) -> Branch {
    let z = parameter / ahead.a;
    var behind = ahead;
    var kick: real = 0.0;
    if z < 0.0 {
        behind = isentrope(ahead, z);
        for (var k = 0; k < 6; k++) {
            let node = isentrope(ahead, GAUSS_NODES[k].x * z);
            kick += GAUSS_NODES[k].y * z * node.c * (1.0 + 4.0 * node.r);
        }
    }
    let compliance = 1.0 / (behind.rho * behind.c);
    let gain = ahead.a * (behind.p * compliance) / (behind.c * (1.0 + 4.0 * behind.r));
    return Branch(parameter, behind, kick, compliance, gain, 0.0, 0.0, 0.0);
}

fn shock_branch(ahead: Glow, parameter: real) -> Branch {
    let g = GAS_GAMMA - 1.0;
    let d = parameter * relative_exp(parameter);
    let q = ahead.r * (2.0 + d) * (1.0 + (1.0 + d) * (1.0 + d));
    let scale = 1.0 / (1.0 + q);
    let b = (ahead.a + (7.0 / 6.0) * d * q) * scale;
    let e = g * d * scale;
    let y = 2.0 / (d + b + 0.5 * e + sqrt((d - b) * (d - b) + e * (d + b + 0.25 * e + 2.0)));
    let squeeze = d * y;
    let rise = ahead.temperature * (g * (1.0 + y) / (1.0 - squeeze) + q / 3.0);
    let behind = glow(ahead.rho / (1.0 - squeeze), ahead.temperature * (1.0 + d));
    let speed = sqrt(rise / y);
    let stiffening = behind.c * behind.c - 0.5 * behind.grueneisen * d * rise * (1.0 - squeeze);
    let yielding = (1.0 - 0.5 * behind.grueneisen * squeeze / (1.0 - squeeze)) / stiffening;
    let mass_flux = ahead.rho * speed;
    let leaving = speed * (1.0 - squeeze);
    let compliance = 0.5 * (1.0 + leaving * leaving * yielding) / mass_flux;
    let gain = (g + behind.r / 3.0) * (1.0 - g * behind.temperature * yielding) / behind.a;
    return Branch(parameter, behind, speed * squeeze, compliance, gain, mass_flux, squeeze, yielding);
}

fn branch_at(ahead: Glow, parameter: real) -> Branch {
    if parameter > 0.0 {
        return shock_branch(ahead, parameter);
    }
    return fan_branch(ahead, parameter);
}

fn solve_radiation(left: Glow, right: Glow, u: real2) -> Branches {
    var parameters = real2();
    for (var count = 0; count < 20; count++) {
        let a = branch_at(left, parameters.x);
        let b = branch_at(right, parameters.y);
        let p = real2(a.behind.p, b.behind.p);
        let w = p * real2(a.compliance, b.compliance);
        let miss = (u.x - u.y) - (a.kick + b.kick);
        let compliance = a.compliance + b.compliance;
        var steps: real2;
        if miss > 0.0 {
            let next = (miss + (w.x + w.y)) / compliance;
            steps = real2(real_log(next / p.x), real_log(next / p.y));
        } else {
            let gap = select(real(-1.0), real(1.0), (p.y > p.x)) * real_log(max(p.x, p.y) / min(p.x, p.y));
            steps = real2(miss + w.y * gap, miss - w.x * gap) / (w.x + w.y);
        }
        if max(abs(steps.x), abs(steps.y)) < select(real(5e-6), real(1e-11), DOUBLE) {
            let star = b.compliance / compliance * (u.x - a.kick) + a.compliance / compliance * (u.y + b.kick);
            return Branches(a, b, star, true);
        }
        parameters += clamp(real2(a.gain, b.gain) * steps, real2(-2.0), real2(2.0));
    }
    return Branches();
}

fn sonic_branch(ahead: Glow, outward: real) -> Branch {
    var branch = fan_branch(ahead, 0.0);
    for (var count = 0; count < 12; count++) {
        let at = branch.behind;
        let miss = (outward + branch.kick + at.c) / at.c;
        if abs(miss) < select(real(2e-6), real(1e-12), DOUBLE) {
            break;
        }
        let bend = softening() * at.r * at.grueneisen * (4.0 / 3.0 - 2.0 * at.grueneisen) / at.heat;
        branch = fan_branch(ahead, branch.parameter - ahead.a * miss / (1.0 + 4.0 * at.r + 0.5 * at.a + bend));
    }
    return branch;
}

fn entropy_integral(ahead: Glow, z: real) -> real {
    var sum: real = 0.0;
    for (var k = 0; k < 6; k++) {
        let at = isentrope(ahead, GAUSS_NODES[k].x * z);
        let q = (at.rho / ahead.rho) * (at.c / ahead.c);
        let h = (at.grueneisen / ahead.grueneisen) * (ahead.heat / at.heat) * (ahead.rho / at.rho);
        let bend = 4.0 * softening() / (3.0 * at.a * (1.0 + 4.0 * at.r))
            + at.grueneisen * (8.0 / 3.0 - 4.0 * at.grueneisen) / at.heat;
        sum += GAUSS_NODES[k].y * (q * h) * sqrt(q) * (1.0 + 4.0 * at.r + softening() * at.r * bend);
    }
    return -z * sum;
}

fn radiation_relation(s: real, ahead: Glow, branch: Branch, slope: real4) -> Relation {
    let rho = ahead.rho;
    let c = ahead.c;
    let behind = branch.behind;
    let compression = behind.rho / rho;
    if branch.parameter <= 0.0 {
        let entropy = slope.w - c * c * slope.x;
        let integral = entropy_integral(ahead, branch.parameter / ahead.a);
        let drive = s * c * slope.y - (slope.w + 0.25 * entropy * integral) / rho;
        let cooling = (behind.grueneisen / ahead.grueneisen) * (behind.temperature / ahead.temperature);
        let d = sqrt(compression * behind.c / c) * drive;
        return Relation(1.0, -s * branch.compliance, d, entropy * compression * compression * cooling, 0.0);
    }
    let m = branch.mass_flux;
    let square = behind.c * behind.c;
    let speed = m / rho;
    let leaving = m / behind.rho;
    let seen = smooth_rates(real4(rho, 0.0, 0.0, 0.0), c, slope, -s * speed, 0.0);
    let rise = speed * branch.kick;
    let reply = compression * behind.grueneisen / (square - 0.5 * behind.grueneisen * rise / compression);
    let inherited = reply
        * ((c * c / ahead.grueneisen + 0.5 * rise) * seen.x - (1.0 / ahead.grueneisen + 0.5 * branch.squeeze) * seen.w);
    let lag = s / leaving;
    return Relation(
        1.0 + m * branch.compliance,
        -s * (leaving / square / behind.rho + branch.compliance),
        seen.y + 0.5 * s * (leaving * leaving * inherited - seen.w - speed * speed * seen.x) / m,
        -lag * square * inherited,
        lag * (1.0 - square * branch.yielding),
    );
}

// One side with its wave, so that the upwind one can be picked as a whole.
struct Flank {
    sign: real,
    w: real4,
    slope: real4,
    ahead: Glow,
    branch: Branch,
}

// The value has no density near a vacuum.
fn grp_radiation(l: real4, r: real4, left_slope: real4, right_slope: real4, spread: real, half: real) -> Evolution {
    if min(l.w, r.w) <= 0.0 {
        return Evolution();
    }
    let left = glow(l.x, temperature_of(l.x, l.w));
    let right = glow(r.x, temperature_of(r.x, r.w));
    let found = solve_radiation(left, right, real2(l.y, r.y));
    if !found.solved {
        return Evolution();
    }
    var own = Flank(-1.0, l, left_slope, left, found.left);
    var other = Flank(1.0, r, right_slope, right, found.right);
    var u = found.u;
    if u < 0.0 {
        let first = own;
        own = other;
        other = first;
    }
    let shock = own.branch.parameter > 0.0;
    if own.sign * own.w.y + select(own.ahead.c, own.branch.mass_flux / own.w.x, shock) <= 0.0 {
        return Evolution(own.w, smooth_rates(own.w, own.ahead.c, own.slope, own.w.y, spread));
    }
    let sonic = !shock && own.sign * u + own.branch.behind.c < 0.0;
    var p = 0.5 * (found.left.behind.p + found.right.behind.p);
    if sonic {
        own.branch = sonic_branch(own.ahead, own.sign * own.w.y);
        u = -own.sign * own.branch.behind.c;
        p = own.branch.behind.p;
    }
    var near = radiation_relation(own.sign, own.ahead, own.branch, own.slope);
    var at = own.branch.behind;
    var u_rate = near.d;
    var p_rate = at.rho * u * near.d;
    if !sonic {
        let far = radiation_relation(other.sign, other.ahead, other.branch, other.slope);
        let rates = contact_rates(near, far);
        u_rate = rates.x + u * rates.y / at.rho / (at.c * at.c);
        p_rate = rates.y + at.rho * u * rates.x;
        if (u + half * u_rate < 0.0) != (u < 0.0) {
            own = other;
            near = far;
            at = own.branch.behind;
        }
        near.entropy += near.entropy_gain * (rates.y - own.sign * own.branch.mass_flux * rates.x);
    }
    p_rate -= spread * at.rho * at.c * at.c * u;
    let rate = real4((p_rate + u * near.entropy) / (at.c * at.c), u_rate, -u * (at.rho / own.w.x) * own.slope.z, p_rate);
    return Evolution(real4(at.rho, u, own.w.z, p), rate);
}

fn resolve(left: Side, right: Side, around: Surroundings) -> Evolution {
    let half = select(real(0.0), 0.5 * sweep.lambda, (METHOD == GRP));
    let solved = grp_radiation(left.w, right.w, around.left_slope, around.right_slope, around.spread, half);
    if solved.value.x > 0.0 {
        return solved;
    }
    notes.fallback = true;
    return evolve_solution(left, right, solve_exact(left, right), around);
}
