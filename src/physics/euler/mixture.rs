//! Two materials by the five-equation model of Allaire, Clerc and Kokh (2002).
//! Twin: `physics/euler/mixture.wgsl`.
//!
//! The second material has the mass fraction Y and the volume fraction α:
//!
//! ```text
//! (ρY)_t + (ρYu)_x = 0,    α_t + (αu)_x = α u_x
//! ```
//!
//! Their slopes are those of ρY and of α.

use super::face::Pair;
use super::flux::FaceFlux;
use super::tuning::{FLATTENING_ONSET, FLATTENING_RAMP, FLATTENING_SCALE, INTERFACE_JUMP};
use super::{Cell, EulerScheme, FRACTION, Linear, Primitive, SECOND_MASS, Scalars, Stiffened};
use crate::physics::Sweep;
use crate::physics::eos::Mix;

/// From 0 within one composition to 1 where an interface lies between two cells.
pub(super) fn interface_weight(a: &Cell, b: &Cell) -> f64 {
    ((b.scalars[FRACTION] - a.scalars[FRACTION]).abs() / INTERFACE_JUMP).min(1.0)
}

/// The fraction of its slopes that a cell gives up where a strong wave meets an interface.
///
/// There the pressure of dense explosive or metal is mostly that of its cold curve, in proportion
/// to its volume fraction. Face values of p and α that are limited apart would carry less energy
/// than the curve needs. The next cell would go into tension, and then to the floor.
pub(super) fn flattening([before, here, after]: [&Cell; 3]) -> f64 {
    let scale = after.w.p.abs().max(before.w.p.abs()) + FLATTENING_SCALE * here.pressure_scale();
    let wave = ((after.w.p - before.w.p).abs() / scale - FLATTENING_ONSET) / FLATTENING_RAMP;
    interface_weight(before, after) * wave.clamp(0.0, 1.0)
}

impl EulerScheme {
    /// The slopes of ρ, ρY and α, given that of p. Each material's mass is limited on its own, so
    /// that an interface between two uniform materials leaves the density of each as it is.
    pub(super) fn mixture_slopes(&self, [before, here, after]: [&Cell; 3], dp: f64) -> [f64; 3] {
        let limiter = self.settings.limiter;
        let compressibility =
            if self.settings.characteristic { 1.0 / (here.c * here.c) } else { 0.0 };
        // The part Y Δp/c² of a material's change belongs to the sound waves.
        let limited = |fraction: fn(&Cell) -> f64| {
            let own = fraction(here) * compressibility;
            let change = |a: &Cell, b: &Cell| {
                (fraction(b) * b.w.rho - fraction(a) * a.w.rho) - own * (b.w.p - a.w.p)
            };
            limiter.slope(change(before, here), change(here, after)) + own * dp
        };
        let first = limited(|cell| 1.0 - cell.scalars[SECOND_MASS]);
        let second = limited(|cell| cell.scalars[SECOND_MASS]);
        let [before, here, after] = [before, here, after].map(|cell| cell.scalars[FRACTION]);
        [first + second, second, limiter.slope(here - before, after - here)]
    }

    /// The composition that the flow brings to the upper (`sign` 1) or lower (−1) face by
    /// mid-step, and the gas that has it.
    pub(super) fn arriving_mixture(
        &self,
        cell: &Cell,
        linear: &Linear,
        sign: f64,
        sweep: &Sweep,
    ) -> (Mix, Stiffened) {
        let (own, slopes) = (self.euler.carried.mix(cell.scalars), linear.scalar_slopes);
        let offset = 0.5 * (sign - sweep.lambda * cell.w.u);
        let rho = cell.w.rho + offset * linear.slope.rho;
        if rho <= 0.0 {
            return (own, cell.gas);
        }
        let mix = Mix {
            mass: ((cell.w.rho * own.mass + offset * slopes[SECOND_MASS]) / rho).clamp(0.0, 1.0),
            volume: (own.volume + offset * slopes[FRACTION]).clamp(0.0, 1.0),
        };
        // The cell's gas serves only if it is the face's, or round-off would choose between them.
        let [first, second] = self.euler.eos.curved_parts();
        if mix.volume == own.volume
            && !((first && mix.volume < 1.0) || (second && mix.volume > 0.0))
        {
            return (mix, cell.gas);
        }
        let w = Primitive::along(rho, 0.0, cell.w.p + 0.5 * sign * linear.slope.p);
        self.euler.eos.local_gas(w, mix).map_or((own, cell.gas), |gas| (mix, gas))
    }
}

/// The fluxes of the second material's mass, of its volume and of all volume, times dt/h.
///
/// The flow's flux is `high` blended with Rusanov's, which has the weight `low_weight`. These must
/// be blended alike, or pressure would not stay level across an interface.
pub(super) fn mixture_fluxes(
    [(a, la), (b, lb)]: Pair,
    arriving: [Scalars; 2],
    high: FaceFlux,
    low_weight: f64,
) -> [f64; 3] {
    let upwind = |flux: f64, k: usize| flux * arriving[usize::from(flux < 0.0)][k];
    let own = [upwind(high.flux.mass, SECOND_MASS), upwind(high.velocity, FRACTION), high.velocity];
    if low_weight == 0.0 {
        return own;
    }
    let amounts =
        |cell: &Cell| [cell.w.rho * cell.scalars[SECOND_MASS], cell.scalars[FRACTION], 1.0];
    let (qa, qb) = (amounts(a), amounts(b));
    let (ua, ub) = (la.own_flux.mass / a.w.rho, lb.own_flux.mass / b.w.rho);
    [0, 1, 2].map(|k| {
        let rusanov =
            0.5 * ((ua * qa[k] + ub * qb[k]) - la.courant.max(lb.courant) * (qb[k] - qa[k]));
        if low_weight < 1.0 { own[k] + low_weight * (rusanov - own[k]) } else { rusanov }
    })
}
