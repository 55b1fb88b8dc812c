//! The second-order scheme of Roe and Pike (1984), which limits each wave of a linearised solver
//! against its upwind neighbour. Twin: `physics/euler/wave_limited.wgsl`.

use super::exact::SideState;
use super::gravity::hydrostatic_slope;
use super::reconstruction::is_next_to_wall;
use super::riemann::roe::{Strengths, Waves, roe_flux};
use super::stencil::Stencil;
use super::{Cell, Conserved, EulerScheme};
use crate::physics::{Limiter, Shaders, Sweep, Window};

/// The limiter of the base scheme acts on the sound waves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WaveLimited {
    /// For the entropy and shear waves.
    pub contact_limiter: Limiter,
}

fn waves_between(base: &EulerScheme, [a, b]: [&Cell; 2], sweep: &Sweep) -> Waves {
    let side = |sign: f64, cell: &Cell| {
        // Half a step of the duct and of gravity makes their part of the flux second order.
        let slope = hydrostatic_slope(cell);
        let later = cell.w - (0.5 * sign) * slope + base.half_step(cell, slope, sweep);
        let valid = later.rho > 0.0 && later.p + cell.gas.p_inf > 0.0;
        SideState::new(sign, if valid { later } else { cell.w }, cell.gas)
    };
    base.settings.solver.linearise(&base.euler.eos, &[side(-1.0, a), side(1.0, b)])
}

/// What each wave would add to the flux in the Lax-Wendroff scheme: |λ| (1 − |λ| dt/h) α.
fn corrections(waves: &Waves, sweep: &Sweep) -> Strengths {
    let factor = |speed: f64| speed * (1.0 - speed * sweep.lambda).max(0.0);
    let normal = [0, 1, 2].map(|k| {
        let speed = waves.speeds[k].abs();
        if waves.entropy_fix[k] > speed { 0.0 } else { factor(speed) * waves.strengths.normal[k] }
    });
    Strengths { normal, shear: factor(waves.shear_speed.abs()) * waves.strengths.shear }
}

impl Stencil for WaveLimited {
    /// The corrections at the cell's lower and upper face.
    type Contribution = [Strengths; 2];
    const REACH: usize = 1;

    fn contribution(
        &self,
        base: &EulerScheme,
        cells: Window<Cell>,
        sweep: &Sweep,
    ) -> Self::Contribution {
        let [before, here, after] = [-1, 0, 1].map(|k| cells.at(k));
        if is_next_to_wall([before, here, after]) {
            return Default::default();
        }
        [[before, here], [here, after]]
            .map(|pair| corrections(&waves_between(base, pair, sweep), sweep))
    }

    fn flux(
        &self,
        base: &EulerScheme,
        cells: [&Cell; 2],
        [a, b]: [&Self::Contribution; 2],
        sweep: &Sweep,
    ) -> Conserved {
        let waves = waves_between(base, cells, sweep);
        let (own, sound) = (corrections(&waves, sweep), base.settings.limiter);
        let (contact, upwind) =
            (self.contact_limiter, |speed: f64| if speed >= 0.0 { a[0] } else { b[1] });
        let normal = [0, 1, 2].map(|k| {
            [sound, contact, sound][k].slope(upwind(waves.speeds[k]).normal[k], own.normal[k])
        });
        let shear = upwind(waves.shear_speed).shear.zip(own.shear, |a, b| contact.slope(a, b));
        roe_flux(&waves, Strengths { normal, shear }).flux
    }

    fn add_to(&self, base: &EulerScheme, shaders: &mut Shaders) {
        let (kind, alpha) = self.contact_limiter.code();
        shaders.files.push("physics/euler/wave_limited.wgsl");
        shaders.files.extend(base.settings.solver.files());
        shaders.counts.push(("CONTACT_LIMITER", kind));
        shaders.reals.push(("CONTACT_ALPHA", alpha));
    }
}
