//! The limited slopes of a cell's primitive variables. Twin: `physics/euler/profile.wgsl`.

use super::flux::physical_flux;
use super::grp::smooth_rates;
use super::riemann::exponent::exponent_slope;
use super::{Cell, EulerScheme, Method, Solver};
use crate::physics::{Flags, State, Sweep};

/// How a cell's primitive variables vary, and what the positivity guard needs of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    /// The change across the cell.
    pub slope: State,
    /// The change over half the step.
    pub advance: State,
    /// The cell's own flux times dt/h, and its Courant number, with dt capped so that the
    /// first-order scheme stays positive.
    pub own_flux: State,
    pub courant: f64,
    /// Whether the cell or a neighbour touches a body.
    pub near_body: bool,
}

/// Whether the middle cell touches a body, and so must not look at its neighbours.
pub(super) fn is_hemmed_in([before, here, after]: [&Cell; 3]) -> bool {
    (before.flags | here.flags | after.flags).has(Flags::DRY) || here.flags.has(Flags::CLOSED)
}

impl EulerScheme {
    /// Whether the last place of a slope holds that of γₑ, as Colella and Glaz reconstruct it.
    pub(super) fn reconstructs_exponent(&self) -> bool {
        self.settings.solver == Solver::ColellaGlaz && !self.euler.eos.is_mixture()
    }

    /// Gravity along the line. A wall's ghost is pulled the other way, so nothing crosses the wall.
    pub(super) fn pull(&self, flags: Flags, sweep: &Sweep) -> f64 {
        let along = self.euler.gravity[sweep.axis];
        if flags.has(Flags::MIRRORED) { -along } else { along }
    }

    /// The change of the primitive variables over half the step from the duct and gravity alone.
    pub(super) fn source_advance(&self, here: &Cell, sweep: &Sweep) -> State {
        self.half_step(here, State::ZERO, sweep)
    }

    #[inline]
    fn half_step(&self, here: &Cell, slope: State, sweep: &Sweep) -> State {
        let mut rates = smooth_rates(here.w, here.c, slope, here.w[1], here.spread());
        rates[1] += self.pull(here.flags, sweep) * sweep.h;
        rates[4] = -here.w[1] * slope[4];
        0.5 * sweep.lambda * rates
    }

    fn limited_slopes(&self, [before, here, after]: [&Cell; 3], sweep: &Sweep) -> State {
        let (behind, ahead) = (here.w - before.w, after.w - here.w);
        let mut middle = 0.5 * (behind + ahead);
        if self.settings.evolved && !sweep.fresh {
            // A ghost cell has no history of its own, unless it is the image of a cell that has.
            // It takes the slope of the cubic through the three cells that has the inner one's.
            let has_history = !here.flags.has(Flags::GHOST) || here.flags.has(Flags::MIRRORED);
            let (inner, inward) =
                if after.flags.has(Flags::GHOST) { (before, behind) } else { (after, ahead) };
            let kept = if has_history {
                here.kept_slope
            } else {
                0.5 * (middle - inner.kept_slope) + inward
            };
            middle.0[..4].copy_from_slice(&kept.0[..4]);
        }
        let limiter = self.settings.limiter;
        let limit = |k: usize| limiter.limit(behind[k], middle[k], ahead[k]);
        if !self.settings.characteristic {
            return State::from_fn(limit);
        }
        let (impedance, compressibility) = (here.w[0] * here.c, 1.0 / (here.c * here.c));
        let waves = [behind, middle, ahead].map(|d| {
            [d[0] - d[3] * compressibility, d[3] + impedance * d[1], d[3] - impedance * d[1]]
        });
        let [entropy, forward, backward] =
            [0, 1, 2].map(|k| limiter.limit(waves[0][k], waves[1][k], waves[2][k]));
        let dp = 0.5 * (forward + backward);
        let (drho, du) = (entropy + dp * compressibility, 0.5 * (forward - backward) / impedance);
        State::new([drho, du, limit(2), dp, limit(4)])
    }

    pub(super) fn limited_profile(&self, cells: [&Cell; 3], sweep: &Sweep) -> Profile {
        let [before, here, after] = cells;
        let around = before.flags | here.flags | after.flags;
        let (rho, mut slope) = (here.w[0], State::ZERO);
        if self.settings.method != Method::Godunov && !is_hemmed_in(cells) {
            slope = self.limited_slopes(cells, sweep);
            let mixed = self.euler.eos.is_mixture();
            if mixed {
                slope = self.mixture_slopes(cells, slope);
            } else if self.reconstructs_exponent() {
                slope[5] = exponent_slope(cells, self.settings.limiter);
            }
            // Face values keep a tenth of the cell's density and pressure.
            let steepness = (slope[0].abs() / rho).max(slope[3].abs() / here.pressure_scale());
            if steepness > 1.8 {
                for k in [0, 1, 3, 4, 5].into_iter().take(if mixed { 5 } else { 3 }) {
                    slope[k] *= 1.8 / steepness;
                }
            }
        }
        self.profile_with(here, slope, around.has(Flags::DRY | Flags::LISTED), sweep)
    }

    /// The profile of a cell whose slope is known.
    #[inline]
    pub fn profile_with(
        &self,
        here: &Cell,
        slope: State,
        near_body: bool,
        sweep: &Sweep,
    ) -> Profile {
        let flat = self.settings.method == Method::Godunov;
        let advance = if flat { State::ZERO } else { self.half_step(here, slope, sweep) };
        let speed = here.w[1].abs() + here.c;
        let lambda = sweep.lambda.min(0.98 / speed);
        Profile {
            slope,
            advance,
            own_flux: lambda * physical_flux(here.gas, here.w),
            courant: lambda * speed,
            near_body,
        }
    }
}
