// The Mie-Grüneisen laws. Twin: `physics/eos/material.rs`.

const CURVE_JWL: u32 = 1u;
const CURVE_COCHRAN_CHAN: u32 = 2u;

// For a stiffened gas, `a` is p_inf.
struct Material {
    curve: u32,
    gamma: real,
    rho0: real,
    a: real,
    b: real,
    rate_a: real,
    rate_b: real,
}

const FIRST_MATERIAL = Material(CURVE_1, GAMMA_1, RHO0_1, A_1, B_1, RATE_A_1, RATE_B_1);

struct Isochore {
    grueneisen: real,
    offset: real,
    rigidity: real,
    floored: bool,
}

fn isochore_thermo(law: Isochore, p: real, energy: real) -> Thermo {
    let modulus = (1.0 + law.grueneisen) * p + law.rigidity;
    let beyond = select(WITHIN, COLD, (law.floored && modulus <= 0.0));
    return Thermo(p, energy, modulus, law.grueneisen, beyond);
}

fn isochore_at_energy(law: Isochore, energy: real) -> Thermo {
    return isochore_thermo(law, law.grueneisen * energy + law.offset, energy);
}

fn isochore_at_pressure(law: Isochore, p: real) -> Thermo {
    return isochore_thermo(law, p, (p - law.offset) / law.grueneisen);
}

fn isochore_least_energy(law: Isochore) -> real {
    return isochore_at_pressure(law, -law.rigidity / (1.0 + law.grueneisen)).energy;
}

fn isochore(m: Material, rho: real) -> Isochore {
    var p = -m.a;
    var energy = m.a;
    var slope: real = 0.0;
    if m.curve == CURVE_JWL {
        let volume = m.rho0 / max(rho, 1e-6 * m.rho0);
        let x1 = m.rate_a * volume;
        let x2 = m.rate_b * volume;
        let a = m.a * real_exp(-x1);
        let b = m.b * real_exp(-x2);
        p = a + b;
        energy = a / x1 + b / x2;
        slope = a * x1 + b * x2;
    } else if m.curve == CURVE_COCHRAN_CHAN {
        let ratio = max(rho / m.rho0, 1e-20);
        let logarithm = real_log(ratio);
        let hard = m.a * real_exp(m.rate_a * logarithm);
        let soft = m.b * real_exp(m.rate_b * logarithm);
        p = hard - soft;
        energy = (hard - m.a * ratio) / (m.rate_a - 1.0) - (soft - m.b * ratio) / (m.rate_b - 1.0);
        slope = m.rate_a * hard - m.rate_b * soft;
    }
    let grueneisen = m.gamma - 1.0;
    let floored = m.curve != CURVE_COCHRAN_CHAN && (m.curve != CURVE_JWL || rho < 0.1 * m.rho0);
    return Isochore(grueneisen, p - grueneisen * energy, slope - m.gamma * p, floored);
}
