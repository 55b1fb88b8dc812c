//! What every Euler scheme does to the flux that it has found. Twin: `physics/euler/face.wgsl`.

use super::damping::{odd_even_damping, shock_damping};
use super::flux::Crossing;
use super::mixture::mixture_fluxes;
use super::positivity::safe_flux;
use super::{Cell, EulerScheme, Profile};
use crate::physics::{Flags, Notes, State, Sweep};

/// What crosses a face.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Face {
    /// Times dt/h.
    pub flux: State,
    /// For a mixture, the speed at which volume crosses, times dt/h.
    pub swept: f64,
    /// The primitive variables on the face at the end of the step, if slopes evolve.
    pub end: State,
}

/// The two cells beside a face.
pub(super) type Pair<'a> = [(&'a Cell, &'a Profile); 2];

/// Whether nothing crosses: a cell is inside a body, or the face has no area.
pub(super) fn is_shut(a: &Cell, b: &Cell) -> bool {
    (a.flags | b.flags).has(Flags::DRY) || a.fixed.upper == 0.0
}

impl EulerScheme {
    /// Damps and guards a crossing. `share` is that of the nonlinear solver in it, and `arriving`
    /// holds what each cell would have it carry.
    #[inline]
    pub(super) fn finish_face(
        &self,
        pair: Pair,
        arriving: [State; 2],
        mut high: Crossing,
        share: f64,
        sweep: &Sweep,
        notes: &mut Notes,
    ) -> Face {
        let [(a, pa), (b, pb)] = pair;
        // Beside a body the pressure is only first order, which would drag gas along the wall.
        if self.settings.damping && !(pa.near_body || pb.near_body) {
            high.flux -= odd_even_damping(a, a.w + 0.5 * pa.slope, b, b.w - 0.5 * pb.slope);
        }
        high = Crossing { flux: sweep.lambda * high.flux, velocity: sweep.lambda * high.velocity };
        let (mut flux, mut damped) = (high.flux, 0.0);
        if self.settings.damping && share > 0.0 {
            damped = share * shock_damping(a, b);
            flux += damped * (safe_flux(pair) - flux);
        }
        let (flux, kept) = self.guarded_flux(pair, flux, sweep.lambda, notes);
        let mut face = Face { flux, swept: 0.0, end: State::ZERO };
        if self.euler.eos.is_mixture() {
            let safe = 1.0 - kept * (1.0 - damped);
            [face.flux[4], face.flux[5], face.swept] = mixture_fluxes(pair, arriving, high, safe);
        } else {
            // The tracer rides on the mass flux, so that a uniform one stays uniform.
            face.flux[4] = flux[0] * arriving[usize::from(flux[0] < 0.0)][4];
        }
        face
    }
}
