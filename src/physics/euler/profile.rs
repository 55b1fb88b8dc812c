//! A cell's primitive variables and their limited slopes. Twin: `physics/euler/profile.wgsl`.

use super::eos::Fit;
use super::flux::{kinetic_energy, physical_flux};
use super::grp::smooth_rates;
use super::{EulerScheme, Method};
use crate::physics::{Fixed, Flags, Notes, Site, State, Sweep};

/// A cell after the floors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub state: State,
    /// Primitive variables.
    pub w: State,
    pub gas: Fit,
    pub c: f64,
    pub kept_slope: State,
    pub fixed: Fixed,
    pub flags: Flags,
}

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

impl Cell {
    /// h A′/A.
    pub fn spread(&self) -> f64 {
        self.fixed.upper - self.fixed.lower
    }

    /// p + p∞: the scale against which changes of pressure are judged.
    pub fn pressure_scale(&self) -> f64 {
        self.w[3] + self.gas.p_inf
    }
}

impl EulerScheme {
    pub(super) fn floored_cell(&self, site: &Site, sweep: &Sweep, notes: &mut Notes) -> Cell {
        let eos = &self.euler.eos;
        let (least_density, least_energy) = (1e-15 * sweep.scale[0], 1e-22 * sweep.scale[3]);
        let mut state = site.state;
        if state[0] < least_density {
            state = State::new([least_density]);
        }
        let (rho, kinetic) = (state[0], kinetic_energy(state));
        let least = eos.cold_energy(rho) + least_energy.max(sweep.epsilon * kinetic);
        let mut energy = state[3] - kinetic;
        if energy < least {
            energy = least;
            state[3] = kinetic + least;
            notes.floor = true;
        }
        let p = eos.pressure(rho, energy);
        let gas = eos.fit(rho, p);
        let mut w = (1.0 / rho) * state;
        (w[0], w[3]) = (rho, p);
        let c = gas.sound_speed(rho, p);
        Cell { state, w, gas, c, kept_slope: site.slope, fixed: site.fixed, flags: site.flags }
    }

    /// Gravity along the line. A wall's ghost is pulled the other way, so nothing crosses the wall.
    pub(super) fn pull(&self, flags: Flags, sweep: &Sweep) -> f64 {
        let along = self.euler.gravity[sweep.axis];
        if flags.has(Flags::MIRRORED) { -along } else { along }
    }

    fn limited_slopes(&self, [before, here, after]: [&Cell; 3], sweep: &Sweep) -> State {
        let (behind, ahead) = (here.w - before.w, after.w - here.w);
        let middle = if self.settings.evolved && !sweep.fresh {
            State::from_fn(
                |k| if k < 4 { here.kept_slope[k] } else { 0.5 * (behind[k] + ahead[k]) },
            )
        } else {
            0.5 * (behind + ahead)
        };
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
        let [rho, u, ..] = here.w.0;
        let (mut slope, mut advance) = (State::ZERO, State::ZERO);
        if self.settings.method != Method::Godunov {
            if !around.has(Flags::DRY) && !here.flags.has(Flags::CLOSED) {
                slope = self.limited_slopes(cells, sweep);
                // Face values keep a tenth of the cell's density and pressure.
                let steepness = (slope[0].abs() / rho).max(slope[3].abs() / here.pressure_scale());
                if steepness > 1.8 {
                    for k in [0, 1, 3] {
                        slope[k] *= 1.8 / steepness;
                    }
                }
            }
            let mut rates = smooth_rates(here.w, here.c, slope, u, here.spread());
            rates[1] += self.pull(here.flags, sweep) * sweep.h;
            rates[4] = -u * slope[4];
            advance = 0.5 * sweep.lambda * rates;
        }
        let speed = u.abs() + here.c;
        let lambda = sweep.lambda.min(0.98 / speed);
        Profile {
            slope,
            advance,
            own_flux: lambda * physical_flux(&self.euler.eos, here.w),
            courant: lambda * speed,
            near_body: around.has(Flags::DRY | Flags::LISTED),
        }
    }
}
