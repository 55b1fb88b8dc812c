//! Two materials by the five-equation model of Allaire, Clerc and Kokh (2002).
//! Twin: `physics/euler/mixture.wgsl`.
//!
//! Component 4 of the state is the second material's mass per volume, and component 5 its share of
//! the volume. The primitive variables hold its shares of the mass and of the volume there, and a
//! slope holds the changes of the two state components.

use super::flux::Crossing;
use super::{Cell, EulerScheme, Fit, Profile};
use crate::physics::{State, Sweep};

impl EulerScheme {
    /// `slope` with each material's mass limited on its own, so that an interface between two
    /// uniform materials leaves the density of each as it is.
    pub(super) fn mixture_slopes(
        &self,
        [before, here, after]: [&Cell; 3],
        mut slope: State,
    ) -> State {
        let limiter = self.settings.limiter;
        let squeezed = if self.settings.characteristic { 1.0 / (here.c * here.c) } else { 0.0 };
        let limited = |share: fn(&Cell) -> f64| {
            let own = share(here) * squeezed;
            let change = |a: &Cell, b: &Cell| {
                (share(b) * b.w[0] - share(a) * a.w[0]) - own * (b.w[3] - a.w[3])
            };
            limiter.slope(change(before, here), change(here, after)) + own * slope[3]
        };
        let (first, second) = (limited(|cell| 1.0 - cell.w[4]), limited(|cell| cell.w[4]));
        (slope[0], slope[4]) = (first + second, second);
        slope[5] = limiter.slope(here.w[5] - before.w[5], after.w[5] - here.w[5]);
        slope
    }

    /// The primitive variables that the flow brings to the upper (`sign` 1) or lower (−1) face by
    /// mid-step, and the gas that has their composition.
    pub(super) fn arriving(
        &self,
        (cell, shape): (&Cell, &Profile),
        sign: f64,
        sweep: &Sweep,
    ) -> (State, Fit) {
        let reach = 0.5 * (sign - sweep.lambda * cell.w[1]);
        let mut w = cell.w + reach * shape.slope;
        if w[0] <= 0.0 {
            return (cell.w, cell.gas);
        }
        w[3] = cell.w[3] + 0.5 * sign * shape.slope[3];
        w[4] = ((cell.w[0] * cell.w[4] + reach * shape.slope[4]) / w[0]).clamp(0.0, 1.0);
        w[5] = w[5].clamp(0.0, 1.0);
        // The cell's fit serves only if it is the face's, or round-off would choose between them.
        let [first, second] = self.euler.eos.curved_parts();
        if w[5] == cell.w[5] && !((first && w[5] < 1.0) || (second && w[5] > 0.0)) {
            return (w, cell.gas);
        }
        self.euler.eos.fit(w).map_or((cell.w, cell.gas), |gas| (w, gas))
    }
}

/// The fluxes of the second material's mass, of its volume and of all volume, times dt/h.
///
/// `high` is the face's own crossing, and the flow takes the share `safe` of Rusanov's flux. These
/// must do the same, or pressure would not stay level across an interface.
pub(super) fn mixture_fluxes(
    [(a, pa), (b, pb)]: [(&Cell, &Profile); 2],
    arriving: [State; 2],
    high: Crossing,
    safe: f64,
) -> [f64; 3] {
    let upwind = |flux: f64, k: usize| flux * arriving[usize::from(flux < 0.0)][k];
    let own = [upwind(high.flux[0], 4), upwind(high.velocity, 5), high.velocity];
    if safe == 0.0 {
        return own;
    }
    let carried = |cell: &Cell| [cell.w[0] * cell.w[4], cell.w[5], 1.0];
    let (qa, qb) = (carried(a), carried(b));
    let (ua, ub) = (pa.own_flux[0] / a.w[0], pb.own_flux[0] / b.w[0]);
    [0, 1, 2].map(|k| {
        let rusanov =
            0.5 * ((ua * qa[k] + ub * qb[k]) - pa.courant.max(pb.courant) * (qb[k] - qa[k]));
        if safe < 1.0 { own[k] + safe * (rusanov - own[k]) } else { rusanov }
    })
}
