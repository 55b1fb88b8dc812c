//! The limited least-squares gradient of a group. Twin: `scheme/cut/fit.wgsl`.
//!
//! The gradient is fitted to the inner samples. What it then misses over the whole stencil tells
//! a jump from smooth flow. Sound waves and entropy are limited apart and shear not at all: one
//! factor for everything would stay low in the sheared, hot gas that a shock leaves behind.

use super::profile::{MAX_CHANGE, Profile, change_at};
use super::{CutSweep, Samples, indices};
use crate::geometry::{Sample, Stencil};
use crate::physics::{Change, State, Tangent};

/// A wave starts to lose its gradient where the fit misses this fraction of the samples' changes,
/// and has none left at twice that.
pub(super) const MISFIT_ONSET: f64 = 0.2;
/// Relative changes below this are not taken for a jump.
pub(super) const SMALL_CHANGE: f64 = 0.05;
/// In a liquid or solid, sound waves are judged by the pressure, down to this share of p + p∞.
pub(super) const LEAST_PRESSURE_SHARE: f64 = 1e-3;

/// The fraction of a wave's gradient to keep, from the sums of its squared misfits and changes.
fn smoothness(misfits: f64, changes: f64) -> f64 {
    if misfits <= MISFIT_ONSET * MISFIT_ONSET * changes {
        return 1.0;
    }
    (2.0 - (misfits / changes).sqrt() / MISFIT_ONSET).max(0.0)
}

/// The factors for the sound waves and for the entropy.
fn limiters(
    tangent: &Tangent,
    gradient: [Change; 2],
    samples: &[Sample],
    changes: &[Change],
) -> [f64; 2] {
    let (gas, scales) = (&tangent.gas, tangent.scales);
    // The relative change of density that is not due to that of pressure.
    let exponent = scales.rho / (scales.p * gas.c * gas.c);
    let entropy = |relative: Change| relative.rho - exponent * relative.p;
    let slopes = [gradient[0].times(scales), gradient[1].times(scales)];
    let (mut misfits, mut sizes) = ([0.0; 2], [0.0; 2]);
    for (sample, change) in samples.iter().zip(changes) {
        let change = change.times(scales);
        let misfit = change - change_at(slopes, sample.offset);
        misfits[0] += misfit.p * misfit.p;
        misfits[1] += entropy(misfit) * entropy(misfit);
        sizes[0] += change.dot(change);
        sizes[1] += entropy(change) * entropy(change);
    }
    let small = samples.len() as f64 * SMALL_CHANGE * SMALL_CHANGE;
    let share = (gas.p * scales.p).abs().clamp(LEAST_PRESSURE_SHARE, 1.0);
    [
        smoothness(misfits[0], sizes[0] + share * share * small),
        smoothness(misfits[1], sizes[1] + small),
    ]
}

/// The largest factor, up to 1, that keeps the relative change within [`MAX_CHANGE`] in a box.
fn corner_limit(gradient: [Change; 2], scales: Change, [low, high]: [[f64; 2]; 2]) -> f64 {
    let [a, b] = [gradient[0].times(scales), gradient[1].times(scales)];
    let (aa, ab, bb) = (a.dot(a), a.dot(b), b.dot(b));
    let square = |x: f64, y: f64| aa * x * x + 2.0 * ab * x * y + bb * y * y;
    let on_side = |x: f64| square(x, low[1]).max(square(x, high[1]));
    let largest = on_side(low[0]).max(on_side(high[0]));
    if largest > MAX_CHANGE * MAX_CHANGE { MAX_CHANGE / largest.sqrt() } else { 1.0 }
}

impl CutSweep<'_> {
    /// Keeps the fractions `sound` and `entropy` of those waves. With the sound waves goes the
    /// compression along the pressure gradient, which is all that a shock does to the velocity.
    fn limited(
        &self,
        tangent: &Tangent,
        mut gradient: [Change; 2],
        [sound, entropy]: [f64; 2],
    ) -> [Change; 2] {
        // Lengths are in cell widths along the line.
        let aspect = self.h_across / self.sweep.h;
        let [x, y] = [gradient[0].p, gradient[1].p / aspect].map(|dp| tangent.scales.p * dp);
        let size = (x * x + y * y).sqrt();
        if sound < 1.0 && size > 0.0 {
            let (x, y) = (x / size, y / size);
            let rates = gradient.map(|slope| x * slope.u + y * slope.v);
            let removed = (1.0 - sound) * (x * rates[0] + y * rates[1] / aspect);
            for (slope, length) in gradient.iter_mut().zip([x, y * aspect]) {
                slope.u -= removed * length * x;
                slope.v -= removed * length * y;
            }
        }
        gradient.map(|slope| {
            let acoustic = slope.p / (tangent.gas.c * tangent.gas.c);
            let rho = sound * acoustic + entropy * (slope.rho - acoustic);
            Change { rho, p: sound * slope.p, ..slope }
        })
    }

    /// The profile of a group with this mean state, unless it gets no gradient. `changes` is
    /// room to work in.
    #[inline]
    pub(super) fn fit(
        &self,
        stencil: &Stencil,
        mean: State,
        states: &(impl Samples + ?Sized),
        changes: &mut Vec<Change>,
    ) -> Option<(Tangent, Profile)> {
        let entries = Some(indices(&stencil.samples)).filter(|entries| !entries.is_empty())?;
        let samples = &self.lists().stencils.as_ref()?.samples[entries.clone()];
        let tangent = self.walls.tangent_at(mean, self.sweep)?;

        // Gradients fade where materials meet, since they hold the composition fixed.
        let mut purity = 1.0_f64;
        changes.clear();
        if tangent.mixed {
            for state in entries.map(|entry| states.state(entry)) {
                purity = purity.min(1.0 - self.walls.interface_between(mean, state));
                let (own, other) = (&tangent.gas, self.walls.fluid(state, self.sweep));
                let [u, v] = [0, 1].map(|k| other.velocity[k] - own.velocity[k]);
                changes.push(Change { rho: other.rho - own.rho, u, v, p: other.p - own.p });
            }
        } else {
            for entry in entries {
                changes.push(tangent.change_to(states.state(entry)));
            }
        }
        if purity == 0.0 {
            return None;
        }

        let mut sums = [Change::ZERO; 2];
        for (sample, &change) in samples.iter().zip(&*changes).filter(|pair| pair.0.inner) {
            sums[0] += sample.offset[0] * change;
            sums[1] += sample.offset[1] * change;
        }
        let [xx, xy, yy] = stencil.inverse;
        let mut gradient = [change_at(sums, [xx, xy]), change_at(sums, [xy, yy])];
        let kept = limiters(&tangent, gradient, samples, changes);
        if kept != [1.0; 2] {
            gradient = self.limited(&tangent, gradient, kept);
        }
        let scale = purity * corner_limit(gradient, tangent.scales, stencil.corners);
        let gradient = [scale * gradient[0], scale * gradient[1]];
        Some((tangent, self.profile_with(&tangent, gradient, scale * kept[0], stencil.area_change)))
    }
}
