//! What is taken from the new states at the end of a step, a vector at a time: the fastest signal
//! speeds and the accumulated fields. Twin: `signals` in `physics/euler/scheme.rs`.
//!
//! Cells where the mask `counted` holds zero are left out.

use fearless_simd::prelude::*;

use super::Kernel;
use super::arrays::{CellView, GAS, SOUND, W};
use super::row::Row;
use super::scratch::{View, vectors};
use super::stages::Floored;
use super::variables::Primitives;
use crate::grid::Axis;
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

    /// The speeds that limit the step in x and in y. `drift` is the size of `velocity`, or more for
    /// a gas with a covolume. `cells` holds the areas, if they change.
    #[inline(always)]
    fn signal_speeds<T: Real>(
        &self,
        [velocity, drift]: [[Lanes<S, T>; 2]; 2],
        [sound, gamma]: [Lanes<S, T>; 2],
        cells: CellView<T>,
        index: usize,
    ) -> [Lanes<S, T>; 2] {
        let [x, y] = self.gravity_speeds;
        let mut speeds = [drift[0] + sound.max(sound.all(x)), drift[1] + sound.max(sound.all(y))];
        for axis in [Axis::X, Axis::Y] {
            if self.widening == Some(axis) {
                let (areas, along) = (self.load_areas(cells, index), axis as usize);
                let spreading = (velocity[along] * areas.change()).max(sound.all(0.0)) * gamma;
                speeds[along] = speeds[along].mul_add(areas.mean().max(sound.all(1.0)), spreading);
            }
        }
        speeds
    }

    /// The fastest signals of a perfect gas in x and in y, or `None` if a state is not finite.
    /// `row` has the momentum in x first.
    #[inline(always)]
    pub(super) fn speeds<T: Real>(
        self,
        (row, cells): (&Row<T>, CellView<T>),
        count: usize,
        counted: Option<View<T, 2>>,
    ) -> Option<[f64; 2]> {
        let zero = Lanes::<S, T>::splat(self.simd, 0.0);
        let (mut fastest, mut finite) = ([zero; 2], zero.below(zero.all(1.0)));
        let given = row.flow::<S>(count);
        for index in vectors::<S, T>(count) {
            let flow = given.load(self.simd, index);
            let Floored { w: Primitives { u, v, p, .. }, volume, .. } = self.floored(flow);
            let sound = (p * (volume * self.gamma)).sqrt();
            let velocities = [[u, v], [u.abs(), v.abs()]];
            let mut speed =
                self.signal_speeds(velocities, [sound, zero.all(self.gamma)], cells, index);
            let sum = (flow.mass + flow.energy).abs() + (speed[0] + speed[1] + sound);
            let mut bounded = sum.below(zero.all(f64::INFINITY));
            if counted.is_some() || count - index < Lanes::<S, T>::COUNT {
                let wanted = self.wanted(count, counted, index);
                speed =
                    [Lanes::choose(wanted, speed[0], zero), Lanes::choose(wanted, speed[1], zero)];
                bounded |= !wanted;
            }
            finite &= bounded;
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
        for index in vectors::<S, T>(count) {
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
        count: usize,
        counted: Option<View<T, 2>>,
    ) -> [f64; 2] {
        let (simd, zero) = (self.simd, Lanes::<S, T>::splat(self.simd, 0.0));
        let covolume = self.scheme.euler.eos.properties().covolume;
        let mut fastest = [zero; 2];
        for index in vectors::<S, T>(count) {
            let Primitives { rho, u, v, .. } = W.load(simd, cells, index);
            let mut flow = [u.abs(), v.abs()];
            if covolume > 0.0 {
                let free = (rho * -covolume + 1.0).max(zero.all(FREE_VOLUME_FLOOR));
                flow = [flow[0] / free, flow[1] / free];
            }
            let gas = [cells.load(simd, SOUND, index), cells.load(simd, GAS.gamma, index)];
            let speed = self.signal_speeds([[u, v], flow], gas, cells, index);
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
        for index in vectors::<S, T>(count) {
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
