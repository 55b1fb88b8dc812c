//! What every Euler scheme does to the flux that it has found. Twin: `physics/euler/face.wgsl`.

use super::damping::{odd_even_damping, shock_damping};
use super::flux::FaceFlux;
use super::mixture::mixture_fluxes;
use super::positivity::rusanov_flux;
use super::{Cell, Conserved, EulerScheme, FRACTION, Linear, Primitive, SECOND_MASS, Scalars};
use crate::physics::{Diagnostics, Flags, Sweep};

/// What crosses a face. The fluxes are multiplied by dt/h.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Face {
    pub flux: Conserved,
    pub scalar_fluxes: Scalars,
    /// For a mixture, the flux of volume: the speed of the contact.
    pub volume_flux: f64,
    /// The value on the face at the end of the step, if slopes evolve.
    pub end: Primitive,
}

/// The two cells beside a face.
pub(super) type Pair<'a> = [(&'a Cell, &'a Linear); 2];

/// Whether nothing crosses: a cell is inside a body, or the face has no area.
pub(super) fn is_closed(a: &Cell, b: &Cell) -> bool {
    (a.flags | b.flags).has(Flags::DRY) || a.fixed.upper == 0.0
}

impl EulerScheme {
    /// Damps a flux, keeps it positive, and adds those of the scalars. `weight` is that of the
    /// nonlinear solver in it, and `arriving` holds the scalars that each cell brings to the face.
    #[inline]
    pub(super) fn finish_face(
        &self,
        pair: Pair,
        arriving: [Scalars; 2],
        mut high: FaceFlux,
        weight: f64,
        sweep: &Sweep,
        diagnostics: &mut Diagnostics,
    ) -> Face {
        let [(a, la), (b, lb)] = pair;
        // Beside a body the pressure is only first order, which would drag gas along the wall.
        if self.settings.damping && !(la.near_body || lb.near_body) {
            let (l, r) = (a.w + 0.5 * la.slope, b.w - 0.5 * lb.slope);
            high.flux -= odd_even_damping(a, l, b, r, self.entropy_weight(a, b, r.p - l.p));
        }
        high = FaceFlux { flux: sweep.lambda * high.flux, velocity: sweep.lambda * high.velocity };
        let (mut flux, mut damped) = (high.flux, 0.0);
        if self.settings.damping && weight > 0.0 {
            damped = weight * shock_damping(a, b);
            flux += damped * (rusanov_flux(pair) - flux);
        }
        let (flux, kept) = self.positive_flux(pair, flux, sweep.lambda, diagnostics);
        // Scalars ride on the mass flux, so that a uniform one stays uniform.
        let mut scalar_fluxes = flux.mass * arriving[usize::from(flux.mass < 0.0)];
        let mut volume_flux = 0.0;
        if self.euler.eos.is_mixture() {
            [scalar_fluxes[SECOND_MASS], scalar_fluxes[FRACTION], volume_flux] =
                mixture_fluxes(pair, arriving, high, 1.0 - kept * (1.0 - damped));
        }
        Face { flux, scalar_fluxes, volume_flux, end: Primitive::ZERO }
    }
}
