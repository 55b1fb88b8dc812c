// Two small damping terms that keep strong shocks planar. Twin: `physics/euler/damping.rs`.

fn odd_even_damping(a: Cell, l: real4, b: Cell, r: real4) -> real4 {
    let c = max(a.c, b.c);
    let rho = min(a.w.x, b.w.x);
    let speed = 0.5 * max(c - max(abs(a.w.y), abs(b.w.y)), 0.0);
    let jump = r - l;
    let mean = 0.5 * (l.yz + r.yz);
    let slowness = 1.0 / c;
    let most_shear = 4.0 * abs(jump.w) / (a.w.x * a.c + b.w.x * b.c);
    let most_entropy = rho * min(most_shear * slowness, 0.05);
    let shear = speed * rho * clamp(jump.z, -most_shear, most_shear);
    let mass = speed * clamp(jump.x - jump.w * slowness * slowness, -most_entropy, most_entropy);
    var energy = dot(mean, mean);
    if !CONSTANT_FIT {
        energy += a.gas.base + b.gas.base;
    }
    return real4(mass, mass * mean.x, mass * mean.y + shear, 0.5 * mass * energy + shear * mean.y);
}

fn shock_damping(a: Cell, b: Cell) -> real {
    return clamp(((a.w.y - b.w.y) / min(a.c, b.c) - 0.25) / 3.0, 0.0, 0.25);
}
