// The Riemann solver and GRP of Kuang and Tang. Twin: `physics/euler/riemann/radiation.rs`.

const GAUSS_NODES = array(
    real2(0.033765242898423975, 0.08566224618958517),
    real2(0.16939530676686776, 0.1803807865240693),
    real2(0.3806904069584015, 0.23395696728634552),
    real2(0.6193095930415985, 0.23395696728634552),
    real2(0.8306046932331322, 0.1803807865240693),
    real2(0.966234757101576, 0.08566224618958517),
);

struct RadiatingState {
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
    behind: RadiatingState,
    du: real,
    du_dp: real,
    gain: real,
    mass_flux: real,
    strain: real,
    drho_dp: real,
}

struct Branches {
    left: Branch,
    right: Branch,
    u: real,
    solved: bool,
}

// The rate of ln r along an isentrope.
// Part of `entropy_integral`.
fn softening() -> real {
    let gamma = GAS_GAMMA;
    return 3.0 * gamma - 4.0;
}

// (exp(x) - 1) / x, since WGSL has no expm1.
// Device only: WGSL has no exp(x) - 1.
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

fn radiating_state(rho: real, temperature: real) -> RadiatingState {
    let r = radiation_ratio(rho, temperature);
    let k = radiation_coefficients(r);
    let p = rho * temperature * (GAS_GAMMA - 1.0 + r / 3.0);
    return RadiatingState(rho, temperature, p, sqrt(temperature * k.z), r, k.x, k.y, k.z);
}

fn isentrope(ahead: RadiatingState, z: real) -> RadiatingState {
    let x = ahead.r * z * relative_exp(softening() * z);
    let thinning = max(z + 4.0 * x, -40.0);
    let cooling = max((GAS_GAMMA - 1.0) * z + (4.0 / 3.0) * x, -40.0);
    return radiating_state(ahead.rho * real_exp(thinning), ahead.temperature * real_exp(cooling));
}

fn fan_branch(ahead: RadiatingState, parameter: real) -> Branch {
    let z = parameter / ahead.a;
    var behind = ahead;
    var du: real = 0.0;
    if z < 0.0 {
        behind = isentrope(ahead, z);
        for (var k = 0; k < 6; k++) {
            let node = isentrope(ahead, GAUSS_NODES[k].x * z);
            du += GAUSS_NODES[k].y * z * node.c * (1.0 + 4.0 * node.r);
        }
    }
    let du_dp = 1.0 / (behind.rho * behind.c);
    let gain = ahead.a * (behind.p * du_dp) / (behind.c * (1.0 + 4.0 * behind.r));
    return Branch(parameter, behind, du, du_dp, gain, 0.0, 0.0, 0.0);
}

fn shock_branch(ahead: RadiatingState, parameter: real) -> Branch {
    let g = GAS_GAMMA - 1.0;
    let d = parameter * relative_exp(parameter);
    let q = ahead.r * (2.0 + d) * (1.0 + (1.0 + d) * (1.0 + d));
    let scale = 1.0 / (1.0 + q);
    let b = (ahead.a + (7.0 / 6.0) * d * q) * scale;
    let e = g * d * scale;
    let y = 2.0 / (d + b + 0.5 * e + sqrt((d - b) * (d - b) + e * (d + b + 0.25 * e + 2.0)));
    let strain = d * y;
    let rise = ahead.temperature * (g * (1.0 + y) / (1.0 - strain) + q / 3.0);
    let behind = radiating_state(ahead.rho / (1.0 - strain), ahead.temperature * (1.0 + d));
    let speed = sqrt(rise / y);
    let stiffening = behind.c * behind.c - 0.5 * behind.grueneisen * d * rise * (1.0 - strain);
    let drho_dp = (1.0 - 0.5 * behind.grueneisen * strain / (1.0 - strain)) / stiffening;
    let mass_flux = ahead.rho * speed;
    let leaving = speed * (1.0 - strain);
    let du_dp = 0.5 * (1.0 + leaving * leaving * drho_dp) / mass_flux;
    let gain = (g + behind.r / 3.0) * (1.0 - g * behind.temperature * drho_dp) / behind.a;
    return Branch(parameter, behind, speed * strain, du_dp, gain, mass_flux, strain, drho_dp);
}

// Part of `solve_radiation`.
fn branch_at(ahead: RadiatingState, parameter: real) -> Branch {
    if parameter > 0.0 {
        return shock_branch(ahead, parameter);
    }
    return fan_branch(ahead, parameter);
}

fn solve_radiation(left: RadiatingState, right: RadiatingState, u: real2) -> Branches {
    var parameters = real2();
    for (var count = 0; count < 20; count++) {
        let a = branch_at(left, parameters.x);
        let b = branch_at(right, parameters.y);
        let p = real2(a.behind.p, b.behind.p);
        let w = p * real2(a.du_dp, b.du_dp);
        let miss = (u.x - u.y) - (a.du + b.du);
        let du_dp = a.du_dp + b.du_dp;
        var steps: real2;
        if miss > 0.0 {
            let next = (miss + (w.x + w.y)) / du_dp;
            steps = real2(real_log(next / p.x), real_log(next / p.y));
        } else {
            let gap = select(real(-1.0), real(1.0), (p.y > p.x)) * real_log(max(p.x, p.y) / min(p.x, p.y));
            steps = real2(miss + w.y * gap, miss - w.x * gap) / (w.x + w.y);
        }
        if max(abs(steps.x), abs(steps.y)) < select(real(5e-6), real(1e-11), DOUBLE) {
            let star = b.du_dp / du_dp * (u.x - a.du) + a.du_dp / du_dp * (u.y + b.du);
            return Branches(a, b, star, true);
        }
        parameters += clamp(real2(a.gain, b.gain) * steps, real2(-2.0), real2(2.0));
    }
    return Branches();
}

fn sonic_branch(ahead: RadiatingState, outward: real) -> Branch {
    var branch = fan_branch(ahead, 0.0);
    for (var count = 0; count < 12; count++) {
        let at = branch.behind;
        let miss = (outward + branch.du + at.c) / at.c;
        if abs(miss) < select(real(2e-6), real(1e-12), DOUBLE) {
            break;
        }
        let bend = softening() * at.r * at.grueneisen * (4.0 / 3.0 - 2.0 * at.grueneisen) / at.heat;
        branch = fan_branch(ahead, branch.parameter - ahead.a * miss / (1.0 + 4.0 * at.r + 0.5 * at.a + bend));
    }
    return branch;
}

fn entropy_integral(ahead: RadiatingState, z: real) -> real {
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

fn radiation_relation(s: real, ahead: RadiatingState, branch: Branch, slope: Primitive) -> Relation {
    let rho = ahead.rho;
    let c = ahead.c;
    let behind = branch.behind;
    let compression = behind.rho / rho;
    if branch.parameter <= 0.0 {
        let entropy = slope.p - c * c * slope.rho;
        let integral = entropy_integral(ahead, branch.parameter / ahead.a);
        let drive = s * c * slope.u - (slope.p + 0.25 * entropy * integral) / rho;
        let cooling = (behind.grueneisen / ahead.grueneisen) * (behind.temperature / ahead.temperature);
        let d = sqrt(compression * behind.c / c) * drive;
        return Relation(1.0, -s * branch.du_dp, d, entropy * compression * compression * cooling, 0.0);
    }
    let m = branch.mass_flux;
    let square = behind.c * behind.c;
    let speed = m / rho;
    let leaving = m / behind.rho;
    let seen = smooth_rates(primitive_along(rho, 0.0, 0.0), c, slope, -s * speed, 0.0);
    let rise = speed * branch.du;
    let reply = compression * behind.grueneisen / (square - 0.5 * behind.grueneisen * rise / compression);
    let inherited = reply
        * ((c * c / ahead.grueneisen + 0.5 * rise) * seen.rho - (1.0 / ahead.grueneisen + 0.5 * branch.strain) * seen.p);
    let lag = s / leaving;
    return Relation(
        1.0 + m * branch.du_dp,
        -s * (leaving / square / behind.rho + branch.du_dp),
        seen.u + 0.5 * s * (leaving * leaving * inherited - seen.p - speed * speed * seen.rho) / m,
        -lag * square * inherited,
        lag * (1.0 - square * branch.drho_dp),
    );
}

// One side with its wave, so that the upwind one can be picked as a whole.
struct Flank {
    sign: real,
    w: Primitive,
    slope: Primitive,
    ahead: RadiatingState,
    branch: Branch,
}

// The value has no density near a vacuum.
fn grp_radiation(l: Primitive, r: Primitive, left_slope: Primitive, right_slope: Primitive, area_change: real, half: real) -> Evolution {
    if min(l.p, r.p) <= 0.0 {
        return Evolution();
    }
    let left = radiating_state(l.rho, temperature_of(l.rho, l.p));
    let right = radiating_state(r.rho, temperature_of(r.rho, r.p));
    let found = solve_radiation(left, right, real2(l.u, r.u));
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
    if own.sign * own.w.u + select(own.ahead.c, own.branch.mass_flux / own.w.rho, shock) <= 0.0 {
        return Evolution(own.w, smooth_rates(own.w, own.ahead.c, own.slope, own.w.u, area_change));
    }
    let sonic = !shock && own.sign * u + own.branch.behind.c < 0.0;
    var p = 0.5 * (found.left.behind.p + found.right.behind.p);
    if sonic {
        own.branch = sonic_branch(own.ahead, own.sign * own.w.u);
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
    p_rate -= area_change * at.rho * at.c * at.c * u;
    let rate = Primitive((p_rate + u * near.entropy) / (at.c * at.c), u_rate, -u * (at.rho / own.w.rho) * own.slope.v, p_rate);
    return Evolution(Primitive(at.rho, u, own.w.v, p), rate);
}

// Part of `physics/euler/godunov.rs`: `resolve`.
fn resolve(left: SideState, right: SideState, around: Surroundings) -> Resolved {
    let half = select(real(0.0), 0.5 * sweep.lambda, (METHOD == GRP));
    let solved = grp_radiation(left.w, right.w, around.left_slope, around.right_slope, around.area_change, half);
    if solved.value.rho > 0.0 {
        return Resolved(solved, solved.value.u);
    }
    diagnostics.fallback = true;
    return evolve_solution(left, right, solve_exact(left, right), around);
}
