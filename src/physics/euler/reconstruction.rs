//! The limited slopes of a cell's variables. Twin: `physics/euler/reconstruction.wgsl`.

use super::flux::physical_flux;
use super::gravity::{departure, hydrostatic_slope};
use super::grp::smooth_rates;
use super::mixture::flattening;
use super::riemann::exponent::exponent_slope;
use super::tuning::{COURANT_CAP, SLOPE_CAP};
use super::{
    Cell, Conserved, EulerScheme, FRACTION, Method, Primitive, SECOND_MASS, Scalars, Solver,
};
use crate::physics::{Flags, Limiter, Sweep};

/// The linear reconstruction in a cell, and what the positivity limiter needs of it. Slopes are
/// changes across the cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Linear {
    pub slope: Primitive,
    pub scalar_slopes: Scalars,
    /// The slope of γₑ, for the solver of Colella and Glaz.
    pub exponent_slope: f64,
    /// The change over half the step.
    pub advance: Primitive,
    /// The cell's own flux times dt/h, and its Courant number, with dt capped so that the
    /// first-order scheme stays positive.
    pub own_flux: Conserved,
    pub courant: f64,
    /// Whether the cell or a neighbour touches a body.
    pub near_body: bool,
}

/// Whether the middle cell touches a body, and so must not look at its neighbours.
pub(super) fn is_next_to_wall([before, here, after]: [&Cell; 3]) -> bool {
    (before.flags | here.flags | after.flags).has(Flags::DRY) || here.flags.has(Flags::CLOSED)
}

/// The strengths Δρ − Δp/c², Δp + ρc Δu and Δp − ρc Δu of the entropy, forward and backward waves.
#[inline(always)]
fn wave_strengths(change: Primitive, impedance: f64, compressibility: f64) -> [f64; 3] {
    let Primitive { rho, u, p, .. } = change;
    [rho - p * compressibility, p + impedance * u, p - impedance * u]
}

/// Limits each variable on its own.
#[inline(always)]
pub(super) fn limit_primitive(limiter: Limiter, changes: [Primitive; 3]) -> Primitive {
    let limit =
        |of: fn(Primitive) -> f64| limiter.limit(of(changes[0]), of(changes[1]), of(changes[2]));
    Primitive {
        rho: limit(|w| w.rho),
        u: limit(|w| w.u),
        v: super::Transverse([limit(|w| w.v.0[0]), limit(|w| w.v.0[1])]),
        p: limit(|w| w.p),
    }
}

impl EulerScheme {
    /// Whether a reconstruction also holds the slope of γₑ.
    pub fn reconstructs_exponent(&self) -> bool {
        self.settings.solver == Solver::ColellaGlaz && !self.euler.eos.is_mixture()
    }

    /// The change of the primitive variables over half the step, in a cell with this slope.
    #[inline]
    pub(super) fn half_step(&self, here: &Cell, slope: Primitive, sweep: &Sweep) -> Primitive {
        let mut rates = smooth_rates(here.w, here.c, slope, here.w.u, here.area_change());
        rates.u += self.gravity_along(here.flags, sweep) * sweep.h;
        0.5 * sweep.lambda * rates
    }

    /// The slopes beyond the hydrostatic ones.
    #[inline]
    fn limited_slopes(&self, [before, here, after]: [&Cell; 3], sweep: &Sweep) -> Primitive {
        let (behind, ahead) = (departure(before, here, here), departure(here, after, here));
        let mut middle = 0.5 * (behind + ahead);
        if self.settings.evolved && !sweep.fresh {
            // A ghost cell has no history of its own, unless it is the image of a cell that has.
            // It takes the slope of the cubic through the three cells that has the inner one's.
            let has_history = !here.flags.has(Flags::GHOST) || here.flags.has(Flags::MIRRORED);
            let (inner, inward) =
                if after.flags.has(Flags::GHOST) { (before, behind) } else { (after, ahead) };
            middle = if has_history {
                here.kept_slope - hydrostatic_slope(here)
            } else {
                0.5 * (middle - (inner.kept_slope - hydrostatic_slope(inner))) + inward
            };
        }
        let (limiter, changes) = (self.settings.limiter, [behind, middle, ahead]);
        let plain = limit_primitive(limiter, changes);
        if !self.settings.characteristic {
            return plain;
        }
        let (impedance, compressibility) = (here.w.rho * here.c, 1.0 / (here.c * here.c));
        let waves = changes.map(|change| wave_strengths(change, impedance, compressibility));
        let [entropy, forward, backward] =
            [0, 1, 2].map(|k| limiter.limit(waves[0][k], waves[1][k], waves[2][k]));
        let (p, u) = (0.5 * (forward + backward), 0.5 * (forward - backward) / impedance);
        Primitive { rho: entropy + p * compressibility, u, v: plain.v, p }
    }

    pub(super) fn limited_linear(&self, cells: [&Cell; 3], sweep: &Sweep) -> Linear {
        let [before, here, after] = cells;
        let near_body = (before.flags | here.flags | after.flags).has(Flags::DRY | Flags::CUT);
        if is_next_to_wall(cells) {
            return self.with_slope(here, (Primitive::ZERO, Scalars::ZERO), near_body, sweep);
        }
        if self.settings.method == Method::Godunov {
            let slope = Primitive::along(0.0, 0.0, here.weight);
            return self.with_slope(here, (slope, Scalars::ZERO), near_body, sweep);
        }
        let (mut slope, mut scalars) =
            (self.limited_slopes(cells, sweep), self.scalar_slopes(cells));
        if here.weight != 0.0 {
            slope += hydrostatic_slope(here);
        }
        let mixed = self.euler.eos.is_mixture();
        if mixed {
            [slope.rho, scalars[SECOND_MASS], scalars[FRACTION]] =
                self.mixture_slopes(cells, slope.p);
        }
        let steepness = (slope.rho.abs() / here.w.rho).max(slope.p.abs() / here.pressure_scale());
        let mut kept = if steepness > SLOPE_CAP { SLOPE_CAP / steepness } else { 1.0 };
        if self.euler.eos.curved_parts() != [false; 2] {
            kept *= 1.0 - flattening(cells);
        }
        if kept < 1.0 {
            slope = Primitive { v: slope.v, ..kept * slope };
            if mixed {
                scalars[SECOND_MASS] *= kept;
                scalars[FRACTION] *= kept;
            }
        }
        let mut linear = self.with_slope(here, (slope, scalars), near_body, sweep);
        if self.reconstructs_exponent() {
            linear.exponent_slope = exponent_slope(cells, self.settings.limiter);
        }
        linear
    }

    /// The reconstruction of a cell whose slopes are known.
    #[inline]
    pub fn with_slope(
        &self,
        here: &Cell,
        (slope, scalar_slopes): (Primitive, Scalars),
        near_body: bool,
        sweep: &Sweep,
    ) -> Linear {
        let flat = self.settings.method == Method::Godunov;
        let advance = if flat { Primitive::ZERO } else { self.half_step(here, slope, sweep) };
        let speed = here.w.u.abs() + here.c;
        let lambda = sweep.lambda.min(COURANT_CAP / speed);
        Linear {
            slope,
            scalar_slopes,
            exponent_slope: 0.0,
            advance,
            own_flux: lambda * physical_flux(here.gas, here.w),
            courant: lambda * speed,
            near_body,
        }
    }
}
