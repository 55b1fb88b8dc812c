//! The second-order scheme of Roe and Pike (1984), which limits each wave of a linearised solver
//! against its upwind neighbour. Twin: `physics/euler/wave_limited.wgsl`.

use super::exact::Side;
use super::profile::is_hemmed_in;
use super::riemann::roe::{Waves, roe_flux};
use super::stencil::Stencil;
use super::{Cell, EulerScheme};
use crate::physics::{Limiter, Shaders, State, Sweep, Window};

/// The limiter of the base scheme acts on the sound waves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WaveLimited {
    /// For the entropy and shear waves.
    pub contact_limiter: Limiter,
}

fn waves_between(base: &EulerScheme, [a, b]: [&Cell; 2], sweep: &Sweep) -> Waves {
    let side = |sign, cell: &Cell| {
        // Half a step of the duct and of gravity makes their part of the flux second order.
        let later = cell.w + base.source_advance(cell, sweep);
        let valid = later[0] > 0.0 && later[3] + cell.gas.p_inf > 0.0;
        Side::new(sign, if valid { later } else { cell.w }, cell.gas)
    };
    base.settings.solver.linearise(&base.euler.eos, &[side(-1.0, a), side(1.0, b)])
}

/// What each wave would add to the flux in the Lax-Wendroff scheme.
fn corrections(waves: &Waves, sweep: &Sweep) -> [f64; 4] {
    [0, 1, 2, 3].map(|k| {
        let speed = waves.speeds[k].abs();
        let fixed = waves.spreads[k] > speed;
        if fixed { 0.0 } else { speed * (1.0 - speed * sweep.lambda).max(0.0) * waves.strengths[k] }
    })
}

impl Stencil for WaveLimited {
    /// The corrections at the cell's lower and upper face.
    type Reading = [[f64; 4]; 2];
    const REACH: usize = 1;

    fn read(&self, base: &EulerScheme, cells: Window<Cell>, sweep: &Sweep) -> Self::Reading {
        let [before, here, after] = [-1, 0, 1].map(|k| cells.at(k));
        if is_hemmed_in([before, here, after]) {
            return [[0.0; 4]; 2];
        }
        [[before, here], [here, after]]
            .map(|pair| corrections(&waves_between(base, pair, sweep), sweep))
    }

    fn flux(
        &self,
        base: &EulerScheme,
        cells: [&Cell; 2],
        [a, b]: [&Self::Reading; 2],
        sweep: &Sweep,
    ) -> State {
        let waves = waves_between(base, cells, sweep);
        let (own, sound) = (corrections(&waves, sweep), base.settings.limiter);
        let limiters = [sound, self.contact_limiter, self.contact_limiter, sound];
        let upwind = |k: usize| if waves.speeds[k] >= 0.0 { a[0][k] } else { b[1][k] };
        roe_flux(&waves, [0, 1, 2, 3].map(|k| limiters[k].slope(upwind(k), own[k]))).flux
    }

    fn add_to(&self, base: &EulerScheme, shaders: &mut Shaders) {
        let (kind, alpha) = self.contact_limiter.code();
        shaders.files.push("physics/euler/wave_limited.wgsl");
        shaders.files.extend(base.settings.solver.files());
        shaders.counts.push(("CONTACT_LIMITER", kind));
        shaders.reals.push(("CONTACT_ALPHA", alpha));
    }
}
