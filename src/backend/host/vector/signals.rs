//! What is taken from the new states at the end of a step, a vector at a time: the fastest signal
//! speeds and the accumulated fields. Twin: `signals` in `physics/euler/scheme.rs`.
//!
//! Cells where the mask `counted` holds zero are left out.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{CellView, GAS, SOUND, W};
use super::row::Row;
use super::scratch::View;
use super::stages::Floored;
use super::variables::{Flows, Primitives};
use crate::physics::Fixed;
use crate::physics::eos::Law;
use crate::physics::euler::tuning::{FREE_VOLUME_FLOOR, TENSION_MARGIN};
use crate::simd::{Lanes, Mask, Real};

/// The mask of the cells that count.
pub(super) const COUNTED: usize = 0;

impl<S: Simd> Kernel<'_, S> {
    /// The lanes at `index` that lie before `count` and are counted.
    #[inline(always)]
    fn wanted<T: Real>(
        &self,
        count: usize,
        counted: Option<View<T, 2>>,
        index: usize,
    ) -> Mask<S, T> {
        let leading = Lanes::<S, T>::leading(self.simd, count - index);
        match counted {
            Some(counted) => {
                leading
                    & Lanes::splat(self.simd, 0.0).below(counted.load(self.simd, COUNTED, index))
            }
            None => leading,
        }
    }

    /// The speeds that limit the step in x and in y.
    #[inline(always)]
    fn signal_speeds<T: Real>(
        &self,
        flow: [Lanes<S, T>; 2],
        sound: Lanes<S, T>,
        expansion: Lanes<S, T>,
    ) -> [Lanes<S, T>; 2] {
        let [x, y] = self.gravity_speeds;
        [flow[0] + sound.max(sound.all(x)), flow[1] + sound.max(sound.all(y)) + expansion]
    }

    /// The fastest signals of a perfect gas in x and in y, or `None` if a state is not finite.
    /// `row` has the momentum in x first.
    #[inline(always)]
    pub(super) fn speeds<T: Real>(
        self,
        row: &Row<T>,
        (count, ring): (usize, Fixed),
        counted: Option<View<T, 2>>,
    ) -> Option<[f64; 2]> {
        let zero = Lanes::<S, T>::splat(self.simd, 0.0);
        let (area_change, mut fastest, mut finite) =
            (ring.upper - ring.lower, [zero; 2], zero.below(zero.all(1.0)));
        for index in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let mut flow = row.load(self.simd, index);
            let wanted = self.wanted(count, counted, index);
            if wanted.any_false() {
                let empty = Flows { mass: zero, momentum: zero, transverse: zero, energy: zero };
                flow = Flows::choose(wanted, flow, empty);
            }
            let Floored { w: Primitives { u, v, p, .. }, volume, .. } = self.floored(flow);
            let sound = (p * volume * self.gamma).sqrt();
            let expansion =
                if area_change == 0.0 { zero } else { (v * area_change).max(zero) * self.gamma };
            let speed = self.signal_speeds([u.abs(), v.abs()], sound, expansion);
            finite &= ((flow.mass + flow.energy).abs() + (speed[0] + speed[1] + sound))
                .below(zero.all(f64::INFINITY));
            fastest = [fastest[0].max(speed[0]), fastest[1].max(speed[1])];
        }
        if finite.all_true() { Some([fastest[0].largest(), fastest[1].largest()]) } else { None }
    }

    /// The largest tension of `cells` of a real gas.
    #[inline(always)]
    pub(super) fn tension<T: Real>(
        self,
        cells: CellView<T>,
        count: usize,
        counted: Option<View<T, 2>>,
    ) -> f64 {
        let (simd, mut largest) = (self.simd, Lanes::<S, T>::splat(self.simd, 0.0));
        for index in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let tension = -cells.load(simd, W.p, index);
            if !largest.below(tension).any_true() {
                continue;
            }
            let sound = cells.load(simd, SOUND, index);
            let rounding =
                cells.load(simd, W.rho, index) * (TENSION_MARGIN * self.epsilon) * sound * sound;
            let counts = rounding.below(tension) & self.wanted(count, counted, index);
            largest = Lanes::choose(counts, largest.max(tension), largest);
        }
        largest.largest()
    }

    /// The fastest signals of a real gas, from `cells` that have the momentum in x first.
    #[inline(always)]
    pub(super) fn real_speeds<T: Real>(
        self,
        cells: CellView<T>,
        (count, ring): (usize, Fixed),
        counted: Option<View<T, 2>>,
    ) -> [f64; 2] {
        let (simd, zero) = (self.simd, Lanes::<S, T>::splat(self.simd, 0.0));
        let (area_change, covolume) =
            (ring.upper - ring.lower, self.scheme.euler.eos.properties().covolume);
        let mut fastest = [zero; 2];
        for index in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let Primitives { rho, u, v, .. } = W.load(simd, cells, index);
            let mut flow = [u.abs(), v.abs()];
            if covolume > 0.0 {
                let free = (rho * -covolume + 1.0).max(zero.all(FREE_VOLUME_FLOOR));
                flow = [flow[0] / free, flow[1] / free];
            }
            let expansion = (v * area_change).max(zero) * cells.load(simd, GAS.gamma, index);
            let speed = self.signal_speeds(flow, cells.load(simd, SOUND, index), expansion);
            let wanted = self.wanted(count, counted, index);
            for (fastest, speed) in fastest.iter_mut().zip(speed) {
                *fastest = fastest.max(Lanes::choose(wanted, speed, zero));
            }
        }
        [fastest[0].largest(), fastest[1].largest()]
    }

    /// Brings the accumulated fields up to date. `cells` holds the pressures, unless the gas is perfect.
    #[inline(always)]
    pub(super) fn accumulate<T: Real>(
        self,
        row: &mut Row<T>,
        cells: Option<CellView<T>>,
        count: usize,
        counted: Option<View<T, 2>>,
    ) {
        let (simd, layout) = (self.simd, self.job.problem.layout);
        let (first, initial_at) = (layout.accumulated_at(), layout.fixed_at() - 1);
        for index in (0..count).step_by(Lanes::<S, T>::COUNT) {
            let p = match cells {
                Some(cells) => cells.load(simd, W.p, index),
                None => self.floored(row.load(simd, index)).w.p,
            };
            let (initial, wanted) =
                (row.load_number(simd, initial_at, index), self.wanted(count, counted, index));
            for (number, accumulation) in
                (first..initial_at).zip(layout.accumulated.accumulations())
            {
                let old = row.load_number(simd, number, index);
                let new = accumulation.accumulate_lanes([old, p, initial], self.job.step_dt);
                row.store_number(number, index, Lanes::choose(wanted, new, old));
            }
        }
    }
}
