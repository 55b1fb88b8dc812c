//! The equations of state, a vector of states at a time. Twins: `physics/eos/`.
//!
//! These answer only for states well inside the range of a law. The scalar laws have the last word
//! on the others.

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Mask};
use crate::backend::host::slab::Real;
use crate::physics::eos::{
    Covolume, Curve, Material, Mixture, Osborne, Radiation, TRACE, VanDerWaals, Virial,
};

/// States as a law takes them.
#[derive(Clone, Copy)]
pub(super) struct Question<S: Simd, T: Real> {
    pub rho: Lanes<S, T>,
    /// 1/ρ.
    pub volume: Lanes<S, T>,
    /// Internal, per volume.
    pub energy: Lanes<S, T>,
    /// The second material's shares of the mass and of the volume.
    pub mix: [Lanes<S, T>; 2],
}

/// The pressure, and the stiffened gas that touches the law there.
#[derive(Clone, Copy)]
pub(super) struct Answer<S: Simd, T: Real> {
    pub p: Lanes<S, T>,
    /// Not positive where the law gives no answer.
    pub grueneisen: Lanes<S, T>,
    pub p_inf: Lanes<S, T>,
    pub base: Lanes<S, T>,
    /// The least energy, of a law that is not condensed.
    pub cold: Lanes<S, T>,
}

pub(super) trait VectorLaw: Copy {
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T>;
}

impl<S: Simd, T: Real> Question<S, T> {
    /// The answer with this pressure, ρc² and Γ, in the lanes that are `valid`.
    #[inline(always)]
    fn touching(
        &self,
        [p, stiffness, grueneisen]: [Lanes<S, T>; 3],
        valid: Mask<S, T>,
    ) -> Answer<S, T> {
        let zero = p.all(0.0);
        Answer {
            p,
            grueneisen: Lanes::choose(valid, grueneisen, zero),
            p_inf: stiffness / (grueneisen + 1.0) - p,
            base: (self.energy + p - stiffness / grueneisen) * self.volume,
            cold: zero,
        }
    }
}

/// A law at one density: p = Γ ρe + `offset` and ρc² = (1 + Γ) p + `rigidity`.
#[derive(Clone, Copy)]
pub(super) struct Isochore<S: Simd, T: Real> {
    pub grueneisen: Lanes<S, T>,
    /// 1/Γ.
    pub heat: Lanes<S, T>,
    pub offset: Lanes<S, T>,
    pub rigidity: Lanes<S, T>,
}

impl<S: Simd, T: Real> Isochore<S, T> {
    /// p∞ and the base energy of the fit, which do not depend on the pressure.
    #[inline(always)]
    pub fn fit(&self, volume: Lanes<S, T>) -> [Lanes<S, T>; 2] {
        let base = -(self.offset + self.rigidity) * self.heat * volume;
        [self.rigidity / (self.grueneisen + 1.0), base]
    }

    #[inline(always)]
    fn answer(&self, question: &Question<S, T>) -> Answer<S, T> {
        let ([p_inf, base], grueneisen) = (self.fit(question.volume), self.grueneisen);
        let p = grueneisen * question.energy + self.offset;
        Answer { p, grueneisen, p_inf, base, cold: p.all(0.0) }
    }
}

#[inline(always)]
fn material_isochore<S: Simd, T: Real>(material: &Material, rho: Lanes<S, T>) -> Isochore<S, T> {
    let (zero, grueneisen) = (rho.all(0.0), material.gamma - 1.0);
    // p_r, ρe_r and ρ dp_r/dρ
    let (p, energy, slope) = match material.curve {
        Curve::Ideal { .. } => (zero, zero, zero),
        Curve::Stiffened { p_inf } => (rho.all(-p_inf), rho.all(p_inf), zero),
        Curve::Jwl { rho0, a, b, r1, r2 } => {
            let ratio = (rho * (1.0 / rho0)).max(rho.all(1e-6));
            let (x1, x2) = (rho.all(r1) / ratio, rho.all(r2) / ratio);
            // `exp` stops short of zero, which the large factors would show.
            let vanished = rho.all(if size_of::<T>() == 4 { 87.0 } else { 708.0 });
            let a = Lanes::choose(x1.below(vanished), (-x1).exp() * a, zero);
            let b = Lanes::choose(x2.below(vanished), (-x2).exp() * b, zero);
            (a + b, (a * (1.0 / r1) + b * (1.0 / r2)) * ratio, a * x1 + b * x2)
        }
        Curve::CochranChan { rho0, a, b, eps1, eps2 } => {
            let ratio = (rho / rho0).max(rho.all(1e-20));
            let log = ratio.ln();
            let (hard, soft) = ((log * eps1).exp() * a, (log * eps2).exp() * b);
            let energy = (hard - ratio * a) * (1.0 / (eps1 - 1.0))
                - (soft - ratio * b) * (1.0 / (eps2 - 1.0));
            (hard - soft, energy, hard * eps1 - soft * eps2)
        }
    };
    Isochore {
        grueneisen: rho.all(grueneisen),
        heat: rho.all(1.0 / grueneisen),
        offset: p - energy * grueneisen,
        rigidity: slope - p * material.gamma,
    }
}

impl VectorLaw for Material {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        let answer = material_isochore(self, question.rho).answer(question);
        // The same fit to the bit in all cells lets the Riemann solver take its short cuts.
        match self.curve {
            Curve::Stiffened { p_inf } => {
                Answer { p_inf: answer.p.all(p_inf), base: answer.p.all(0.0), ..answer }
            }
            _ => answer,
        }
    }
}

#[inline(always)]
pub(super) fn mixture_isochore<S: Simd, T: Real>(
    mixture: &Mixture,
    rho: Lanes<S, T>,
    [mass, volume]: [Lanes<S, T>; 2],
) -> Isochore<S, T> {
    let (zero, one) = (rho.all(0.0), rho.all(1.0));
    let [mut heat, mut offset, mut rigidity] = [zero; 3];
    for (material, [mass, volume]) in
        mixture.0.iter().zip([[one - mass, one - volume], [mass, volume]])
    {
        if zero.below(volume).any_true() {
            let law = material_isochore(material, rho * mass / volume.max(rho.all(TRACE)));
            let weight = volume * law.heat;
            heat = heat + weight;
            offset = offset + weight * law.offset;
            rigidity = rigidity + weight * law.rigidity;
        }
    }
    let grueneisen = heat.recip();
    Isochore { grueneisen, heat, offset: grueneisen * offset, rigidity: grueneisen * rigidity }
}

impl VectorLaw for Mixture {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        mixture_isochore(self, question.rho, question.mix).answer(question)
    }
}

impl VectorLaw for Covolume {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        let Question { rho, energy, .. } = *question;
        let (free, zero) = (rho * -self.b + 1.0, rho.all(0.0));
        let crowding = free.recip();
        let grueneisen = crowding * (self.gamma - 1.0);
        let p = grueneisen * energy;
        question.touching(
            [p, p * crowding * self.gamma, grueneisen],
            zero.below(free) & zero.below(energy),
        )
    }
}

impl VectorLaw for VanDerWaals {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        let Question { rho, energy, .. } = *question;
        let (free, zero) = (rho * -self.b + 1.0, rho.all(0.0));
        let (crowding, attraction) = (free.recip(), rho * self.a * rho);
        let dilute = self.gas_constant / self.cv;
        let grueneisen = crowding * dilute;
        let thermal = grueneisen * (energy + attraction);
        let stiffness = thermal * crowding * (1.0 + dilute) - attraction * 2.0;
        let valid = zero.below(free) & zero.below(thermal);
        Answer {
            cold: -attraction,
            ..question.touching([thermal - attraction, stiffness, grueneisen], valid)
        }
    }
}

impl VectorLaw for Osborne {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        let (ratio, volume) = (question.rho / self.rho0, question.volume * self.rho0);
        let (z, e) = (ratio - 1.0, question.energy * volume);
        let a = z * (z.abs() * self.a[1] + self.a[0]);
        let (b, c) = (z * (z * self.b[2] + self.b[1]) + self.b[0], z * self.c[1] + self.c[0]);
        let inverse = (e + self.phi0).recip();
        let p = (a + e * (b + c * e)) * inverse;
        let grueneisen = (b + c * e * 2.0 - p) * inverse * volume;
        let by_z = z.abs() * (2.0 * self.a[1])
            + e * (z * (2.0 * self.b[2]) + e * self.c[1] + self.b[1])
            + self.a[0];
        let stiffness = ratio * by_z * inverse + grueneisen * p;
        question.touching([p, stiffness, grueneisen], p.all(0.0).below(inverse))
    }
}

impl VectorLaw for Radiation {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        let Question { volume, energy, .. } = *question;
        // In units of the temperature without radiation, y + k y⁴ = 1.
        let unit = energy * volume;
        let k = unit * self.a * unit * volume * unit;
        let mut y = (k + 1.0).sqrt().sqrt().recip();
        for _ in 0..2 {
            let cubic = k * y * y * y;
            let (f, slope, bend) =
                ((cubic + 1.0) * y - 1.0, y * (cubic * 4.0 + 1.0), cubic * y * 6.0);
            let (square, bent) = (slope * slope, f * bend);
            let below = slope * (square - bent * 2.0) + f * bent * (2.0 / 3.0);
            y = y - y * f * (square - bent) / below;
        }
        let (r, heat, g) = (k * y * y * y, energy * y, self.gamma - 1.0);
        let a = r * (4.0 / 3.0) + g;
        let grueneisen = a / (r * 4.0 + 1.0);
        let p = heat * (r * (1.0 / 3.0) + g);
        question.touching([p, heat * (grueneisen * a + g), grueneisen], p.all(0.0).below(energy))
    }
}

/// s − 1 and its two derivatives by ln x.
#[inline(always)]
fn virial_sums<S: Simd, T: Real>(k: &[f64; 5], x: Lanes<S, T>) -> [Lanes<S, T>; 3] {
    let square = x * x;
    let fourth = square * square;
    let [a, b, c, d, e] =
        [x * k[0], square * k[1], x * k[2] * square, fourth * k[3], x * k[4] * fourth];
    [
        (a + b) + (c + d) + e,
        (a + b * 2.0) + (c * 3.0 + d * 4.0) + e * 5.0,
        (a + b * 4.0) + (c * 9.0 + d * 16.0) + e * 25.0,
    ]
}

impl VectorLaw for Virial {
    #[inline(always)]
    fn answer<S: Simd, T: Real>(&self, question: &Question<S, T>) -> Answer<S, T> {
        let (rho, alpha, capacity) = (question.rho, self.alpha, self.cv / self.gas_constant);
        let (zero, weight) = (rho.all(0.0), alpha / capacity);
        let dilute = question.energy * question.volume * (1.0 / self.cv);
        // Halley's method in logarithms, for the temperature as a share of `dilute`.
        let (mut share, mut x) = (rho.all(1.0), rho * self.omega * (dilute.ln() * -alpha).exp());
        let mut valid = rho.all(1e-30).below(dilute);
        let mut open = valid;
        for _ in 0..6 {
            let [s0, s1, s2] = virial_sums(&self.coefficients, x);
            let f = s0 * weight + 1.0;
            let slope = f - s1 * (weight * alpha);
            valid &= !open | (zero.below(slope) & zero.below(f));
            open &= valid;
            let bend = slope + (s2 * alpha - s1) * (weight * alpha);
            let (miss, mean) = (-(share * f) + 1.0, (share * f + 1.0) * 0.5);
            let newton = mean * slope * slope;
            let halley = newton + miss * 0.5 * (bend * f - slope * slope);
            let step = (miss * f * slope / halley.max(newton * 0.5)).within(rho.all(0.7));
            // A lane that has converged stays as it is, whatever its neighbours need.
            let step = Lanes::choose(open, step, zero);
            (share, x) = (share * step.exp(), x * (step * -alpha).exp());
            open &= !step.abs().below(rho.all(1e-5));
            if !open.any_true() {
                break;
            }
        }
        let [s0, s1, _] = virial_sums(&self.coefficients, x);
        let ideal = question.energy * share * (1.0 / capacity);
        let by_temperature = s0 - s1 * alpha + 1.0;
        let grueneisen = by_temperature / ((by_temperature - 1.0) * alpha + capacity);
        let stiffness = ideal * (s0 + s1 + grueneisen * by_temperature + 1.0);
        question.touching([ideal * (s0 + 1.0), stiffness, grueneisen], valid & !open)
    }
}
